"""Comparing what was issued with the exercises as they are now."""

from collections.abc import Iterator
from fractions import Fraction
from pathlib import Path

import numpy as np

from varisheet.generator.base.errors import InputError
from varisheet.generator.base.units import parse_unit
from varisheet.generator.model.calculation import Calculation
from varisheet.generator.model.loading import load_exercise
from varisheet.generator.record.arrays import float_givens, float_keys
from varisheet.generator.record.schema import Problem, Record
from varisheet.generator.record.store import find_location


def reproducing_calculations(record: Record, folder: Path) -> list[Calculation | str]:
    """For each problem, its exercise if that still gives the issued keys, and else the reason why not."""
    return [_reproducing(record, index, folder) for index in range(len(record.problems))]


def _reproducing(record: Record, index: int, folder: Path) -> Calculation | str:
    problem = record.problems[index]
    path = find_location(problem.source, folder)
    if problem.source and path is None:
        return f"its exercise file {problem.source.relative} was not found"
    try:
        calculation = load_exercise(path or problem.exercise)
    except InputError as error:
        return f"its exercise cannot be loaded ({str(error).splitlines()[0]})"
    if difference := next(differences(problem, calculation), None):
        return f"its exercise has changed: {difference}"
    variants = [student.variants[index] for student in record.students]
    values = calculation.floats(float_givens(variants))
    for question, keys in zip(problem.questions, float_keys(problem, variants).T, strict=True):
        close = np.isclose(calculation.float_answer(values, question.name), keys, rtol=1e-9, atol=0)
        # Floats lose digits where terms cancel, so exact arithmetic has the last word.
        for at in np.flatnonzero(~close).tolist():
            try:
                now = calculation.answer(
                    calculation.exact(variants[at].exact_givens()), question.name
                ).as_fraction()
            except InputError:
                now = None
            if now is None or not is_same_key(now, Fraction(variants[at].answers[question.name])):
                return f"its exercise no longer gives the issued key of {question.label}"
    return calculation


def differences(problem: Problem, calculation: Calculation) -> Iterator[str]:
    """The ways in which the exercise has other givens or answers than the issued problem."""
    definition = calculation.definition
    issued = [("given", name, unit) for name, unit in problem.given_units.items()]
    issued += [("answer", question.name, question.unit) for question in problem.questions]
    for kind, name, unit in issued:
        if name not in (definition.example if kind == "given" else definition.asks):
            yield f"the {kind} '{name}' is gone"
            continue
        then, now = (
            parse_unit(unit),
            definition.quantities[name if kind == "given" else definition.asks[name].step].unit,
        )
        if (then.factor, then.pi_power, then.dimension) != (now.factor, now.pi_power, now.dimension):
            yield f"the {kind} '{name}' was issued in '{unit}', and is now in '{now.text}'"
    for name in definition.example:
        if name not in problem.given_units:
            yield f"the given '{name}' is new"


def is_same_key(one: Fraction, other: Fraction) -> bool:
    return abs(one - other) <= abs(other) / 10**15
