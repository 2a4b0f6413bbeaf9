"""One alternative of a [[problem]]: its exercise, with the teacher's ranges, points and tolerances."""

import string
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from pathlib import Path

import sympy

from varisheet.generator.base.messages import at
from varisheet.generator.documents.blocks import Block
from varisheet.generator.documents.markup import parse_line, parse_markup
from varisheet.generator.model.calculation import Calculation
from varisheet.generator.model.library import is_built_in
from varisheet.generator.model.loading import in_structure
from varisheet.generator.model.notation import Symbols
from varisheet.generator.model.parts import Axis
from varisheet.generator.record.schema import Problem
from varisheet.generator.record.store import remember_location
from varisheet.generator.sheet.file import SheetFile
from varisheet.generator.sheet.formula_keys import in_letters
from varisheet.generator.sheet.questions import QuestionMaker, shared_points
from varisheet.generator.sheet.ranges import narrowed
from varisheet.generator.sheet.symbol_choice import SymbolChoice
from varisheet.generator.wording import Wording


@dataclass(frozen=True)
class PlannedProblem:
    calculation: Calculation
    path: Path
    axes: list[Axis]
    problem: Problem
    instructions: tuple[Block, ...]
    place: str
    closed_forms: dict[str, sympy.Expr]
    """The keys of the questions that are asked in letters, by name."""
    relatives: Sequence[Calculation] = ()
    """The other members of its family that the class gets."""

    @property
    def is_built_in(self) -> bool:
        return is_built_in(self.path)

    def stored(self, folder: Path) -> Problem:
        """Return the problem as the record in `folder` keeps it, with the way to a teacher's own file."""
        source = None if self.is_built_in else remember_location(self.path, folder)
        return self.problem.model_copy(update={"source": source})


def plan_problem(
    calculation: Calculation,
    path: Path,
    asked: Sequence[str],
    total: Fraction,
    choice: SymbolChoice,
    wording: Wording,
    file: SheetFile,
    index: int,
) -> PlannedProblem:
    """Plan an exercise that asks the questions named in `asked`, for `total` points."""
    definition, entry = calculation.definition, file.entries.problem[index]
    with at(file.place("problem", index, "instructions")):
        instructions = parse_markup(entry.instructions, file.path.parent)
    with in_structure(definition.structure):
        axes = definition.axes
        for name, written in entry.givens.items():
            with at(file.place("problem", index, "givens", name)):
                axes = narrowed(axes, name, written, definition)
        with at(file.place("problem", index, "points")):
            points = shared_points(entry, asked, total)
        symbols = Symbols(definition, *choice)
        maker, questions = QuestionMaker(calculation, symbols, wording, file, index), []
        closed_forms: dict[str, sympy.Expr] = {}
        for name, letter in zip(asked, string.ascii_lowercase, strict=False):
            question = maker.question(name, f"{index + 1}{letter}", points[name])
            if name in entry.answers and entry.answers[name].kind == "formula":
                with at(file.place("problem", index, "answers", name)):
                    question, closed_forms[name] = in_letters(question, calculation, symbols, axes)
            questions.append(question)
        title = symbols.text(definition.title, wording)
        with at(definition.place):
            parse_line(title)
    units = {name: definition.quantities[name].unit.text for name in definition.example}
    problem = Problem(
        exercise=definition.id,
        structure=definition.structure,
        title=title,
        notation=choice.notation,
        symbols=choice.own,
        given_units=units,
        questions=questions,
    )
    place = file.place("problem", index)
    return PlannedProblem(calculation, path, axes, problem, instructions, place, closed_forms)
