"""Choosing the submission that counts for each student."""

from collections.abc import Mapping, Sequence
from typing import Literal

from varisheet.generator.record.schema import Record, Student
from varisheet.grader.marking.marker import BLANK_MARK, Marker, Paper
from varisheet.grader.marking.marks import Marks, Script, total
from varisheet.grader.submissions.model import Submission

Attempt = Literal["latest", "first", "best"]


def mark_class(
    record: Record, submissions: Mapping[str, Sequence[Submission]], marker: Marker, attempt: Attempt
) -> list[Script]:
    """A script for every student of the record, in its order."""
    handed_in = [(student, submissions.get(student.id, ())) for student in record.students]
    marks = iter(
        marker.mark([Paper(student.variants, one.readings) for student, own in handed_in for one in own])
    )
    nothing = dict.fromkeys((question.label for question in record.questions), BLANK_MARK)
    return [
        _script(student, [(one, next(marks)) for one in own], attempt)
        if own
        else Script(student, None, nothing)
        for student, own in handed_in
    ]


def _script(student: Student, marked: list[tuple[Submission, Marks]], attempt: Attempt) -> Script:
    """A late submission counts only where there is none on time."""
    eligible = [one for one in marked if not one[0].late] or marked
    if attempt == "best":
        chosen = max(reversed(eligible), key=lambda one: total(one[1]))
    else:
        chosen = eligible[0 if attempt == "first" else -1]
    return Script(student, *chosen, [(one[0], total(one[1])) for one in marked if one is not chosen])
