"""The teacher's own marks, which replace ours on every run. We never write this file."""

import re
from dataclasses import dataclass, replace
from fractions import Fraction
from pathlib import Path

from varisheet.generator.base.messages import InputError, Message, did_you_mean, suggest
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
_POINTS = re.compile(
    r"""( [0-9]{1,9} (?:\.[0-9]{0,20})? | \.[0-9]{1,20}    # 2, 1.5 or .5
        | [0-9]{1,9} / [1-9][0-9]{0,8}                     # 4/3
        ) [ ]? (%?)""",
    re.VERBOSE,
)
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
        first, second = found[0].name, found[1].name
        raise InputError("marking.two_override_files", folder=found[0].parent, first=first, second=second)
    return found[0] if found else None


def read_overrides(path: Path, record: Record) -> list[Override]:
    """Read an overrides file. Rows with no points and no note are passed over, so `review.csv` will do."""
    hints = Hints(language=record.language, must_be_sure=False)
    tables = read_tables(read_file(path), str(path), lambda cells: len(_columns(cells)), hints)
    rows = _Rows(record)
    overrides: dict[tuple[str, str], Override] = {}
    for table in [table for table in tables if table.score >= 2] or tables:
        for override in rows.read(table):
            place, student, label = override.place, override.student_id, override.question.label
            earlier = overrides.setdefault((student, label), override)
            if (earlier.points, earlier.note) != (override.points, override.note):
                raise InputError(
                    "marking.overridden_twice",
                    place=place,
                    label=label,
                    student=student,
                    earlier=earlier.place,
                )
    return list(overrides.values())


def apply_overrides(scripts: list[Script], overrides: list[Override]) -> list[Script]:
    by_id = {script.student.id: script for script in scripts}
    for override in overrides:
        script, label = by_id[override.student_id], override.question.label
        marks = script.marks | {label: _overridden(script.marks[label], override)}
        by_id[override.student_id] = replace(script, marks=marks)
    return list(map(_with_nothing_to_mark, by_id.values()))


def _with_nothing_to_mark(script: Script) -> Script:
    """Let nothing wait for the teacher's points where a student has no work at all."""
    if script.is_assessed:
        return script
    marks = {
        label: mark._replace(status="blank", reason="") if mark.status == "review" else mark
        for label, mark in script.marks.items()
    }
    return replace(script, marks=marks)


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
        self._record = record
        self._students = {student.id: student for student in record.students}
        self._by_key: dict[str, set[str]] = {}
        for student in record.students:
            for alias in filter(None, (student.id, student.email, *student.other_ids)):
                self._by_key.setdefault(id_key(alias), set()).add(student.id)

    def read(self, table: InputTable) -> list[Override]:
        columns = _columns(table.header)
        if missing := [role for role in ("student", "question", "points") if role not in columns]:
            header = table.describe_header()
            raise InputError("marking.missing_column", source=table.source, column=missing[0], header=header)
        overfull = table.overfull_rows()
        overrides = []
        for row in table.rows:
            place = table.place(row)
            cells = {role: row.cells[index] for role, index in columns.items()}
            # In `s1,1a,0,5` the 5 would land in the note, and half a point would become none.
            split = table.separator == "," and all(cells.get(r, "").isdigit() for r in ("points", "note"))
            if row.number in overfull or split:
                raise InputError("marking.split_cell", place=place, separator=table.separator)
            if cells["points"] or cells.get("note"):
                student = self._student(place, cells["student"])
                question = self._question(place, student, cells["question"])
                points = _points(place, cells["points"], question) if cells["points"] else None
                note, typed = cells.get("note", ""), cells.get("typed", "")
                overrides.append(Override(place, student, question, points, note, typed))
        return overrides

    def _student(self, place: str, typed: str) -> str:
        found = {typed} if typed in self._students else self._by_key.get(id_key(typed), set())
        if len(found) == 1:
            return str(*found)
        if found:
            raise InputError("marking.several_students", place=place, typed=typed, students=sorted(found))
        hint = did_you_mean(typed, self._students) or Message("marking.id_as_in_grades")
        raise InputError("marking.unknown_student", place=place, typed=shorten(typed), hint=hint)

    def _question(self, place: str, student: str, typed: str) -> Question:
        questions = self._record.questions_on(self._students[student].variants)
        if header_key(typed) not in questions:
            hint = suggest(typed, questions)
            raise InputError("marking.unknown_question", place=place, typed=shorten(typed), hint=hint)
        return questions[header_key(typed)]


def _points(place: str, typed: str, question: Question) -> Fraction:
    full = question.max_points
    written = None if isinstance(typed, DateCell) else _POINTS.fullmatch(typed.replace(",", "."))
    if written:
        points = Fraction(written[1]) * (full / 100 if written[2] else 1)
        if points and abs(points - full) < _SHOWN_PRECISION:
            return full
        if points <= full:
            return points
    most = decimal_text(full, 6)
    raise InputError("marking.bad_points", place=place, typed=shorten(typed), label=question.label, most=most)
