"""One problem's statement, givens and worked solution, for any of its variants."""

import re
from collections.abc import Callable
from dataclasses import replace
from functools import cached_property
from pathlib import Path
from typing import Any

import sympy

from varisheet.generator.base.messages import InputError, at, suggest
from varisheet.generator.base.units import pretty_unit
from varisheet.generator.documents import blocks
from varisheet.generator.documents.blocks import Block, Line, Math, Paragraph, Picture, Styled, Table
from varisheet.generator.documents.figures.diagram import Diagram, draw_diagram
from varisheet.generator.documents.figures.figure import Figure
from varisheet.generator.documents.formula_rows import broken_into_rows
from varisheet.generator.documents.images import image_block
from varisheet.generator.documents.markup import checked_maths, parse_line, parse_markup
from varisheet.generator.model import parts
from varisheet.generator.model.calculation import Calculation
from varisheet.generator.model.evaluation import exact_evaluator
from varisheet.generator.model.text import Words, in_language, name_of
from varisheet.generator.pages.givens_table import GivensTable
from varisheet.generator.pages.shown_values import Numbers
from varisheet.generator.pages.step_lines import StepLine, Workings
from varisheet.generator.record.schema import Problem, Variant
from varisheet.generator.wording import PLACEHOLDER, Wording

_Maker = Callable[[Numbers], list[Block]]


class ProblemPages:
    """Markup and formulas are printed once here; a variant only fills in its numbers."""

    def __init__(self, calculation: Calculation, problem: Problem, wording: Wording) -> None:
        self.problem = problem
        self._definition, self._wording = calculation.definition, wording
        self._workings = Workings(calculation, problem.questions)
        self._options = {
            axis.name: {name_of(label): in_language(label, wording) for label in axis.labels}
            for axis in self._definition.axes
            if axis.labels
        }
        with at(self._definition.place):
            text = self._text(self._definition.statement)
            self._statement = [text, *map(self._shown, self._definition.figures)]
            self._givens = GivensTable(self._workings, wording)
        self._given = Paragraph((Styled("strong", (wording("problem.given"),)),), leads=True)
        mentioned = PLACEHOLDER.findall(in_language(self._definition.statement, wording))
        self._asks = [self._definition.ask_for_step(one.name) for one in problem.quantity_questions]
        asked = {ask.step for ask in self._asks}
        if told := next((name for name in mentioned if name in asked), None):
            place, latex = self._definition.place, self._definition.latex(told)
            raise InputError("pages.statement_tells_answer", place=place, name=told, latex=latex)
        self._unmentioned_choices = [name for name in self._options if name not in mentioned]
        self._last: Numbers | None = None

    def statement(self, variant: Variant, converted: bool = False) -> list[Block]:
        """Compose the text, the figure and the givens. `converted` adds the givens in the working units."""
        numbers = self._numbers(variant)
        text = [block for make in self._statement for block in make(numbers)]
        choices = [
            Paragraph((f"{name.replace('_', ' ').capitalize()}: ", *self._option(name, numbers)))
            for name in self._unmentioned_choices
        ]
        givens: list[Block] = [self._given, self._givens.table(numbers, converted)] if variant.givens else []
        return [*text, *givens, *choices]

    def solution(self, variant: Variant) -> list[Block]:
        numbers = self._numbers(variant)
        return [block for make in self._solution for block in make(numbers)]

    def negative_magnitudes(self, variant: Variant) -> list[str]:
        values = self._numbers(variant).values
        return [ask.name for ask in self._asks if not ask.signed and values[ask.step].top < 0]

    def _numbers(self, variant: Variant) -> Numbers:
        if self._last is None or self._last.variant is not variant:
            self._last = Numbers(variant, self._workings)
        return self._last

    def _option(self, choice: str, numbers: Numbers) -> Line:
        drawn = numbers.variant.choices.get(choice, "")
        return parse_line(self._options[choice].get(drawn, drawn))

    @cached_property
    def _solution(self) -> list[_Maker]:
        units = {name: None for unit in self._workings.units.values() for name, _ in unit.atoms}
        note = self._wording("key.working_units", units=", ".join(map(pretty_unit, units)))
        makers = [_fixed([Paragraph((Styled("emphasis", (note,)),), leads=True)])] if units else []
        for part in self._definition.solution:
            if isinstance(part, parts.SolutionHeading):
                title = parse_line(self._definition.text(part.text, self._wording))
                makers.append(_fixed([blocks.Heading(2, title)]))
                continue
            with at(part.place):
                makers += self._step(part) if isinstance(part, parts.Step) else [self._explanation(part)]
        return makers

    def _step(self, step: parts.Step) -> list[_Maker]:
        checked_maths(self._definition.latex(step.name))
        line = StepLine(self._workings, step)
        why = self._text(step.why, leads=True)
        return [why, lambda numbers: [line.formula(numbers.values, numbers.working)]]

    def _explanation(self, part: parts.Explanation) -> _Maker:
        makers = [self._text(part.text, leads=bool(part.shown)), *map(self._shown, part.shown)]
        applies = exact_evaluator(part.when)

        def make(numbers: Numbers) -> list[Block]:
            with at(part.place):
                if not applies(numbers.values):
                    return []
                return [block for maker in makers for block in maker(numbers)]

        return make

    def _shown(self, item: Any) -> _Maker:
        if callable(item) and not isinstance(item, sympy.Basic):
            item = item()
        if isinstance(item, Table | blocks.Formula):
            return _fixed([item])
        if isinstance(item, Figure):
            return _fixed([Picture(item, shared=True)])
        if isinstance(item, Diagram):
            return lambda numbers: [Picture(draw_diagram(item, numbers.floats))]
        names_an_image = isinstance(item, str) and re.search(r"\.(png|jpe?g|pdf|svg|gif)$", item, re.I)
        if isinstance(item, Path) or names_an_image:
            return _fixed([image_block(self._definition.folder / item)])
        if isinstance(item, str):
            return _fixed([blocks.Formula("", (checked_maths(item).latex,))])
        if isinstance(item, sympy.Eq):
            left, right = self._workings.symbols.pieces(item.lhs), self._workings.symbols.pieces(item.rhs)
            if len(left) == 1:
                return _fixed([broken_into_rows(left[0], [("=", right)])])
            return _fixed([broken_into_rows("", [("", left), ("=", right)])])
        if isinstance(item, sympy.Basic):
            return _fixed([broken_into_rows("", [("", self._workings.symbols.pieces(item))])])
        raise InputError("pages.cannot_be_shown", item=repr(item))

    def _text(self, words: Words, leads: bool = False) -> _Maker:
        text = self._definition.text(words, self._wording)
        parsed = list(parse_markup(text, self._definition.folder))
        if leads and parsed and isinstance(parsed[-1], Paragraph):
            parsed[-1] = replace(parsed[-1], leads=True)
        prose = re.sub(r"(?<!\\)\$\$?[^$]*\$\$?", "", text)
        names, known = PLACEHOLDER.findall(prose), [*self._definition.quantities, *self._options]
        if lone := [name for name in re.findall(r"(?<!\{)\{(\w+)\}", prose) if name in known]:
            raise InputError("pages.single_braces", name=lone[0])
        if unknown := [name for name in names if name not in known]:
            raise InputError("pages.unknown_placeholder", name=unknown[0], hint=suggest(unknown[0], known))
        if not PLACEHOLDER.search(text):
            return _fixed(parsed)
        return lambda numbers: [self._filled_block(block, numbers) for block in parsed]

    def _filled_block(self, block: Block, numbers: Numbers) -> Block:
        if isinstance(block, Paragraph):
            return replace(block, content=self._filled(block.content, numbers))
        if isinstance(block, blocks.Formula):
            return replace(block, rows=tuple(self._filled_maths(row, numbers) for row in block.rows))
        if isinstance(block, blocks.Bullets):
            items = tuple(tuple(self._filled_block(one, numbers) for one in item) for item in block.items)
            return replace(block, items=items)
        return block

    def _filled_maths(self, latex: str, numbers: Numbers) -> str:
        def filled(name: re.Match[str]) -> str:
            return f"{{{numbers.shown(name[1])}}}" if name[1] in self._definition.quantities else name[0]

        return PLACEHOLDER.sub(filled, latex)

    def _filled(self, line: Line, numbers: Numbers) -> Line:
        spans: list[str | Math | Styled] = []
        for span in line:
            if isinstance(span, Styled):
                spans.append(replace(span, content=self._filled(span.content, numbers)))
            elif isinstance(span, Math):
                spans.append(Math(self._filled_maths(span.latex, numbers)))
            else:
                for index, piece in enumerate(PLACEHOLDER.split(span)):
                    if index % 2 == 0:
                        spans.append(piece)
                    elif piece in self._options:
                        spans += self._option(piece, numbers)
                    else:
                        spans.append(Math(numbers.shown(piece)))
        return tuple(spans)


def _fixed(made: list[Block]) -> _Maker:
    return lambda numbers: made
