"""A bar in tension and compression, described once from left to right."""

from functools import cached_property, partial
from typing import Any

import sympy
from sympy import Symbol

from varisheet.generator.base.messages import InputError, Message, suggest
from varisheet.generator.mechanics.bars.forces import Forces
from varisheet.generator.mechanics.bars.layout import BarLayout, BarSegment
from varisheet.generator.mechanics.bars.side_view import draw_bar
from varisheet.generator.mechanics.key_writer import Asked, Convention, KeyWriter, Name, Units
from varisheet.generator.mechanics.sections.shapes import Section
from varisheet.generator.mechanics.sections.steps import Areas
from varisheet.generator.mechanics.synonyms import IN_TENSION
from varisheet.generator.model.exercise import Exercise
from varisheet.generator.model.text import Words


class Bar:
    """A straight bar under axial forces and changes of temperature, added to the exercise `ex`.

    It has the modulus `E`, expands by `alpha` per degree and is warmed by `warming`, unless a segment has
    its own. Describe it from the left; then call for results. Each adds its steps to the key and returns the
    last, under `name` and in `unit`. `ask` makes it a question. Segments are counted from 1.

    Forces and displacements are positive to the right, and normal forces and stresses in tension.

    >>> from varisheet import Exercise, mechanics
    >>> ex = Exercise("post", title="Post")
    >>> a, d, F = ex.given("a", 400, "mm"), ex.given("d", 20, "mm"), ex.given("F", 30, "kN")
    >>> alpha, dT = ex.given("alpha", 12e-6, "1/K"), ex.given("dT", 40, "delta_degC")
    >>> bar = mechanics.Bar(ex, ex.given("E", 210, "GPa"), alpha=alpha, warming=dT)
    >>> bar.clamp("A"); bar.segment(a, mechanics.Circle(d)); bar.force(F, at="C")
    >>> bar.segment(a, d**2); bar.point("D"); bar.segment(a, d**2, warming=0); bar.clamp("B", gap=a / 1000)
    >>> bar.free_movement(), bar.ask_whether_gap_closes("Does the gap close?"), bar.reaction("B", unit="N")
    (delta_0, None, F_B)
    >>> bar.normal_force(1, ask="The force in segment I"), bar.stress(2), bar.greatest_stress()
    (N_I, sigma_II, sigma_max)
    >>> bar.elongation(1), bar.displacement("D"), bar.diagrams(), bar.conclusion()
    (dl_I, u_D, None, None)
    """

    def __init__(self, ex: Exercise, E: Any, *, alpha: Any = None, warming: Any = 0) -> None:
        self._key = KeyWriter(ex, Convention("bar", {}, IN_TENSION))
        self._usual = {"E": E, "alpha": alpha, "warming": warming}
        self._layout, self._areas, self._is_solved = BarLayout(), Areas(self._key), False

    def clamp(self, name: str, *, gap: Any = 0) -> None:
        """Fix this end. With a `gap`, the right end instead meets a wall once it has moved that far."""
        layout = self._named(name)
        layout.clamps[layout.last] = name
        if gap != 0:
            if not layout.last:
                raise InputError("bars.bad_gap")
            layout.gap = self._key.positive(gap, Message("bars.gap"), "m")

    def segment(
        self, length: Any, section: Any, *, E: Any = None, alpha: Any = None, warming: Any = None
    ) -> None:
        """Go on by `length`. `section` is a section or an area, and the rest holds for this segment only."""
        layout, key = self._named(None), self._key
        own = {"E": E, "alpha": alpha, "warming": warming}
        E, alpha, warming = (self._usual[name] if value is None else value for name, value in own.items())
        if warming != 0 and alpha is None:
            raise InputError("bars.no_alpha")
        segment = BarSegment(
            layout.last,
            layout.length,
            key.length(length, Message("mechanics.segment_length")),
            sympy.S.Zero,
            self._areas.checked(section),
            section if isinstance(section, Section) else None,
            key.positive(E, Message("beams.modulus"), "Pa"),
            key.formula(0 if alpha is None else alpha, Message("bars.alpha"), "1/K"),
            key.formula(warming, Message("bars.warming"), "K"),
        )
        layout.segments.append(segment)

    def force(self, force: Any, at: Name = None) -> None:
        """Apply a force here, positive to the right. `at` names the place."""
        self._named(at).add_load(self._key.formula(force, Message("beams.force"), "N"))

    def point(self, name: str) -> None:
        """Name the place that the description has reached."""
        self._named(name)

    def reaction(self, at: str, name: Name = None, *, unit: Units = None, ask: Asked = None) -> Symbol:
        """Find the force (kN) that a clamp or a wall exerts on the bar."""
        joint, clamps = self._joint(at), self._layout.clamps
        if joint not in clamps:
            raise InputError("beams.no_support", point=at, supports=list(clamps.values()))
        return self._key.converted(lambda _: self._forces.reactions[joint], "kN", name, unit, ask)

    def normal_force(
        self, segment: int, name: Name = None, *, unit: Units = None, ask: Asked = None
    ) -> Symbol:
        """Find the normal force (kN) in a segment."""
        return self._key.converted(
            partial(self._forces.normal_force, self._segment(segment)), "kN", name, unit, ask
        )

    def stress(self, segment: int, name: Name = None, *, unit: Units = None, ask: Asked = None) -> Symbol:
        """Find the normal stress (MPa) in a segment."""
        return self._key.converted(
            partial(self._forces.stress, self._segment(segment)), "MPa", name, unit, ask
        )

    def greatest_stress(self, name: Name = None, *, unit: Units = None, ask: Asked = None) -> Symbol:
        """Find the stress (MPa) of the greatest magnitude, with its sign."""
        return self._key.converted(self._forces.greatest_stress, "MPa", name, unit, ask)

    def elongation(self, segment: int, name: Name = None, *, unit: Units = None, ask: Asked = None) -> Symbol:
        """Find how much a segment lengthens (mm), by its force and its warming together."""
        return self._key.converted(
            partial(self._forces.elongation, self._segment(segment)), "mm", name, unit, ask
        )

    def displacement(self, at: str, name: Name = None, *, unit: Units = None, ask: Asked = None) -> Symbol:
        """Find how far a point moves (mm). With no clamp, that is against the left end."""
        joint, layout = self._joint(at), self._layout
        if (joint in layout.clamps and not (joint and layout.gap != 0)) or not (joint or layout.clamps):
            raise InputError("beams.held_point", support="clamp", point=at)
        return self._key.converted(partial(self._forces.displacement, joint), "mm", name, unit, ask)

    def free_movement(self, name: Name = None, *, unit: Units = None, ask: Asked = None) -> Symbol:
        """Find how far (mm) the right end of a bar between two walls would move without its wall."""
        if len(self._layout.clamps) < 2:
            raise InputError("bars.one_wall")
        return self._key.converted(lambda _: self._forces.free_movement, "mm", name, unit, ask)

    def ask_whether_gap_closes(self, text: Words, name: str = "closes", *, optional: bool = False) -> None:
        """Ask, as a choice between yes and no, whether the bar reaches the wall."""
        key, gap = self._key, self._layout.gap
        if gap == 0:
            raise InputError("bars.bad_gap")
        free = self._forces.free_movement
        options: dict[Words, Any] = {
            key.phrase("option.yes"): free > gap,
            key.phrase("option.no"): free <= gap,
        }
        key.ex.ask_choice(name, text, options, optional=optional)

    def diagrams(self) -> None:
        """Plot the normal force, the stress and the displacement in the key."""
        diagram = self._forces.diagram
        self._key.heading("diagrams")
        self._key.explain("", diagram)

    def conclusion(self) -> None:
        """End the key by saying where each student's stress is greatest."""
        self._forces.conclude()

    @cached_property
    def _forces(self) -> Forces:
        self._is_solved = True
        self._layout.is_numbered = self._layout.last > 1
        forces = Forces(self._layout, self._key, self._areas)
        self._key.ex.figure(partial(draw_bar, self._layout, self._key))
        self._key.other_routes(forces.routes)
        return forces

    def _named(self, name: Name) -> BarLayout:
        """Give the place that the description has reached this name, if there is one."""
        layout = self._layout
        if self._is_solved:
            raise InputError("mechanics.solved")
        if name is not None and layout.names.setdefault(layout.last, self._key.point(name)) != name:
            raise InputError("beams.same_place", name=name, other=layout.names[layout.last])
        if list(layout.names.values()).count(name or "") > 1:
            raise InputError("beams.point_named_twice", name=name)
        return layout

    def _joint(self, name: str) -> int:
        joints = {point: joint for joint, point in self._layout.names.items()}
        if name not in joints:
            raise InputError("bars.no_point", name=repr(name), hint=suggest(str(name), joints))
        return joints[name]

    def _segment(self, number: int) -> BarSegment:
        if not isinstance(number, int) or number not in range(1, self._layout.last + 1):
            raise InputError("shafts.no_segment", number=repr(number), last=self._layout.last)
        return self._layout.segments[number - 1]
