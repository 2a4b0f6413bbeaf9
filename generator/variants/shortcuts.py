"""Ways to full marks that are no solution: a known mistake, or the formulas of a family's other member."""

from collections.abc import Mapping, Sequence

import numpy as np
from numpy.typing import NDArray

from varisheet.generator.base.floats import Floats
from varisheet.generator.model.calculation import Calculation
from varisheet.generator.record.schema import Question
from varisheet.generator.sheet.problems import PlannedProblem

Passing = dict[str, NDArray[np.bool_]]
"""For each shortcut, the variants on which it keeps full marks."""


def passing_mistakes(planned: PlannedProblem, givens: Mapping[str, Floats], margins: float = 1) -> Passing:
    """Try the mistakes that reach a question. An answer passes within so many `margins` of its key."""
    calculation, questions = planned.calculation, planned.problem.quantity_questions
    right, passing = calculation.floats(givens), {}
    for mistake in dict.fromkeys(name for question in questions for name in question.hints):
        wrong = calculation.floats(givens, mistake=mistake)
        passing[mistake] = _all_pass(questions, (calculation, right), (calculation, wrong), margins)
    return passing


def passing_members(
    planned: PlannedProblem, others: Sequence[Calculation], givens: Mapping[str, Floats], margins: float = 1
) -> Passing:
    """Try, by structure, the members whose formulas can take these givens and answer these questions."""
    calculation, questions = planned.calculation, planned.problem.number_questions
    right, passing = calculation.floats(givens), {}
    for other in others if questions else ():
        needed = other.definition.example
        if needed.keys() <= givens.keys() and all(other.definition.question(one.name) for one in questions):
            values = other.floats({name: givens[name] for name in needed})
            passing[other.definition.structure] = _all_pass(
                questions, (calculation, right), (other, values), margins
            )
    return passing


def is_accepted(question: Question, keys: Floats, answers: Floats, margins: float = 1) -> NDArray[np.bool_]:
    return np.abs(answers - keys) <= margins * question.tolerance.margins(keys) + 1e-9 * np.abs(keys)


def _all_pass(
    questions: Sequence[Question],
    right: tuple[Calculation, Mapping[str, Floats]],
    tried: tuple[Calculation, Mapping[str, Floats]],
    margins: float,
) -> NDArray[np.bool_]:
    pairs = ((one, [by.float_answer(values, one.name) for by, values in (right, tried)]) for one in questions)
    return np.all([is_accepted(one, keys, answers, margins) for one, (keys, answers) in pairs], axis=0)
