"""Everything that the teacher should look at before returning the grades."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime
from fractions import Fraction
from typing import Literal

from varisheet.generator.answers.reading import BLANK
from varisheet.generator.answers.registry import kind_of
from varisheet.generator.base.messages import Message
from varisheet.generator.base.rounding import decimal_text
from varisheet.generator.base.words import shorten
from varisheet.generator.files.digests import digest
from varisheet.generator.record.schema import Record, Variant
from varisheet.grader.marking.column import Paper
from varisheet.grader.marking.decisions import ALIAS, Decisions, Override
from varisheet.grader.marking.marker import Marker
from varisheet.grader.marking.marks import Marks, Script
from varisheet.grader.marking.statistics import ProblemStatistics, QuestionStatistics
from varisheet.grader.submissions.people import NOBODY
from varisheet.grader.submissions.submission import Doubt, listed_answers

ReviewKind = Literal["key", "submission", "answer", "hand", "late", "withdrawn", "override"]
_SOME_LOSS, _GREAT_LOSS = Fraction(1, 5), Fraction(2, 5)
"""As shares of the sheet's points. Some loss is much if it is also half of what the student had."""


@dataclass(frozen=True)
class ReviewItem:
    """Something that needs the teacher's decision. A field that does not apply is empty."""

    kind: ReviewKind
    message: Message
    student_id: str = ""
    question: str = ""
    typed: str = ""
    source: str = ""
    other_ids: tuple[str, ...] = ()
    """For a submission, the other students whose it may be."""
    is_set_aside: bool = False
    """Whether it is a student's answers, which count for nobody so far."""
    time: datetime | None = None
    """For late work, when it came."""

    @property
    def code(self) -> str:
        """Tells this item from others, in every run. The letter keeps a spreadsheet from seeing a number."""
        parts = self.kind, self.message.code, self.student_id, self.question, self.typed, self.source
        remark = self.message if self.kind == "submission" else ""
        return "r" + digest(ascii((*parts, remark)))[:8]

    @property
    def needs_points(self) -> bool:
        return self.kind in ("answer", "hand")


def possible_owners(items: Iterable[ReviewItem]) -> set[str]:
    """Collect the students whose work a submission on the review list may be."""
    return {id for item in items if item.kind == "submission" for id in (item.student_id, *item.other_ids)}


def keys_in_doubt(statistics: Sequence[ProblemStatistics]) -> Iterator[ReviewItem]:
    """List the keys that the class fails on: a whole family's, or else those of single members."""
    for problem in statistics:
        labels = {one.question.label for one in problem.questions if one.key_in_doubt}
        for part in (problem, *problem.members):
            for one in part.questions:
                if one.key_in_doubt and (part is problem or one.question.label not in labels):
                    finding = _how_they_fail(one)
                    if part.name:
                        finding = Message("marking.in_alternative", problem=part.name, finding=finding)
                    yield ReviewItem("key", finding, question=one.question.label)


def _how_they_fail(one: QuestionStatistics) -> Message:
    slip, answered = one.shared_slip, one.answered
    if slip is None:
        return Message("marking.key_in_doubt", count=one.statuses["wrong"], answered=answered)
    if slip.reason:
        return Message("marking.shared_reason", count=slip.students, answered=answered, reason=slip.reason)
    return Message("marking.shared_ratio", count=slip.students, answered=answered, ratio=slip.ratio)


def answers_in_doubt(record: Record, scripts: Sequence[Script]) -> Iterator[ReviewItem]:
    for script in scripts:
        for label, mark in script.marks.items():
            if mark.status == "review":
                question, reading = record.questions_on(script.student.variants)[label], script.reading(label)
                message = kind_of(question).doubt(reading, mark.reason)
                source = script.submission.source if script.submission else ""
                kind: ReviewKind = "answer" if question.is_typed else "hand"
                yield ReviewItem(kind, message, script.student.id, label, reading.typed, source)


def submissions_in_doubt(items: Sequence[Doubt]) -> Iterator[ReviewItem]:
    for item in items:
        student, typed = item.nearest or "", listed_answers(item.answers)
        yield ReviewItem(
            "submission", item.message, student, "", typed, item.source, item.others, item.is_set_aside
        )


def outdated_aliases(decisions: Decisions, typed_at: Mapping[str, str]) -> Iterator[ReviewItem]:
    """Find places that hold other answers than the teacher assigned, as after a table was sorted."""
    for (student, subject), rows in decisions.rows.items():
        for row in rows if subject == ALIAS else ():
            if row.points in typed_at and row.is_outdated_by(typed := typed_at[row.points]):
                message = Message("marking.outdated_alias", place=row.place, typed=shorten(row.typed))
                yield ReviewItem(
                    "submission", message, "" if student == NOBODY else student, "", typed, row.points
                )


def late_improvements(scripts: Sequence[Script]) -> Iterator[ReviewItem]:
    for script in scripts:
        for submission, points in script.passed_over:
            if submission.late and script.submitted == "yes" and points > script.after_penalty:
                late, on_time = decimal_text(points, 4), decimal_text(script.after_penalty, 4)
                message = Message("marking.late_is_better", late=late, on_time=on_time)
                yield ReviewItem(
                    "late", message, script.student.id, source=submission.source, time=submission.time
                )


def late_answers_in_doubt(scripts: Sequence[Script]) -> Iterator[ReviewItem]:
    for script in scripts:
        for submission, label in script.undecided:
            typed, mark = submission.readings[label].typed, script.marks[label]
            if typed != script.reading(label).typed and mark.status != "correct" and not mark.overridden:
                message = Message("marking.late_in_doubt", label=label, typed=shorten(typed))
                yield ReviewItem("late", message, script.student.id, typed=typed, source=submission.source)


def much_worse_replacements(scripts: Sequence[Script], full: Fraction) -> Iterator[ReviewItem]:
    """Find work that counts in place of much better work, which came before it."""
    for script in scripts:
        best, points = max(script.replaced, key=lambda earlier: earlier[1], default=(None, Fraction(0)))
        loss = points - script.after_penalty
        is_much_worse = loss >= min(full * _GREAT_LOSS, max(full * _SOME_LOSS, points / 2))
        if best and script.submission and is_much_worse:
            source, now, then = (
                script.submission.source,
                decimal_text(script.after_penalty, 4),
                decimal_text(points, 4),
            )
            message = Message("marking.much_worse", now=now, then=then, earlier=best.source, place=source)
            yield ReviewItem("submission", message, script.student.id, source=source)


def answers_to_withdrawn_sheets(
    record: Record, scripts: Sequence[Script], marker: Marker
) -> Iterator[ReviewItem]:
    """Find answers that do better on a student's earlier sheet. `scripts` are without any override."""
    handed_in = [(script, script.submission) for script in scripts if script.submission]
    trials = [(script, work, old) for script, work in handed_in for old in script.student.withdrawn]
    marked = marker.mark([_on_other_sheet(record, script, variants) for script, _, variants in trials])
    for (script, submission, _), marks in zip(trials, marked, strict=True):
        then, now = _right(marks), _right(script.marks)
        if len(then) > len(now):
            message = Message("marking.fits_withdrawn", then=then, now=now or Message("marking.none"))
            yield ReviewItem("withdrawn", message, script.student.id, source=submission.source)


def _on_other_sheet(record: Record, script: Script, variants: Sequence[Variant]) -> Paper:
    """Put a student's answers to another sheet, whose problems may ask other things."""
    own, readings = record.questions_on(script.student.variants), {}
    for label, question in record.questions_on(variants).items():
        reading = script.reading(label) if label in own else BLANK
        readings[label] = reading if own.get(label) == question else kind_of(question).read(reading.typed)
    return Paper(variants, readings)


def outdated_overrides(scripts: Sequence[Script], overrides: Sequence[Override]) -> Iterator[ReviewItem]:
    by_id = {script.student.id: script for script in scripts}
    for override in overrides:
        label = override.question.label
        typed = by_id[override.student_id].reading(label).typed
        if override.is_for_one_question and not override.is_for_all and override.row.is_outdated_by(typed):
            message = Message("marking.outdated_override", typed=shorten(override.row.typed))
            yield ReviewItem("override", message, override.student_id, label, typed, override.row.place)


def _right(marks: Marks) -> list[str]:
    return [label for label, mark in marks.items() if mark.status == "correct"]
