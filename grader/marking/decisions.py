"""What the rows of an overrides file mean: the teacher's points, and the events of a term."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from datetime import datetime
from fractions import Fraction
from pathlib import Path
from typing import NamedTuple

from varisheet.generator.base.messages import InputError, Message, did_you_mean, suggest
from varisheet.generator.base.rounding import decimal_text
from varisheet.generator.base.words import header_key, shorten
from varisheet.generator.files.limits import read_file
from varisheet.generator.record.schema import Question, Record
from varisheet.generator.roster import id_key
from varisheet.generator.tables.cells import DateCell
from varisheet.grader.marking.marks import NO_ADJUSTMENT, Adjustment
from varisheet.grader.marking.override_rows import EVERYONE, OverrideRow, read_rows
from varisheet.grader.submissions.people import NOBODY
from varisheet.grader.submissions.times import read_clock

BONUS, PENALTY, EXTENSION, ALIAS, CHECKED = EVENTS = "bonus", "penalty", "extension", "alias", "checked"
_POINTS = re.compile(
    r"""( [0-9]{1,9} (?:\.[0-9]{0,20})? | \.[0-9]{1,20}    # 2, 1.5 or .5
        | [0-9]{1,9} / [1-9][0-9]{0,8}                     # 4/3
        ) [ ]? (%?)""",
    re.VERBOSE,
)
# Results show points to four decimals, and a teacher may copy a full mark of 4/3 from there.
_SHOWN_PRECISION = Fraction(1, 10_000)


class Amount(NamedTuple):
    """Points, or a share of some whole."""

    value: Fraction
    is_share: bool

    def of(self, whole: Fraction) -> Fraction:
        return self.value * whole if self.is_share else self.value


class Override(NamedTuple):
    """What one row says of one student's answer to one question."""

    row: OverrideRow
    student_id: str
    question: Question
    points: Fraction | None
    """None where the row only adds a note."""
    note: str

    @property
    def is_for_all(self) -> bool:
        return self.row.student == EVERYONE

    @property
    def is_for_one_question(self) -> bool:
        return header_key(self.row.question) == self.question.label


def read_decisions(paths: Iterable[Path], record: Record) -> "Decisions":
    rows = (row for path in paths for row in read_rows(read_file(path), str(path), record.language))
    return Decisions(rows, record)


class Decisions:
    """Refuses a row that cannot be, with its place. `rows` are the others, by whom and what they are for."""

    def __init__(self, rows: Iterable[OverrideRow], record: Record) -> None:
        self._record = record
        self._students = {student.id: student for student in record.students}
        self._by_key: defaultdict[str, set[str]] = defaultdict(set)
        for student in record.students:
            for alias in filter(None, (student.id, student.email, *student.other_ids)):
                self._by_key[id_key(alias)].add(student.id)
        self.rows: defaultdict[tuple[str, str], list[OverrideRow]] = defaultdict(list)
        self._meanings: dict[tuple[str, str], tuple[object, str]] = {}
        self.overrides: list[Override] = []
        """In the order in which to apply them."""
        self.bonuses: defaultdict[str, dict[tuple[Fraction, str], None]] = defaultdict(dict)
        """The points with their notes, by student id or `EVERYONE`."""
        self.penalties: dict[str, tuple[Amount, str]] = {}
        self.extensions: dict[str, datetime] = {}
        self.aliases: dict[str, str] = {}
        self.aliased_work: dict[str, str] = {}
        """The place that an alias names, by what was typed there."""
        self.checked: set[str] = set()
        """The codes of the review items that need no more attention."""
        for row in rows:
            self._add(row)
        # The last one stands: a student's own row after the class's, and a question's after its problem's.
        self.overrides.sort(key=lambda one: (not one.is_for_all, one.is_for_one_question))

    def extensions_by_student(self) -> dict[str, list[datetime]]:
        """List each student's own extension and the class's."""
        return {
            id: [self.extensions[whose] for whose in (id, EVERYONE) if whose in self.extensions]
            for id in (self._students if EVERYONE in self.extensions else self.extensions)
        }

    def bonus_of(self, *whose: str) -> Adjustment:
        """Add up the bonuses of some ids, and join their notes."""
        if not (bonuses := [bonus for id in whose for bonus in self.bonuses.get(id, ())]):
            return NO_ADJUSTMENT
        points, notes = zip(*bonuses, strict=True)
        return Adjustment(sum(points, Fraction(0)), " ".join(filter(None, notes)))

    def below_the_class(self) -> list[Override]:
        """Find the students' own rows, perhaps old ones, that keep from them what the whole class gets."""
        given = [one for one in self.overrides if one.points is not None]
        for_all = {(one.student_id, one.question.label): one.points or 0 for one in given if one.is_for_all}
        standing = {(one.student_id, one.question.label): one for one in given}
        return [one for answer, one in standing.items() if (one.points or 0) < for_all.get(answer, 0)]

    def _add(self, row: OverrideRow) -> None:
        subject = header_key(row.question)
        is_nobodys = subject == CHECKED or (subject, row.student) == (ALIAS, NOBODY)
        student = row.student if is_nobodys or row.student == EVERYONE else self._student(row)
        self.rows[student, subject].append(row)
        if subject == CHECKED:
            self.checked.add(row.points)
        elif subject == ALIAS:
            if student == EVERYONE or not row.points:
                raise InputError("marking.bad_alias", place=row.place)
            self._say_once(row, (ALIAS, row.points), student)
            self.aliases[str(row.points)] = student
            if row.typed:
                self.aliased_work[" ".join(row.typed.split())] = str(row.points)
        elif subject == BONUS:
            whole = self._record.max_points
            self.bonuses[student][_amount(row, whole).of(whole), row.note] = None
        elif subject == PENALTY:
            self.penalties[student] = _amount(row, self._record.max_points), row.note
            self._say_once(row, (student, subject), self.penalties[student])
        elif subject == EXTENSION:
            self.extensions[student] = _moment(row)
            self._say_once(row, (student, subject), self.extensions[student])
        else:
            overrides = list(self._overrides(row, student, subject))
            if self._say_once(row, (student, subject), [(one.points, one.note) for one in overrides]):
                self.overrides += overrides

    def _say_once(self, row: OverrideRow, about: tuple[str, str], meaning: object) -> bool:
        """Refuse a row that an earlier one contradicts. Returns whether it is the first to say this."""
        is_first = about not in self._meanings
        earlier, place = self._meanings.setdefault(about, (meaning, row.place))
        if earlier != meaning:
            label, student = shorten(row.question), shorten(row.student)
            raise InputError(
                "marking.overridden_twice", place=row.place, label=label, student=student, earlier=place
            )
        return is_first

    def _student(self, row: OverrideRow) -> str:
        typed, place = row.student, row.place
        found = {typed} if typed in self._students else self._by_key.get(id_key(typed), set())
        if len(found) == 1:
            return str(*found)
        if found:
            raise InputError("marking.several_students", place=place, typed=typed, students=sorted(found))
        hint = did_you_mean(typed, self._students) or Message("marking.id_as_in_grades")
        raise InputError("marking.unknown_student", place=place, typed=shorten(typed), hint=hint)

    def _overrides(self, row: OverrideRow, student: str, subject: str) -> Iterator[Override]:
        """Spread a row over its students and questions. Each question of a problem gets the same share."""
        known: list[str] = []
        for id in self._students if student == EVERYONE else [student]:
            for name, questions in self._subjects_of(id):
                known.append(name)
                if name == subject:
                    share = _share(row, sum((one.max_points for one in questions), Fraction(0)))
                    for at, question in enumerate(questions):
                        points = None if share is None else share * question.max_points
                        yield Override(row, id, question, points, "" if at else row.note)
        if subject not in known:
            hint = did_you_mean(row.question, EVENTS) or suggest(
                row.question, [*known, BONUS, EXTENSION, PENALTY]
            )
            raise InputError(
                "marking.unknown_question", place=row.place, typed=shorten(row.question), hint=hint
            )

    def _subjects_of(self, student: str) -> Iterator[tuple[str, list[Question]]]:
        for (index, _), problem, _ in self._record.problems_on(self._students[student].variants):
            yield str(index + 1), problem.questions
            yield from ((question.label, [question]) for question in problem.questions)


def _share(row: OverrideRow, full: Fraction) -> Fraction | None:
    if not row.points:
        return None
    amount = _amount(row, full)
    return amount.value if amount.is_share else amount.value / full if full else Fraction(0)


def _amount(row: OverrideRow, most: Fraction) -> Amount:
    written = None if isinstance(row.points, DateCell) else _POINTS.fullmatch(row.points.replace(",", "."))
    if written:
        amount = Amount(Fraction(written[1]) / (100 if written[2] else 1), bool(written[2]))
        if amount.value and not amount.is_share and abs(amount.value - most) < _SHOWN_PRECISION:
            return Amount(most, is_share=False)
        if amount.of(most) <= most:
            return amount
    typed, label = shorten(row.points), shorten(row.question)
    raise InputError(
        "marking.bad_points", place=row.place, typed=typed, label=label, most=decimal_text(most, 6)
    )


def _moment(row: OverrideRow) -> datetime:
    try:
        moment = read_clock(row.points, None, None).deadline
    except InputError:
        raise InputError("marking.bad_extension", place=row.place, typed=shorten(row.points)) from None
    assert moment
    return moment
