"""Rolled steel I-sections."""

from typing import ClassVar, NamedTuple

import sympy

from varisheet.generator.base.messages import InputError, suggest
from varisheet.generator.mechanics.sections.shapes import Section
from varisheet.generator.mechanics.synonyms import reletter
from varisheet.generator.model.exercise import Exercise, definition_of
from varisheet.generator.model.text import Words


class Row(NamedTuple):
    """Nominal values: sizes in mm, the mass in kg/m, and the rest in powers of cm."""

    h: float
    b: float
    t_w: float
    t_f: float
    r: float
    A: float
    I_x: float
    I_y: float
    W_x: float
    Q_x: float
    """The first moment of one half about the neutral axis."""
    mass: float


_GIVENS = {
    "h": ("mm", "h_{%s}"),
    "b": ("mm", "b_{%s}"),
    "t_w": ("mm", "t_{w%s}"),
    "t_f": ("mm", "t_{f%s}"),
    "A": ("cm^2", "S_{%s}"),
    "I_x": ("cm^4", "J_{x%s}"),
    "I_y": ("cm^4", "J_{y%s}"),
    "Q_x": ("cm^3", "Q_{%s}"),
}
_LISTED_IF_USED = ("A", "I_y", "Q_x")


class Rolled(Section):
    """A rolled I-section that stands upright. Each student gets one of `names`, and its values as givens.

    Their names end in `index`, as in `h_0` and `I_x0`. In a text, `{{profile}}`, or whatever `name` is,
    prints the section drawn. `Rolled.table` has every section's values, by name.

    >>> from varisheet import Exercise, mechanics
    >>> section = mechanics.Rolled(Exercise("joist", title="Joist"), "IPE 180", "IPE 200")
    >>> section.bending_modulus, mechanics.Rolled.table["IPE 200"].W_x
    (2*I_x0/h_0, 194)
    """

    table: ClassVar[dict[str, Row]] = {
        "IPE 80": Row(80, 46, 3.8, 5.2, 5, 7.64, 80.1, 8.49, 20.0, 11.6, 6.0),
        "IPE 100": Row(100, 55, 4.1, 5.7, 7, 10.3, 171, 15.9, 34.2, 19.7, 8.1),
        "IPE 120": Row(120, 64, 4.4, 6.3, 7, 13.2, 318, 27.7, 53.0, 30.4, 10.4),
        "IPE 140": Row(140, 73, 4.7, 6.9, 7, 16.4, 541, 44.9, 77.3, 44.2, 12.9),
        "IPE 160": Row(160, 82, 5.0, 7.4, 9, 20.1, 869, 68.3, 109, 61.9, 15.8),
        "IPE 180": Row(180, 91, 5.3, 8.0, 9, 23.9, 1317, 101, 146, 83.2, 18.8),
        "IPE 200": Row(200, 100, 5.6, 8.5, 12, 28.5, 1943, 142, 194, 110, 22.4),
        "IPE 220": Row(220, 110, 5.9, 9.2, 12, 33.4, 2772, 205, 252, 143, 26.2),
        "IPE 240": Row(240, 120, 6.2, 9.8, 15, 39.1, 3892, 284, 324, 183, 30.7),
        "IPE 270": Row(270, 135, 6.6, 10.2, 15, 45.9, 5790, 420, 429, 242, 36.1),
        "IPE 300": Row(300, 150, 7.1, 10.7, 15, 53.8, 8356, 604, 557, 314, 42.2),
        "IPE 330": Row(330, 160, 7.5, 11.5, 18, 62.6, 11770, 788, 713, 402, 49.1),
        "IPE 360": Row(360, 170, 8.0, 12.7, 18, 72.7, 16270, 1043, 904, 510, 57.1),
        "IPE 400": Row(400, 180, 8.6, 13.5, 21, 84.5, 23130, 1318, 1156, 654, 66.3),
        "HEB 100": Row(100, 100, 6.0, 10, 12, 26.0, 450, 167, 89.9, 52.1, 20.4),
        "HEB 120": Row(120, 120, 6.5, 11, 12, 34.0, 864, 318, 144, 82.6, 26.7),
        "HEB 140": Row(140, 140, 7.0, 12, 12, 43.0, 1509, 550, 216, 123, 33.7),
        "HEB 160": Row(160, 160, 8.0, 13, 15, 54.3, 2492, 889, 311, 177, 42.6),
        "HEB 180": Row(180, 180, 8.5, 14, 15, 65.3, 3831, 1363, 426, 241, 51.2),
        "HEB 200": Row(200, 200, 9.0, 15, 18, 78.1, 5696, 2003, 570, 321, 61.3),
    }

    def __init__(self, ex: Exercise, *names: str, name: str = "profile", index: int = 0) -> None:
        for wanted in names or [""]:
            if wanted not in self.table:
                hint = suggest(str(wanted), self.table)
                raise InputError("mechanics.unknown_rolled", name=repr(wanted), hint=hint)
        givens = {column: f"{column}{'' if '_' in column else '_'}{index}" for column in _GIVENS}
        if givens["h"] in definition_of(ex).quantities:
            raise InputError("mechanics.second_rolled")
        rows: dict[Words, list[float]] = {
            one: [getattr(self.table[one], column) for column in _GIVENS] for one in names
        }
        symbols = ex.choice(name, {givens[column]: unit for column, (unit, _) in _GIVENS.items()}, rows)
        self._definition, self._symbols = definition_of(ex), dict(zip(_GIVENS, symbols, strict=True))
        for column, (_, latex) in _GIVENS.items():
            self._definition.amend(
                givens[column], latex=latex % index, is_listed=column not in _LISTED_IF_USED
            )

    @property
    def area(self) -> sympy.Expr:
        reletter(self._definition, self._symbols["A"], "S", "A")
        return value_of(self, "A")

    @property
    def height(self) -> sympy.Expr:
        return value_of(self, "h")

    @property
    def second_moment(self) -> sympy.Expr:
        return value_of(self, "I_x")

    @property
    def second_moment_y(self) -> sympy.Expr:
        return value_of(self, "I_y")


def value_of(section: Rolled, column: str) -> sympy.Symbol:
    """Return one of the table's values, which the sheet must then list."""
    symbol = section._symbols[column]
    section._definition.amend(symbol.name, is_listed=True)
    return symbol
