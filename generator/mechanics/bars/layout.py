"""A bar as described."""

from dataclasses import dataclass, field

import sympy

from varisheet.generator.mechanics.chain import Chain, Link
from varisheet.generator.mechanics.sections.shapes import Section


@dataclass(frozen=True)
class BarSegment(Link):
    area: sympy.Expr
    section: Section | None
    E: sympy.Expr
    alpha: sympy.Expr
    warming: sympy.Expr

    @property
    def expansion(self) -> sympy.Expr:
        """How much it lengthens by warmth alone."""
        return self.alpha * self.warming * self.length

    def give(self, internal: sympy.Expr) -> sympy.Expr:
        return self.integral(internal, self.end, self.E * self.area)


@dataclass
class BarLayout(Chain[BarSegment]):
    names: dict[int, str] = field(default_factory=dict)
    """Of the joints that have one, clamps included."""
    gap: sympy.Expr = sympy.S.Zero
    """Between the right end and its wall, which can then only push."""
