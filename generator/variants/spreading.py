"""Choosing variants so that, as long as there are enough, nobody's answers earn a classmate full marks."""

from collections.abc import Iterable, Sequence

import numpy as np
from numpy.typing import NDArray

from varisheet.generator.base.floats import Floats
from varisheet.generator.base.tolerance import Tolerance

# The verdict on a key that lies on the boundary is exact, and a float must not undercut it.
_CAUTION = 1 + 1e-9


class Neighbours:
    """Finds the keys near a given one, by searching along the question that varies most."""

    def __init__(self, keys: Floats, tolerances: Sequence[Tolerance]) -> None:
        self._tolerances = tolerances
        margins = self._margins(keys)
        with np.errstate(all="ignore"):
            spread = np.subtract(*np.percentile(keys, [75, 25], axis=0)) / np.median(margins, axis=0)
        self._along = int(np.nan_to_num(spread).round(6).argmax())
        # Rounded, so that equal keys keep their drawn order whatever a machine's last bits are.
        self.order = np.argsort(keys[:, self._along].astype(np.float32), kind="stable")
        self._keys, self._own = keys[self.order], margins[self.order]
        line, reach = self._keys[:, self._along], self._own[:, self._along]
        self._highs = np.maximum.accumulate(line + reach)
        self._lows = np.minimum.accumulate((line - reach)[::-1])[::-1].copy()

    def _margins(self, keys: Floats) -> Floats:
        columns = [tolerance.margins(keys[:, at]) for at, tolerance in enumerate(self._tolerances)]
        return np.stack(columns, axis=1) * _CAUTION + np.abs(keys) * 1e-12

    def near(self, key: Floats) -> tuple[NDArray[np.intp], NDArray[np.intp]]:
        """Find the rows whose accepted intervals all overlap those of `key`, and those that clash with it.

        Two keys clash if one of them earns full marks against the other.
        """
        margin = self._margins(key[None])[0]
        first = self._highs.searchsorted(key[self._along] - margin[self._along])
        last = self._lows.searchsorted(key[self._along] + margin[self._along], side="right")
        gaps, own, rows = np.abs(self._keys[first:last] - key), self._own[first:last], self.order[first:last]
        overlap = (gaps <= own + margin).all(axis=1)
        gaps, own, rows = gaps[overlap], own[overlap], rows[overlap]
        return rows, rows[(gaps <= own).all(axis=1) | (gaps <= margin).all(axis=1)]


class Spread:
    """Rows chosen from `keys`, beside the keys `taken` earlier. `used` counts earlier issues of each row."""

    def __init__(
        self, keys: Floats, tolerances: Sequence[Tolerance], taken: Floats, used: NDArray[np.int64]
    ) -> None:
        self._keys, self._taken, self._used_before = keys, taken, used
        self._neighbours = Neighbours(keys, tolerances)
        self._start()

    def _start(self) -> None:
        self.chosen: list[int] = []
        self._used = self._used_before.copy()
        self._overlaps, self._clashes = np.zeros_like(self._used), np.zeros_like(self._used)
        for key in self._taken:
            self._note(key)

    def _note(self, key: Floats) -> None:
        overlapping, clashing = self._neighbours.near(key)
        self._overlaps[overlapping] += 1
        self._clashes[clashing] += 1

    def _choose(self, row: int) -> None:
        self.chosen.append(row)
        self._used[row] += 1
        self._note(self._keys[row])

    def _choose_free(self, rows: Iterable[int], conflicts: NDArray[np.int64], count: int) -> bool:
        for row in rows:
            if len(self.chosen) == count:
                break
            if not conflicts[row] and not self._used[row]:
                self._choose(row)
        return len(self.chosen) == count

    def well_apart(self, count: int) -> bool:
        """Try for variants of which no two accept a common set of answers."""
        return self._choose_free(range(len(self._keys)), self._overlaps, count)

    def apart(self, count: int) -> None:
        """Try for variants that do not clash. Taking them in order of size packs the most in."""
        self._choose_free(range(len(self._keys)), self._clashes, count)
        if len(self.chosen) < count:
            at_random = self.chosen
            self._start()
            self._choose_free(self._neighbours.order.tolist(), self._clashes, len(self._keys))
            best = sorted(self.chosen)[:count] if len(self.chosen) > len(at_random) else at_random
            self._start()
            for row in best:
                self._choose(row)

    def fill(self, count: int) -> None:
        """Go on with the variants that are used least, and among them those that clash least."""
        while len(self.chosen) < count:
            self._choose(int((self._used * (1 << 32) + self._clashes).argmin()))


def count_clashing(keys: Floats, tolerances: Sequence[Tolerance]) -> int:
    """Count the keys that clash with another."""
    neighbours = Neighbours(keys, tolerances)
    return sum(len(neighbours.near(key)[1]) > 1 for key in keys)
