"""A student's feedback as a document. It is built from that student's script alone."""

import re
from collections.abc import Iterator, Mapping, Sequence
from decimal import Decimal
from fractions import Fraction

from varisheet.generator.base.rounding import round_for_display, round_inwards, round_to
from varisheet.generator.base.words import shorten
from varisheet.generator.documents.blocks import (
    Block,
    Document,
    Heading,
    Line,
    Math,
    Paragraph,
    Styled,
    Table,
)
from varisheet.generator.documents.markup import parse_line
from varisheet.generator.documents.maths import with_unit
from varisheet.generator.pages.problem_pages import ProblemPages
from varisheet.generator.pages.question_text import question_line
from varisheet.generator.record.schema import Question
from varisheet.generator.wording import PLACEHOLDER, Wording
from varisheet.grader.marking.marks import Script
from varisheet.grader.results.outcome import MarkedAnswer, Outcome, answers_to, points_text

_LONGEST_TYPED = 80
_UNBROKEN = re.compile(r"\S{24}(?=\S)")
"""As much of one word as the table's cell is sure to hold."""
_DIGITS_READ = 8


class FeedbackPages:
    """`solutions` are the problems to work out in full, by their position on the sheet."""

    def __init__(self, outcome: Outcome, wording: Wording, solutions: Mapping[int, ProblemPages]) -> None:
        self._outcome, self._wording, self._solutions = outcome, wording, solutions

    def document(self, script: Script) -> Document:
        record, student = self._outcome.record, script.student
        return Document(
            "feedback",
            record.title,
            (*self._summary(script), *self._marks(script), *self._worked_solutions(script)),
            subtitle=self._wording("feedback.subtitle"),
            course=record.course,
            name=student.name,
            student_id=student.id,
            code=student.code,
        )

    def _summary(self, script: Script) -> Iterator[Block]:
        outcome, wording = self._outcome, self._wording
        total = wording(
            "feedback.total",
            points=self._points(script.points),
            max_points=self._points(outcome.max_points),
            percent=self._points(outcome.percent(script)),
        )
        if letter := outcome.letter(script):
            total += " " + wording("feedback.grade", grade=letter)
        yield Paragraph((Styled("strong", (total,)),))
        remarks = {
            "nothing": not script.is_assessed,
            "late": script.submitted == "late",
            "attempts": bool(script.passed_over),
            "provisional": any(mark.status == "review" for mark in script.marks.values()),
        }
        if said := [wording(f"feedback.{key}") for key, applies in remarks.items() if applies]:
            yield Paragraph((" ".join(said),))

    def _marks(self, script: Script) -> Iterator[Block]:
        headings = (
            "results.question",
            "feedback.your_answer",
            "results.expected",
            "results.result",
            "results.points",
        )
        header = ((), *((self._wording(key),) for key in headings))
        for number, problem in enumerate(self._outcome.record.problems):
            variant = script.student.variants[number]
            answers = list(answers_to(problem, variant, script))
            rows = tuple(self._row(one, question_line(one.question, problem, variant)) for one in answers)
            yield Heading(1, self._title(number), (self._score(answers),), problem.exercise)
            yield Table("lpprlr", rows, header, small=True)
            for answer in answers:
                if why := [span for line in self._why(answer) for span in (" ", *line)]:
                    yield Paragraph((Styled("strong", (answer.question.label,)), *why))

    def _worked_solutions(self, script: Script) -> Iterator[Block]:
        aside = (self._wording("feedback.solution"),)
        for number, pages in self._solutions.items():
            variant = script.student.variants[number]
            yield Heading(1, self._title(number), aside, pages.problem.exercise)
            yield from pages.statement(variant, converted=True)
            yield from pages.solution(variant)

    def _title(self, number: int) -> Line:
        title = parse_line(self._outcome.record.problems[number].title)
        return self._filled("feedback.problem", number=(str(number + 1),), title=title)

    def _row(self, answer: MarkedAnswer, text: Line) -> tuple[Line, ...]:
        question = answer.question
        return (
            (Styled("strong", (question.label,)),),
            text,
            (_UNBROKEN.sub(r"\g<0> ", shorten(answer.reading.typed, _LONGEST_TYPED)),),
            _quantity(round_for_display(Fraction(answer.key)), question),
            (self._wording(f"results.status.{answer.mark.status}"),),
            (self._score([answer]),),
        )

    def _why(self, answer: MarkedAnswer) -> Iterator[Line]:
        question, reading, mark, _ = answer
        wording = self._wording
        if mark.overridden:
            yield (wording("feedback.overridden"),)
        elif mark.follows:
            yield (wording("feedback.follows", labels=", ".join(mark.follows)),)
        else:
            if hint := question.hints.get(mark.reason):
                yield parse_line(hint)
            elif mark.reason:
                yield (
                    wording.phrases.get(f"feedback.reason.{mark.reason}")
                    or wording("feedback.known_mistake"),
                )
            if mark.status == "wrong" and reading.kind == "number":
                yield self._accepted(answer)
        if mark.note:
            yield (Styled("emphasis", (wording("feedback.note"),)), " " + " ".join(mark.note.split()))

    def _accepted(self, answer: MarkedAnswer) -> Line:
        question, key = answer.question, Fraction(answer.key)
        margin = question.tolerance.margin(key)
        low, high = round_inwards(key - margin, key + margin)
        value = round_to(answer.reading.values[0], answer.reading.digits or _DIGITS_READ)
        numbers = {"value": value, "low": low, "high": high}
        return self._filled(
            "feedback.accepted", **{name: _quantity(n, question) for name, n in numbers.items()}
        )

    def _filled(self, key: str, **lines: Line) -> Line:
        """A phrase whose placeholders stand for maths or markup."""
        pieces = PLACEHOLDER.split(self._wording.phrases[key])
        return tuple(
            span
            for index, piece in enumerate(pieces)
            for span in (lines.get(piece, (piece,)) if index % 2 else (piece,))
            if span
        )

    def _score(self, answers: Sequence[MarkedAnswer]) -> str:
        earned = sum((answer.mark.points for answer in answers), Fraction(0))
        full = sum((answer.question.max_points for answer in answers), Fraction(0))
        return f"{self._points(earned)} / {self._points(full)}"

    def _points(self, points: Fraction) -> str:
        return self._wording.number(points_text(points, 2))


def _quantity(number: Decimal, question: Question) -> Line:
    return (Math(with_unit(number, question.unit)),)
