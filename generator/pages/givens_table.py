"""A problem's givens, and other lists of values."""

import math
from collections.abc import Collection, Sequence
from fractions import Fraction

from varisheet.generator.base.rounding import round_for_display
from varisheet.generator.documents.arranging import KEY_EM_MM, SHEET_EM_MM, beside
from varisheet.generator.documents.blocks import Block, Line, Math, Paragraph, Picture, Styled, Table
from varisheet.generator.documents.markup import checked_maths, parse_line
from varisheet.generator.documents.maths import with_unit
from varisheet.generator.documents.sizes import TEXT_WIDTH_MM, block_width_em, size_mm
from varisheet.generator.pages.shown_values import Numbers
from varisheet.generator.pages.step_lines import Workings
from varisheet.generator.wording import Wording

_MOST_ACROSS = 6
_CONVERTED_DIGITS = 8
_ROW_EM = 1.4
# A column may be this much taller than its figure, and still take less room than rows under it.
_OVERHANG_MM = 8


class GivensTable:
    def __init__(self, workings: Workings, wording: Wording, mentioned: Collection[str]) -> None:
        """`mentioned` names what the statement prints."""
        self._workings, definition, symbols = workings, workings.definition, workings.symbols
        self._symbols = {name: checked_maths(symbols.of(name)).latex for name in definition.example}
        abouts = {name: definition.quantities[name].about for name in definition.example}
        self._notes = {name: parse_line(symbols.text(about, wording)) for name, about in abouts.items()}
        self._mentioned = mentioned
        self._caption: Line = (Styled("strong", (wording("problem.given"),)),)

    def names(self, numbers: Numbers, in_key: bool) -> list[str]:
        """List the givens to show. A sheet leaves out an unlisted one only if the student can know it."""
        definition, givens = self._workings.definition, numbers.variant.givens
        known = set(self._mentioned)
        for axis in definition.axes:
            # A sheet file may have given a constant another value.
            if axis.labels or axis.rows == ((Fraction(givens[axis.name]),),):
                known.update(axis.givens)
        return [
            name
            for name in self._symbols
            if in_key or definition.quantities[name].is_listed or name not in known
        ]

    def blocks(self, numbers: Numbers, converted: bool, figure: Picture | None = None) -> list[Block]:
        """Lay the givens out beside the `figure` if they fit there, and else under it.

        `converted`, for a key, adds their values in the working units.
        """
        names = self.names(numbers, in_key=converted)
        cells, above = self.cells(numbers, names, converted), [figure] if figure else []
        if any(notes := [self._notes[name] for name in names]):
            described = Table("lp", tuple(zip(cells, notes, strict=True)))
            return [*above, Paragraph(self._caption, leads=True), described]
        em_mm = KEY_EM_MM if converted else SHEET_EM_MM
        column = Table("l", tuple((cell,) for cell in (self._caption, *cells)))
        is_low = figure and len(column.rows) * _ROW_EM * em_mm <= size_mm(figure.figure)[1] + _OVERHANG_MM
        if figure and is_low and (pair := beside(figure, [column], em_mm)):
            return [pair]
        return [*above, captioned_rows(self._caption, cells, em_mm)]

    def cells(self, numbers: Numbers, names: Sequence[str], converted: bool = False) -> list[Line]:
        cells: list[Line] = []
        for name in names:
            cell = f"{self._symbols[name]} = {numbers.shown(name)}"
            if converted and self._workings.is_converted(name):
                number = round_for_display(numbers.working[name], _CONVERTED_DIGITS)
                cell += " = " + with_unit(number, self._workings.units[name].text)
            cells.append((Math(cell),))
        return cells


def captioned_rows(caption: Line, cells: Sequence[Line], em_mm: float) -> Table:
    """Lay cells out column by column after a caption, in as few rows as the width of the page allows."""
    for count in range(math.ceil(len(cells) / _MOST_ACROSS), len(cells) + 1):
        across = math.ceil(len(cells) / count)
        padded = [caption, *[()] * (count - 1), *cells, *[()] * (count * across - len(cells))]
        table = Table("l" * (across + 1), tuple(tuple(padded[row::count]) for row in range(count)))
        if block_width_em(table) * em_mm <= TEXT_WIDTH_MM:
            break
    return table
