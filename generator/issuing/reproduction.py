"""Comparing what was issued with the exercises as they are now."""

from collections.abc import Callable, Iterator
from functools import cache
from pathlib import Path

import numpy as np

from varisheet.generator.answers.registry import kind_of
from varisheet.generator.base.messages import InputError, Message
from varisheet.generator.base.units import Unit, parse_unit
from varisheet.generator.model.calculation import Calculation
from varisheet.generator.model.loading import ExerciseFile, find_exercise
from varisheet.generator.model.parts import Ask
from varisheet.generator.record.arrays import float_givens, float_keys
from varisheet.generator.record.schema import Group, Position, Problem, Question, Record, Variant
from varisheet.generator.record.store import find_location


def reproducing_calculations(
    record: Record, folder: Path
) -> tuple[dict[Position, Calculation], dict[Position, Message]]:
    """Load the exercises that still give the issued keys, and say of each other one why it does not."""
    calculations, faults, load = {}, {}, cache(ExerciseFile)
    for group in record.groups():
        found = _reproducing(group, folder, load)
        if isinstance(found, Calculation):
            calculations[group.position] = found
        else:
            faults[group.position] = found
    return calculations, faults


def _reproducing(group: Group, folder: Path, load: Callable[[Path], ExerciseFile]) -> Calculation | Message:
    _, problem, _, variants = group
    path = find_location(problem.source, folder)
    if problem.source and path is None:
        return Message("issuing.exercise_not_found", path=problem.source.relative)
    try:
        calculation = load(find_exercise(path or problem.exercise)).member(problem.structure)
    except InputError as error:
        return Message("issuing.exercise_broken", cause=error.message, first_line=str(error).splitlines()[0])
    if calculation is None:
        return Message(
            "issuing.exercise_changed", difference=Message("issuing.structure_gone", name=problem.name)
        )
    if difference := next(differences(problem, calculation), None):
        return Message("issuing.exercise_changed", difference=difference)
    values = calculation.floats(float_givens(variants))
    questions = problem.typed_questions
    for question, keys in zip(questions, float_keys(questions, variants).T, strict=True):
        close = np.isclose(calculation.float_answer(values, question.name), keys, rtol=1e-9, atol=0)
        # Floats lose digits where terms cancel, so exact arithmetic has the last word.
        if not all(_gives_key(calculation, question, variants[row]) for row in np.flatnonzero(~close)):
            return Message("issuing.key_not_reproduced", label=question.label)
    return calculation


def _gives_key(calculation: Calculation, question: Question, variant: Variant) -> bool:
    kind = kind_of(question)
    try:
        key = kind.store(calculation, calculation.exact(variant.exact_givens()))
    except InputError:
        return False
    return kind.is_same(key, variant.answers[question.name])


def differences(problem: Problem, calculation: Calculation) -> Iterator[Message]:
    """List the ways in which the exercise has other givens or answers than the issued problem."""
    definition = calculation.definition
    for name, unit in problem.given_units.items():
        if name not in definition.example:
            yield Message("issuing.given_gone", name=name)
        elif _differ(unit, now := definition.quantities[name].unit):
            yield Message("issuing.given_in_other_unit", name=name, then=unit, now=now.text)
    for question in problem.typed_questions:
        name, unit, ask = question.name, question.as_number().unit, definition.question(question.name)
        if ask is None or isinstance(ask, Ask) != question.is_quantity:
            yield Message("issuing.answer_gone", name=name)
        elif isinstance(ask, Ask) and _differ(unit, now := definition.quantities[ask.step].unit):
            yield Message("issuing.answer_in_other_unit", name=name, then=unit, now=now.text)
    for name in definition.example:
        if name not in problem.given_units:
            yield Message("issuing.given_new", name=name)


def _differ(issued: str, now: Unit) -> bool:
    then = parse_unit(issued)
    return (then.factor, then.pi_power, then.dimension) != (now.factor, now.pi_power, now.dimension)
