"""Drawing the variants of one problem, with their exact keys."""

from collections import Counter
from collections.abc import Mapping, Sequence
from fractions import Fraction

import numpy as np

from varisheet.generator.answers.registry import kind_of
from varisheet.generator.base.rounding import decimal_text
from varisheet.generator.model.calculation import Calculation
from varisheet.generator.record.arrays import float_givens, float_keys
from varisheet.generator.record.schema import Problem, Variant
from varisheet.generator.sheet.problems import PlannedProblem
from varisheet.generator.variants.space import Picks, Space
from varisheet.generator.variants.spreading import Spread, count_clashing
from varisheet.generator.variants.stream import shuffled

_LEAST_POOL, _FIRST_POOL, _LARGEST_POOL = 1000, 6, 60_000


def draw_variants(
    planned: PlannedProblem, key: str, count: int, taken: Sequence[Variant] = ()
) -> tuple[list[Variant], bool]:
    """Draw `count` new variants, and tell whether they keep clear of each other and of those `taken`."""
    space = Space(planned, key)
    picks, spread = _spread_out(planned.problem, space, count, taken)
    is_apart = len(spread.chosen) == count
    spread.fill(count)
    drawn = [space.exactly(picks[spread.chosen[at]]) for at in shuffled(f"{key}/deal", count)]
    return with_keys(planned.calculation, planned.problem, drawn), is_apart


def class_served(planned: PlannedProblem, most: int) -> int:
    """Count the variants, up to `most`, that keep clear of each other."""
    return len(_spread_out(planned.problem, Space(planned, "class size"), most, ())[1].chosen)


def _spread_out(problem: Problem, space: Space, count: int, taken: Sequence[Variant]) -> tuple[Picks, Spread]:
    tolerances = [question.tolerance for question in problem.questions]
    names = list(problem.given_units)
    issued = Counter(tuple(float(variant.givens[name]) for name in names) for variant in taken)
    plenty = _FIRST_POOL * (count + len(taken))
    for size in sorted({max(_LEAST_POOL, plenty), max(_LARGEST_POOL, plenty)}):
        picks = space.usable(size)
        columns = space.givens(picks)
        rows = zip(*(columns[name].tolist() for name in names), strict=True)
        used = np.array([issued.get(row, 0) for row in rows], dtype=np.int64)
        spread = Spread(space.keys(picks), tolerances, float_keys(problem, taken), used)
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
    kinds = {question.name: kind_of(question) for question in problem.questions}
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
    tolerances = [question.tolerance for question in problem.questions]
    distinct = len({tuple(variant.givens.values()) for variant in variants})
    return distinct, count_clashing(float_keys(problem, variants), tolerances)


def _note_mistakes(calculation: Calculation, problem: Problem, variants: list[Variant]) -> None:
    """Store in each variant the wrong answers that the author's known mistakes lead to."""
    givens = float_givens(variants)
    keys = float_keys(problem, variants)
    for mistake in calculation.definition.mistakes:
        values = calculation.floats(givens, mistake=mistake)
        for question, key in zip(problem.questions, keys.T, strict=True):
            wrong = calculation.float_answer(values, question.name)
            margins = question.tolerance.margins(key) + 1e-9 * np.abs(key)
            shows = np.isfinite(wrong) & (np.abs(wrong - key) > margins)
            for at in np.flatnonzero(shows).tolist():
                variants[at].mistakes.setdefault(mistake, {})[question.name] = float(f"{wrong[at]:.10g}")
