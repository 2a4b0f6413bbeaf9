"""Real materials, drawn as a choice so that their properties go together."""

from typing import NamedTuple

import sympy

from varisheet.generator.base.messages import InputError, suggest
from varisheet.generator.mechanics.synonyms import YIELD_STRESS, reletter
from varisheet.generator.model.exercise import Exercise, definition_of
from varisheet.generator.model.text import Phrase, Words


class _Alloy(NamedTuple):
    """Nominal values at room temperature, in the units of `_UNITS`."""

    name: str
    E: float
    G: float
    nu: float
    rho: float
    sigma_K: float
    alpha: float


_UNITS = {"E": "GPa", "G": "GPa", "nu": "", "mu": "", "rho": "kg/m^3", "sigma_K": "MPa", "alpha": "1/K"}
_FAMILIES = {
    "steel": (
        _Alloy("S235", 210, 81, 0.3, 7850, 235, 12e-6),
        _Alloy("S275", 210, 81, 0.3, 7850, 275, 12e-6),
        _Alloy("E335", 210, 81, 0.3, 7850, 335, 12e-6),
        _Alloy("S355", 210, 81, 0.3, 7850, 355, 12e-6),
        _Alloy("C45", 210, 80, 0.3, 7850, 430, 12e-6),
        _Alloy("S460", 210, 81, 0.3, 7850, 460, 12e-6),
        _Alloy("C60", 210, 80, 0.3, 7850, 520, 12e-6),
        _Alloy("25CrMo4", 210, 80, 0.3, 7850, 600, 12e-6),
        _Alloy("42CrMo4", 210, 80, 0.3, 7850, 750, 12e-6),
    ),
    "stainless": (
        _Alloy("duplex", 200, 77, 0.3, 7800, 450, 13e-6),
        _Alloy("X20Cr13", 215, 83, 0.3, 7700, 500, 10.5e-6),
    ),
    "aluminium": (
        _Alloy("6061-T6", 69, 26, 0.33, 2700, 240, 23.6e-6),
        _Alloy("6082-T6", 70, 26, 0.33, 2700, 260, 23.4e-6),
        _Alloy("2024-T3", 73, 28, 0.33, 2780, 310, 23.2e-6),
        _Alloy("2014-T6", 73, 28, 0.33, 2800, 415, 23e-6),
        _Alloy("7075-T6", 72, 27, 0.33, 2810, 480, 23.6e-6),
    ),
    "titanium": (
        _Alloy("Ti-grade-2", 105, 39, 0.34, 4510, 275, 8.6e-6),
        _Alloy("Ti-6Al-4V", 114, 43, 0.34, 4430, 830, 8.6e-6),
    ),
    "copper": (
        _Alloy("CuZn39Pb3", 97, 36, 0.34, 8470, 250, 21.4e-6),
        _Alloy("CuSn8", 115, 43, 0.34, 8800, 280, 18.2e-6),
    ),
}
_STRUCTURAL = tuple(grade for grade in _FAMILIES["steel"] if grade.name in ("S235", "S275", "S355"))


def material(
    ex: Exercise, *families: str, name: str = "material", **examples: float
) -> tuple[sympy.Symbol, ...]:
    """Declare givens for a material drawn from `families`, or from all of them, and return their symbols.

    Each keyword names a given and has its example value. The keyword is a property (E, G, nu or mu,
    rho, sigma_K, alpha) with any subscript, as in `E_Fe`. In a text, `{{material}}`, or whatever
    `name` is, prints the material drawn.

    >>> from varisheet import Exercise, mechanics
    >>> mechanics.material(Exercise("rod", title="Rod"), "steel", "aluminium", E=210, sigma_K_Fe=355)
    (E, sigma_K_Fe)
    """
    grades = _FAMILIES | {"structural": _STRUCTURAL}
    if unknown := [family for family in families if family not in grades]:
        hint = suggest(str(unknown[0]), grades)
        raise InputError("mechanics.unknown_family", family=repr(unknown[0]), hint=hint)
    if not examples:
        raise InputError("mechanics.no_properties")
    properties = [_property_of(given) for given in examples]
    # Of grades that the sheet could not tell apart, the strongest stands for all.
    by_values: dict[tuple[float, ...], str] = {}
    for family in families or _FAMILIES:
        for grade in grades[family]:
            by_values[tuple(getattr(grade, "nu" if p == "mu" else p) for p in properties)] = grade.name
    options: dict[Words, tuple[float, ...]] = {
        Phrase(f"material.{grade}"): values for values, grade in by_values.items()
    }
    units = {given: _UNITS[kind] for given, kind in zip(examples, properties, strict=True)}
    symbols = ex.choice(name, units, options, example=list(examples.values()))
    for symbol, kind in zip(symbols, properties, strict=True):
        if kind == "sigma_K":
            definition_of(ex).lettering.synonyms[YIELD_STRESS] = None
        elif kind in ("mu", "nu"):
            reletter(definition_of(ex), symbol, "\\" + kind, r"\nu")
    return symbols


def _property_of(given: str) -> str:
    for kind in _UNITS:
        if given == kind or (given.startswith(kind) and given[len(kind)] in "_0123456789"):
            return kind
    raise InputError("mechanics.unknown_property", name=given, hint=suggest(given, _UNITS))
