"""A bar in torsion, described once from left to right."""

from functools import cached_property, partial
from typing import Any

import sympy

from varisheet.generator.base.errors import InputError
from varisheet.generator.mechanics import sections
from varisheet.generator.mechanics.derivation import Derivation
from varisheet.generator.mechanics.sections import Section
from varisheet.generator.mechanics.shafts.figure import draw_shaft
from varisheet.generator.mechanics.shafts.layout import Layout, Segment, X
from varisheet.generator.mechanics.shafts.peaks import Peak, Stress, TwistRate
from varisheet.generator.mechanics.shafts.statics import Statics
from varisheet.generator.mechanics.shafts.twist import Twist
from varisheet.generator.model.exercise import Exercise
from varisheet.generator.model.text import Words


class Shaft:
    """Describe it from the left with `clamp`, `segment` and `torque`; then ask it for results.

    The first result puts the figure on the sheet, and the free body, the internal torque and the
    reactions into the key. Each result adds its own steps, and with `ask` a question.

    x runs from the left end. A load or an angle is positive if its vector points along +x by the
    right-hand rule, and an internal torque if its vector points out of the cut.
    """

    def __init__(self, ex: Exercise, G: Any) -> None:
        self._derivation = Derivation(ex, "shaft", X)
        self._G = self._derivation.formula(G, "The shear modulus G", "Pa")
        self._layout = Layout()
        self._solved: Statics | None = None

    def clamp(self, name: str | None = None) -> None:
        """Fix the end that the description has reached. Clamps are called A and B unless named."""
        layout = self._open_layout()
        name = name or ("B" if layout.clamps else "A")
        if layout.last in layout.clamps:
            raise InputError("There is a clamp here already. Put a segment between the two.")
        if (
            not (isinstance(name, str) and name.isascii() and name.isalnum())
            or name in layout.clamps.values()
        ):
            raise InputError(f'A clamp needs a letter of its own, such as "A", not {name!r}.')
        layout.clamps[layout.last] = name

    def segment(
        self, length: Any, section: Section, *, to: Section | None = None, distributed: Any = 0, G: Any = None
    ) -> None:
        """`to` makes a cone, `distributed` is a torque per length, and `G` gives another material."""
        layout, formula = self._open_layout(), self._derivation.formula
        segment = Segment(
            layout.last,
            layout.length,
            formula(sections.length(length, "A segment's length"), "A segment's length", "m"),
            section,
            to or section,
            formula(distributed, "A distributed torque", "N*m/m"),
            self._G if G is None else formula(G, "The shear modulus G", "Pa"),
        )
        for end in (segment.section, segment.to):
            formula(end.area, "A section's area", "m^2")
            if segment.bore != 0 and self._derivation.sign(end.height - segment.bore) != 1:
                self._derivation.ex.require(segment.bore < end.height)
        if segment.is_cone and self._derivation.sign(segment.taper) is None:
            self._derivation.ex.require(sympy.Ne(segment.section.height, segment.to.height))
        layout.segments.append(segment)

    def torque(self, torque: Any) -> None:
        """Apply a torque at the place that the description has reached."""
        layout = self._open_layout()
        total = layout.torques.pop(layout.last, 0) + self._derivation.formula(torque, "A torque", "N*m")
        if total != 0:
            layout.torques[layout.last] = total

    def reactions(self, *names: str, unit: str = "N*m") -> tuple[sympy.Symbol, ...]:
        """The clamps' torques from the left, each in the sense in which it is positive for the example.

        They are called M_A and M_B, after their clamps, unless `names` are given before any other result.
        """
        if names and (self._solved or len(names) != len(self._layout.clamps)):
            raise InputError("Give one name for each clamp, and do so before asking for any other result.")
        return tuple(self._solve(names, unit).reactions.values())

    def stress(
        self, name: str, unit: str = "MPa", *, segment: int | None = None, ask: Words | None = None
    ) -> sympy.Symbol:
        """The greatest shear stress, a magnitude, in the shaft or in a `segment` counted from 1."""
        return self._peak(self._stress, name, unit, segment, ask)

    def twist_rate(
        self, name: str, unit: str = "deg/m", *, segment: int | None = None, ask: Words | None = None
    ) -> sympy.Symbol:
        """The greatest twist per length, a magnitude, in the shaft or in a `segment`."""
        return self._peak(self._twist_rate, name, unit, segment, ask)

    def twist(
        self, name: str, unit: str = "deg", *, segment: int | None = None, ask: Words | None = None
    ) -> sympy.Symbol:
        """The angle of the right end against the left, of the shaft or of a `segment`, with its sign."""
        if segment is not None:
            found = self._twist.of_segment(self._segment(segment), name, unit)
        elif len(self._layout.clamps) == 2:
            raise InputError("Both ends are clamped, so their twist is 0. Use greatest_twist, or segment=1.")
        else:
            found = self._twist.of_shaft(name, unit)
        return self._derivation.named(name, found, unit, ask)

    def greatest_twist(self, name: str, unit: str = "deg", *, ask: Words | None = None) -> sympy.Symbol:
        """The greatest angle of any section, a magnitude, against the clamp or else the left end."""
        return self._derivation.named(name, self._twist.greatest(name, unit), unit, ask)

    def place_of_greatest_stress(
        self, name: str, unit: str = "mm", *, ask: Words | None = None
    ) -> sympy.Symbol:
        """Its distance from the left end; of several such places, the first."""
        return self._derivation.named(name, self._stress.place(name, unit), unit, ask)

    def place_of_greatest_twist(
        self, name: str, unit: str = "mm", *, ask: Words | None = None
    ) -> sympy.Symbol:
        """Its distance from the left end. Ask for it first, and `greatest_twist` builds on it."""
        return self._derivation.named(name, self._twist.place_of_greatest(name, unit), unit, ask)

    def diagrams(self, *, formulas: bool = False) -> None:
        """Plot torque, stress, twist rate and angle in the key. `formulas` adds the angle piece by piece."""
        self._twist.explain_diagrams(formulas)

    def _open_layout(self) -> Layout:
        if self._solved:
            raise InputError("The shaft is solved already. Describe all of it before asking for a result.")
        return self._layout

    def _solve(self, names: tuple[str, ...] = (), unit: str = "N*m") -> Statics:
        if self._solved is None:
            names = names or tuple(f"M_{clamp}" for clamp in self._layout.clamps.values())
            self._solved = Statics(self._layout, self._derivation, names, unit)
            self._derivation.ex.figure(partial(draw_shaft, self._layout, self._derivation))
        return self._solved

    def _segment(self, number: int) -> Segment:
        if number not in range(1, self._layout.last + 1):
            raise InputError(
                f"There is no segment {number!r}. They are counted from 1 to {self._layout.last}."
            )
        return self._layout.segments[number - 1]

    def _peak(self, peak: Peak, name: str, unit: str, segment: int | None, ask: Words | None) -> sympy.Symbol:
        found = (
            peak.in_shaft(name, unit)
            if segment is None
            else peak.in_segment(self._segment(segment), name, unit)
        )
        return self._derivation.named(name, found, unit, ask)

    @cached_property
    def _stress(self) -> Stress:
        return Stress(self._solve())

    @cached_property
    def _twist_rate(self) -> TwistRate:
        return TwistRate(self._solve())

    @cached_property
    def _twist(self) -> Twist:
        return Twist(self._solve(), self._twist_rate)
