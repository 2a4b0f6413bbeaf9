"""The table that ends a problem's key: each result, and the interval that is accepted."""

from collections.abc import Collection
from fractions import Fraction

from varisheet.generator.base.rounding import decimal_text, latex_number, round_for_display, round_inwards
from varisheet.generator.documents.blocks import Block, Heading, Line, Math, Styled, Table
from varisheet.generator.documents.maths import with_unit
from varisheet.generator.pages.question_text import question_line
from varisheet.generator.record.schema import Problem, Question, Variant
from varisheet.generator.wording import PLACEHOLDER, Wording

_COLUMNS = ("question", "quantity", "result", "accepted", "points")


class ResultsTable:
    def __init__(self, problem: Problem, wording: Wording) -> None:
        self._problem = problem
        self._heading = Heading(2, (wording("key.results"),))
        self._header = tuple((wording(f"key.{column}"),) for column in _COLUMNS)
        self._interval = PLACEHOLDER.split(wording("key.interval"))
        self._points = {
            q.name: wording.number(decimal_text(round(q.max_points, 2))) for q in problem.questions
        }

    def blocks(self, variant: Variant, negative: Collection[str]) -> tuple[Block, ...]:
        """`negative` names the questions that ask for the magnitude of a negative quantity."""
        rows = tuple(
            self._row(question, variant, question.name in negative) for question in self._problem.questions
        )
        return self._heading, Table("lpllr", rows, self._header)

    def _row(self, question: Question, variant: Variant, is_negative: bool) -> tuple[Line, ...]:
        key = Fraction(variant.answers[question.name])
        margin = question.tolerance.margin(key)
        low, high = round_inwards(key - margin, key + margin)
        symbol = f"|{question.latex}|" if is_negative else question.latex
        ends = {"low": Math(latex_number(low)), "high": Math(latex_number(high))}
        return (
            (Styled("strong", (question.label,)),),
            question_line(question, self._problem, variant),
            (Math(f"{symbol} = {with_unit(round_for_display(key), question.unit)}"),),
            tuple(ends.get(piece, piece) for piece in self._interval),
            (self._points[question.name],),
        )
