"""Reading back `grades.csv`, which the teacher may since have edited in a spreadsheet."""

from fractions import Fraction
from pathlib import Path
from typing import NamedTuple

from varisheet.generator.answers.typed_numbers.reader import read_answer
from varisheet.generator.base.messages import InputError, Message
from varisheet.generator.base.words import shorten
from varisheet.generator.files.limits import read_file
from varisheet.generator.record.schema import Record
from varisheet.generator.roster import hints_for_class
from varisheet.generator.tables.cells import Row
from varisheet.generator.tables.table_reader import InputTable, read_tables
from varisheet.grader.results.result_folder import check_single_version
from varisheet.grader.submissions.people import Claim, Directory


class Grade(NamedTuple):
    share: Fraction
    """Of the sheet's points."""
    submitted: bool
    late: bool


def read_grades(results: Path, record: Record) -> dict[str, Grade]:
    path = results / "grades.csv"
    check_single_version([path])
    if not path.is_file():
        raise InputError("results.no_grades", path=path)
    table = _read(path, record, ("student_id", "points", "max_points"))
    directory = Directory(record.students)
    overfull = table.overfull_rows()
    grades: dict[str, Grade] = {}
    for row in table.rows:
        cells = dict(zip(table.header, row.cells, strict=False))
        claim = Claim((("id", cells["student_id"]),), (cells.get("name", ""),))
        match = directory.identify(claim)
        if match.student is None or match.doubt or match.student in grades:
            doubt = match.doubt or Message("results.listed_twice", claim=str(claim))
            raise InputError("results.other_class", place=table.place(row), doubt=doubt)
        points, maximum = (_points(table, row, cells[name]) for name in ("points", "max_points"))
        if not maximum or row.number in overfull:
            raise InputError("results.damaged_row", place=table.place(row))
        state = cells.get("submitted", "yes")
        grades[match.student] = Grade(points / maximum, state != "no", state == "late")
    return grades


def count_unsettled(results: Path, record: Record) -> int:
    """Count the answers that still wait for the teacher's review."""
    try:
        table = _read(results / "details.csv", record, ("status",))
    except InputError:
        return 0
    position = table.header.index("status")
    return sum(row.cells[position] == "review" for row in table.rows)


def _read(path: Path, record: Record, needed: tuple[str, ...]) -> InputTable:
    def score(cells: list[str]) -> int:
        return sum(name in cells for name in needed)

    table = read_tables(read_file(path), str(path), score, hints_for_class(record, None))[0]
    if table.score < len(needed):
        raise InputError("results.missing_column", path=path, columns=list(needed))
    return table


def _points(table: InputTable, row: Row, text: str) -> Fraction:
    reading = read_answer(text, "", mark=",")
    if reading.kind != "number" or reading.has_unit:
        raise InputError("results.bad_points", place=table.place(row), text=shorten(text))
    return reading.values[0]
