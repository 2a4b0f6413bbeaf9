"""Real materials, drawn as a choice so that their properties go together."""

from typing import NamedTuple

import sympy

from varisheet.generator.base.errors import InputError, suggest
from varisheet.generator.model.exercise import Exercise
from varisheet.generator.model.text import Phrase, Words


class _Grade(NamedTuple):
    """Nominal values at room temperature, in the units of `_UNITS`."""

    name: str
    E: float
    G: float
    nu: float
    rho: float
    sigma_K: float


_UNITS = {"E": "GPa", "G": "GPa", "nu": "", "mu": "", "rho": "kg/m^3", "sigma_K": "MPa"}
_FAMILIES = {
    "steel": (
        _Grade("S235", 210, 81, 0.3, 7850, 235),
        _Grade("S275", 210, 81, 0.3, 7850, 275),
        _Grade("E335", 210, 81, 0.3, 7850, 335),
        _Grade("S355", 210, 81, 0.3, 7850, 355),
        _Grade("C45", 210, 80, 0.3, 7850, 430),
        _Grade("S460", 210, 81, 0.3, 7850, 460),
        _Grade("C60", 210, 80, 0.3, 7850, 520),
        _Grade("25CrMo4", 210, 80, 0.3, 7850, 600),
        _Grade("42CrMo4", 210, 80, 0.3, 7850, 750),
    ),
    "stainless": (
        _Grade("duplex", 200, 77, 0.3, 7800, 450),
        _Grade("X20Cr13", 215, 83, 0.3, 7700, 500),
    ),
    "aluminium": (
        _Grade("6061-T6", 69, 26, 0.33, 2700, 240),
        _Grade("6082-T6", 70, 26, 0.33, 2700, 260),
        _Grade("2024-T3", 73, 28, 0.33, 2780, 310),
        _Grade("2014-T6", 73, 28, 0.33, 2800, 415),
        _Grade("7075-T6", 72, 27, 0.33, 2810, 480),
    ),
    "titanium": (
        _Grade("Ti-grade-2", 105, 39, 0.34, 4510, 275),
        _Grade("Ti-6Al-4V", 114, 43, 0.34, 4430, 830),
    ),
    "copper": (
        _Grade("CuZn39Pb3", 97, 36, 0.34, 8470, 250),
        _Grade("CuSn8", 115, 43, 0.34, 8800, 280),
    ),
}


def material(
    ex: Exercise, *families: str, name: str = "material", **examples: float
) -> tuple[sympy.Symbol, ...]:
    """Givens for a material of `families`, or of any: `E, nu = material(ex, "steel", E=210, nu=0.3)`.

    Each keyword names a given and has its example value. The name is a property (E, G, nu or mu,
    rho, sigma_K) with any subscript, as in `E_Fe`. `{{name}}` in a text prints the material drawn.
    """
    if unknown := [family for family in families if family not in _FAMILIES]:
        raise InputError(
            f"There is no family of materials {unknown[0]!r}. {suggest(str(unknown[0]), _FAMILIES)}"
        )
    if not examples:
        raise InputError('Name the properties with their example values, as in material(ex, "steel", E=210).')
    properties = [_property_of(given) for given in examples]
    # Of grades that the sheet could not tell apart, the strongest stands for all.
    by_values: dict[tuple[float, ...], str] = {}
    for family in families or _FAMILIES:
        for grade in _FAMILIES[family]:
            by_values[tuple(getattr(grade, "nu" if p == "mu" else p) for p in properties)] = grade.name
    options: dict[Words, tuple[float, ...]] = {
        Phrase(f"material.{grade}"): values for values, grade in by_values.items()
    }
    units = {given: _UNITS[kind] for given, kind in zip(examples, properties, strict=True)}
    return ex.choice(name, units, options, example=list(examples.values()))


def _property_of(given: str) -> str:
    for kind in _UNITS:
        if given == kind or (given.startswith(kind) and given[len(kind)] in "_0123456789"):
            return kind
    raise InputError(f"'{given}' is not a property of a material. {suggest(given, _UNITS)}")
