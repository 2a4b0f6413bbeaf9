"""Every cell is text. These kinds of text also remember what a spreadsheet made of it."""

import re
from datetime import date, datetime, time, timedelta
from decimal import Decimal
from typing import NamedTuple

from varisheet.generator.files.limits import MAX_CELL_LENGTH
from varisheet.generator.tables.csv_output import unguard


class NumberCell(str):
    """A stored number. Its decimal point says nothing of how its author writes numbers."""


class DateCell(str):
    """A date or time in ISO form. Where a number belongs, the spreadsheet has destroyed that number."""


class OverlongCell(str):
    """The start of a cell that is past the length limit."""


class Row(NamedTuple):
    number: int
    """As an editor or a spreadsheet counts it."""
    cells: list[str]


class Sheet(NamedTuple):
    name: str
    rows: list[Row]
    hidden: bool = False


_BLANKS = " \t\r\n\0\x1a\xa0\u2009\u202f\u200b\u200e\u200f\u3000\ufeff"


def first_filled(cells: list[str]) -> str:
    return next(filter(None, cells))


def text_cell(text: str) -> str:
    text = text.strip(_BLANKS)
    if len(text) > MAX_CELL_LENGTH:
        return OverlongCell(text[:200] + "…")
    return unguard(text) if text[:1] in "'=" else text


def stored_cell(value: object, percent: bool = False) -> str:
    """Turn a workbook's value into text. `percent` is for a number that is shown as a percentage."""
    if isinstance(value, str):
        return text_cell(value)
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, int | float):
        # Spreadsheets keep 15 digits; the rest is binary noise that could cross a tolerance's boundary.
        text = str(int(value)) if abs(value) < 2**53 and value == int(value) else f"{value:.15g}"
        return NumberCell(f"{Decimal(text).scaleb(2):f}%" if percent else text)
    if isinstance(value, datetime):
        return DateCell(value.isoformat(" "))
    if isinstance(value, date | time | timedelta):
        return DateCell(value)
    return ""


def is_percent_format(code: str) -> bool:
    """Tell whether an Excel number format shows a hundred times the stored value."""
    return "%" in code and "%" in re.sub(r'"[^"]*"|[\\_*].|\[[^\]]*\]', "", code)
