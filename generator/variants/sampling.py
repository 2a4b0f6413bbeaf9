"""Drawing the variants of one problem, with their exact keys."""

from collections import Counter
from collections.abc import Mapping, Sequence
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from varisheet.generator.answers.registry import kind_of
from varisheet.generator.base.rounding import decimal_text
from varisheet.generator.base.tolerance import Tolerance
from varisheet.generator.model.calculation import Calculation
from varisheet.generator.record.arrays import float_givens, float_keys
from varisheet.generator.record.schema import Problem, Variant
from varisheet.generator.sheet.problems import PlannedProblem
from varisheet.generator.variants.shortcuts import is_accepted
from varisheet.generator.variants.space import Picks, Space
from varisheet.generator.variants.spreading import Spread, count_clashing
from varisheet.generator.variants.stream import shuffled

_LEAST_POOLS, _FIRST_POOL = (100, 1000, 60_000), 6
_EXACT = Tolerance(relative=0)


class Draw(NamedTuple):
    variants: list[Variant]
    is_apart: bool
    """Whether they keep clear of each other, and of those that were taken before."""
    waived: list[str]
    """The known mistakes and the other members' formulas that keep full marks in nearly every variant."""


def draw_variants(planned: PlannedProblem, key: str, count: int, taken: Sequence[Variant] = ()) -> Draw:
    """Draw `count` new variants, beside those `taken`."""
    problem, space = planned.problem, Space(planned, key)
    picks, spread = _spread_out(problem, space, count, taken)
    is_apart = len(spread.chosen) == count or not problem.number_questions
    spread.fill(count)
    drawn = [space.exactly(picks[spread.chosen[at]]) for at in shuffled(f"{key}/deal", count)]
    variants = with_keys(planned.calculation, problem, drawn)
    for question in problem.questions:
        if question.options and question.options.shuffled:
            for number, variant in enumerate(variants, len(taken)):
                order = shuffled(f"{key}/{question.name}/{number}", len(question.options.texts))
                variant.orders[question.name] = order.tolist()
    return Draw(variants, is_apart, space.waived)


def class_served(planned: PlannedProblem, most: int) -> int:
    """Count the variants, up to `most`, that keep clear of each other."""
    return len(_spread_out(planned.problem, Space(planned, "class size"), most, ())[1].chosen)


def _spread_out(problem: Problem, space: Space, count: int, taken: Sequence[Variant]) -> tuple[Picks, Spread]:
    numbers, names = problem.number_questions, list(problem.given_units)
    issued = Counter(tuple(float(variant.givens[name]) for name in names) for variant in taken)
    plenty = _FIRST_POOL * (count + len(taken))
    for size in sorted({max(least, plenty) for least in _LEAST_POOLS}):
        picks = space.usable(size)
        used = np.array([issued.get(tuple(row), 0) for row in space.rows(picks).tolist()], dtype=np.int64)
        if numbers:
            tolerances = [question.tolerance for question in numbers]
            spread = Spread(space.keys(picks, numbers), tolerances, float_keys(numbers, taken), used)
        else:  # letters and options cannot differ for everyone, so any different givens will do
            spread = Spread(np.arange(len(picks), dtype=float)[:, None], [_EXACT], np.empty((0, 1)), used)
        if spread.well_apart(count) or len(picks) < size:
            break
    spread.apart(count)
    return picks, spread


def with_keys(
    calculation: Calculation,
    problem: Problem,
    drawn: Sequence[tuple[Mapping[str, Fraction], Mapping[str, str]]],
) -> list[Variant]:
    """Make a variant, with its keys, of each set of givens and options."""
    kinds = {question.name: kind_of(question) for question in problem.typed_questions}
    variants = []
    for givens, choices in drawn:
        values = calculation.exact(givens)
        answers = {name: kind.store(calculation, values) for name, kind in kinds.items()}
        spelt = {name: decimal_text(givens[name], 60) for name in problem.given_units}
        variants.append(Variant(givens=spelt, choices=dict(choices), answers=answers))
    _note_mistakes(calculation, problem, variants)
    return variants


def crowding(problem: Problem, variants: Sequence[Variant]) -> tuple[int, int]:
    """Count the different variants, and the students whose keys fit a classmate's."""
    numbers = problem.number_questions
    tolerances = [question.tolerance for question in numbers]
    distinct = len({tuple(variant.givens.values()) for variant in variants})
    return distinct, count_clashing(float_keys(numbers, variants), tolerances)


def _note_mistakes(calculation: Calculation, problem: Problem, variants: list[Variant]) -> None:
    """Store in each variant the wrong answers that the author's known mistakes lead to."""
    givens, questions = float_givens(variants), problem.quantity_questions
    keys = float_keys(questions, variants)
    for mistake in calculation.definition.mistakes:
        values = calculation.floats(givens, mistake=mistake)
        for question, key in zip(questions, keys.T, strict=True):
            wrong = calculation.float_answer(values, question.name)
            shows = np.isfinite(wrong) & ~is_accepted(question, key, wrong)
            for at in np.flatnonzero(shows).tolist():
                variants[at].mistakes.setdefault(mistake, {})[question.name] = float(f"{wrong[at]:.10g}")
