"""CSV files that a spreadsheet can open without running anything in them."""

import csv
import io
import re
from collections.abc import Iterable, Sequence

# Apostrophes count too, or a text that starts with one of its own would lose it on the way back.
_FORMULA = re.compile(r"[' ]*[=+\-@\t\r]")
_FORMULA_IN_ROW = re.compile("\0" + _FORMULA.pattern)
_NEGATIVE_NUMBER = re.compile(r"-[0-9]+(?:\.[0-9]+)?(?:[eE][-+]?[0-9]+)?")


def csv_bytes(rows: Iterable[Sequence[object]]) -> bytes:
    """Write rows as UTF-8 with commas. Text that would start a formula gets an apostrophe in front."""
    text = io.StringIO(newline="")
    # One search a row is much quicker than one a cell.
    csv.writer(text).writerows(
        [guard(cell) if isinstance(cell, str) else cell for cell in row]
        if _FORMULA_IN_ROW.search("\0" + "\0".join(map(str, row)))
        else row
        for row in rows
    )
    return text.getvalue().encode(errors="replace")


def guard(text: str) -> str:
    return "'" + text if _FORMULA.match(text) and not _NEGATIVE_NUMBER.fullmatch(text) else text


def unguard(text: str) -> str:
    """Undo `guard`, and the `="007"` with which some exports protect leading zeros."""
    if text.startswith("'") and _FORMULA.match(text):
        return text[1:]
    if text.startswith('="') and text.endswith('"') and text.count('"') == 2:
        return text[2:-1]
    return text
