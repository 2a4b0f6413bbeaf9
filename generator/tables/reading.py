"""The one reader of users' tables: any encoding, separator or workbook format, tidy or not."""

import re
from collections import Counter
from dataclasses import dataclass, field

from varisheet.generator.errors import InputError
from varisheet.generator.tables import delimited
from varisheet.generator.tables.cells import Row, Sheet
from varisheet.generator.tables.decoding import Hints, decode
from varisheet.generator.tables.delimited import HEADER_SEARCH_ROWS, HeaderScore
from varisheet.generator.tables.limits import check_extent
from varisheet.generator.tables.words import shorten

_WORKBOOK_STARTS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
_OTHER_FORMATS = re.compile(r"\s*(%PDF-|<\?xml|<!doctype|<html|<table|\{\\rtf|\[\s*[\[{]|\{\s*\")", re.I)


@dataclass
class Table:
    """Rows are not empty, and have at least as many cells as the header."""

    source: str
    header: list[str]
    rows: list[Row]
    score: int
    """That of the header. If it is 0, no header was found and `header` is the first row."""
    separator: str = ""
    above: list[Row] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    hidden: bool = False

    def place(self, row: Row) -> str:
        return f"{self.source}, row {row.number}"

    def describe_header(self) -> str:
        named = [f"'{shorten(cell, 30)}'" for cell in self.header if cell]
        return ", ".join(named[:12]) + (", …" if len(named) > 12 else "")

    def overfull_rows(self) -> set[int]:
        """The rows that an unquoted separator inside a cell has pushed out of line with the header."""
        if not self.separator:
            return set()
        width = len(self.header)
        usual = Counter(len(row.cells) for row in self.rows).most_common(1)[0][0] if self.rows else 0
        return {
            row.number
            for row in self.rows
            if any(row.cells[width:]) or (len(row.cells) > max(width, usual) and _splits_number(row.cells))
        }


def is_workbook(data: bytes) -> bool:
    return data.startswith(_WORKBOOK_STARTS)


def read_tables(data: bytes, source: str, score: HeaderScore, hints: Hints) -> list[Table]:
    """A table for each sheet that holds anything. The contents tell the format, not the file's name."""
    if is_workbook(data):
        from varisheet.generator.tables.workbooks import read_workbook

        sheets = [sheet for sheet in read_workbook(data, source) if sheet.rows]
        tables = [
            _from_sheet(sheet, f"{source}, sheet '{sheet.name}'" if len(sheets) > 1 else source, score)
            for sheet in sheets
        ]
    else:
        _refuse_other_formats(data[:200].decode("utf-8-sig", "replace"), source)
        decoded = decode(data, source, hints)
        tables = _from_lines(delimited.split_lines(decoded.text, source), source, score)
        if tables and decoded.note:
            tables[0].notes.append(decoded.note)
    if not tables:
        raise InputError(f"{source}: the file is empty. Save or download it again.")
    return tables


def _refuse_other_formats(start: str, source: str) -> None:
    if _OTHER_FORMATS.match(start):
        raise InputError(
            f"{source}: this is a PDF, web page or other document, not a table. "
            "Download or save it as CSV, xlsx or ods."
        )


def _from_lines(lines: list[str], source: str, score: HeaderScore) -> list[Table]:
    separator = delimited.find_separator(lines, score)
    rows = delimited.read_rows(lines, separator, source)
    if not rows:
        return []
    table = _under_header(rows, source, score)
    table.separator = separator
    inner = next((mark for mark in ",;\t" if len(table.header) == 1 and mark in table.header[0]), None)
    if inner and all(len(row.cells) == 1 for row in rows):
        # A spreadsheet that expected another separator has saved each line as one quoted cell.
        unwrapped = _resplit(rows, source, score)
        if unwrapped.score > table.score:
            return [unwrapped]
    return [table]


def _from_sheet(sheet: Sheet, source: str, score: HeaderScore) -> Table:
    table = _under_header(sheet.rows, source, score)
    if not any(any(row.cells[1:]) for row in sheet.rows):
        # A CSV file that was opened with the wrong separator lies whole in the first column.
        table = max(table, _resplit(sheet.rows, source, score), key=lambda candidate: candidate.score)
    table.hidden = sheet.hidden
    return table


def _resplit(rows: list[Row], source: str, score: HeaderScore) -> Table:
    lines = [""] * rows[-1].number
    for row in rows:
        lines[row.number - 1] = " ".join(row.cells[0].splitlines())
    separator = delimited.find_separator(lines, score)
    table = _under_header(delimited.read_rows(lines, separator, source) or rows, source, score)
    table.separator = separator
    return table


def _under_header(rows: list[Row], source: str, score: HeaderScore) -> Table:
    scores = [score(row.cells) for row in rows[:HEADER_SEARCH_ROWS]]
    position = scores.index(max(scores))
    header = rows[position].cells
    check_extent(source, len(rows), max(index for index, cell in enumerate(header, 1) if cell))
    body = [row for row in rows[position + 1 :] if row.cells != header]
    for row in body:
        row.cells.extend([""] * (len(header) - len(row.cells)))
    return Table(source, header, body, scores[position], above=rows[:position])


def _splits_number(cells: list[str]) -> bool:
    return any(
        re.fullmatch(r"[-−+]?\d+", left) and right[:1].isdigit()
        for left, right in zip(cells[1:], cells[2:], strict=False)
    )
