"""The table that ends a problem's key: each result, and the interval that is accepted."""

from collections.abc import Collection

from varisheet.generator.answers.registry import kind_of
from varisheet.generator.base.rounding import decimal_text
from varisheet.generator.documents.blocks import Block, Line, Paragraph, Styled, Table
from varisheet.generator.pages.question_text import question_line
from varisheet.generator.record.schema import Problem, Question, Variant
from varisheet.generator.wording import Wording

_COLUMNS = ("question", "quantity", "result", "accepted", "points")


class ResultsTable:
    def __init__(self, problem: Problem, wording: Wording) -> None:
        self._problem, self._wording = problem, wording
        self._header = tuple((wording(f"key.{column}"),) for column in _COLUMNS)
        named = (f"{wording('key.structure')} ", Styled("code", (problem.structure,)))
        self._structure = [Paragraph(named)] if problem.structure else []
        self._points = {
            q.name: wording.number(decimal_text(round(q.max_points, 2))) for q in problem.questions
        }

    def blocks(self, variant: Variant, negative: Collection[str]) -> tuple[Block, ...]:
        """Compose the table. `negative` names the questions that ask for the size of a negative quantity."""
        questions = self._problem.questions
        rows = tuple(self._row(question, variant, question.name in negative) for question in questions)
        table = Table("lpplr" if self._problem.has_wordy_keys else "lpllr", rows, self._header)
        return table, *self._structure

    def _row(self, question: Question, variant: Variant, is_negative: bool) -> tuple[Line, ...]:
        kind = kind_of(question)
        symbol = f"|{question.latex}|" if is_negative else question.latex
        return (
            (Styled("strong", (question.label,)),),
            question_line(question, self._problem, variant),
            kind.show(variant, symbol=symbol),
            kind.show_accepted(variant, self._wording),
            (self._points[question.name],),
        )
