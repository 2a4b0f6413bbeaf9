"""A shaft as described: its segments, loads and clamps, and the twist that a torque gives a segment."""

from dataclasses import dataclass
from functools import lru_cache

import sympy

from varisheet.generator.base.messages import InputError
from varisheet.generator.mechanics.chain import Chain, Link
from varisheet.generator.mechanics.key_writer import X
from varisheet.generator.mechanics.sections.shapes import Circle, Section, Tube, bore_of

DIAMETER = sympy.Symbol("D_{‹x›}", positive=True)
"""A cone's outer diameter at `X`, the distance from the left end."""


@dataclass(frozen=True)
class ShaftSegment(Link):
    """A cone widens or narrows evenly from `section` to `to`."""

    section: Section
    to: Section
    G: sympy.Expr

    def __post_init__(self) -> None:
        if not isinstance(self.section, Section) or not isinstance(self.to, Section):
            raise InputError("shafts.no_section")
        if self.is_cone and not (self.is_round and bore_of(self.to) == self.bore):
            raise InputError("shafts.bad_cone")
        _ = self.section.torsion_constant

    @property
    def is_round(self) -> bool:
        return isinstance(self.section, Circle | Tube) and isinstance(self.to, Circle | Tube)

    @property
    def is_cone(self) -> bool:
        return self.section != self.to

    @property
    def is_tube(self) -> bool:
        return isinstance(self.section, Tube) and not self.is_cone

    @property
    def bore(self) -> sympy.Expr:
        return bore_of(self.section)

    @property
    def taper(self) -> sympy.Expr:
        """The growth of the diameter per length."""
        return (self.to.height - self.section.height) / self.length

    def diameter_at(self, x: sympy.Expr) -> sympy.Expr:
        return self.section.height + self.taper * (x - self.start)

    def section_at(self, x: sympy.Expr) -> Section:
        if not self.is_cone or x == self.start:
            return self.section
        return self.to if x == self.end else self.with_diameter(self.diameter_at(x))

    def with_diameter(self, diameter: sympy.Expr) -> Section:
        return Tube(diameter, self.bore) if self.bore != 0 else Circle(diameter)

    def by_diameter(self, torque: sympy.Expr) -> sympy.Expr:
        """Rewrite a cone's internal torque as a function of `DIAMETER`."""
        return torque.xreplace({X: self.start + (DIAMETER - self.section.height) / self.taper})

    @lru_cache(maxsize=1024)  # noqa: B019 (the members of a family share their segments)
    def twist(self, torque: sympy.Expr, x: sympy.Expr, constant: sympy.Expr | None = None) -> sympy.Expr:
        """Integrate torque/(GJ) from the start to `x`. `constant` stands for a prism's J."""
        if self.is_cone:
            return self.twist_of_cone(torque, self.section_at(x).height)
        return self.integral(torque, x, self.G * (constant or self.section.torsion_constant))

    def give(self, internal: sympy.Expr) -> sympy.Expr:
        return self.twist(internal, self.end)

    def twist_of_cone(self, torque: sympy.Expr, last: sympy.Expr, joined: bool = True) -> sympy.Expr:
        """Integrate up to the diameter `last`. A bore's two arctangents nearly cancel unless `joined`."""
        first, bore = self.section.height, self.bore
        linear = self.by_diameter(torque)
        parts = linear.xreplace({DIAMETER: sympy.S.Zero}), linear.diff(DIAMETER)
        # The integrals of 1/(D**4 - bore**4) and D/(D**4 - bore**4), from the first diameter to the last.
        if bore == 0:
            integrals = (first**-3 - last**-3) / 3, (first**-2 - last**-2) / 2
        else:
            logs = [
                sympy.log(
                    (last**n - bore**n) * (first**n + bore**n) / (last**n + bore**n) / (first**n - bore**n)
                )
                for n in (1, 2)
            ]
            p, q = last / bore, first / bore
            angles = -sympy.atan((p - q) / (1 + p * q)) if joined else sympy.atan(q) - sympy.atan(p)
            integrals = (logs[0] + 2 * angles) / bore**3 / 4, logs[1] / bore**2 / 4
        return 32 / sympy.pi / self.G / self.taper * (parts[0] * integrals[0] + parts[1] * integrals[1])


class ShaftLayout(Chain[ShaftSegment]):
    @property
    def kinds_of_stiffness(self) -> int:
        """How many of the segments' stiffnesses are not plain multiples of each other."""
        return len({(s.G * s.section.torsion_constant).as_coeff_Mul()[1] for s in self.segments})
