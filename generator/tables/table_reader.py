"""The one reader of users' tables: any encoding, separator or workbook format, tidy or not."""

import itertools
import re
from dataclasses import dataclass, field, replace

from varisheet.generator.base.messages import Message
from varisheet.generator.base.words import quoted_headers
from varisheet.generator.files.decoding import Hints, decode
from varisheet.generator.files.limits import check_extent
from varisheet.generator.files.places import error_in, part_of
from varisheet.generator.tables import delimited
from varisheet.generator.tables.cells import Row, first_filled
from varisheet.generator.tables.delimited import HEADER_SEARCH_ROWS, HeaderScore

_WORKBOOK_STARTS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
_OTHER_FORMATS = re.compile(r"\s*(%PDF-|<\?xml|<!doctype|<html|<table|\{\\rtf|\[\s*[\[{]|\{\s*\")", re.I)


@dataclass
class InputTable:
    """A header and the rows under it, which are not empty and have at least as many cells as the header."""

    source: str
    header: list[str]
    rows: list[Row]
    score: int
    """That of the header. If it is 0, no header was found and `header` is the first row."""
    header_number: int
    separator: str = ""
    above: list[Row] = field(default_factory=list)
    notes: list[Message] = field(default_factory=list)
    hidden: bool = False
    tab: str = ""
    """The name of its sheet in a workbook."""

    def place(self, row: Row) -> Message:
        return Message("tables.row", table=self.source, number=row.number)

    def all_rows(self) -> list[Row]:
        return [*self.above, Row(self.header_number, self.header), *self.rows]

    def describe_header(self) -> str:
        return quoted_headers([cell for cell in self.header if cell], 30)

    def overfull_rows(self) -> set[int]:
        """Find the rows that an unquoted separator inside a cell has pushed out of line with the header."""
        if not self.separator:
            return set()
        width = len(self.header)
        # Some exports end every row but the header with a separator.
        usual = min(len(row.cells) for row in self.rows) if len(self.rows) > 2 else width
        return {row.number for row in self.rows if len(row.cells) > width and self._spills(row.cells, usual)}

    def _spills(self, cells: list[str], usual_width: int) -> bool:
        may_be_split = len(cells) > usual_width and self.separator == ","
        return any(cells[len(self.header) :]) or (may_be_split and _splits_number(cells))


def is_workbook(data: bytes) -> bool:
    return data.startswith(_WORKBOOK_STARTS)


def read_tables(data: bytes, source: str, score: HeaderScore, hints: Hints) -> list[InputTable]:
    """Read a table for each header on each sheet. The contents tell the format, not the file's name."""
    if not is_workbook(data):
        if _OTHER_FORMATS.match(data[:200].decode("utf-8-sig", "replace")):
            raise error_in(source, Message("tables.document"))
        decoded = decode(data, source, hints)
        table = _unwrap(table_from_lines(delimited.split_lines(decoded.text, source), source, score), score)
        if decoded.note:
            table.notes.append(decoded.note)
        return _split_at_headers(table, score)
    from varisheet.generator.tables.workbooks import read_workbook

    sheets = [sheet for sheet in read_workbook(data, source) if sheet.rows]
    if not sheets:
        raise error_in(source, Message("tables.empty"))
    tables = []
    for sheet in sheets:
        name = part_of(source, Message("tables.sheet", name=sheet.name)) if len(sheets) > 1 else source
        table = _unwrap(_under_header(sheet.rows, name, score), score)
        tables += _split_at_headers(replace(table, hidden=sheet.hidden, tab=sheet.name), score)
    return tables


def table_from_lines(lines: list[str], source: str, score: HeaderScore) -> InputTable:
    separator = delimited.find_separator(lines, score)
    rows = delimited.read_rows(lines, separator, source)
    if not rows:
        raise error_in(source, Message("tables.empty"))
    widths = {row.number: len(row.cells) for row in rows}
    table = _under_header(rows, source, score)
    table.separator = separator
    width = len(table.header)
    for row in table.rows:
        if widths[row.number] < width:
            row.cells[:] = delimited.split_otherwise(lines[row.number - 1], separator, width) or row.cells
    return table


def _unwrap(table: InputTable, score: HeaderScore) -> InputTable:
    """Split a table again if it lies whole in its first column, as after opening with the wrong separator."""
    if any(table.header[1:]) or not re.search(r"[^,;\t][,;\t]", table.header[0]):
        return table
    lines = [""] * table.all_rows()[-1].number
    for number, cells in table.all_rows():
        # The spreadsheet has cut the line at its own separator, such as the comma of `12,5`.
        cut_at = table.separator or ("," if ";" in table.header[0] else ";")
        lines[number - 1] = " ".join(cut_at.join(cells).rstrip(cut_at).splitlines())
    unwrapped = table_from_lines(lines, table.source, score)
    return unwrapped if unwrapped.score > table.score else table


def _under_header(rows: list[Row], source: str, score: HeaderScore) -> InputTable:
    scores = [score(row.cells) for row in rows[:HEADER_SEARCH_ROWS]]
    position = scores.index(max(scores))
    header = rows[position].cells
    check_extent(source, len(rows), max(index for index, cell in enumerate(header, 1) if cell))
    body = rows[position + 1 :]
    for row in body:
        row.cells.extend([""] * (len(header) - len(row.cells)))
    return InputTable(source, header, body, scores[position], rows[position].number, above=rows[:position])


def _split_at_headers(table: InputTable, score: HeaderScore) -> list[InputTable]:
    """Start a new table at each further header: lists pasted together may order their columns differently."""
    known = {cell.casefold() for cell in table.header if cell}
    tables = [current := replace(table, rows=[])]
    for row in table.rows:
        if row.cells == current.header:
            continue
        if first_filled(row.cells).casefold() in known and 2 < table.score <= score(row.cells):
            tables.append(current := replace(table, header=row.cells, header_number=row.number, rows=[]))
        else:
            row.cells.extend([""] * (len(current.header) - len(row.cells)))
            current.rows.append(row)
    return tables


def _splits_number(cells: list[str]) -> bool:
    pairs = itertools.pairwise(cells[1:])
    return any(re.fullmatch(r"[-−+]?\d+", left) and right[:1].isdigit() for left, right in pairs)
