"""A shaft's reactions and internal torque, from equilibrium and, for two clamps, compatibility."""

from collections.abc import Sequence
from functools import partial

import sympy

from varisheet.generator.base.errors import InputError
from varisheet.generator.mechanics.derivation import Derivation
from varisheet.generator.mechanics.shafts.figure import draw_free_body
from varisheet.generator.mechanics.shafts.layout import Layout, Segment, X
from varisheet.generator.mechanics.shafts.properties import Properties


class Statics:
    """Making one writes the first parts of the key."""

    def __init__(self, layout: Layout, derivation: Derivation, names: Sequence[str], unit: str) -> None:
        self.layout, self.derivation = layout, derivation
        self.properties = Properties(layout, derivation)
        self._load = sympy.expand(sum(layout.loads()))
        self._check()
        # The torque of each clamp on the shaft, along +x, as a formula and then as a signed step.
        left = self._left_reaction()
        formulas = dict(zip((0, layout.last), (left, -left - self._load), strict=True))
        self.reactions: dict[int, sympy.Symbol] = {}
        self._signed: dict[int, sympy.Expr] = {}
        for joint, name in zip(layout.clamps, names, strict=True):
            sense = -1 if derivation.size(formulas[joint]) < 0 else 1
            is_positive = derivation.sign(formulas[joint]) == sense
            self.reactions[joint] = derivation.ex.unknown(name, unit, positive=is_positive)
            self._signed[joint] = sense * self.reactions[joint]
        self.torques = layout.internal_torques(self._signed.get(0, sympy.S.Zero))
        self._explain_equilibrium()
        if len(layout.clamps) == 1:
            self._define(next(iter(layout.clamps)), -self._load, "one_clamp")
        self._explain_cuts()
        if len(layout.clamps) == 2:
            self._solve_compatibility(left)
            self._define(layout.last, -self._load - self._signed[0], "other_reaction")

    def torque(self, segment: Segment, x: sympy.Expr) -> sympy.Expr:
        """The internal torque at a place, by the nearer reaction where that is all of it."""
        last = self.layout.last
        reaches_right_end = segment.index == last - 1 and (x == segment.end or segment.distributed == 0)
        if reaches_right_end and last in self._signed and (segment.index or segment.distributed != 0):
            return self._signed[last]
        return sympy.expand(self.torques[segment.index].xreplace({X: x}))

    def integral(self, segment: Segment, end: sympy.Expr) -> str:
        """LaTeX for the twist of a segment up to `end`, before it is integrated."""
        rate = self.torques[segment.index] / (segment.G * self.properties.constant_along(segment))
        return self.derivation.latex(sympy.Integral(rate, (X, segment.start, end)))

    def twist(self, segment: Segment, end: sympy.Expr, torque: sympy.Expr | None = None) -> sympy.Expr:
        torque = self.torques[segment.index] if torque is None else torque
        return segment.twist(
            torque, end, None if segment.is_cone else self.properties.constant(segment.section)
        )

    def range_of(self, segment: Segment) -> str:
        return rf"{self.derivation.latex(segment.start)} \le x \le {self.derivation.latex(segment.end)}"

    def _check(self) -> None:
        layout = self.layout
        if not layout.segments:
            raise InputError("The shaft has no length. Add shaft.segment(length, section).")
        if all(load == 0 for load in layout.loads()):
            raise InputError(
                "Nothing twists the shaft. Add shaft.torque(M), or a segment with distributed=m."
            )
        for joint, name in layout.clamps.items():
            if joint not in (0, layout.last):
                raise InputError(
                    f"The clamp {name} is inside the shaft, so its two sides do not affect each other. "
                    "Put clamps at the ends only."
                )
            if joint in layout.torques:
                raise InputError(
                    f"A torque acts at the clamp {name}, where it twists nothing. Move or remove it."
                )
        if not layout.clamps and self.derivation.sign(self._load) != 0:
            raise InputError(
                f"Nothing holds the shaft, and its torques add up to {self._load}, so it would spin. "
                "Add shaft.clamp(), or a torque that balances them."
            )

    def _left_reaction(self) -> sympy.Expr:
        layout = self.layout
        if len(layout.clamps) < 2:
            return -self._load if 0 in layout.clamps else sympy.S.Zero
        by_loads = map(_whole_twist, layout.segments, layout.internal_torques(sympy.S.Zero))
        by_unit_torque = (_whole_twist(segment, sympy.S.One) for segment in layout.segments)
        return self.derivation.closed(sum(by_loads) / sum(by_unit_torque))

    def _define(self, joint: int, torque: sympy.Expr, why: str) -> None:
        reaction = self.reactions[joint]
        formula = sympy.expand(torque * self._signed[joint] / reaction)
        self.derivation.define(reaction, formula, self.derivation.phrase(why))

    def _explain_equilibrium(self) -> None:
        layout, derivation = self.layout, self.derivation
        derivation.part("equilibrium")
        derivation.explain("convention")
        ends = [self._signed.get(joint, sympy.S.Zero) for joint in (0, layout.last)]
        balance = rf"\sum M_x = 0: \qquad {derivation.sum_of([ends[0], *layout.loads(), ends[1]])} = 0"
        free_body = partial(draw_free_body, layout, derivation, self._signed)
        shown = [free_body, balance] if layout.clamps or layout.last > 1 else [balance]
        derivation.explain("free_body" if layout.clamps else "balanced", *shown)
        if len(layout.clamps) == 2:
            derivation.explain("indeterminate")

    def _explain_cuts(self) -> None:
        derivation, segments = self.derivation, self.layout.segments
        derivation.part("torque")
        lines = [
            derivation.equation(
                rf"M_{{k,\mathrm{{{segment.numeral}}}}}" if len(segments) > 1 else "M_k(x)",
                torque,
                close=len(self.layout.clamps) == 1,
                x=derivation.size(segment.middle),
            )
            + rf", \qquad {self.range_of(segment)}"
            for segment, torque in zip(segments, self.torques, strict=True)
        ]
        derivation.explain("cuts" if len(segments) > 1 else "one_cut", *lines)

    def _solve_compatibility(self, left: sympy.Expr) -> None:
        layout, derivation, segments = self.layout, self.derivation, self.layout.segments
        derivation.part("compatibility")
        self.properties.constants([segment.section for segment in segments if not segment.is_cone])
        integrals = [self.integral(segment, segment.end) for segment in segments]
        twists = [self.twist(segment, segment.end) for segment in segments]
        names = {"left": layout.clamps[0], "right": layout.clamps[layout.last]}
        derivation.explain("compatibility", " + ".join(integrals) + " = 0", **names)
        if derivation.is_short(left):
            derivation.explain("integrated", derivation.sum_of(twists) + " = 0")
            # With J and G written out, what the terms share cancels.
            reaction = self.reactions[0]
            closed = sympy.factor(left * self._signed[0] / reaction)
            derivation.define(
                reaction, closed, derivation.phrase("solved", reaction=derivation.label(reaction))
            )
            return
        unit_twists = [self.twist(segment, segment.end, sympy.S.One) for segment in segments]
        pairs = zip(segments, layout.internal_torques(sympy.S.Zero), strict=True)
        load_twists = [self.twist(segment, segment.end, torque) for segment, torque in pairs]
        flexibility, twist = (
            derivation.step(derivation.free_name(name), sympy.Add(*terms), unit, derivation.phrase(why))
            for name, terms, unit, why in (
                ("c_k", unit_twists, "rad/(N*m)", "flexibility"),
                ("phi_0", load_twists, "rad", "twist_by_loads"),
            )
        )
        self._define(0, twist / flexibility, "superposed")


def _whole_twist(segment: Segment, torque: sympy.Expr) -> sympy.Expr:
    return segment.twist(torque, segment.end)
