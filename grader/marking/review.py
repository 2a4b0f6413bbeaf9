"""Everything that the teacher should look at before returning the grades."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Literal

from varisheet.generator.base.messages import Message
from varisheet.generator.base.rounding import decimal_text
from varisheet.generator.base.words import shorten
from varisheet.grader.marking.column import Paper
from varisheet.grader.marking.marker import Marker
from varisheet.grader.marking.marks import Marks, Script
from varisheet.grader.marking.overrides import Override
from varisheet.grader.marking.statistics import QuestionStatistics
from varisheet.grader.submissions.submission import Doubt

ReviewKind = Literal["key", "submission", "answer", "late", "withdrawn", "override"]


@dataclass(frozen=True)
class ReviewItem:
    """Something that needs the teacher's decision. A field that does not apply is empty."""

    kind: ReviewKind
    message: Message
    student_id: str = ""
    question: str = ""
    typed: str = ""
    source: str = ""


def keys_in_doubt(statistics: Sequence[QuestionStatistics]) -> Iterator[ReviewItem]:
    for one in statistics:
        if one.key_in_doubt:
            yield ReviewItem("key", _how_they_fail(one), question=one.question.label)


def _how_they_fail(one: QuestionStatistics) -> Message:
    slip, answered = one.shared_slip, one.answered
    if slip is None:
        return Message("marking.key_in_doubt", count=one.statuses["wrong"], answered=answered)
    if slip.reason:
        return Message("marking.shared_reason", count=slip.students, answered=answered, reason=slip.reason)
    return Message("marking.shared_ratio", count=slip.students, answered=answered, ratio=slip.ratio)


def answers_in_doubt(scripts: Sequence[Script]) -> Iterator[ReviewItem]:
    for script in scripts:
        for label, mark in script.marks.items():
            if mark.status == "review" and script.submission:
                reading = script.reading(label)
                message = Message("marking.unreadable")
                if mark.reason == "ambiguous":
                    values = [decimal_text(value, 10) for value in reading.values]
                    message = Message("marking.ambiguous", values=values)
                source = script.submission.source
                yield ReviewItem("answer", message, script.student.id, label, reading.typed, source)


def submissions_in_doubt(items: Sequence[Doubt]) -> Iterator[ReviewItem]:
    for item in items:
        typed = "; ".join(f"{label}: {text}" for label, text in item.answers.items() if text)
        yield ReviewItem("submission", item.message, item.nearest or "", typed=typed, source=item.source)


def late_improvements(scripts: Sequence[Script]) -> Iterator[ReviewItem]:
    for script in scripts:
        for submission, points in script.passed_over:
            if submission.late and script.submitted == "yes" and points > script.points:
                late, on_time = decimal_text(points, 4), decimal_text(script.points, 4)
                message = Message("marking.late_is_better", late=late, on_time=on_time)
                yield ReviewItem("late", message, script.student.id, source=submission.source)


def answers_to_withdrawn_sheets(scripts: Sequence[Script], marker: Marker) -> Iterator[ReviewItem]:
    """Find answers that do better on a student's earlier sheet. `scripts` are without any override."""
    handed_in = [(script, script.submission) for script in scripts if script.submission]
    trials = [(script, work, old) for script, work in handed_in for old in script.student.withdrawn]
    marked = marker.mark([Paper(variants, submission.readings) for _, submission, variants in trials])
    for (script, submission, _), marks in zip(trials, marked, strict=True):
        then, now = _right(marks), _right(script.marks)
        if len(then) > len(now):
            message = Message("marking.fits_withdrawn", then=then, now=now or Message("marking.none"))
            yield ReviewItem("withdrawn", message, script.student.id, source=submission.source)


def outdated_overrides(scripts: Sequence[Script], overrides: Sequence[Override]) -> Iterator[ReviewItem]:
    by_id = {script.student.id: script for script in scripts}
    for override in overrides:
        label = override.question.label
        typed = by_id[override.student_id].reading(label).typed
        if override.typed and override.typed.split() != typed.split():
            message = Message("marking.outdated_override", typed=shorten(override.typed))
            yield ReviewItem("override", message, override.student_id, label, typed, override.place)


def _right(marks: Marks) -> list[str]:
    return [label for label, mark in marks.items() if mark.status == "correct"]
