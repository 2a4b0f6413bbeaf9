"""What marking gives: a mark for each answer, and a script for each student."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from typing import Literal, NamedTuple, TypeVar, get_args

from varisheet.generator.answers.reading import BLANK, Reading
from varisheet.generator.record.schema import Student
from varisheet.grader.marking.column import Column
from varisheet.grader.marking.follow_through.findings import Cause
from varisheet.grader.submissions.submission import Submission

T = TypeVar("T")
Status = Literal["correct", "follow_through", "wrong", "blank", "review"]
STATUSES: tuple[Status, ...] = get_args(Status)


class Mark(NamedTuple):
    status: Status
    points: Fraction = Fraction(0)
    reason: str = ""
    follows: tuple[str, ...] = ()
    """The labels of the student's own wrong answers that a follow-through mark builds on."""
    overridden: bool = False
    note: str = ""
    """From the teacher to the student."""
    cause: Cause | None = None
    """The slip that it shares with those answers, if it does not build on them."""
    remark: str = ""
    """Why the value cannot be, as in a `Verdict`."""
    for_all: bool = False
    """Whether the whole class gets these points, as for a question that was withdrawn."""


class Adjustment(NamedTuple):
    """Points for a whole sheet, added or taken off, with the teacher's note to the student."""

    points: Fraction
    note: str = ""


NO_ADJUSTMENT = Adjustment(Fraction(0))
Marks = dict[str, Mark]
"""By label, in the sheet's order."""


def total(marks: Marks) -> Fraction:
    """Add up the points over a common denominator, since adding fractions one by one is slow."""
    ratios = [mark.points.as_integer_ratio() for mark in marks.values()]
    common = math.lcm(*[bottom for _, bottom in ratios])
    return Fraction(sum([top * common // bottom for top, bottom in ratios]), common)


def converted(marks: Sequence[Mark], convert: Callable[[Mark], T]) -> list[T]:
    """Apply `convert` to each mark. Equal marks are mostly one object, which is converted only once."""
    distinct = dict(zip(map(id, marks), marks, strict=True))
    results = {identity: convert(mark) for identity, mark in distinct.items()}
    return [results[identity] for identity in map(id, marks)]


@dataclass(frozen=True)
class Script:
    """One student's work as it counts. `submission` is None if nothing was handed in."""

    student: Student
    submission: Submission | None
    marks: Marks
    passed_over: list[tuple[Submission, Fraction]] = field(default_factory=list)
    """The student's other submissions, with the points that each would get after any penalty."""
    replaced: list[tuple[Submission, Fraction]] = field(default_factory=list)
    """Those of them that came before the one that counts."""
    undecided: list[tuple[Submission, str]] = field(default_factory=list)
    """The labels of answers in doubt in late work, which might have counted if they had points."""
    penalty: Adjustment = NO_ADJUSTMENT
    bonus: Adjustment = NO_ADJUSTMENT

    @cached_property
    def earned(self) -> Fraction:
        """The points for the questions."""
        return total(self.marks)

    @cached_property
    def after_penalty(self) -> Fraction:
        return self.earned - self.penalty.points if self.penalty.points else self.earned

    @cached_property
    def points(self) -> Fraction:
        return self.after_penalty + self.bonus.points if self.bonus.points else self.after_penalty

    @property
    def submitted(self) -> Literal["yes", "no", "late"]:
        if self.submission and self.submission.late:
            return "late"
        return "yes" if self.is_assessed else "no"

    @cached_property
    def is_assessed(self) -> bool:
        """Whether work was handed in, or the teacher gave points for work that came on paper."""
        return self.submission is not None or any(
            one.points and not one.for_all for one in self.marks.values()
        )

    @property
    def is_in_class(self) -> bool:
        """False for someone who has left the roster and has no work: they are in no count or statistic."""
        return self.student.on_roster or self.is_assessed

    def reading(self, label: str) -> Reading:
        return self.submission.readings[label] if self.submission else BLANK


def marks_in(column: Column, scripts: Sequence[Script]) -> list[Mark]:
    """Collect the marks that count for the answers of a column."""
    label = column.question.label
    return [scripts[row].marks[label] for row in column.group.rows]
