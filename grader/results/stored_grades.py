"""Reading back `grades.csv`, which the teacher may since have edited in a spreadsheet."""

from collections import defaultdict
from fractions import Fraction
from functools import cache
from pathlib import Path
from typing import NamedTuple

from varisheet.generator.answers.hand import BY_HAND
from varisheet.generator.answers.reading import Reading, Setting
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
    points: Fraction
    max_points: Fraction
    submitted: bool
    """Also if the teacher has typed points into the row, for work that came in some other way."""
    late: bool = False
    """Whether it was late, and has lost nothing for that."""
    adds_up: bool = True
    """Whether the row's points for the questions come to its total, as they do until it is edited."""

    @property
    def share(self) -> Fraction:
        return self.points / self.max_points


def read_grades(results: Path, record: Record) -> dict[str, Grade]:
    path = results / "grades.csv"
    check_single_version([path])
    if not path.is_file():
        raise InputError("results.no_grades", path=path)
    table = _read(path, record, ("student_id", "points", "max_points"))
    directory = Directory(record.students)
    overfull = table.overfull_rows()
    grades: dict[str, Grade] = {}
    for_questions = cache(lambda: _points_in_details(results, record))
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
        parts = [cells[label] for label in record.labels if label in cells]
        state = cells.get("submitted", "yes")
        penalty, bonus = (_points(table, row, cells.get(name) or "0") for name in ("penalty", "bonus"))
        adds_up = _adds_up(points + penalty - bonus, parts)
        # One who handed in nothing may still have what the whole class got, and a bonus.
        is_typed_in = (
            state == "no" and points > 0 and not _adds_up(points - bonus, for_questions()[match.student])
        )
        is_late = state == "late" and not penalty
        grades[match.student] = Grade(points, maximum, state != "no" or is_typed_in, is_late, adds_up)
    return grades


def _points_in_details(results: Path, record: Record) -> defaultdict[str, list[str]]:
    points: defaultdict[str, list[str]] = defaultdict(lambda: ["0"])
    for row in _rows(results / "details.csv", record, ("student_id", "points")):
        points[row["student_id"]].append(row["points"])
    return points


def count_unsettled(results: Path, record: Record) -> int:
    """Count the answers in doubt that still wait for the teacher's review."""
    return sum(row.get("reason") != BY_HAND for row in _under_review(results, record))


def unmarked_by_hand(results: Path, record: Record) -> list[tuple[str, str]]:
    """List the student and the label of each item that still waits for the teacher's points."""
    rows = _under_review(results, record)
    return [
        (row.get("student_id", ""), row.get("question", "")) for row in rows if row.get("reason") == BY_HAND
    ]


def _under_review(results: Path, record: Record) -> list[dict[str, str]]:
    rows = _rows(results / "details.csv", record, ("status",))
    return [row for row in rows if row["status"] == "review"]


def doubted_submissions(results: Path, record: Record) -> list[list[str]]:
    """List, for each submission on the review list, the students whose it may be. The likeliest is first."""
    rows = _rows(results / "review.csv", record, ("student_id", "kind"))
    return [
        [row["student_id"], *row.get("other_ids", "").split("; ")]
        for row in rows
        if row["kind"] == "submission"
    ]


def _rows(path: Path, record: Record, needed: tuple[str, ...]) -> list[dict[str, str]]:
    try:
        table = _read(path, record, needed)
    except InputError:
        return []
    return [dict(zip(table.header, row.cells, strict=False)) for row in table.rows]


def _adds_up(total: Fraction, parts: list[str]) -> bool:
    readings = [_number(text or "0") for text in parts]
    if any(reading.kind != "number" for reading in readings):
        return False
    # A spreadsheet may have saved each number as it showed it, with two decimals.
    return not parts or abs(sum(one.values[0] for one in readings) - total) <= Fraction(len(parts) + 1, 200)


def _number(text: str) -> Reading:
    return read_answer(text, "", Setting(expects_commas=True))


def _read(path: Path, record: Record, needed: tuple[str, ...]) -> InputTable:
    def score(cells: list[str]) -> int:
        return sum(name in cells for name in needed)

    table = read_tables(read_file(path), str(path), score, hints_for_class(record, None))[0]
    if table.score < len(needed):
        raise InputError("results.missing_column", path=path, columns=list(needed))
    return table


def _points(table: InputTable, row: Row, text: str) -> Fraction:
    reading = _number(text)
    if reading.kind != "number" or reading.has_unit:
        raise InputError("results.bad_points", place=table.place(row), text=shorten(text))
    return reading.values[0]
