"""Random values of the givens, for finding out what holds in general. They are the same in every run."""

from collections.abc import Sequence

import numpy as np

from varisheet.generator.base.floats import Floats
from varisheet.generator.model.calculation import Calculation
from varisheet.generator.model.evaluation import float_evaluator
from varisheet.generator.model.parts import Axis

_TRIES = (5000, 300_000)


def random_givens(axes: Sequence[Axis], count: int) -> dict[str, Floats]:
    givens: dict[str, Floats] = {}
    for along, axis in enumerate(axes):
        picks = np.random.RandomState(along).randint(len(axis.rows), size=count)
        givens |= dict(zip(axis.givens, np.array(axis.rows, dtype=float)[picks].T, strict=True))
    return givens


def allowed_givens(calculation: Calculation, axes: Sequence[Axis], least: int) -> dict[str, Floats]:
    """Draw givens that meet the author's conditions: at least `least` sets, unless those are too rare."""
    definition = calculation.definition
    for count in _TRIES:
        givens = random_givens(axes, count)
        values = calculation.in_si(calculation.floats(givens))
        holds = np.all([np.isfinite(column) for column in values.values()], axis=0)
        with np.errstate(all="ignore"):
            for rule in definition.constraints:
                holds &= float_evaluator(rule.condition)(values)
        if holds.sum() >= least:
            break
    return {name: column[holds] for name, column in givens.items()}
