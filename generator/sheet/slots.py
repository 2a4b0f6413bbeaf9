"""One [[problem]] of a sheet file: the exercises of its pool, and the members of its families."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from itertools import chain
from pathlib import Path
from typing import Any

from varisheet.generator.base.messages import InputError, at, suggest
from varisheet.generator.model.calculation import Calculation
from varisheet.generator.model.definition import Definition
from varisheet.generator.model.loading import ExerciseFile, find_exercise
from varisheet.generator.record.schema import Problem
from varisheet.generator.sheet.file import AnswerEntry, ProblemEntry, SheetFile
from varisheet.generator.sheet.problems import PlannedProblem, plan_problem
from varisheet.generator.sheet.questions import chosen_questions, usual_points
from varisheet.generator.sheet.symbol_choice import SymbolChoice
from varisheet.generator.wording import Wording

Member = tuple[Path, Calculation]


def exercise_paths(file: SheetFile, index: int) -> list[Path]:
    entry = file.entries.problem[index]
    with at(file.place("problem", index, "pool" if entry.pool else "exercise")):
        if entry.pool and entry.exercise is not None:
            raise InputError("sheet.exercise_and_pool")
        if not entry.pool and entry.exercise is None:
            raise InputError("sheet.missing_key", key="exercise")
        return [find_exercise(name, file.path.parent) for name in entry.pool or [entry.exercise or ""]]


def choose_members(
    exercises: Sequence[ExerciseFile], file: SheetFile, index: int, seed: int, issued: Sequence[Problem]
) -> list[Member]:
    """Find a slot's alternatives. A family gives those that were `issued`, or else some, by the seed."""
    entry, members = file.entries.problem[index], list[Member]()
    for exercise in exercises:
        with at(file.place("problem", index, "givens")):
            structures = exercise.structures(_structural(exercise, entry))
        known = (
            (one.exercise, exercise.member(one.structure)) for one in issued if one.structure in structures
        )
        chosen = [member for id, member in known if member and member.definition.id == id]
        chosen = chosen or exercise.sample(entry.structures, f"{seed}/{index}", structures)
        if any(member.definition.id == chosen[0].definition.id for _, member in members):
            place = file.place("problem", index, "pool")
            raise InputError("sheet.twice_in_pool", place=place, exercise=chosen[0].definition.id)
        members += [(exercise.path, member) for member in chosen]
    _check_names(exercises, members, file, index)
    return members


def plan_slot(
    members: Sequence[Member], symbols: Sequence[SymbolChoice], wording: Wording, file: SheetFile, index: int
) -> list[PlannedProblem]:
    """Plan each alternative. All are worth the same: by default, as much as the one that asks most."""
    entry = file.entries.problem[index]
    asked = [chosen_questions(member.definition, file, index) for _, member in members]
    points = max(usual_points(entry, names) for names in asked)
    planned = []
    for (path, member), names, choice in zip(members, asked, symbols, strict=True):
        relatives = [other for its_path, other in members if its_path == path and other is not member]
        alone = plan_problem(member, path, names, points, choice, wording, file, index)
        planned.append(replace(alone, relatives=relatives))
    return planned


def _structural(exercise: ExerciseFile, entry: ProblemEntry) -> dict[str, Any]:
    choices = exercise.family.options if exercise.family else {}
    return {name: written for name, written in entry.givens.items() if name in choices}


def _check_names(
    exercises: Sequence[ExerciseFile], members: list[Member], file: SheetFile, index: int
) -> None:
    """Refuse a name that no alternative has. One that only some have applies to those."""
    entry, ids = file.entries.problem[index], list(dict.fromkeys(one.definition.id for _, one in members))

    def definitions() -> Iterator[Definition]:
        others = (member for exercise in exercises for member in exercise.members(exercise.structures()))
        return (member.definition for member in chain((member for _, member in members), others))

    def check(name: str, names_in: Callable[[Definition], list[str]], code: str, *keys: str) -> None:
        if not any(name in names_in(definition) for definition in definitions()):
            hint = suggest(name, (known for _, member in members for known in names_in(member.definition)))
            with at(file.place("problem", index, *keys)):
                raise InputError(code, exercise="', '".join(ids), name=name, hint=hint)

    structural = [name for exercise in exercises if exercise.family for name in exercise.family.options]

    def givens(definition: Definition) -> list[str]:
        return [*(name for axis in definition.axes for name in (axis.name, *axis.givens)), *structural]

    def askable(definition: Definition) -> list[str]:
        return [*definition.questions, *definition.steps]

    def asked(definition: Definition) -> list[str]:
        return [name for name, ask in definition.questions.items() if not ask.optional]

    for name in entry.givens:
        check(name, givens, "sheet.unknown_given", "givens", name)
    for name in entry.ask or ():
        if entry.answers.get(name, AnswerEntry()).kind != "hand":
            check(name, askable, "sheet.exercise_does_not_ask", "ask")
    for name, answer in entry.answers.items():
        if answer.kind is None:
            check(name, lambda one: entry.ask or asked(one), "sheet.problem_does_not_ask", "answers")
        elif answer.kind != "hand":
            check(name, askable, "sheet.exercise_does_not_ask", "answers", name)
