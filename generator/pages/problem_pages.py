"""One problem's statement, givens and worked solution, for any of its variants."""

import re
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import cached_property, partial
from pathlib import Path
from typing import Any

import sympy

from varisheet.generator.base.messages import InputError, at, suggest
from varisheet.generator.base.units import pretty_unit
from varisheet.generator.documents import blocks
from varisheet.generator.documents.arranging import KEY_EM_MM, beside_if_room, sharing_lines
from varisheet.generator.documents.blocks import Block, Line, Math, Paragraph, Picture, Styled, Table
from varisheet.generator.documents.figures.diagram import AskedValue, Diagram, draw_diagram, renamed
from varisheet.generator.documents.figures.figure import Figure, relabelled
from varisheet.generator.documents.formula_rows import broken_into_rows
from varisheet.generator.documents.images import image_block
from varisheet.generator.documents.markup import checked_maths, parse_line, parse_markup
from varisheet.generator.model import parts
from varisheet.generator.model.calculation import Calculation
from varisheet.generator.model.evaluation import exact_evaluator
from varisheet.generator.model.notation import Symbols, names_a_picture
from varisheet.generator.model.text import Words, in_language, name_of
from varisheet.generator.pages.givens_table import GivensTable, captioned_rows
from varisheet.generator.pages.shown_values import Numbers
from varisheet.generator.pages.step_lines import StepLine, Workings
from varisheet.generator.record.schema import Problem, Variant
from varisheet.generator.wording import PLACEHOLDER, Wording

_Maker = Callable[[Numbers], list[Block]]
_MOST_MAIN_STEPS = 14


class ProblemPages:
    """Markup and formulas are printed once here; a variant only fills in its numbers."""

    def __init__(self, calculation: Calculation, problem: Problem, wording: Wording) -> None:
        self.problem = problem
        self._definition, self._wording = calculation.definition, wording
        self._image_files: list[Path] = []
        self._symbols = Symbols(self._definition, problem.notation, problem.symbols)
        self._workings = Workings(calculation, problem.questions, self._symbols)
        self._asks = [self._definition.ask_for_step(one.name) for one in problem.quantity_questions]
        self._options = {
            axis.name: {name_of(label): self._symbols.text(label, wording) for label in axis.labels}
            for axis in self._definition.axes
            if axis.labels
        }
        with at(self._definition.place):
            text = self._text(self._definition.statement)
            self._statement = [text, *map(self._shown, self._definition.figures)]
            mentioned = PLACEHOLDER.findall(in_language(self._definition.statement, wording))
            self._givens = GivensTable(self._workings, wording, mentioned)
            self._signs = self._sign_conventions()
        asked = {ask.step for ask in self._asks}
        if told := next((name for name in mentioned if name in asked), None):
            place, latex = self._definition.place, self._definition.latex(told)
            raise InputError("pages.statement_tells_answer", place=place, name=told, latex=latex)
        self._unmentioned_choices = [name for name in self._options if name not in mentioned]
        self._last: Numbers | None = None

    def statement(self, variant: Variant, converted: bool = False) -> list[Block]:
        """Compose the text, the figure and the givens. `converted` adds the givens in the working units."""
        numbers = self._numbers(variant)
        content = [block for make in self._statement for block in make(numbers)]
        if self._givens.names(numbers, converted):
            figure = content[-1] if content else None
            if isinstance(figure, Picture) and figure.shared:
                content[-1:] = self._givens.blocks(numbers, converted, figure)
            else:
                content += self._givens.blocks(numbers, converted)
        content += [
            Paragraph((f"{name.replace('_', ' ').capitalize()}: ", *self._option(name, numbers)))
            for name in self._unmentioned_choices
        ]
        return content + self._signs

    def solution(self, variant: Variant, said: set[object] | None = None) -> list[Block]:
        """Compose the worked solution. `said` gathers a document's general remarks, so each is made once."""
        numbers, said = self._numbers(variant), set() if said is None else said
        content: list[Block] = []
        for make, again in self._solution:
            made = make(numbers)
            if again is not None:
                words = tuple(block for block in blocks.flattened(made) if not isinstance(block, Picture))
                made = again if words in said else made
                said.add(words)
            content += made
        return sharing_lines(content)

    def summary(self, variant: Variant) -> list[Block]:
        """Compose the givens and the main intermediate results, for a short key."""
        numbers = self._numbers(variant)
        givens = self._givens.cells(numbers, list(self._definition.example))
        steps: list[Line] = [
            (Math(f"{self._symbols.of(name)} = {numbers.shown(name)}"),) for name in self._main_steps
        ]
        return [
            captioned_rows((Styled("strong", (self._wording(caption),)),), cells, KEY_EM_MM)
            for caption, cells in (("problem.given", givens), ("key.steps", steps))
            if cells
        ]

    def image_files(self) -> list[Path]:
        """List the files that any student's statement or solution may show."""
        _ = self._solution
        return self._image_files

    def negative_magnitudes(self, variant: Variant) -> list[str]:
        values = self._numbers(variant).values
        return [ask.name for ask in self._asks if not ask.signed and values[ask.step].top < 0]

    def _sign_conventions(self) -> list[Block]:
        """Say what counts as positive, for the answers whose sign is marked."""
        signed = [ask.step for ask in self._asks if ask.signed]
        sentences = [self._definition.signs, *map(self._definition.sign_of, signed)] if signed else []
        texts = dict.fromkeys(
            self._symbols.text(sentence, self._wording) for sentence in sentences if sentence
        )
        caption = Styled("strong", (self._wording("problem.signs"),))
        return [Paragraph((caption, "\u2003", *parse_line(" ".join(texts))))] if texts else []

    def _numbers(self, variant: Variant) -> Numbers:
        if self._last is None or self._last.variant is not variant:
            self._last = Numbers(variant, self._workings)
        return self._last

    def _option(self, choice: str, numbers: Numbers) -> Line:
        drawn = numbers.variant.choices.get(choice, "")
        return parse_line(self._options[choice].get(drawn, drawn))

    @cached_property
    def _main_steps(self) -> list[str]:
        """The steps that are not asked. Of very many, those on which the answers rest most directly."""
        steps, asked = self._definition.steps, {ask.step for ask in self._asks}
        found = set(steps) if len(steps) - len(asked) <= _MOST_MAIN_STEPS else asked
        while True:
            further = {symbol.name for name in found for symbol in steps[name].formula.free_symbols}
            wider = found | (further & steps.keys())
            if wider == found or (len(wider - asked) > _MOST_MAIN_STEPS and found != asked):
                return [name for name in steps if name in found - asked]
            found = wider

    @cached_property
    def _solution(self) -> list[tuple[_Maker, list[Block] | None]]:
        """Each part of the solution, with what replaces it if it has been said before."""
        units = {name: None for unit in self._workings.units.values() for name, _ in unit.atoms}
        units.pop("deg", None)  # such a number is printed with its sign
        named = ("inch" if name == "in" else name for name in units)
        note = self._wording("key.working_units", units=", ".join(map(pretty_unit, named)))
        opening = Paragraph((Styled("emphasis", (note,)),), leads=True)
        makers: list[tuple[_Maker, list[Block] | None]] = [(_fixed([opening]), None)] if units else []
        for part in self._definition.solution:
            if isinstance(part, parts.SolutionHeading):
                title = parse_line(self._symbols.text(part.text, self._wording))
                makers.append((_fixed([blocks.Heading(2, title)]), None))
                continue
            with at(part.place):
                if isinstance(part, parts.Step):
                    makers += [(make, None) for make in self._step(part)]
                else:
                    again = None if part.again is None else self._parsed(part.again)
                    makers.append((self._explanation(part), again))
        return makers

    def _step(self, step: parts.Step) -> list[_Maker]:
        checked_maths(self._symbols.of(step.name))
        if step.is_tabulated:
            return []
        line = StepLine(self._workings, step)
        why = self._text(step.why, leads=True)
        symbol = self._definition.quantities[step.name].symbol
        matters = exact_evaluator(self._workings.optional.get(symbol, sympy.true))
        return [why, lambda one: [line.formula(one.values, one.working)] if matters(one.values) else []]

    def _explanation(self, part: parts.Explanation) -> _Maker:
        text = self._text(part.text, leads=bool(part.shown))
        shown = [self._shown(item, [ask.step for ask in self._asks]) for item in part.shown]
        applies = exact_evaluator(part.when)

        def make(numbers: Numbers) -> list[Block]:
            with at(part.place):
                if not applies(numbers.values):
                    return []
                items = [block for maker in shown for block in maker(numbers)]
                return [*text(numbers), *beside_if_room(items)]

        return make

    def _shown(self, item: Any, marked: Sequence[str] = ()) -> _Maker:
        """Make a figure or a formula. `marked` names the answers that a diagram is to point out."""
        symbols, pieces = self._symbols, self._workings.pieces
        if isinstance(item, parts.Worded):
            item = item.make(self._wording)
        elif callable(item) and not isinstance(item, sympy.Basic):
            item = item()
        if isinstance(item, Table | blocks.Formula):
            return _fixed([_with_maths(item, symbols.latex)])
        if isinstance(item, Figure):
            return _fixed([Picture(relabelled(item, symbols.markup), shared=True)])
        if isinstance(item, Diagram):
            shown = renamed(item, symbols.latex, symbols.markup, self._workings.plotted_unit)
            return partial(self._plotted, shown, marked)
        if isinstance(item, parts.OwnFigure):
            return lambda numbers: [Picture(relabelled(item.draw(numbers.floats), symbols.markup))]
        if names_a_picture(item):
            self._image_files.append(self._definition.folder / item)
            return _fixed([image_block(self._image_files[-1])])
        if isinstance(item, str):
            return _fixed([blocks.Formula("", (symbols.latex(checked_maths(item).latex),))])
        if isinstance(item, sympy.Eq):
            left, right = pieces(item.lhs), pieces(item.rhs)
            if len(left) == 1:
                return _fixed([broken_into_rows(left[0], [("=", right)])])
            return _fixed([broken_into_rows("", [("", left), ("=", right)])])
        if isinstance(item, sympy.Basic):
            return _fixed([broken_into_rows("", [("", pieces(item))])])
        raise InputError("pages.cannot_be_shown", item=repr(item))

    def _plotted(self, diagram: Diagram, marked: Sequence[str], numbers: Numbers) -> list[Block]:
        units, values = self._definition.units, numbers.floats
        asked = [AskedValue(self._symbols.of(name), units[name], float(values[name])) for name in marked]
        return [Picture(draw_diagram(diagram, values, asked))]

    def _parsed(self, words: Words) -> list[Block]:
        parsed = list(parse_markup(self._symbols.text(words, self._wording), self._definition.folder))
        self._image_files += blocks.image_files(parsed)
        return parsed

    def _text(self, words: Words, leads: bool = False) -> _Maker:
        text, parsed = self._symbols.text(words, self._wording), self._parsed(words)
        if (leads or text.endswith(":")) and parsed and isinstance(parsed[-1], Paragraph):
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
        if isinstance(block, Table):
            header, *rows = (
                tuple(self._filled(c, numbers) for c in row) for row in (block.header, *block.rows)
            )
            return replace(block, header=header, rows=tuple(rows))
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


def _with_maths(block: Table | blocks.Formula, change: Callable[[str], str]) -> Block:
    if isinstance(block, blocks.Formula):
        return replace(block, left=change(block.left), rows=tuple(map(change, block.rows)))

    def row(cells: tuple[Line, ...]) -> tuple[Line, ...]:
        return tuple(
            tuple(Math(change(s.latex)) if isinstance(s, Math) else s for s in cell) for cell in cells
        )

    return replace(block, header=row(block.header), rows=tuple(map(row, block.rows)))
