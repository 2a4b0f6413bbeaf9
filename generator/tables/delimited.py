"""Splitting text into rows and cells."""

import csv
import io
import itertools
import re
from collections import Counter
from collections.abc import Callable, Iterator

from varisheet.generator.files.limits import MAX_COLUMNS, MAX_FILE_BYTES, MAX_ROWS, check_extent
from varisheet.generator.tables.cells import Row, text_cell

SEPARATORS = ",;\t|"
HEADER_SEARCH_ROWS = 50

HeaderScore = Callable[[list[str]], int]
"""How much a row looks like the header that is wanted. 0 is not at all."""

_DECLARATION = re.compile(r'\s*"?sep=([^\w\r\n"])"?[,;\t ]*\s*', re.IGNORECASE)


def split_lines(text: str, source: str) -> list[str]:
    """Split text into lines with their ends. Unlike in `str.splitlines`, only CR and LF end one."""
    # Excel saves up to a million empty rows below a table, so this is only a coarse first check.
    if (count := max(text.count("\n"), text.count("\r") // 2)) > 3 * MAX_ROWS:
        check_extent(source, count, 1)
    return io.StringIO(text, newline="").readlines()


def find_separator(lines: list[str], score: HeaderScore) -> str:
    """Return the declared separator, or the one that gives the best header and then the most even rows."""
    if lines and (declared := _DECLARATION.fullmatch(lines[0][:200])):
        return declared[1]
    filled = (line[:100_000] for line in lines if line.strip(SEPARATORS + " \r\n"))
    sample = list(itertools.islice(filled, 2 * HEADER_SEARCH_ROWS))

    def rank(separator: str) -> tuple[float, int]:
        rows = [cells for _, cells in records(sample, separator)]
        scores = [score(cells[:MAX_COLUMNS]) for cells in rows[:HEADER_SEARCH_ROWS]]
        widths = Counter(map(len, rows))
        if best := max(scores, default=0):
            # One student's cell can look like a header when it is cut at a separator that no other row has.
            width = len(rows[scores.index(best)])
            alike = sum((len(cells) > 1) == (width > 1) for cells in rows)
            return best * (1 + alike / len(rows)), widths[width]
        return 0, max((count for width, count in widths.items() if width > 1), default=0)

    present = [separator for separator in SEPARATORS if any(separator in line for line in sample)]
    if len(present) == 1 and len(sample) > 1 and all(present[0] in line for line in sample):
        return present[0]
    # A table of one column must not be cut at the commas in its cells.
    absent = [separator for separator in SEPARATORS if separator not in present][:1]
    return max(present + absent, key=rank)


def records(lines: list[str], separator: str) -> Iterator[tuple[range, list[str]]]:
    """Yield each record's lines and raw cells. A stray quote spoils one line, never those after it."""
    if csv.field_size_limit() < MAX_FILE_BYTES:
        csv.field_size_limit(MAX_FILE_BYTES)
    start = 1 if lines and _DECLARATION.fullmatch(lines[0][:200]) else 0
    while start < len(lines):
        first = start
        rest = map(lines.__getitem__, range(first, len(lines)))
        reader = csv.reader(rest, delimiter=separator, skipinitialspace=True, strict=True)
        try:
            for cells in reader:
                yield range(start, first + reader.line_num), cells
                start = first + reader.line_num
        except csv.Error:
            yield range(start, start + 1), _split_damaged(lines[start].rstrip("\r\n"), separator)
            start += 1


def read_rows(lines: list[str], separator: str, source: str) -> list[Row]:
    rows: list[Row] = []
    for span, cells in records(lines, separator):
        if len(cells) > MAX_COLUMNS:
            # One cell more than any header can have, so that the row counts as overfull.
            cells = [*cells[:MAX_COLUMNS], "…" if any(cells[MAX_COLUMNS:]) else ""]
        cells = list(map(text_cell, cells))
        if any(cells):
            rows.append(Row(span.start + 1, cells))
            if len(rows) > MAX_ROWS:
                check_extent(source, span.start + 1, len(cells))
    return rows


def split_otherwise(line: str, separator: str, width: int) -> list[str] | None:
    """Split a line that was typed or pasted in with another separator than its file's, if this is one."""
    for other in ";\t,".replace(separator, ""):
        if line.count(other) > line.count(separator):
            cells = _split_damaged(line.rstrip("\r\n"), other)
            # With two columns, the comma of a lone `12,5` or `Doe, Jan` would pass for a separator.
            if len(cells) <= width and (len(cells) > 2 or (width == 2 and other != ",")):
                cells = list(map(text_cell, cells))
                return cells + [""] * (width - len(cells)) if any(cells) else None
    return None


def _split_damaged(line: str, separator: str) -> list[str]:
    if line.count('"') % 2 == 0:
        return next(csv.reader([line], delimiter=separator, skipinitialspace=True), [])
    mark = re.escape(separator)
    cell = re.compile(rf' *"((?:[^"]|"")*+)" *(?:{mark}|$)|([^{mark}]*)(?:{mark}|$)')
    found = [match for match in cell.finditer(line) if match[0] or line.endswith(separator)]
    return [match[2] if match[1] is None else match[1].replace('""', '"') for match in found]
