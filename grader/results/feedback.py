"""A student's feedback as a document. It is built from that student's script alone."""

from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from typing import TYPE_CHECKING

from varisheet.generator.answers.registry import kind_of
from varisheet.generator.base.rounding import as_fraction, round_for_display
from varisheet.generator.base.words import breakable, shorten
from varisheet.generator.documents.blocks import Block, Document, Heading, Line, Paragraph, Styled, Table
from varisheet.generator.documents.markup import parse_line, phrase_line
from varisheet.generator.documents.maths import Math, with_unit
from varisheet.generator.pages.page_head import student_document
from varisheet.generator.pages.question_text import question_line, slip_line
from varisheet.generator.record.schema import Position, Problem
from varisheet.generator.wording import Wording
from varisheet.grader.marking.follow_through.findings import Cause
from varisheet.grader.marking.marks import Script
from varisheet.grader.results.outcome import MarkedAnswer, Outcome, answers_to, points_text

if TYPE_CHECKING:
    from varisheet.generator.pages.problem_pages import ProblemPages

_LONGEST_TYPED, _LONGEST_WORD = 80, 24


class FeedbackPages:
    """`solutions` are the problems to work out in full."""

    def __init__(
        self, outcome: Outcome, wording: Wording, solutions: Mapping[Position, "ProblemPages"]
    ) -> None:
        self._outcome, self._wording, self._solutions = outcome, wording, solutions

    def document(self, script: Script) -> Document:
        blocks: tuple[Block, ...]
        if self._outcome.shows_keys(script):
            blocks = (*self._summary(script), *self._marks(script), *self._worked_solutions(script))
        else:
            is_unread = script.student.id in self._outcome.unread
            blocks = (Paragraph((self._wording("feedback.unread" if is_unread else "feedback.nothing"),)),)
            if script.points:
                blocks += (self._total(script), *self._given_to_all(script), *self._adjustments(script))
        subtitle = self._wording("feedback.subtitle")
        return student_document("feedback", subtitle, blocks, self._outcome.record, script.student)

    def _total(self, script: Script) -> Block:
        outcome, wording = self._outcome, self._wording
        points, most = self._points(script.points), self._points(outcome.max_points)
        percent = self._points(outcome.percent(script))
        total = wording("feedback.total", points=points, max_points=most, percent=percent)
        if letter := outcome.letter(script):
            total += " " + wording("feedback.grade", grade=letter)
        return Paragraph((Styled("strong", (total,)),))

    def _given_to_all(self, script: Script) -> Iterator[Block]:
        if labels := [label for label, mark in script.marks.items() if mark.for_all and mark.points]:
            yield Paragraph((self._wording("feedback.given_to_all", labels=", ".join(labels)),))

    def _adjustments(self, script: Script) -> Iterator[Block]:
        for name, (points, note) in (("penalty", script.penalty), ("bonus", script.bonus)):
            if points:
                said = self._wording(f"feedback.{name}", points=self._points(points))
                yield Paragraph((" ".join([said, *note.split()]),))

    def _summary(self, script: Script) -> Iterator[Block]:
        wording = self._wording
        yield self._total(script)
        remarks = {
            "nothing": not script.is_assessed,
            "late": script.submitted == "late",
            "attempts": bool(script.passed_over),
            "provisional": any(mark.status == "review" for mark in script.marks.values()),
        }
        if said := [wording(f"feedback.{key}") for key, applies in remarks.items() if applies]:
            yield Paragraph((" ".join(said),))
        yield from self._adjustments(script)

    def _marks(self, script: Script) -> Iterator[Block]:
        headings = (
            "results.question",
            "feedback.your_answer",
            "results.expected",
            "results.result",
            "results.points",
        )
        header = ((), *((self._wording(key),) for key in headings))
        for position, problem, variant in self._outcome.record.problems_on(script.student.variants):
            answers = list(answers_to(problem, variant, script))
            rows = tuple(self._row(one, question_line(one.question, problem, variant)) for one in answers)
            yield Heading(1, self._title(position, problem), (self._score(answers),), problem.exercise)
            yield Table("lppplr" if problem.has_wordy_keys else "lpprlr", rows, header, small=True)
            causes = {one.mark.follows[0]: one.mark.cause for one in answers if one.mark.cause}
            for answer in answers:
                lines = self._why(answer, causes.get(answer.question.label))
                if why := [span for line in lines for span in (" ", *line)]:
                    yield Paragraph((Styled("strong", (answer.question.label,)), *why))

    def _worked_solutions(self, script: Script) -> Iterator[Block]:
        aside = (self._wording("feedback.solution"),)
        for position, problem, variant in self._outcome.record.problems_on(script.student.variants):
            if pages := self._solutions.get(position):
                yield Heading(1, self._title(position, problem), aside, problem.exercise)
                yield from pages.statement(variant, converted=True)
                yield from pages.solution(variant)

    def _title(self, position: Position, problem: Problem) -> Line:
        number, title = (str(position[0] + 1),), parse_line(problem.title)
        return phrase_line(self._wording, "feedback.problem", number=number, title=title)

    def _row(self, answer: MarkedAnswer, text: Line) -> tuple[Line, ...]:
        question, reading, mark, variant = answer
        kind, is_partial = kind_of(question), mark.status == "wrong" and mark.points and mark.overridden
        return (
            (Styled("strong", (question.label,)),),
            text,
            (breakable(shorten(reading.typed, _LONGEST_TYPED), _LONGEST_WORD),),
            kind.show(variant),
            (self._wording("feedback.partly" if is_partial else f"results.status.{mark.status}"),),
            (self._score([answer]),),
        )

    def _why(self, answer: MarkedAnswer, cause: Cause | None) -> Iterator[Line]:
        """Explain a mark. `cause` is the slip that begins with this answer and spoils later ones too."""
        question, reading, mark, variant = answer
        wording = self._wording
        if mark.overridden:
            yield (wording("feedback.for_all" if mark.for_all else "feedback.overridden"),)
        elif mark.cause:
            yield (wording("feedback.same_slip", label=mark.follows[0]),)
        elif mark.follows:
            yield (wording("feedback.follows", labels=", ".join(mark.follows)),)
        else:
            if mark.reason:
                yield slip_line(question, mark.reason, wording)
            if cause and cause.latex and not question.hints.get(mark.reason):
                yield self._slip(cause)
        # A formula is always shown as it was read, since that is not plain from what was typed.
        is_shown = question.formula or (mark.status == "wrong" and not mark.overridden)
        if is_shown and (read := kind_of(question).show_reading(variant, reading, wording)):
            yield read
        if mark.remark and not mark.overridden:
            yield (wording(f"feedback.remark.{mark.remark}"),)
        if mark.note:
            yield (Styled("emphasis", (wording("feedback.note"),)), " " + " ".join(mark.note.split()))

    def _slip(self, cause: Cause) -> Line:
        sizes = (
            as_fraction(float(f"{one:.{digits}g}")) for one, digits in ((cause.taken, 3), (cause.right, 4))
        )
        taken, right = (with_unit(round_for_display(size), cause.unit) for size in sizes)
        values = {"taken": (Math(rf"{cause.latex} \approx {taken}"),), "right": (Math(right),)}
        return phrase_line(self._wording, "feedback.slip", **values)

    def _score(self, answers: Sequence[MarkedAnswer]) -> str:
        earned = sum((answer.mark.points for answer in answers), Fraction(0))
        full = sum((answer.question.max_points for answer in answers), Fraction(0))
        return f"{self._points(earned)} / {self._points(full)}"

    def _points(self, points: Fraction) -> str:
        return self._wording.number(points_text(points, 2))
