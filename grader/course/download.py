"""A table downloaded from a course system, held so that cells can change and nothing else does."""

import csv
import io
import re
from collections.abc import Mapping
from pathlib import Path

from varisheet.generator.base.messages import InputError, Message
from varisheet.generator.files.decoding import Decoded, decode
from varisheet.generator.files.limits import read_file
from varisheet.generator.record.schema import Record
from varisheet.generator.roster import hints_for_class
from varisheet.generator.tables import delimited
from varisheet.generator.tables.cells import Row
from varisheet.generator.tables.columns import PERSON_ROLES, header_score
from varisheet.generator.tables.table_reader import is_workbook, read_tables, table_from_lines


class Download:
    def __init__(self, path: Path, record: Record, encoding: str | None) -> None:
        data, source = read_file(path), str(path)
        hints = hints_for_class(record, encoding)
        if is_workbook(data):  # both systems import only CSV
            sheet = max(read_tables(data, source, _score, hints), key=lambda table: table.score)
            text = io.StringIO(newline="")
            csv.writer(text).writerows([sheet.header, *(row.cells for row in sheet.rows)])
            self._decoded = Decoded(text.getvalue(), "utf-8")
        else:
            self._decoded = decode(data, source, hints)
        self._lines = delimited.split_lines(self._decoded.text, source)
        self.table = table_from_lines(self._lines, source, _score)
        if overfull := self.table.overfull_rows():
            raise InputError("course.overfull_row", source=source, number=min(overfull))

    def with_cells(self, column: int, texts: Mapping[int, str]) -> bytes:
        """Return the file with `column` set to a new text in the rows whose numbers are given."""
        lines = self._lines.copy()
        for span, _ in delimited.records(self._lines, self.table.separator):
            if (text := texts.get(span.start + 1)) is not None:
                old = "".join(lines[span.start : span.stop])
                new = _replace_cell(old, self.table.separator, column, text)
                lines[span.start : span.stop] = [new, *[""] * (len(span) - 1)]
        return self._decoded.mark + "".join(lines).encode(self._decoded.encoding)

    def label(self, row: Row) -> Message:
        return Message("course.row", number=row.number, cells=list(filter(None, row.cells[:2])))


def _score(cells: list[str]) -> int:
    return header_score(cells, PERSON_ROLES, {})


def _replace_cell(record: str, separator: str, column: int, text: str) -> str:
    body = record.rstrip("\r\n")
    mark = re.escape(separator)
    cells = re.findall(rf'( *"(?:[^"]|"")*+"[^{mark}]*|[^{mark}]*){mark}', body + separator)
    cells += [""] * (column + 1 - len(cells))
    cells[column] = f'"{text}"' if separator in text or cells[column].startswith('"') else text
    return separator.join(cells) + record[len(body) :]
