"""A bar in torsion, described once from left to right."""

from collections.abc import Callable, Sequence
from functools import cached_property, partial
from typing import Any

import sympy
from sympy import Symbol

from varisheet.generator.base.messages import InputError, Message
from varisheet.generator.mechanics.key_writer import Asked, Convention, KeyWriter, Name, Units, chosen
from varisheet.generator.mechanics.sections.shapes import Section
from varisheet.generator.mechanics.shafts.peaks import Peak, Stress, TwistRate
from varisheet.generator.mechanics.shafts.routes import ShaftRoutes
from varisheet.generator.mechanics.shafts.segments import ShaftLayout, ShaftSegment
from varisheet.generator.mechanics.shafts.side_view import draw_shaft
from varisheet.generator.mechanics.shafts.torques import Torques
from varisheet.generator.mechanics.shafts.twist import Twist
from varisheet.generator.mechanics.synonyms import IN_TORSION
from varisheet.generator.model.exercise import Exercise
from varisheet.generator.model.text import Words

_LETTERS = {"x": "x", "M_k": "M_k", "D_x": "D_‹x›", "theta": r"\vartheta", "u": "u", "c": "c"}


class Shaft:
    """A bar in torsion, added to the exercise `ex`. `G` is its shear modulus.

    Describe it from the left with `clamp`, `segment` and `torque`; then call for results. The first result
    puts the figure on the sheet, and the free body, the internal torque and the reactions into the key.
    Each result adds its steps and returns the last, under `name` and in `unit`. `ask` makes it a question.

    x runs from the left end. A load or an angle is positive if its vector points along +x by the
    right-hand rule, and an internal torque if its vector points out of the cut.

    >>> from varisheet import Exercise, mechanics
    >>> ex = Exercise("bar", title="Bar")
    >>> a, d, M = ex.given("a", 400, "mm"), ex.given("d", 20, "mm"), ex.given("M", 100, "N*m")
    >>> shaft = mechanics.Shaft(ex, ex.given("G", 80, "GPa"))
    >>> shaft.clamp("A"); shaft.segment(a, mechanics.Circle(d)); shaft.torque(M)
    >>> shaft.segment(a, mechanics.Circle(2 * d)); shaft.torque(M)
    >>> shaft.reactions(unit="kN*m", ask=["The torque at the clamp"])
    (M_A,)
    >>> shaft.stress("tau", ask="The greatest stress"), shaft.place_of_greatest_stress("x_tau")
    (tau, x_tau)
    >>> shaft.ask_governing_segment("Where is it greatest?")
    >>> shaft.twist_rate("theta"), shaft.twist("phi", "rad"), shaft.diagrams()
    (theta, phi, None)
    >>> shaft.place_of_greatest_twist("x_phi"), shaft.greatest_twist("phi_max"), shaft.conclusion()
    (x_phi, phi_max, None)
    """

    def __init__(self, ex: Exercise, G: Any) -> None:
        self._key = KeyWriter(ex, Convention("shaft", _LETTERS, IN_TORSION))
        self._G = self._key.formula(G, Message("shafts.shear_modulus"), "Pa")
        self._layout = ShaftLayout()
        self._solved: Torques | None = None

    def clamp(self, name: Name = None) -> None:
        """Fix the end that the description has reached. Clamps are called A and B unless named."""
        layout = self._open_layout()
        name = name or ("B" if layout.clamps else "A")
        if layout.last in layout.clamps:
            raise InputError("shafts.two_clamps")
        is_plain = isinstance(name, str) and name.isascii() and name.isalnum()
        if not is_plain or name in layout.clamps.values():
            raise InputError("shafts.bad_clamp_name", name=repr(name))
        layout.clamps[layout.last] = name
        self._key.lettering.points.add(name)

    def segment(
        self, length: Any, section: Section, *, to: Section | None = None, distributed: Any = 0, G: Any = None
    ) -> None:
        """Go on by `length`. `to` makes a cone, `distributed` is a torque per length, `G` another modulus."""
        layout, formula = self._open_layout(), self._key.formula
        segment = ShaftSegment(
            layout.last,
            layout.length,
            self._key.length(length, Message("mechanics.segment_length")),
            formula(distributed, Message("shafts.distributed_torque"), "N*m/m"),
            section,
            to or section,
            self._G if G is None else formula(G, Message("shafts.shear_modulus"), "Pa"),
        )
        for end in dict.fromkeys((segment.section, segment.to)):
            formula(end.area, Message("shafts.area"), "m^2")
            if segment.bore != 0 and self._key.sign(end.height - segment.bore) != 1:
                self._key.ex.require(segment.bore < end.height)
        if segment.is_cone and self._key.sign(segment.taper) is None:
            self._key.ex.require(sympy.Ne(segment.section.height, segment.to.height))
        layout.segments.append(segment)

    def torque(self, torque: Any) -> None:
        """Apply a torque at the place that the description has reached."""
        layout = self._open_layout()
        added = self._key.formula(torque, Message("shafts.torque"), "N*m")
        self._key.reletter(added, "M", "T", alone="T_0")
        layout.add_load(added)

    def reactions(
        self, *names: str, unit: Units = None, ask: Sequence[Asked] | Asked = None
    ) -> tuple[Symbol, ...]:
        """Find the clamps' torques from the left (N*m), each in the sense that is positive for the example.

        They are called M_A and M_B, after their clamps, unless `names` are given before any other result.
        `ask` has a question, or None, for each clamp.
        """
        count = len(self._layout.clamps)
        if names and (self._solved or len(names) != count):
            raise InputError("shafts.reaction_names")
        questions: Sequence[Any] = ask if isinstance(ask, list | tuple) else [ask]
        if ask is None:
            questions = [None] * count
        if len(questions) != count:
            raise InputError("shafts.reaction_questions")
        steps = self._solve(names, self._key.checked_unit(unit, "N*m")).reactions.values()
        asked = zip(steps, questions, strict=True)
        return tuple(self._key.hand_over(step, unit, question) for step, question in asked)

    def stress(
        self, name: str, unit: Units = None, *, segment: int | None = None, ask: Asked = None
    ) -> Symbol:
        """Find the greatest shear stress (MPa), a magnitude, in the shaft or a `segment` counted from 1."""
        return self._key.result(self._finder(self._stress, segment), "MPa", name, unit, ask)

    def twist_rate(
        self, name: str, unit: Units = None, *, segment: int | None = None, ask: Asked = None
    ) -> Symbol:
        """Find the greatest twist per length (deg/m), a magnitude, in the shaft or in a `segment`."""
        return self._key.result(self._finder(self._twist_rate, segment), "deg/m", name, unit, ask)

    def twist(
        self, name: str, unit: Units = None, *, segment: int | None = None, ask: Asked = None
    ) -> Symbol:
        """Find the signed angle (deg) of the right end against the left, of the shaft or of a `segment`."""
        if segment is None and len(self._layout.clamps) == 2:
            raise InputError("shafts.no_twist")
        return self._key.signed(
            self._key.result(self._finder(self._twist, segment), "deg", name, unit, ask), "twist"
        )

    def greatest_twist(self, name: str, unit: Units = None, *, ask: Asked = None) -> Symbol:
        """Find the greatest angle (deg) of any section, a magnitude, against the clamp or the left end."""
        return self._key.result(self._twist.greatest, "deg", name, unit, ask)

    def place_of_greatest_stress(self, name: str, unit: Units = None, *, ask: Asked = None) -> Symbol:
        """Find how far from the left end (mm) the stress is greatest; of several places, the first."""
        return self._key.result(self._stress.place, "mm", name, unit, ask)

    def place_of_greatest_twist(self, name: str, unit: Units = None, *, ask: Asked = None) -> Symbol:
        """Find how far from the left end (mm) the angle is greatest. A later `greatest_twist` uses it."""
        return self._key.result(self._twist.place_of_greatest, "mm", name, unit, ask)

    def ask_governing_segment(self, text: Words, name: str = "segment", *, optional: bool = False) -> None:
        """Ask in which segment the stress is greatest. The figure then shows the segments' numerals."""
        stresses = self._stress.governing()
        options: dict[Words, Symbol] = {
            self._key.phrase("option", segment=segment.numeral): step for segment, step in stresses.items()
        }
        self._key.ex.ask_choice(name, text, options, pick="greatest", optional=optional)
        self._layout.is_numbered = True

    def diagrams(self, *, formulas: bool = False) -> None:
        """Plot torque, stress, twist rate and angle in the key. `formulas` adds the angle piece by piece."""
        self._twist.explain_diagrams(formulas)

    def conclusion(self) -> None:
        """End the key in words: where each student's stress is greatest, and any twist that was found."""
        self._stress.conclude(self._twist.conclusion())

    def _open_layout(self) -> ShaftLayout:
        if self._solved:
            raise InputError("shafts.solved")
        return self._layout

    def _solve(self, names: tuple[str, ...] = (), unit: str = "N*m") -> Torques:
        if self._solved is None:
            usual = [f"M_{clamp}" for clamp in self._layout.clamps.values()]
            self._solved = Torques(self._layout, self._key, list(map(chosen, names)) or usual, unit)
            self._key.ex.figure(partial(draw_shaft, self._layout, self._key))
            self._key.other_routes(
                lambda: iter(ShaftRoutes(self._solve(), self._stress, self._twist_rate, self._twist))
            )
        return self._solved

    def _finder(self, quantity: Peak | Twist, number: int | None) -> Callable[[str, str], Symbol]:
        """Pick what finds a quantity: in the segment of that number, or else in the whole shaft."""
        if number is None:
            return quantity.in_shaft
        if number not in range(1, self._layout.last + 1):
            raise InputError("shafts.no_segment", number=repr(number), last=self._layout.last)
        return partial(quantity.in_segment, self._layout.segments[number - 1])

    @cached_property
    def _stress(self) -> Stress:
        return Stress(self._solve())

    @cached_property
    def _twist_rate(self) -> TwistRate:
        return TwistRate(self._solve())

    @cached_property
    def _twist(self) -> Twist:
        return Twist(self._solve(), self._twist_rate)
