"""The consistent units in which a key substitutes its numbers."""

from collections.abc import Mapping

from varisheet.generator.model.dimensions import coherent_unit
from varisheet.generator.units import Atoms, Unit, join_unit, parse_unit, split_unit

_SI_NAMES = {"N*m": "J"}


def working_units(units: Mapping[str, Unit]) -> dict[str, Unit]:
    """N, mm and MPa for statics drawn in millimetres. Otherwise SI, except that a base unit which
    the exercise uses throughout (months, kilometres) stays as it is.
    """
    atoms = {name: parse_unit(name) for unit in units.values() for name, _ in unit.atoms}
    in_millimetres = "mm" in atoms and all(map(_is_static, atoms.values()))

    def replacement(name: str) -> Atoms:
        atom = atoms[name]
        powers = dict(atom.dimension)
        angle = (("rad", atom.angle),) if atom.angle else ()
        if in_millimetres:
            force = int(powers.get("mass", 0))
            length = int(powers.get("length", 0)) - force
            parts = (("MPa", 1),) if (force, length) == (1, -2) else (("N", force), ("mm", length))
            return angle + tuple(part for part in parts if part[1])
        sharing = [other for other in atoms.values() if powers.keys() & dict(other.dimension).keys()]
        if atom.size == 1 or (list(powers.values()) == [1] and sharing == [atom] and not angle):
            return ((name, 1),)
        coherent = coherent_unit(atom.dimension)
        return angle + split_unit(_SI_NAMES.get(coherent, coherent))

    return {
        quantity: parse_unit(
            join_unit(tuple((n, p * power) for name, power in unit.atoms for n, p in replacement(name)))
        )
        for quantity, unit in units.items()
    }


def _is_static(unit: Unit) -> bool:
    """Whether it is made of forces and lengths alone."""
    powers = dict(unit.dimension)
    return powers.keys() <= {"mass", "length", "time"} and powers.get("time", 0) == -2 * powers.get("mass", 0)
