"""The teacher's own marks, which replace ours on every run. We never write this file."""

import re
from dataclasses import dataclass, replace
from fractions import Fraction
from pathlib import Path

from varisheet.generator.base.errors import InputError, suggest
from varisheet.generator.base.rounding import decimal_text
from varisheet.generator.base.words import header_key, shorten
from varisheet.generator.files.decoding import Hints
from varisheet.generator.files.limits import read_file
from varisheet.generator.record.schema import Question, Record
from varisheet.generator.roster import id_key
from varisheet.generator.tables.cells import DateCell
from varisheet.generator.tables.table_reader import InputTable, read_tables
from varisheet.grader.marking.marks import Mark, Script

_SUFFIXES = (".csv", ".xlsx", ".xls", ".ods")
_ROLES = {
    **dict.fromkeys(("studentid", "student", "id"), "student"),
    **dict.fromkeys(("question", "otazka"), "question"),
    **dict.fromkeys(("points", "body"), "points"),
    **dict.fromkeys(("note", "poznamka"), "note"),
    "typed": "typed",
}
_POINTS = re.compile(r"([0-9]{1,9}(?:\.[0-9]{0,20})?|\.[0-9]{1,20}|[0-9]{1,9}/[1-9][0-9]{0,8}) ?(%?)")
# Results show points to four decimals, and a teacher may copy a full mark of 4/3 from there.
_SHOWN_PRECISION = Fraction(1, 10_000)


@dataclass(frozen=True)
class Override:
    place: str
    student_id: str
    question: Question
    points: Fraction | None
    """None where the row only adds a note."""
    note: str
    typed: str
    """The answer that the teacher judged, if the file says."""


def default_overrides(folder: Path) -> Path | None:
    found = [path for suffix in _SUFFIXES if (path := folder / "teacher" / f"overrides{suffix}").is_file()]
    if len(found) > 1:
        raise InputError(
            f"{found[0].parent}: there are both {found[0].name} and {found[1].name}. "
            "Keep one of them, or name the one to use with --overrides."
        )
    return found[0] if found else None


def read_overrides(path: Path, record: Record) -> list[Override]:
    """Rows with neither points nor a note are passed over, so a half-filled `review.csv` will do."""
    hints = Hints(language=record.language, must_be_sure=False)
    tables = read_tables(read_file(path), str(path), lambda cells: len(_columns(cells)), hints)
    rows = _Rows(record)
    overrides: dict[tuple[str, str], Override] = {}
    for table in [table for table in tables if table.score >= 2] or tables:
        for override in rows.read(table):
            earlier = overrides.setdefault((override.student_id, override.question.label), override)
            if (earlier.points, earlier.note) != (override.points, override.note):
                raise InputError(
                    f"{override.place}: {override.question.label} of student {override.student_id} is also "
                    f"set in {earlier.place}. Delete one of the two rows."
                )
    return list(overrides.values())


def apply_overrides(scripts: list[Script], overrides: list[Override]) -> list[Script]:
    by_id = {script.student.id: script for script in scripts}
    for override in overrides:
        script, label = by_id[override.student_id], override.question.label
        marks = script.marks | {label: _overridden(script.marks[label], override)}
        by_id[override.student_id] = replace(script, marks=marks)
    return list(by_id.values())


def _overridden(mark: Mark, override: Override) -> Mark:
    if override.points is None:
        return mark._replace(note=override.note)
    if override.points == override.question.max_points:
        mark = Mark("correct")
    elif mark.status in ("correct", "review") or (mark.status == "blank" and override.points):
        mark = Mark("wrong")
    return mark._replace(points=override.points, overridden=True, note=override.note)


def _columns(header: list[str]) -> dict[str, int]:
    keys = [header_key(cell) for cell in header]
    return {role: keys.index(key) for key, role in reversed(_ROLES.items()) if key in keys}


class _Rows:
    def __init__(self, record: Record) -> None:
        self._questions = {header_key(question.label): question for question in record.questions}
        self._ids = {student.id for student in record.students}
        self._by_key: dict[str, set[str]] = {}
        for student in record.students:
            for alias in filter(None, (student.id, student.email, *student.other_ids)):
                self._by_key.setdefault(id_key(alias), set()).add(student.id)

    def read(self, table: InputTable) -> list[Override]:
        columns = _columns(table.header)
        if missing := [role for role in ("student", "question", "points") if role not in columns]:
            raise InputError(
                f"{table.source}: there is no column '{missing[0]}'; the header is "
                f"{table.describe_header()}. Start the file with the line 'student_id,question,points,note'."
            )
        overfull = table.overfull_rows()
        overrides = []
        for row in table.rows:
            place = table.place(row)
            cells = {role: row.cells[index] for role, index in columns.items()}
            # In `s1,1a,0,5` the 5 would land in the note, and half a point would become none.
            split = table.separator == "," and all(cells.get(r, "").isdigit() for r in ("points", "note"))
            if row.number in overfull or split:
                raise InputError(
                    f"{place}: a '{table.separator}' seems to have split a cell in two. Write points with a "
                    "decimal point, and put a note in quotes."
                )
            if cells["points"] or cells.get("note"):
                student = self._student(place, cells["student"])
                question = self._question(place, cells["question"])
                points = _points(place, cells["points"], question) if cells["points"] else None
                overrides.append(
                    Override(place, student, question, points, cells.get("note", ""), cells.get("typed", ""))
                )
        return overrides

    def _student(self, place: str, typed: str) -> str:
        found = {typed} if typed in self._ids else self._by_key.get(id_key(typed), set())
        if len(found) == 1:
            return str(*found)
        if found:
            raise InputError(f"{place}: '{typed}' may be {' or '.join(sorted(found))}. Write the id exactly.")
        hint = suggest(typed, self._ids)
        raise InputError(
            f"{place}: there is no student '{shorten(typed)}'. "
            + (hint if hint.startswith("Did") else "Write the id as it stands in grades.csv.")
        )

    def _question(self, place: str, typed: str) -> Question:
        if header_key(typed) not in self._questions:
            raise InputError(
                f"{place}: the sheet has no question '{shorten(typed)}'. {suggest(typed, self._questions)}"
            )
        return self._questions[header_key(typed)]


def _points(place: str, typed: str, question: Question) -> Fraction:
    full = question.max_points
    written = None if isinstance(typed, DateCell) else _POINTS.fullmatch(typed.replace(",", "."))
    if written:
        points = Fraction(written[1]) * (full / 100 if written[2] else 1)
        if points and abs(points - full) < _SHOWN_PRECISION:
            return full
        if points <= full:
            return points
    raise InputError(
        f"{place}: '{shorten(typed)}' cannot be the points for {question.label}. "
        f"Write a number from 0 to {decimal_text(full, 6)}, or a share such as 50%."
    )
