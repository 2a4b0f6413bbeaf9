"""Everything that the teacher should look at before returning the grades."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Literal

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
    message: str
    student_id: str = ""
    question: str = ""
    typed: str = ""
    source: str = ""


def keys_in_doubt(statistics: Sequence[QuestionStatistics]) -> Iterator[ReviewItem]:
    for one in statistics:
        if one.key_in_doubt:
            count, way = one.statuses["wrong"], ""
            if slip := one.shared_slip:
                count = slip.students
                way = f" in the same way ({slip.reason or f'{slip.ratio:.3g} times the key'})"
            message = (
                f"{count} of {one.answered} answers are wrong{way}. "
                "Check the key and the wording of the question."
            )
            yield ReviewItem("key", message, question=one.question.label)


def answers_in_doubt(scripts: Sequence[Script]) -> Iterator[ReviewItem]:
    for script in scripts:
        for label, mark in script.marks.items():
            if mark.status == "review" and script.submission:
                reading = script.reading(label)
                message = "This cannot be read as one number."
                if mark.reason == "ambiguous":
                    either = " or ".join(decimal_text(value, 10) for value in reading.values)
                    message = f"This may mean {either}, and the mark depends on which."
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
                message = (
                    f"This late submission would get {_shown(points)} points. "
                    f"The one on time counts, with {_shown(script.points)}."
                )
                yield ReviewItem("late", message, script.student.id, source=submission.source)


def answers_to_withdrawn_sheets(scripts: Sequence[Script], marker: Marker) -> Iterator[ReviewItem]:
    """`scripts` are as they were before any override."""
    trials = [
        (script, script.submission, variants)
        for script in scripts
        if script.submission
        for variants in script.student.withdrawn
    ]
    marked = marker.mark([Paper(variants, submission.readings) for _, submission, variants in trials])
    for (script, submission, _), marks in zip(trials, marked, strict=True):
        then, now = _right(marks), _right(script.marks)
        if len(then) > len(now):
            message = (
                f"These answers fit a sheet that was replaced: {', '.join(then)} would be right on it, "
                f"against {', '.join(now) or 'none'} on the current one, by which they are marked."
            )
            yield ReviewItem("withdrawn", message, script.student.id, source=submission.source)


def outdated_overrides(scripts: Sequence[Script], overrides: Sequence[Override]) -> Iterator[ReviewItem]:
    by_id = {script.student.id: script for script in scripts}
    for override in overrides:
        label = override.question.label
        typed = by_id[override.student_id].reading(label).typed
        if override.typed and override.typed.split() != typed.split():
            message = (
                f"Your override was for the answer '{shorten(override.typed)}', which is no longer the one "
                "that counts. It still applies: delete its row, or empty its `typed` cell to confirm it."
            )
            yield ReviewItem("override", message, override.student_id, label, typed, override.place)


def _right(marks: Marks) -> list[str]:
    return [label for label, mark in marks.items() if mark.status == "correct"]


def _shown(points: Fraction) -> str:
    return decimal_text(points, 4)
