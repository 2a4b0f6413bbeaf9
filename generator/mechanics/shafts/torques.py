"""A shaft's reactions and internal torque, from equilibrium and, for two clamps, compatibility."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

import sympy

from varisheet.generator.base.messages import InputError
from varisheet.generator.documents.ordered_sum import ordered_sum
from varisheet.generator.mechanics.estimates import is_short
from varisheet.generator.mechanics.key_writer import KeyWriter, X
from varisheet.generator.mechanics.sections.shapes import Circle, Section
from varisheet.generator.mechanics.sections.steps import POLAR_MOMENT, SectionProperty, SectionSteps
from varisheet.generator.mechanics.shafts.segments import DIAMETER, ShaftLayout, ShaftSegment
from varisheet.generator.mechanics.shafts.side_view import draw_cut_part, draw_free_body

_FAULTS = {
    "no_length": "shafts.no_length",
    "inner_clamp": "shafts.inner_clamp",
    "load_at_clamp": "shafts.torque_at_clamp",
}


class Torques:
    """A shaft's reactions and internal torques. Making them writes the first parts of the key."""

    def __init__(self, layout: ShaftLayout, key: KeyWriter, names: Sequence[str], unit: str) -> None:
        self.layout, self.key = layout, key
        ends = (end for segment in layout.segments for end in (segment.section, segment.to))
        self.sections = SectionSteps(key, ends, tubes=[s.section for s in layout.segments if s.is_tube])
        self._described_cones: set[ShaftSegment] = set()
        self._load = sympy.expand(sum(layout.loads()))
        self._check()
        self._by_loads = layout.internal(sympy.S.Zero)
        # The torque of each clamp on the shaft, along +x, as a formula and then as a signed step.
        left = self._left_reaction(layout.segments)
        # SymPy takes seconds to factor such a reaction, and finds no short form.
        is_long = self._is_long = len(layout.clamps) == 2 and layout.kinds_of_stiffness > 2
        if len(layout.clamps) == 2 and not is_long:
            left = key.closed(left)
        formulas = dict(zip((0, layout.last), (left, -left - self._load), strict=True))
        self.reactions: dict[int, sympy.Symbol] = {}
        self._signed: dict[int, sympy.Expr] = {}
        for joint, name in zip(layout.clamps, names, strict=True):
            sense = -1 if key.size(formulas[joint]) < 0 else 1
            is_positive = not is_long and key.sign(formulas[joint]) == sense
            self.reactions[joint] = key.declare(name, unit, positive=is_positive)
            key.reletter(self.reactions[joint], "M", "T", alone="T_R")
            key.signed(self.reactions[joint], "right" if sense > 0 else "left", clamp=layout.clamps[joint])
            self._signed[joint] = sense * self.reactions[joint]
        if is_long:
            key.never_write_out(*self.reactions.values())
        self.internal = layout.internal(self._signed.get(0, sympy.S.Zero))
        if not layout.clamps and len(set(self.internal)) == 1 and not self.internal[0].has(X):
            self._explain_even_torque()
            return
        self._explain_equilibrium()
        if len(layout.clamps) == 1:
            self._define(next(iter(layout.clamps)), -self._load, "one_clamp")
        self._explain_cuts()
        if len(layout.clamps) == 2:
            self._solve_compatibility(left if not is_long and is_short(left) else None)
            self._define(layout.last, -self._load - self._signed[0], "other_reaction")
            self._declare_mistakes(left)
            if may_turn := [step < 0 for step in self.reactions.values() if not step.is_positive]:
                key.say("negative_reaction", when=sympy.Or(*may_turn))

    @property
    def left_by_right(self) -> sympy.Expr:
        """The left clamp's step, from equilibrium with the right one's."""
        return (-self._load - self._signed[self.layout.last]) * self.reactions[0] / self._signed[0]

    def torque(self, segment: ShaftSegment, x: sympy.Expr) -> sympy.Expr:
        """Return the internal torque at a place, by the nearer reaction where that is all of it."""
        last = self.layout.last
        reaches_right_end = segment.index == last - 1 and (x == segment.end or segment.distributed == 0)
        if reaches_right_end and last in self._signed and (segment.index or segment.distributed != 0):
            return self._signed[last]
        return sympy.expand(self.internal[segment.index].xreplace({X: x}))

    def integral(self, segment: ShaftSegment, end: sympy.Expr) -> str:
        """Print the twist of a segment up to `end`, before it is integrated."""
        rate = self.internal[segment.index] / (segment.G * self._constant_along(segment))
        return self.key.latex(sympy.Integral(rate, (X, segment.start, end)))

    def twist(self, segment: ShaftSegment, end: sympy.Expr, torque: sympy.Expr | None = None) -> sympy.Expr:
        torque = self.internal[segment.index] if torque is None else torque
        polar_moment = None if segment.is_cone else self.sections.write(POLAR_MOMENT, segment.section)
        return segment.twist(torque, end, polar_moment)

    def range_of(self, segment: ShaftSegment) -> str:
        return rf"{self.key.latex(segment.start)} \le ‹x› \le {self.key.latex(segment.end)}"

    def write_together(self, wanted: SectionProperty, sections: list[Section]) -> None:
        """Write a property of these sections under one sentence, where that leaves no doubt."""
        # A cone has a new section at every x, so there the key must say which one is meant.
        is_plain = all(segment.is_round and not segment.is_cone for segment in self.layout.segments)
        if is_plain and len(set(sections)) > 1:
            self.sections.write_all(wanted, sections)

    def _constant_along(self, segment: ShaftSegment) -> sympy.Expr:
        """Return a prism's J as a step, and a cone's as a function of x that the key spells out."""
        if not segment.is_cone:
            return self.sections.write(POLAR_MOMENT, segment.section)
        key, function = self.key, sympy.Function(f"J_p_{segment.numeral}")(X)
        if segment not in self._described_cones:
            self._described_cones.add(segment)
            diameter = key.sum_of([segment.section.height, segment.taper * (X - segment.start)])
            constant = key.latex(segment.with_diameter(DIAMETER).torsion_constant)
            shown = rf"‹D_‹x›› = {diameter}, \qquad {key.latex(function)} = {constant}"
            key.say("cone", shown, segment=segment.numeral)
        return function

    def _check(self) -> None:
        layout = self.layout
        if layout.segments and all(load == 0 for load in layout.loads()):
            raise InputError("shafts.no_load")
        if fault := layout.fault():
            raise InputError(_FAULTS[fault[0]], clamp=fault[1])
        if not layout.clamps and self.key.sign(self._load) != 0:
            raise InputError("shafts.unbalanced", total=str(self._load))

    def _left_reaction(self, segments: list[ShaftSegment]) -> sympy.Expr:
        layout = self.layout
        if len(layout.clamps) < 2:
            return -self._load if 0 in layout.clamps else sympy.S.Zero
        by_loads, by_unit_torque = layout.compatibility(sympy.S.Zero, segments)
        return sum(by_loads) / sum(by_unit_torque)

    def _declare_mistakes(self, left: sympy.Expr) -> None:
        """Find the left reaction of the simpler shafts that students take this one for."""
        key, segments, reaction = self.key, self.layout.segments, self.reactions[0]
        first = segments[0].section
        uniform = [replace(s, section=first, to=first, G=segments[0].G) for s in segments]
        solid = [
            replace(s, section=Circle(s.section.height), to=Circle(s.section.height)) if s.is_tube else s
            for s in segments
        ]
        for name, taken in (("equal_stiffness", uniform), ("bore_ignored", solid)):
            if taken != segments:
                wrong = self._left_reaction(taken)
                if self._is_long or key.sign(wrong - left) != 0:  # symmetry can make the slip harmless
                    key.mistake(reaction, name, wrong * self._signed[0] / reaction)

    def _define(self, joint: int, torque: sympy.Expr, why: str, **values: str) -> None:
        reaction = self.reactions[joint]
        formula = sympy.expand(torque * self._signed[joint] / reaction)
        self.key.define(reaction, formula, self.key.phrase(why, **values), closed_form=not self._is_long)

    def _explain_even_torque(self) -> None:
        """A bar that is only twisted at its ends needs neither a free body nor a cut."""
        key, torque = self.key, self.internal[0]
        self.layout.is_numbered = self.layout.last > 1
        key.share("M_k", torque, key.closed(torque))
        is_named = "M_k" in key.lettering.shared and key.sign(torque) == 1
        key.introduce(
            key.phrase("even_torque", torque="$‹M_k›$" if is_named else f"$‹M_k› = {key.latex(torque)}$")
        )

    def _explain_equilibrium(self) -> None:
        layout, key = self.layout, self.key
        key.heading("equilibrium")
        key.say_once(key.phrase("convention"))
        ends = [self._signed.get(joint, sympy.S.Zero) for joint in (0, layout.last)]
        balance = rf"\sum ‹M_‹x›› = 0: \quad {key.sum_of([ends[0], *layout.loads(), ends[1]])} = 0"
        free_body = partial(draw_free_body, layout, key, self._signed)
        key.say("free_body" if layout.clamps else "balanced", free_body, balance)
        if len(layout.clamps) == 2:
            key.say("indeterminate")

    def _explain_cuts(self) -> None:
        key, segments = self.key, self.layout.segments
        key.heading("torque")
        if len(set(self.internal)) == 1:
            key.share("M_k", self.internal[0], key.closed(self.internal[0]))
        lines = []
        for segment, torque in zip(segments, self.internal, strict=True):
            name = rf"‹M_{{k,\mathrm{{{segment.numeral}}}}}›" if len(segments) > 1 else "‹M_k›(‹x›)"
            forms = [torque]
            if len(self.layout.clamps) == 1:
                closed = key.closed(torque)
                if is_short(closed) and closed.free_symbols != torque.free_symbols:
                    forms.append(closed)
            sides = " = ".join(key.latex(form, x=key.size(segment.middle)) for form in forms)
            lines.append(rf"{name} = {sides}, \quad {self.range_of(segment)}")
        cut_part = partial(draw_cut_part, self.layout, key, self._signed.get(0))
        key.say("cuts" if len(segments) > 1 else "one_cut", cut_part, *lines)

    def _solve_compatibility(self, left: sympy.Expr | None) -> None:
        """Find the left reaction: by its closed form `left`, if that is short, or else by superposition."""
        layout, key, segments = self.layout, self.key, self.layout.segments
        key.heading("compatibility")
        self.write_together(POLAR_MOMENT, [segment.section for segment in segments])
        integrals = [self.integral(segment, segment.end) for segment in segments]
        names = {"left": layout.clamps[0], "right": layout.clamps[layout.last]}
        key.say("compatibility", " + ".join(integrals) + " = 0", **names)
        if left is not None:
            twists = [self.twist(segment, segment.end) for segment in segments]
            key.say("integrated", key.sum_of(twists) + " = 0")
            # With J and G written out, what the terms share cancels.
            reaction = self.reactions[0]
            closed = sympy.factor(left * self._signed[0] / reaction)
            key.define(reaction, closed, key.phrase("solved", reaction=key.inline(reaction)))
            return
        unit_twists = [self.twist(segment, segment.end, sympy.S.One) for segment in segments]
        pairs = zip(segments, self._by_loads, strict=True)
        load_twists = [self.twist(segment, segment.end, torque) for segment, torque in pairs]
        step = partial(key.step, closed_form=not self._is_long)
        flexibility = step("c_k", ordered_sum(*unit_twists), "rad/(N*m)", key.phrase("flexibility"))
        twist = step("phi_0", ordered_sum(*load_twists), "rad", key.phrase("twist_by_loads"))
        condition = key.sum_of([twist, -self._signed[0] * flexibility])
        self._define(0, twist / flexibility, "superposed", condition=f"${condition} = 0$")
