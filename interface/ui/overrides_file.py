"""Adding rows to `overrides.csv` and taking them out. Every other byte stays as the teacher wrote it."""

import codecs
import csv
import io
from collections.abc import Collection, Sequence
from contextlib import suppress
from functools import lru_cache
from pathlib import Path
from typing import NamedTuple

from varisheet.generator.base.messages import InputError
from varisheet.generator.files.decoding import decode
from varisheet.generator.files.limits import MAX_CELL_LENGTH, read_file
from varisheet.generator.files.output_folder import replace_file
from varisheet.generator.record.schema import Record
from varisheet.generator.record.store import load_record, record_path
from varisheet.generator.tables import delimited
from varisheet.generator.tables.cells import text_cell
from varisheet.generator.tables.csv_output import guard
from varisheet.generator.tables.table_reader import is_workbook, table_from_lines
from varisheet.grader.marking.decisions import Decisions
from varisheet.grader.marking.override_rows import (
    OverrideRow,
    hints_for_overrides,
    override_columns,
    read_rows,
    score_header,
)
from varisheet.grader.results.last_grading import load_choices
from varisheet.ui.file_cache import cached, stamp

_NEW_FILE = codecs.BOM_UTF8 + b"student_id,question,points,note,typed\r\n"  # the mark is for Excel's sake


class Change(NamedTuple):
    """The file before and after. None stands for no file."""

    before: bytes | None
    after: bytes


class OverridesFile:
    """A homework's `overrides.csv` as it is now, or the file that the terminal has named in its place."""

    def __init__(self, folder: Path, record: Record) -> None:
        self._folder, self._record, choices = folder, record, load_choices(folder)
        files = choices.overrides_files(folder)
        self.path = files[0] if choices.overrides else folder / "teacher" / "overrides.csv"
        self._data = read_file(self.path) if self.path.exists() else None
        self._table = (
            self._data if self._data and self._data.removeprefix(codecs.BOM_UTF8).strip() else _NEW_FILE
        )
        self.rows = self._rows_in(self._table)
        others = (path for path in files if path != self.path)
        self.other_rows = [
            row for path in others for row in read_rows(read_file(path), str(path), record.language)
        ]
        """Those of a workbook beside it, which count too, but are not ours to change."""

    def decisions(self) -> Decisions:
        return self._meaning_of(self.rows)

    def change(self, add: Sequence[OverrideRow] = (), remove: Collection[OverrideRow] = ()) -> Change:
        """Write the file anew, unless a row to `add` cannot be or contradicts another."""
        numbers = {row.number for row in self.rows if row in remove}
        after = _edited(self._table, str(self.path), self._record.language, add, numbers)
        rows = self._rows_in(after)
        kept = [row.cells for row in self.rows if row not in remove]
        if [row.cells for row in rows] != kept + [row.cells for row in add]:
            raise InputError("ui.unusual_overrides_file", path=self.path)
        if add:
            self._meaning_of(rows)
        replace_file(self.path, after, durable=True)
        return Change(self._data, after)

    def undo(self, change: Change) -> None:
        if self._data != change.after:
            raise InputError("ui.cannot_undo", path=self.path)
        if change.before is None:
            self.path.unlink()
        else:
            replace_file(self.path, change.before, durable=True)

    def _rows_in(self, data: bytes) -> list[OverrideRow]:
        return _read_rows(data, str(self.path), self._record.language)

    def _meaning_of(self, rows: Sequence[OverrideRow]) -> Decisions:
        return _decisions((*self.other_rows, *rows), self._folder, stamp(record_path(self._folder)))


# Settling one item and showing the next look at the same rows five times.
_read_rows = lru_cache(maxsize=4)(read_rows)


@lru_cache(maxsize=4)
def _decisions(rows: tuple[OverrideRow, ...], folder: Path, version: object) -> Decisions:
    return Decisions(rows, cached(load_record, folder, record_path(folder)))


def new_row(student: str, question: str, points: str, note: str = "", typed: str = "") -> OverrideRow:
    """Make a row as it will be read back."""
    # A note of digits after whole points would look like a decimal comma that has split the cell.
    note = f"{note.strip()}." if note.strip().isdigit() else " ".join(note.split())
    points, note, typed = (
        text_cell(guard(text)) for text in (points.strip(), note, " ".join(typed[:MAX_CELL_LENGTH].split()))
    )
    return OverrideRow(student, question, points, note, typed)


def _edited(
    data: bytes, source: str, language: str, add: Sequence[OverrideRow], removed: Collection[int]
) -> bytes:
    if is_workbook(data):
        raise InputError("ui.unusual_overrides_file", path=source)
    decoded = decode(data, source, hints_for_overrides(language))
    lines = delimited.split_lines(decoded.text, source)
    table = table_from_lines(lines, source, score_header)
    header, ending = table.header, "\n" if lines[0].endswith("\n") and "\r" not in lines[0] else "\r\n"
    for span, _ in list(delimited.records(lines, table.separator)):
        if span.start + 1 in removed:
            lines[span.start : span.stop] = [""] * len(span)
    for role in ("note", "typed"):
        if role not in override_columns(header) and any(getattr(row, role) for row in add):
            at, header = table.header_number - 1, [*header, role]
            lines[at] = lines[at].rstrip("\r\n") + table.separator + role + ending
    text = "".join(lines)
    added = io.StringIO(newline="")
    roles = {index: role for role, index in override_columns(header).items()}
    csv.writer(added, delimiter=table.separator, lineterminator=ending).writerows(
        [guard(getattr(row, roles[at])) if at in roles else "" for at in range(len(header))] for row in add
    )
    text += ("" if text.endswith(("\n", "\r")) or not add else ending) + added.getvalue()
    # A few new letters in a code page could make the next reader take it for another.
    if decoded.encoding.startswith("utf") or added.getvalue().isascii():
        with suppress(UnicodeError):
            return decoded.mark + text.encode(decoded.encoding)
    return codecs.BOM_UTF8 + text.encode()
