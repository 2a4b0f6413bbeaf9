"""What a bar in tension and a shaft in torsion share, as they obey one equation.

The internal force N or torque M_k is the stiffness, EA or GJ, times the rate of stretching or of twist.
"""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import groupby
from typing import Generic, TypeVar

import sympy

from varisheet.generator.mechanics.key_writer import X, numeral


@dataclass(frozen=True)
class Link(ABC):
    """A segment with no point load in it. `distributed` is a uniform load per length."""

    index: int
    start: sympy.Expr
    length: sympy.Expr
    distributed: sympy.Expr

    @property
    def numeral(self) -> str:
        return numeral(self.index + 1)

    @property
    def end(self) -> sympy.Expr:
        return self.start + self.length

    @property
    def middle(self) -> sympy.Expr:
        return self.start + self.length / 2

    @abstractmethod
    def give(self, internal: sympy.Expr) -> sympy.Expr:
        """Return how far the right end moves or turns against the left, under that internal load."""

    def integral(self, internal: sympy.Expr, x: sympy.Expr, stiffness: sympy.Expr) -> sympy.Expr:
        """Integrate internal/stiffness from the start to `x`, for a stiffness that does not change."""
        # The internal load is linear in x, so its mean is its value halfway.
        mean = sympy.expand(internal.xreplace({X: (self.start + x) / 2}))
        return mean * (x - self.start) / stiffness


Segment = TypeVar("Segment", bound=Link)


@dataclass
class Chain(Generic[Segment]):
    """Segments in a row. Joint 0 is the left end, and joint i follows the i-th segment."""

    segments: list[Segment] = field(default_factory=list)
    point_loads: dict[int, sympy.Expr] = field(default_factory=dict)
    clamps: dict[int, str] = field(default_factory=dict)
    is_numbered: bool = False
    """Whether the sheet's figure shows the segments' numerals, as the key's always does."""

    @property
    def last(self) -> int:
        return len(self.segments)

    @property
    def length(self) -> sympy.Expr:
        return self.segments[-1].end if self.segments else sympy.S.Zero

    def add_load(self, load: sympy.Expr) -> None:
        """Load the last joint."""
        if (total := self.point_loads.pop(self.last, 0) + load) != 0:
            self.point_loads[self.last] = total

    def loads(self) -> list[sympy.Expr]:
        """List the loads from the left: at each joint its own, and along each segment the resultant."""
        loads = [self.point_loads.get(0, sympy.S.Zero)]
        for segment in self.segments:
            loads += [
                segment.distributed * segment.length,
                self.point_loads.get(segment.index + 1, sympy.S.Zero),
            ]
        return loads

    def internal(self, left_reaction: sympy.Expr) -> list[sympy.Expr]:
        """Find the internal load in each segment, from the equilibrium of what lies left of a cut at `X`."""
        loads, found = self.loads(), []
        for distributed, run in groupby(self.segments, lambda segment: segment.distributed):
            # One load that goes on over several segments is one term.
            segments = list(run)
            first = segments[0]
            before = left_reaction + sum(loads[: 2 * first.index]) + distributed * (X - first.start)
            found += [-before - sum(loads[2 * first.index : 2 * s.index + 1 : 2]) for s in segments]
        return [min(one, sympy.expand(one), key=sympy.count_ops) for one in found]

    def compatibility(
        self, left_reaction: sympy.Expr, segments: Sequence[Segment]
    ) -> tuple[list[sympy.Expr], list[sympy.Expr]]:
        """List how far each of `segments` gives: under the loads and that reaction, and under a unit load.

        The two sums decide the redundant of a member that is held at both ends.
        """
        loaded = zip(segments, self.internal(left_reaction), strict=True)
        return [one.give(load) for one, load in loaded], [one.give(sympy.S.One) for one in segments]

    def fault(self) -> tuple[str, str] | None:
        """Name what is wrong with the description, and the clamp that it concerns."""
        if not self.segments:
            return "no_length", ""
        for joint, name in self.clamps.items():
            if joint not in (0, self.last):
                return "inner_clamp", name
            if joint in self.point_loads:
                return "load_at_clamp", name
        return None


def greatest(values: Sequence[sympy.Expr]) -> sympy.Expr:
    return values[0] if len(values) == 1 else sympy.Max(*values, evaluate=False)


def of_the_greatest(results: Sequence[sympy.Expr], sizes: Sequence[sympy.Expr]) -> sympy.Expr:
    """Pick the first result whose size is at least as great as all later ones."""
    cases = [
        (result, sympy.Ge(sizes[index], greatest(sizes[index + 1 :]), evaluate=False))
        for index, result in enumerate(results[:-1])
    ]
    return sympy.Piecewise(*cases, (results[-1], True), evaluate=False) if cases else results[-1]
