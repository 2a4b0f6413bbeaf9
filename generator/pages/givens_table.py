"""A problem's table of givens."""

import math

from varisheet.generator.base.rounding import round_for_display
from varisheet.generator.documents.blocks import Line, Math, Table
from varisheet.generator.documents.formula_rows import LINE_EM
from varisheet.generator.documents.markup import checked_maths, parse_line
from varisheet.generator.documents.maths import width_em, with_unit
from varisheet.generator.model.text import in_language
from varisheet.generator.pages.shown_values import Numbers
from varisheet.generator.pages.step_lines import Workings
from varisheet.generator.wording import Wording

_MOST_ACROSS = 5
_CONVERTED_DIGITS = 8
# A sheet's larger type leaves less room than a key's.
_ROOM_EM, _GAP_EM = LINE_EM - 3, 1.5


class GivensTable:
    def __init__(self, workings: Workings, wording: Wording) -> None:
        self._workings = workings
        quantities = {name: workings.definition.quantities[name] for name in workings.definition.example}
        self._symbols = {name: checked_maths(quantity.latex).latex for name, quantity in quantities.items()}
        self._notes = [parse_line(in_language(quantity.about, wording)) for quantity in quantities.values()]

    def table(self, numbers: Numbers, converted: bool) -> Table:
        """Lay out a row for each given if the author has described any, and else as many across as fit."""
        cells = []
        for name, symbol in self._symbols.items():
            cell = f"{symbol} = {numbers.shown(name)}"
            if converted and self._workings.is_converted(name):
                number = round_for_display(numbers.working[name], _CONVERTED_DIGITS)
                cell += " = " + with_unit(number, self._workings.units[name].text)
            cells.append(cell)
        lines: list[Line] = [(Math(cell),) for cell in cells]
        if any(self._notes):
            return Table("lp", tuple(zip(lines, self._notes, strict=True)))
        most = max(1, min(_MOST_ACROSS, int(_ROOM_EM / (max(map(width_em, cells)) + _GAP_EM))))
        rows = math.ceil(len(cells) / most)
        across = math.ceil(len(cells) / rows)
        lines += [()] * (rows * across - len(cells))
        starts = range(0, len(lines), across)
        return Table("p" * across, tuple(tuple(lines[start : start + across]) for start in starts))
