"""Finding the answers that are wrong only because they build on the student's own wrong answers.

The exercise's steps are worked again with some of the earlier answers held at the student's values.
Every choice of them is tried, since a student may reuse one number and work another out afresh.
"""

import itertools
import math
from collections.abc import Iterator, Sequence

import numpy as np
from numpy.typing import NDArray

from varisheet.generator.answers.number import JudgedNumbers
from varisheet.generator.answers.slips import Flags
from varisheet.generator.model.calculation import Calculation, Floats
from varisheet.generator.record.arrays import float_givens

RowNumbers = NDArray[np.intp]
Followed = dict[int, tuple[str, ...]]
"""By row, the labels of the wrong answers that an answer follows from."""

_ABSURD_FACTOR = 1000
_MOST_FOR_HIDDEN_DIGITS = 0.05
_MOST_CHOICES = 256
_FILLER_REPEATS = 3


def follow_through(calculation: Calculation, columns: Sequence[JudgedNumbers]) -> dict[str, Followed]:
    """Find, for each label of one problem, the answers that follow from earlier wrong ones."""
    by_step = {calculation.definition.asks[column.question.name].step: column for column in columns}
    chain = _Chain(calculation, by_step)
    asked = [step for step in calculation.definition.steps if step in by_step]
    return {by_step[step].question.label: chain.add(step) for step in asked}


class _Chain:
    """The asked steps of one problem, added in the order of the solution."""

    def __init__(self, calculation: Calculation, columns: dict[str, JudgedNumbers]) -> None:
        self._calculation, self._columns = calculation, columns
        self._givens = float_givens(next(iter(columns.values())).variants)
        self._true = calculation.floats(self._givens)
        self._fillers = _fillers(list(columns.values()))
        self._carried: dict[str, Floats] = {}
        """What the student would carry on from each answer, or NaN."""
        self._wrong: dict[str, Flags] = {}
        self._hidden: dict[str, Floats] = {}
        """How far digits that were carried but not typed can move that value."""

    def add(self, step: str) -> Followed:
        """Find which answers to `step` follow from earlier ones, and note what each would carry on."""
        column = self._columns[step]
        earnest = column.misses & (column.values != 0) & ~self._fillers
        followed = self._search(step, earnest.copy())
        sizes, keys = np.abs(column.values), np.abs(column.keys)
        too_large = np.maximum(keys, column.margins) * _ABSURD_FACTOR
        believable = (sizes * _ABSURD_FACTOR >= keys) & (sizes <= too_large)
        believable[[*column.slips, *followed]] = True
        wrong = self._wrong[step] = earnest & believable
        true = self._true[step]
        own = column.values if column.question.signed else np.where(true < 0, -column.values, column.values)
        # A right answer is carried as the key, so that its small error never earns anything.
        self._carried[step] = np.where(wrong, own, np.where(column.within_tolerance, true, math.nan))
        hidden = np.minimum(column.rounding, column.question.tolerance.margins(column.values))
        self._hidden[step] = np.where(wrong, hidden, 0)
        return followed

    def _search(self, step: str, unexplained: Flags) -> Followed:
        earlier = [name for name in reversed(self._carried) if name in self._calculation.ancestors[step]]
        followed: Followed = {}
        for held in _choices(earlier):
            has_wrong = np.any([self._wrong[name] for name in held], axis=0)
            rows = np.flatnonzero(unexplained & has_wrong)
            for row in self._fitting(step, held, rows).tolist() if rows.size else ():
                unexplained[row] = False
                used = (name for name in self._columns if name in held and self._wrong[name][row])
                followed[row] = tuple(self._columns[name].question.label for name in used)
        return followed

    def _fitting(self, step: str, held: Sequence[str], rows: RowNumbers) -> RowNumbers:
        """Keep the rows whose answer comes out when the steps `held` have the student's own values."""
        column = self._columns[step]
        givens = {name: values[rows] for name, values in self._givens.items()}
        carried = {name: self._carried[name][rows] for name in held}

        def result(overrides: dict[str, Floats]) -> Floats:
            values = self._calculation.floats(givens, overrides=overrides)
            return self._calculation.float_answer(values, column.question.name)

        with np.errstate(all="ignore"):
            centre = result(carried)
            play = sum(
                np.nan_to_num(np.abs(result(carried | {name: value + self._hidden[name][rows]}) - centre))
                for name, value in carried.items()
            )
            for_hidden_digits = np.minimum(play, _MOST_FOR_HIDDEN_DIGITS * np.abs(centre))
            allowed = column.question.tolerance.margins(centre) + for_hidden_digits
            # Where a maximum passes over the wrong value, it is not what made this answer wrong.
            matters = ~np.isclose(centre, column.keys[rows], rtol=1e-9, atol=0)
            fits = np.abs(column.values[rows] - centre) <= allowed * (1 + 1e-9)
        return rows[fits & matters & np.isfinite(centre)]


def _choices(earlier: Sequence[str]) -> Iterator[tuple[str, ...]]:
    """List the sets of earlier answers to hold, the smallest first. The set of all is always among them."""
    smaller = (held for size in range(1, len(earlier)) for held in itertools.combinations(earlier, size))
    yield from itertools.islice(smaller, _MOST_CHOICES)
    if earlier:
        yield tuple(earlier)


def _fillers(columns: Sequence[JudgedNumbers]) -> Flags:
    """Find the rows with the same number in every box, which a ratio or a maximum could fit by accident."""
    values = np.array([column.values for column in columns])
    same = np.fmax.reduce(values) == np.fmin.reduce(values)
    return same & (np.count_nonzero(~np.isnan(values), axis=0) >= _FILLER_REPEATS)
