"""Choosing the submission that counts for each student."""

from collections.abc import Mapping, Sequence
from fractions import Fraction
from typing import Literal, NamedTuple

from varisheet.generator.answers.reading import BLANK
from varisheet.generator.record.schema import Record
from varisheet.grader.marking.column import Column, Paper, columns_of
from varisheet.grader.marking.marker import Marker
from varisheet.grader.marking.marks import Script
from varisheet.grader.marking.overrides import Adjuster
from varisheet.grader.submissions.submission import Submission

AttemptRule = Literal["latest", "first", "best"]
_Scored = tuple[Submission, Fraction]


class _Choice(NamedTuple):
    counts: Submission | None
    earlier: Sequence[_Scored] = ()
    later: Sequence[_Scored] = ()
    undecided: Sequence[tuple[Submission, str]] = ()


def mark_class(
    record: Record,
    submissions: Mapping[str, Sequence[Submission]],
    marker: Marker,
    attempt: AttemptRule,
    adjuster: Adjuster,
) -> tuple[list[Script], list[Column]]:
    """Make a script for every student of the record, in its order. Also returns their answers by question."""
    choices = _choices(record, submissions, marker, attempt, adjuster)
    nothing = dict.fromkeys(record.labels, BLANK)
    papers = [
        Paper(student.variants, chosen.readings if chosen else nothing)
        for student, (chosen, *_) in zip(record.students, choices, strict=True)
    ]
    papers = marker.settled(papers)
    columns = columns_of(record, papers)
    marked = zip(record.students, choices, marker.mark_columns(papers, columns), strict=True)
    scripts = [
        Script(student, chosen, marks, [*earlier, *later], list(earlier), list(undecided))
        for student, (chosen, earlier, later, undecided), marks in marked
    ]
    return scripts, columns


def _choices(
    record: Record,
    submissions: Mapping[str, Sequence[Submission]],
    marker: Marker,
    attempt: AttemptRule,
    adjuster: Adjuster,
) -> list[_Choice]:
    handed_in = [(student, submissions.get(student.id, ())) for student in record.students]
    resubmitted = [(student, own) for student, own in handed_in if len(own) > 1]
    rivals = [Paper(student.variants, one.readings) for student, own in resubmitted for one in own]
    marks = iter(marker.mark(marker.settled(rivals)))
    choices: list[_Choice] = []
    for student, own in handed_in:
        if len(own) > 1:
            trials = [(one, next(marks)) for one in own]
            scored = [(one, adjuster.worth(Script(student, one, its))) for one, its in trials]
            takes_late_work = adjuster.takes_late_work(student.id)
            choice, (last, last_marks) = _choose(scored, attempt, takes_late_work), trials[-1]
            if takes_late_work and attempt != "first" and last.late and last is not choice.counts:
                in_doubt = [(last, label) for label, mark in last_marks.items() if mark.status == "review"]
                choice = choice._replace(undecided=in_doubt)
            choices.append(choice)
        else:
            choices.append(_Choice(own[0] if own else None))
    return choices


def _choose(scored: list[_Scored], attempt: AttemptRule, takes_late_work: bool) -> _Choice:
    """Pick the submission that counts.

    A late one does where there is none on time, or where it has paid a penalty and is still the better.
    """

    def by_the_rule(eligible: list[_Scored]) -> _Scored:
        if attempt == "best":
            return max(reversed(eligible), key=lambda one: one[1])
        return eligible[0 if attempt == "first" else -1]

    chosen = by_the_rule([one for one in scored if not one[0].late] or scored)
    if takes_late_work:
        chosen = max(chosen, by_the_rule(scored), key=lambda one: one[1])
    at = next(index for index, one in enumerate(scored) if one is chosen)
    return _Choice(chosen[0], scored[:at], scored[at + 1 :])
