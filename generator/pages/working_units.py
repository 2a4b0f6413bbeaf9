"""The consistent units in which a key substitutes its numbers."""

from collections.abc import Iterable, Mapping

import numpy as np
import sympy

from varisheet.generator.base.units import Atoms, Dimension, Unit, join_unit, parse_unit, split_unit
from varisheet.generator.model.definition import Definition
from varisheet.generator.model.dimensions import coherent_unit

_SI_NAMES = {"N*m": "J"}
_MILLIMETRES = ("N", "mm", "MPa")
_KIPS, _POUNDS = ("kip", "in", "ksi"), ("lbf", "in", "psi")
_US_FORCES = {"kip": _KIPS, "kips": _KIPS, "ksi": _KIPS, "lbf": _POUNDS, "psi": _POUNDS}
_US_OTHERS = {"in", "inch", "ft", "foot", "feet", "hp", "Mpsi"}


def us_system(definition: Definition) -> tuple[str, ...] | None:
    """Name the force, length and stress to work in, if the givens are in inches with kips or pounds."""
    givens = [name for given in definition.example for name, _ in definition.units[given].atoms]
    if any(_is_metric(name) for name in givens):
        return None
    authors = (unit for name, unit in definition.units.items() if name not in definition.lettering.kit_steps)
    atoms = [*givens, *(name for unit in authors for name, _ in unit.atoms)]
    forces = [name for name in atoms if name in _US_FORCES]
    # A modulus in ksi says less about the size of the numbers than a load in pounds does.
    return _US_FORCES[min(forces, key=lambda name: name.endswith("si"))] if forces else None


def in_system(unit: Unit, system: tuple[str, ...]) -> Unit:
    """Replace a unit's metric parts by those of a `system` of force, length and stress."""
    return _rebuilt(unit, {name: _in_system(name, system) for name, _ in unit.atoms if _is_metric(name)})


def working_units(definition: Definition) -> dict[str, Unit]:
    """Choose each quantity's working unit: N, mm and MPa for statics drawn in millimetres; else the author's
    own, one for each dimension, if they need no factors (km and h; kohm, mA and V); else inches with kips
    or pounds, if the givens are such; else SI.
    """
    units = definition.units
    atoms = {name: parse_unit(name) for unit in units.values() for name, _ in unit.atoms}
    in_millimetres = "mm" in atoms and all(map(_is_static, atoms.values()))
    preferred = _preferred([atoms[name] for unit in units.values() for name, _ in unit.atoms])
    keeps_own = _are_consistent(list(preferred.values()))
    customary = us_system(definition) if all(map(_is_mechanical, atoms.values())) else None
    system = customary or (_MILLIMETRES if in_millimetres else None)
    if customary and keeps_own and not any(map(_is_metric, atoms)):
        system = None

    def replacement(name: str) -> Atoms:
        atom = atoms[name]
        angle = (("rad", atom.angle),) if atom.angle else ()
        if system and dict(atom.dimension).keys() == {"temperature"}:
            return preferred[atom.dimension].atoms
        if system:
            return angle + _in_system(name, system)
        wanted = preferred.get(atom.dimension) if keeps_own else None
        if atom.size == (wanted.size if wanted else 1):
            return ((name, 1),)
        if wanted:
            return wanted.atoms
        coherent = coherent_unit(atom.dimension)
        return angle + split_unit(_SI_NAMES.get(coherent, coherent))

    replacements = {name: replacement(name) for name in atoms}
    kept = _kept_in_degrees(definition)
    return {name: unit if name in kept else _rebuilt(unit, replacements) for name, unit in units.items()}


def _kept_in_degrees(definition: Definition) -> set[str]:
    """Name the givens in degrees of which the steps take only sines and the like, as in cos(2·30°)."""
    angles = {name for name in definition.example if definition.units[name].text == "deg"}
    used, bare = set[str](), set[str]()
    for step in definition.steps.values() if angles else ():
        for formula in (step.written, step.formula):
            ratios = formula.atoms(sympy.sin, sympy.cos, sympy.tan)
            plain = {one: sympy.Dummy() for one in ratios if one.args[0].as_coeff_Mul()[1].is_Symbol}
            used |= {symbol.name for symbol in formula.free_symbols}
            bare |= {symbol.name for symbol in formula.xreplace(plain).free_symbols}
    return angles & (used - bare)


def _rebuilt(unit: Unit, replacements: Mapping[str, Atoms]) -> Unit:
    parts = [
        (new, inner * outer)
        for name, outer in unit.atoms
        for new, inner in replacements.get(name, ((name, 1),))
    ]
    return parse_unit(join_unit(tuple(parts)))


def _in_system(name: str, system: tuple[str, ...]) -> Atoms:
    powers = dict(parse_unit(name).dimension)
    force = int(powers.get("mass", 0))
    length, time = int(powers.get("length", 0)) - force, int(powers.get("time", 0)) + 2 * force
    is_stress = (force, length) == (1, -2)
    parts: Iterable[tuple[str, int]] = (
        [(system[2], 1)] if is_stress else zip(system, (force, length), strict=False)
    )
    return tuple(part for part in (*parts, ("s", time)) if part[1])


def _preferred(atoms: list[Unit]) -> dict[Dimension, Unit]:
    """Pick for each dimension the SI unit if the author uses it, and else the one that they use most."""
    ranked = sorted(atoms, key=lambda atom: (atom.size != 1, -atoms.count(atom)))
    return {atom.dimension: atom for atom in reversed(ranked) if atom.dimension}


def _are_consistent(atoms: list[Unit]) -> bool:
    """Tell whether some sizes of the base units make every one of these a plain product of them."""
    if not atoms or any(atom.angle for atom in atoms):
        return False
    bases = sorted({base for atom in atoms for base, _ in atom.dimension})
    powers = np.array([[float(dict(atom.dimension).get(base, 0)) for base in bases] for atom in atoms])
    sizes = np.log([atom.size for atom in atoms])
    base_sizes = np.linalg.lstsq(powers, sizes, rcond=None)[0]
    return bool(np.allclose(powers @ base_sizes, sizes, rtol=0, atol=1e-10))


def _is_static(unit: Unit) -> bool:
    """Tell whether a unit is made of forces, lengths and temperatures alone."""
    powers = dict(unit.dimension)
    return _is_mechanical(unit) and powers.get("time", 0) == -2 * powers.get("mass", 0)


def _is_mechanical(unit: Unit) -> bool:
    bases = dict(unit.dimension).keys()
    return bases <= {"mass", "length", "time"} or bases == {"temperature"}


def _is_metric(name: str) -> bool:
    """Tell whether a unit with a mass or a length in it is none of the US ones."""
    has_size = dict(parse_unit(name).dimension).keys() & {"mass", "length"}
    return bool(has_size) and name not in {*_US_FORCES, *_US_OTHERS}
