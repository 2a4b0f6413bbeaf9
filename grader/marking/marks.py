"""What marking gives: a mark for each answer, and a script for each student."""

from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from typing import Literal, NamedTuple, get_args

from varisheet.generator.record.schema import Student
from varisheet.grader.answers.reading import BLANK, Reading
from varisheet.grader.submissions.model import Submission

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


Marks = dict[str, Mark]
"""By label, in the sheet's order."""


def total(marks: Marks) -> Fraction:
    return sum((mark.points for mark in marks.values() if mark.points), Fraction(0))


@dataclass(frozen=True)
class Script:
    """One student's work as it counts. `submission` is None if nothing was handed in."""

    student: Student
    submission: Submission | None
    marks: Marks
    passed_over: list[tuple[Submission, Fraction]] = field(default_factory=list)
    """The student's other submissions, with the points that each would get."""

    @cached_property
    def points(self) -> Fraction:
        return total(self.marks)

    @property
    def submitted(self) -> Literal["yes", "no", "late"]:
        if self.submission and self.submission.late:
            return "late"
        return "yes" if self.is_assessed else "no"

    @cached_property
    def is_assessed(self) -> bool:
        """Also true of work that only the teacher has marked, such as a sheet handed in on paper."""
        return self.submission is not None or any(mark.points for mark in self.marks.values())

    def reading(self, label: str) -> Reading:
        return self.submission.readings[label] if self.submission else BLANK
