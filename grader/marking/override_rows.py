"""The rows of an overrides file, as they were typed."""

from pathlib import Path
from typing import NamedTuple

from varisheet.generator.base.messages import InputError
from varisheet.generator.base.words import header_key
from varisheet.generator.files.decoding import Hints
from varisheet.generator.files.limits import MAX_CELL_LENGTH
from varisheet.generator.tables.table_reader import InputTable, read_tables

EVERYONE = "*"
_SUFFIXES = (".csv", ".xlsx", ".xls", ".ods")
_ROLES = {
    **dict.fromkeys(("studentid", "student", "id"), "student"),
    **dict.fromkeys(("question", "otazka"), "question"),
    **dict.fromkeys(("points", "body"), "points"),
    **dict.fromkeys(("note", "poznamka"), "note"),
    "typed": "typed",
}


class OverrideRow(NamedTuple):
    student: str
    question: str
    """A label, a problem's number, or a word such as `bonus`."""
    points: str
    note: str = ""
    typed: str = ""
    """The answer that the teacher judged, if the file says."""
    place: str = ""
    number: int = 0

    @property
    def cells(self) -> tuple[str, ...]:
        return self.student, self.question, self.points, self.note, self.typed

    def is_outdated_by(self, typed: str) -> bool:
        return bool(self.typed) and self.typed.split() != typed[:MAX_CELL_LENGTH].split()


def default_overrides(folder: Path) -> list[Path]:
    return [path for suffix in _SUFFIXES if (path := folder / "teacher" / f"overrides{suffix}").is_file()]


def hints_for_overrides(language: str) -> Hints:
    return Hints(language=language, must_be_sure=False)


def override_columns(header: list[str]) -> dict[str, int]:
    keys = [header_key(cell) for cell in header]
    return {role: keys.index(key) for key, role in reversed(_ROLES.items()) if key in keys}


def score_header(cells: list[str]) -> int:
    return len(override_columns(cells))


def read_rows(data: bytes, source: str, language: str) -> list[OverrideRow]:
    """Read an overrides file. Rows with no points and no note are passed over, so `review.csv` will do."""
    tables = read_tables(data, source, score_header, hints_for_overrides(language))
    return [
        row for table in [table for table in tables if table.score >= 2] or tables for row in _rows(table)
    ]


def _rows(table: InputTable) -> list[OverrideRow]:
    columns = override_columns(table.header)
    if missing := [role for role in ("student", "question", "points") if role not in columns]:
        header = table.describe_header()
        raise InputError("marking.missing_column", source=table.source, column=missing[0], header=header)
    overfull = table.overfull_rows()
    rows = []
    for row in table.rows:
        place = table.place(row)
        cells = {role: row.cells[index] for role, index in columns.items()}
        # In `s1,1a,0,5` the 5 would land in the note, and half a point would become none.
        split = table.separator == "," and all(cells.get(role, "").isdigit() for role in ("points", "note"))
        if row.number in overfull or split:
            raise InputError("marking.split_cell", place=place, separator=table.separator)
        if cells["points"] or cells.get("note"):
            rows.append(OverrideRow(**cells, place=place, number=row.number))
    return rows
