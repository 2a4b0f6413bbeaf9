"""Answers that share one slip which was not handed in: a wrong given, or a wrong step that is not asked.

For each such quantity and each wrong answer, the value that would give that answer is solved for. It is then
put to the test of the student's other answers, which it had no freedom to fit.
"""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from varisheet.generator.answers.slips import Flags
from varisheet.generator.base.floats import Floats
from varisheet.generator.model.parts import Route
from varisheet.grader.marking.follow_through.findings import Cause
from varisheet.grader.marking.follow_through.working import RowNumbers, Working

# Multiples of the right value between which a root is looked for: fine near 1, and out to slips in units.
_SIZES = np.unique(
    np.concatenate([np.geomspace(1 / 4, 4, 17), 10.0 ** np.array([1, 2, 4, 7, 13, -1, -2, -4, -7, -13])])
)
_ONLY_TURNED = np.array([-1.02, -0.98])
_HALVINGS = 13
# Two answers that fit one value may well be luck, so they have to fit more closely than three.
_SHARE_OF_TOLERANCE_FOR_TWO = 1 / 5
_USUAL_FACTORS = np.array([2, 3, 4, 6, 8, 16, 1.5, math.pi, 2 * math.pi, math.sqrt(2), math.degrees(1), 60])


class _Trial(NamedTuple):
    """One value of one quantity, and the answers of one student that it explains."""

    merit: tuple[float, ...]
    name: str
    factor: float
    explained: list[str]


def follow_known_mistakes(working: Working) -> None:
    """Charge only once for a known mistake that shows in several answers."""
    first: dict[tuple[int, str], str] = {}
    for step, column in working.columns.items():
        for row, reason in column.slips.items():
            if reason in working.calculation.definition.mistakes and working.carried[step][row]:
                origin = first.setdefault((row, reason), step)
                if origin != step and working.unexplained[step][row]:
                    working.follow(step, row, [origin], Cause(reason))


def follow_hidden_slips(working: Working) -> None:
    """Of the answers that one wrong value explains, the first stays wrong and the rest follow."""
    definition = working.calculation.definition
    best: dict[int, _Trial] = {}
    for name, route in _suspects(working):
        for row, trial in _trials(working, name, route):
            if row not in best or trial.merit > best[row].merit:
                best[row] = trial
    for row, (_, name, factor, explained) in best.items():
        right = float(working.true[name][row])
        cause = Cause(
            name, working.symbols.of(name), definition.units[name].text, float(factor * right), right
        )
        first, *others = (step for step in explained if working.unexplained[step][row])
        for step in others:
            working.follow(step, row, [first], cause)


def _suspects(working: Working) -> Iterator[tuple[str, Route | None]]:
    """List the quantities that may be wrong, each with a route if only that carries it to some answers."""
    hidden = [name for name in working.true if name not in working.columns]
    yield from ((name, None) for name in hidden)
    if (np.sum(list(working.unexplained.values()), axis=0) > 1).any():
        for route in working.route_signs:
            used = {symbol.name for symbol in route.formula.free_symbols} - working.givens.keys()
            new = used - working.calculation.ancestors[route.step]
            yield from ((name, route) for name in hidden if name in new)


def _trials(working: Working, name: str, route: Route | None) -> Iterator[tuple[int, _Trial]]:
    reached = working.reached_by(name) + (working.reached_by(route.step) if route else [])
    # A misread given cannot show in a formula, which has the given's letter.
    spared = working.in_letters if name in working.givens else ()
    steps = [step for step in working.columns if step in reached and step not in spared]
    if len(steps) < 2:
        return
    rows = np.flatnonzero(np.sum([working.unexplained[step] for step in steps], axis=0) > 1)
    rows = rows[working.route_signs[route][rows] != 0] if route else rows
    # The slip may have come in only after the answers that are right, so it is also tried with those held.
    some_right = rows[np.any([working.columns[step].within_tolerance[rows] for step in steps], axis=0)]
    holding = np.arange(len(rows) + len(some_right)) >= len(rows)
    if len(rows):
        yield from _Search(working, name, route, steps, np.concatenate([rows, some_right]), holding).trials()


class _Search:
    """Tries multiples of one quantity. Its arrays have a row for each step and a column for each case."""

    def __init__(
        self,
        working: Working,
        name: str,
        route: Route | None,
        steps: list[str],
        rows: RowNumbers,
        holding: Flags,
    ) -> None:
        self._working, self._name, self._route = working, name, route
        self._steps, self._rows, self._holding = steps, rows, holding
        columns = [working.columns[step] for step in steps]
        self._typed = np.array([column.values[rows] for column in columns])
        self._keys = np.array([column.keys[rows] for column in columns])
        self._rounding = np.array([column.rounding[rows] for column in columns])
        self._is_right = np.array([column.within_tolerance[rows] for column in columns])
        self._is_open = np.array([working.unexplained[step][rows] for step in steps])
        self._may_anchor = self._is_open & np.array([working.carried[step][rows] for step in steps])

    def trials(self) -> Iterator[tuple[int, _Trial]]:
        with np.errstate(all="ignore"):
            anchors, cases, factors = self._roots()
            fits = self._fits(anchors, cases, factors)
        is_open, is_right = self._is_open[:, cases], self._is_right[:, cases]
        explained, left = (fits & is_open).sum(axis=0), (~fits & is_open).sum(axis=0)
        holds = fits[anchors, np.arange(len(cases))] & (fits | ~is_right).all(axis=0)
        # A value that fits two answers but not the others that it would change is more likely luck.
        for at in np.flatnonzero(holds & (explained > 1) & (explained > 2 * left)).tolist():
            factor, row = float(factors[at]), int(self._rows[cases[at]])
            merit = (
                explained[at],
                not self._holding[cases[at]],
                not self._route,
                self._plausibility(factor, row),
            )
            steps = [step for step, fit in zip(self._steps, fits[:, at], strict=True) if fit]
            yield row, _Trial(merit, self._name, factor, steps)

    def _results(self, cases: RowNumbers, factors: Floats) -> Floats:
        working, rows = self._working, self._rows[cases]
        held = {
            step: np.where(is_right[cases] & self._holding[cases], working.true[step][rows], math.nan)
            for step, is_right in zip(self._steps, self._is_right, strict=True)
        }
        changes = held | {self._name: working.true[self._name][rows] * factors}
        return np.array(
            np.broadcast_arrays(*working.answers(self._steps, rows, changes, self._route), factors)[:-1]
        )

    def _roots(self) -> tuple[RowNumbers, RowNumbers, Floats]:
        """Find each factor that gives one wrong answer, its anchor. Returns anchors, cases and factors."""
        may_turn = not self._working.calculation.definition.quantities[self._name].symbol.is_positive
        # A load that is always positive can still be taken in the wrong sense.
        grid = np.concatenate([-_SIZES[::-1] if may_turn else _ONLY_TURNED, _SIZES])
        misses = self._results(np.arange(len(self._rows))[:, None], grid) - self._typed[..., None]
        is_crossed = (misses[..., :-1] * misses[..., 1:] <= 0) & (grid[:-1] * grid[1:] > 0)
        anchors, cases, at = np.nonzero(is_crossed & self._may_anchor[..., None])
        low, high = grid[at], grid[at + 1]
        at_low, at_high = misses[anchors, cases, at], misses[anchors, cases, at + 1]
        for _ in range(_HALVINGS if len(cases) else 0):
            middle = np.sign(low) * np.sqrt(low * high)
            miss = (self._results(cases, middle) - self._typed[:, cases])[anchors, np.arange(len(cases))]
            is_beyond = miss * at_low > 0
            low, at_low = np.where(is_beyond, middle, low), np.where(is_beyond, miss, at_low)
            high, at_high = np.where(is_beyond, high, middle), np.where(is_beyond, at_high, miss)
        return anchors, cases, low + (high - low) * np.nan_to_num(at_low / (at_low - at_high))

    def _fits(self, anchors: RowNumbers, cases: RowNumbers, factors: Floats) -> Flags:
        """Tell which answers each factor gives, allowing for the digits that its anchor was rounded to."""
        results = self._results(cases, factors)
        slopes = np.abs(self._results(cases, factors * (1 + 1e-5)) - results)
        own = anchors, np.arange(len(cases))
        play = np.nan_to_num(slopes / slopes[own] * self._rounding[:, cases][own])
        tolerances = (self._working.columns[step].question.tolerance for step in self._steps)
        margins = np.array(
            [tolerance.margins(row) for tolerance, row in zip(tolerances, results, strict=True)]
        )
        close = np.minimum(margins, margins * _SHARE_OF_TOLERANCE_FOR_TWO + self._rounding[:, cases] + play)
        is_right, gaps = (
            self._is_right[:, cases],
            np.abs(results - self._typed[:, cases]) - 1e-9 * np.abs(results),
        )
        is_changed = ~np.isclose(results, self._keys[:, cases], rtol=1e-9, atol=0)
        loosely, closely = (gaps <= margins) & is_changed, (gaps <= close) & is_changed
        return np.where(
            is_right, gaps <= margins, np.where((loosely & ~is_right).sum(axis=0) > 2, loosely, closely)
        )

    def _plausibility(self, factor: float, row: int) -> float:
        """Rank slips that explain as much: a usual factor first, then a given misread as a round number."""
        dimension = dict(self._working.calculation.definition.units[self._name].dimension)
        if factor < 0 and self._name in self._working.givens and dimension == {"length": 1}:
            return -1  # a load that is turned round often gives the same answers
        usual = np.concatenate([_USUAL_FACTORS, 10.0 ** np.arange(13)])
        if np.isclose(max(abs(factor), 1 / abs(factor)), usual, rtol=2e-3).any():
            return 2 + (self._name not in self._working.givens)
        taken = factor * self._working.true[self._name][row]
        if self._name in self._working.givens:
            return 1.5 if math.isclose(taken, float(f"{taken:.2g}"), rel_tol=1e-3) else 0
        return 1
