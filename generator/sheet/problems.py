"""One [[problem]] of a sheet file: its exercise, with the teacher's ranges, points and tolerances."""

import string
from dataclasses import dataclass
from fractions import Fraction
from pathlib import Path

from varisheet.generator.base.messages import InputError, at, suggest
from varisheet.generator.base.rounding import as_fraction
from varisheet.generator.base.tolerance import Tolerance
from varisheet.generator.documents.blocks import Block
from varisheet.generator.documents.markup import checked_maths, parse_line, parse_markup
from varisheet.generator.model.calculation import Calculation
from varisheet.generator.model.library import library_files
from varisheet.generator.model.parts import Ask, Axis
from varisheet.generator.model.text import in_language
from varisheet.generator.record.schema import Problem, Question
from varisheet.generator.record.store import remember_location
from varisheet.generator.sheet.file import AnswerEntry, ProblemEntry, SheetFile
from varisheet.generator.sheet.ranges import narrowed
from varisheet.generator.wording import PLACEHOLDER, Wording


@dataclass(frozen=True)
class PlannedProblem:
    calculation: Calculation
    path: Path
    axes: list[Axis]
    problem: Problem
    instructions: tuple[Block, ...]
    place: str

    @property
    def is_built_in(self) -> bool:
        return self.path in library_files().values()

    def stored(self, folder: Path) -> Problem:
        """Return the problem as the record in `folder` keeps it, with the way to a teacher's own file."""
        source = None if self.is_built_in else remember_location(self.path, folder)
        return self.problem.model_copy(update={"source": source})


def plan_problem(
    calculation: Calculation, path: Path, wording: Wording, file: SheetFile, index: int
) -> PlannedProblem:
    definition, entry = calculation.definition, file.entries.problem[index]
    axes = definition.axes
    for name, written in entry.givens.items():
        with at(file.place("problem", index, "givens", name)):
            axes = narrowed(axes, name, written, definition)
    with at(file.place("problem", index, "ask")):
        for name in entry.ask or ():
            if name not in definition.asks:
                hint = suggest(name, definition.asks)
                raise InputError("sheet.exercise_does_not_ask", exercise=definition.id, name=name, hint=hint)
    asks = {name: ask for name, ask in definition.asks.items() if name in (entry.ask or definition.asks)}
    with at(file.place("problem", index, "answers")):
        for name in entry.answers:
            if name not in asks:
                raise InputError("sheet.problem_does_not_ask", name=name, hint=suggest(name, asks))
    with at(file.place("problem", index, "points")):
        points = _points(entry, list(asks))
    with at(file.place("problem", index, "instructions")):
        instructions = parse_markup(entry.instructions, file.path.parent)
    if len(asks) > len(string.ascii_lowercase):
        raise InputError("sheet.too_many_questions", place=file.place("problem", index))
    questions = []
    for ask, letter in zip(asks.values(), string.ascii_lowercase, strict=False):
        label, tolerance = f"{index + 1}{letter}", _tolerance(ask, entry, file)
        questions.append(_question(calculation, ask, wording, label, points[ask.name], tolerance))
    title = in_language(definition.title, wording)
    with at(definition.place):
        parse_line(title)
    units = {name: definition.quantities[name].unit.text for name in definition.example}
    problem = Problem(exercise=definition.id, title=title, given_units=units, questions=questions)
    return PlannedProblem(calculation, path, axes, problem, instructions, file.place("problem", index))


def _points(entry: ProblemEntry, names: list[str]) -> dict[str, Fraction]:
    """Give each answer its own points if it has any, and share the rest evenly among the others."""
    own = {name: as_fraction(one.points) for name, one in entry.answers.items() if one.points is not None}
    others = len(names) - len(own)
    rest = Fraction(others) if entry.points is None else as_fraction(entry.points) - sum(own.values())
    if rest < 0 or (rest and not others):
        raise InputError("sheet.points_disagree", points=entry.points, total=float(sum(own.values())))
    return {name: own[name] if name in own else rest / others for name in names}


def _tolerance(ask: Ask, entry: ProblemEntry, file: SheetFile) -> Tolerance:
    if own := entry.answers.get(ask.name, AnswerEntry()).tolerance:
        return own
    if entry.tolerance and ask.tolerance and ask.tolerance.absolute is not None:
        # The author's absolute tolerance is there for a key of 0, and is in this answer's unit.
        return Tolerance.model_validate(entry.tolerance.model_dump() | {"absolute": ask.tolerance.absolute})
    return entry.tolerance or ask.tolerance or file.entries.tolerance


def _question(
    calculation: Calculation, ask: Ask, wording: Wording, label: str, points: Fraction, tolerance: Tolerance
) -> Question:
    definition = calculation.definition
    latex, unit = definition.latex(ask.step), definition.units[ask.step].text
    sources = calculation.ancestors[ask.step] | {ask.step}
    mistakes = {name: one for name, one in definition.mistakes.items() if sources & one.formulas.keys()}
    hints = {name: definition.text(mistake.hint, wording) for name, mistake in mistakes.items()}
    text = in_language(ask.text, wording)
    for markup, place in ((text, ask.place), *((hints[name], mistakes[name].place) for name in hints)):
        with at(place):
            parse_line(markup)
    with at(ask.place):
        checked_maths(latex)
        outside_maths = "".join(text.split("$")[::2])
        for name in PLACEHOLDER.findall(outside_maths):
            if name not in definition.example:
                hint = suggest(name, definition.example)
                raise InputError("sheet.question_shows_step", name=name, hint=hint)
    return Question(
        label=label,
        name=ask.name,
        latex=latex,
        text=text,
        unit=unit,
        signed=ask.signed,
        points=str(points),
        tolerance=tolerance,
        hints=hints,
    )
