"""The consistent units in which a key substitutes its numbers."""

from collections.abc import Mapping

import numpy as np

from varisheet.generator.base.units import Atoms, Dimension, Unit, join_unit, parse_unit, split_unit
from varisheet.generator.model.dimensions import coherent_unit

_SI_NAMES = {"N*m": "J"}


def working_units(units: Mapping[str, Unit]) -> dict[str, Unit]:
    """Choose each quantity's working unit: N, mm and MPa for statics drawn in millimetres; else the author's
    own, one for each dimension, if they need no factors (km and h; kohm, mA and V); else SI.
    """
    atoms = {name: parse_unit(name) for unit in units.values() for name, _ in unit.atoms}
    in_millimetres = "mm" in atoms and all(map(_is_static, atoms.values()))
    preferred = _preferred([atoms[name] for unit in units.values() for name, _ in unit.atoms])
    keeps_own = _are_consistent(list(preferred.values()))

    def replacement(name: str) -> Atoms:
        atom = atoms[name]
        powers = dict(atom.dimension)
        angle = (("rad", atom.angle),) if atom.angle else ()
        if in_millimetres:
            force = int(powers.get("mass", 0))
            length = int(powers.get("length", 0)) - force
            parts = (("MPa", 1),) if (force, length) == (1, -2) else (("N", force), ("mm", length))
            return angle + tuple(part for part in parts if part[1])
        wanted = preferred.get(atom.dimension) if keeps_own else None
        if atom.size == (wanted.size if wanted else 1):
            return ((name, 1),)
        if wanted:
            return wanted.atoms
        coherent = coherent_unit(atom.dimension)
        return angle + split_unit(_SI_NAMES.get(coherent, coherent))

    def converted(unit: Unit) -> Unit:
        parts = [(new, inner * outer) for name, outer in unit.atoms for new, inner in replacement(name)]
        return parse_unit(join_unit(tuple(parts)))

    return {quantity: converted(unit) for quantity, unit in units.items()}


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
    """Tell whether a unit is made of forces and lengths alone."""
    powers = dict(unit.dimension)
    return powers.keys() <= {"mass", "length", "time"} and powers.get("time", 0) == -2 * powers.get("mass", 0)
