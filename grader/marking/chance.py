"""How often a classmate's numbers fit a student's by luck, estimated from the class itself.

Answers to one problem are seldom independent: a strain is a stress times a constant, or times one
of three. So each answer counts only for what it adds to those before it. Everything here works on
logarithms, where products and powers become sums.
"""

import itertools
import math
from collections import Counter
from collections.abc import Iterator, Sequence

import numpy as np

from varisheet.generator.base.floats import Floats
from varisheet.generator.record.schema import Variant

View = tuple[tuple[int, float], ...]
"""A weighted sum of questions' logarithms: ((2, 1), (0, -1)) is the ratio of question 2 to question 0."""

_POWERS = (1, -1, 2, -2, 3, -3, 1 / 2, -1 / 2, 1 / 3, -1 / 3)
_NEIGHBOURS = 15
_SAMPLE = 600
_CLOSE = 0.003


class Population:
    """Logarithms with a row for each student and a column for each question; NaN where there is none."""

    def __init__(self, logs: Floats) -> None:
        self.logs = logs
        self._sorted: dict[View, Floats] = {}

    def seen_in(self, view: View) -> Floats:
        if view not in self._sorted:
            values = project(self.logs.T, view)
            self._sorted[view] = np.sort(values[np.isfinite(values)])
        return self._sorted[view]

    def share_near(self, view: View, centre: float, reach: float, involved: int) -> float:
        """Estimate the share of students within `reach` of `centre`, not counting `involved` of those found.

        Finding nobody else does not make a value impossible, so the rate at which its neighbours
        coincide with one another is added.
        """
        values = self.seen_in(view)
        if len(values) <= involved + 1:
            return 1.0
        low, high = values.searchsorted((centre - reach, centre + reach)).tolist()
        around = values[max(0, low - _NEIGHBOURS) : low + _NEIGHBOURS]
        unseen = min(1.0, (2 * _close_pairs(around, reach) + 1) / len(around))
        return min(1.0, (max(0, high - low - involved) + unseen) / (len(values) - involved))


class Dependence:
    """What the class's keys show about one answer, once some others of its problem are known."""

    def __init__(self, keys: Population) -> None:
        self._logs = keys.logs[:_SAMPLE]
        self._keys = keys
        self._views: dict[tuple[int, ...], list[View]] = {}
        self._pairs: dict[tuple[int, float], Floats] = {}
        self._together: dict[tuple[float, ...], float] = {}

    def views(self, question: int, known: Sequence[int]) -> list[View]:
        """List the answer itself, and its combination with known answers in which students differ least."""
        key = (question, *known)
        if key not in self._views:
            itself: View = ((question, 1.0),)
            tightest = max([itself, *self._candidates(question, known)], key=self._crowding)
            self._views[key] = list(dict.fromkeys([tightest, itself]))
        return self._views[key]

    def share_together(self, question: int, known: Sequence[int], reach: float) -> float:
        """Estimate the share of the pairs who agree on known answers that also agree on this one.

        This finds the ties that no product describes, such as two answers that rest on the same two givens.
        """
        reach = 2.0 ** math.ceil(math.log2(reach))
        key = (reach, question, *known)
        if key not in self._together:
            shares = []
            for given in [*([one] for one in known), known]:
                gaps = self._gaps_of_pairs(given[0], reach)
                agreeing = gaps[(gaps[:, given] <= reach).all(axis=1), question]
                # One such pair turns up by luck among the many that are looked at.
                shares.append(max(0, int((agreeing <= reach).sum()) - 1) / max(1, len(agreeing)))
            self._together[key] = float(max(shares))
        return self._together[key]

    def _gaps_of_pairs(self, question: int, reach: float) -> Floats:
        if (question, reach) not in self._pairs:
            logs = self._logs[np.argsort(self._logs[:, question], kind="stable")]
            gaps = np.concatenate([np.abs(logs[lag:] - logs[:-lag]) for lag in range(1, _NEIGHBOURS)])
            self._pairs[question, reach] = gaps[gaps[:, question] <= reach]
        return self._pairs[question, reach]

    def _candidates(self, question: int, known: Sequence[int]) -> Iterator[View]:
        for other, power in itertools.product(known, _POWERS):
            yield ((question, 1.0), (other, power))
        for pair in itertools.combinations(known[-4:], 2):
            for powers in itertools.product(_POWERS[:2], repeat=2):
                yield ((question, 1.0), *zip(pair, powers, strict=True))
        logs = self._logs[:, [question, *known]]
        logs = logs[np.isfinite(logs).all(axis=1)]
        if known and len(logs) > 3 * len(known):
            logs = logs - logs.mean(axis=0)
            fitted = np.linalg.lstsq(logs[:, 1:], logs[:, 0], rcond=1e-6)[0]
            yield ((question, 1.0), *zip(known, (-fitted).tolist(), strict=True))

    def _crowding(self, view: View) -> int:
        values = project(self._logs.T, view)
        return _close_pairs(np.sort(values[np.isfinite(values)]), _CLOSE)


def share_with_same_givens(variants: Sequence[Variant]) -> float:
    """Estimate the chance of drawing one particular variant, on which a misread given may land."""
    sample = variants[:_SAMPLE]
    columns = [[variant.givens[name] for variant in sample] for name in sample[0].givens]
    share = 1.0
    for number, column in enumerate(columns):
        # Givens that are drawn together, such as a material's constants, count once.
        shares = [
            _equal_pairs(list(zip(column, other, strict=True))) / _equal_pairs(other)
            for other in [[""] * len(sample), *columns[:number]]
        ]
        share *= max(shares)
    return share


def project(logs: Floats, view: View) -> Floats:
    return np.asarray(sum(weight * logs[question] for question, weight in view))


def _close_pairs(ordered: Floats, reach: float) -> int:
    count = len(ordered)
    return int(ordered.searchsorted(ordered + reach, side="right").sum()) - count * (count + 1) // 2


def _equal_pairs(values: Sequence[object]) -> int:
    return sum(count * count for count in Counter(values).values())
