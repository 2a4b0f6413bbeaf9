"""One problem's statement, givens and worked solution, for any of its variants."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from decimal import Decimal
from fractions import Fraction
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np
import sympy

from varisheet.generator.documents import blocks
from varisheet.generator.documents.blocks import Block, Line, Math, Paragraph, Picture, Styled, Table
from varisheet.generator.documents.images import image_block
from varisheet.generator.documents.markup import checked_maths, parse_line, parse_markup
from varisheet.generator.documents.steps import LINE_EM, StepLine, Workings, broken_into_rows
from varisheet.generator.errors import InputError, at, suggest
from varisheet.generator.figures.diagram import Diagram, draw_diagram
from varisheet.generator.figures.figure import Figure
from varisheet.generator.maths import width_em, with_unit
from varisheet.generator.model import parts
from varisheet.generator.model.calculation import Calculation, Values
from varisheet.generator.model.evaluation import exact_evaluator
from varisheet.generator.model.text import Words, in_language, name_of
from varisheet.generator.record.schema import Problem, Variant
from varisheet.generator.rounding import round_for_display
from varisheet.generator.units import pretty_unit
from varisheet.generator.wording import PLACEHOLDER, Wording


@dataclass(frozen=True)
class _Numbers:
    variant: Variant
    values: Values
    working: dict[str, Decimal]


_Maker = Callable[[_Numbers], list[Block]]


class ProblemPages:
    """Markup and formulas are printed once here; a variant only fills in its numbers."""

    def __init__(self, calculation: Calculation, problem: Problem, wording: Wording) -> None:
        self.problem = problem
        self._calculation, self._definition, self._wording = calculation, calculation.definition, wording
        self._workings = Workings(calculation)
        self._options = {
            axis.name: {name_of(label): in_language(label, wording) for label in axis.labels}
            for axis in self._definition.axes
            if axis.labels
        }
        with at(self._definition.place):
            self._statement = [
                self._text(self._definition.statement),
                *map(self._shown, self._definition.figures),
            ]
        mentioned = PLACEHOLDER.findall(in_language(self._definition.statement, wording))
        self._unmentioned_choices = [name for name in self._options if name not in mentioned]
        self._last: _Numbers | None = None

    def statement(self, variant: Variant, converted: bool = False) -> list[Block]:
        """The text, the figure and the givens; `converted` adds the givens' values in the working units."""
        numbers = self._numbers(variant)
        text = [block for make in self._statement for block in make(numbers)]
        return [*text, *self._givens(numbers, converted)]

    def solution(self, variant: Variant) -> list[Block]:
        numbers = self._numbers(variant)
        return [block for make in self._solution for block in make(numbers)]

    def _numbers(self, variant: Variant) -> _Numbers:
        if self._last is None or self._last.variant is not variant:
            values = self._calculation.exact({name: Fraction(text) for name, text in variant.givens.items()})
            self._last = _Numbers(variant, values, self._workings.in_working_units(values))
        return self._last

    def _givens(self, numbers: _Numbers, converted: bool) -> Iterator[Block]:
        cells = []
        for name in self._definition.example:
            cell = f"{self._definition.quantities[name].latex} = {self._value(name, numbers)}"
            if converted and self._workings.is_converted(name):
                cell += " = " + with_unit(
                    round_for_display(numbers.working[name], 8), self._workings.units[name].text
                )
            cells.append(cell)
        yield Paragraph((Styled("strong", (self._wording("problem.given"),)),), leads=True)
        notes = [
            parse_line(in_language(self._definition.quantities[n].about, self._wording))
            for n in self._definition.example
        ]
        if any(notes):
            yield Table("lp", tuple(((Math(cell),), note) for cell, note in zip(cells, notes, strict=True)))
        else:
            most = max(1, min(5, int((LINE_EM - 3) / (max(map(width_em, cells)) + 1.5))))
            rows = -(-len(cells) // most)
            across = -(-len(cells) // rows)
            lines: list[Line] = [(Math(cell),) for cell in cells] + [()] * (rows * across - len(cells))
            yield Table(
                "p" * across, tuple(tuple(lines[row * across : (row + 1) * across]) for row in range(rows))
            )
        for name in self._unmentioned_choices:
            yield Paragraph((f"{name.replace('_', ' ').capitalize()}: ", *self._option(name, numbers)))

    def _value(self, name: str, numbers: _Numbers) -> str:
        value = self._calculation.in_own_unit(numbers.values, name).as_decimal()
        shown = value if name in self._definition.example else round_for_display(value)
        return with_unit(shown, self._definition.quantities[name].unit.text)

    def _option(self, choice: str, numbers: _Numbers) -> Line:
        drawn = numbers.variant.choices.get(choice, "")
        return parse_line(self._options[choice].get(drawn, drawn))

    @cached_property
    def _solution(self) -> list[_Maker]:
        units = {name: None for unit in self._workings.units.values() for name, _ in unit.atoms}
        note = self._wording("key.working_units", units=", ".join(map(pretty_unit, units)))
        makers = [_fixed([Paragraph((Styled("emphasis", (note,)),))])] if units else []
        for part in self._definition.solution:
            if isinstance(part, parts.Heading):
                makers.append(_fixed([blocks.Heading(2, parse_line(in_language(part.text, self._wording)))]))
                continue
            with at(part.place):
                makers += self._step(part) if isinstance(part, parts.Step) else [self._explanation(part)]
        return makers

    def _step(self, step: parts.Step) -> list[_Maker]:
        checked_maths(self._definition.quantities[step.name].latex)
        line = StepLine(self._workings, step)
        return [
            self._text(step.why, leads=True),
            lambda numbers: [line.formula(numbers.values, numbers.working)],
        ]

    def _explanation(self, part: parts.Explanation) -> _Maker:
        makers = [self._text(part.text, leads=bool(part.shown)), *map(self._shown, part.shown)]
        applies = exact_evaluator(part.when)

        def make(numbers: _Numbers) -> list[Block]:
            with at(part.place):
                return (
                    [block for maker in makers for block in maker(numbers)] if applies(numbers.values) else []
                )

        return make

    def _shown(self, item: Any) -> _Maker:
        if callable(item) and not isinstance(item, sympy.Basic):
            item = item()
        if isinstance(item, Table | blocks.Formula):
            return _fixed([item])
        if isinstance(item, Figure):
            return _fixed([Picture(item, shared=True)])
        if isinstance(item, Diagram):
            return lambda numbers: [
                Picture(draw_diagram(item, {n: np.float64(float(v)) for n, v in numbers.values.items()}))
            ]
        if isinstance(item, Path) or (
            isinstance(item, str) and re.search(r"\.(png|jpe?g|pdf|svg|gif)$", item, re.I)
        ):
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
        raise InputError(
            f"{item!r} cannot be shown. Give an equation, LaTeX maths, a figure or an image file."
        )

    def _text(self, words: Words, leads: bool = False) -> _Maker:
        text = in_language(words, self._wording)
        parsed = list(parse_markup(text, self._definition.folder))
        if leads and parsed and isinstance(parsed[-1], Paragraph):
            parsed[-1] = replace(parsed[-1], leads=True)
        names = PLACEHOLDER.findall(re.sub(r"(?<!\\)\$[^$]*\$", "", text))
        known = [*self._definition.quantities, *self._options]
        if unknown := [name for name in names if name not in known]:
            raise InputError(
                f"{{{{{unknown[0]}}}}} is not a given, a choice or a step. {suggest(unknown[0], known)}"
            )
        if not PLACEHOLDER.search(text):
            return _fixed(parsed)
        return lambda numbers: [self._filled_block(block, numbers) for block in parsed]

    def _filled_block(self, block: Block, numbers: _Numbers) -> Block:
        if isinstance(block, Paragraph):
            return replace(block, content=self._filled(block.content, numbers))
        if isinstance(block, blocks.Formula):
            return replace(block, rows=tuple(self._filled_maths(row, numbers) for row in block.rows))
        if isinstance(block, blocks.Bullets):
            return replace(
                block,
                items=tuple(tuple(self._filled_block(b, numbers) for b in item) for item in block.items),
            )
        return block

    def _filled_maths(self, latex: str, numbers: _Numbers) -> str:
        return PLACEHOLDER.sub(
            lambda name: f"{{{self._value(name[1], numbers)}}}" if name[1] in numbers.values else name[0],
            latex,
        )

    def _filled(self, line: Line, numbers: _Numbers) -> Line:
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
                    else:
                        spans += (
                            self._option(piece, numbers)
                            if piece in self._options
                            else [Math(self._value(piece, numbers))]
                        )
        return tuple(spans)


def _fixed(made: list[Block]) -> _Maker:
    return lambda numbers: made
