"""A shaft's angles of twist as steps of the key, and its diagrams."""

from functools import cached_property, partial

import sympy

from varisheet.generator.documents.figures.diagram import Curve, Diagram
from varisheet.generator.documents.formula_rows import broken_into_rows
from varisheet.generator.mechanics.shafts.extremes import (
    Candidate,
    contenders,
    greatest,
    place_of_greatest,
    root_within,
)
from varisheet.generator.mechanics.shafts.layout import DIAMETER, Segment, X
from varisheet.generator.mechanics.shafts.peaks import TwistRate
from varisheet.generator.mechanics.shafts.statics import Statics
from varisheet.generator.model.text import Words

_BORED_CONE = (
    r"\int \frac{\mathrm{d}u}{u^{4} - c^{4}} = \frac{1}{4\,c^{3}}"
    r"\left(\ln\frac{u - c}{u + c} - 2\arctan\frac{u}{c}\right)"
)
_JOINED = r"\arctan p - \arctan q = \arctan\frac{p - q}{1 + p\,q}"


class Twist:
    """The angle of a section is measured from the left end, or from the right if only that is clamped."""

    def __init__(self, statics: Statics, rates: TwistRate) -> None:
        self._rates = rates.steps
        self._statics, self._derivation, self._segments = statics, statics.derivation, statics.layout.segments
        self._from_right = list(statics.layout.clamps) == [statics.layout.last]
        self._steps: dict[Segment, sympy.Symbol] = {}
        self._place: sympy.Symbol | None = None

    def of_segment(self, segment: Segment, name: str, unit: str) -> sympy.Symbol:
        derivation = self._derivation
        is_level = segment in self._rates and not segment.is_cone and segment.distributed == 0
        if (
            segment not in self._steps
            and is_level
            and (sign := derivation.sign(self._statics.torques[segment.index]))
        ):
            derivation.part("twist")
            why = derivation.phrase("twist.by_rate", segment=segment.numeral)
            self._steps[segment] = derivation.step(
                name, sign * self._rates[segment] * segment.length, unit, why
            )
        if segment not in self._steps:
            derivation.part("twist")
            origin = self._statics.integral(segment, segment.end)
            which = "twist.segment" if len(self._segments) > 1 else "twist.whole"
            why = derivation.phrase(which, segment=segment.numeral)
            if segment.is_cone:
                integrals = origin, self._integral_over_diameter(segment)
                origin = " = ".join(integrals)
                stretch = derivation.label(1 / segment.taper).strip("$")
                why = derivation.phrase("twist.cone", stretch=rf"$\mathrm{{d}}x/\mathrm{{d}}D_x = {stretch}$")
                if segment.bore != 0:
                    self._explain_bored_cone(segment, integrals, why)
                    origin, why = "", derivation.phrase("twist.bored_cone_step")
            self._steps[segment] = self._step(
                name, self._statics.twist(segment, segment.end), unit, why, origin
            )
        return self._steps[segment]

    def of_shaft(self, name: str, unit: str) -> sympy.Symbol:
        if len(self._segments) == 1:
            return self.of_segment(self._segments[0], name, unit)
        self._derivation.part("twist")
        self._statics.properties.constants([s.section for s in self._segments if not s.is_cone])
        total = sympy.Add(*(self._step_of(segment, unit) for segment in self._segments))
        why, is_algebraic = (
            self._derivation.phrase("twist.total"),
            not self._derivation.closed(total).has(sympy.log),
        )
        return self._derivation.step(name, total, unit, why, closed_form=is_algebraic)

    def place_of_greatest(self, name: str, unit: str) -> sympy.Symbol:
        self._derivation.part("twist")
        self._place = self._derivation.step(name, place_of_greatest(self._peaks), unit, self._why_there())
        return self._place

    def greatest(self, name: str, unit: str) -> sympy.Symbol:
        derivation, statics = self._derivation, self._statics
        derivation.part("twist")
        first = self._peaks[0]
        if len(self._peaks) == 1 and first.segment.index == 0 and not self._from_right:
            place = self._place or first.place
            why = derivation.phrase("twist.up_to_place") if self._place else self._why_there()
            origin, angle = statics.integral(first.segment, place), statics.twist(first.segment, place)
            sign = derivation.sign(statics.twist(first.segment, first.place))
            if sign == 1:
                return self._step(name, angle, unit, why, origin)
            return self._step(name, sympy.Abs(angle, evaluate=False), unit, why, rf"\left|{origin}\right|")
        angles = [derivation.magnitude(self._angle_by_steps(peak, unit)) for peak in self._peaks]
        return derivation.step(name, greatest(angles), unit, self._why_there())

    def explain_diagrams(self, formulas: bool) -> None:
        derivation = self._derivation
        derivation.part("diagrams")
        if formulas:
            pieces = (partial(self._angle_piece, segment) for segment in self._segments)
            derivation.explain("angle_from_right" if self._from_right else "angle_from_left", *pieces)
        derivation.explain("diagrams", self._diagram)

    def _step(self, name: str, formula: sympy.Expr, unit: str, why: Words, origin: str) -> sympy.Symbol:
        derivation = self._derivation
        step = derivation.step(name, formula, unit, why, origin)
        if all(segment.is_round for segment in self._segments):
            derivation.ex.mistake(step, "axial_moment", 2 * step, hint=derivation.phrase("hint.axial_moment"))
        return step

    def _step_of(self, segment: Segment, unit: str) -> sympy.Symbol:
        return self.of_segment(segment, self._derivation.free_name(f"phi_{segment.numeral}"), unit)

    def _integral_over_diameter(self, segment: Segment) -> str:
        derivation = self._derivation
        torque = segment.by_diameter(self._statics.torques[segment.index])
        rate = torque / (segment.G * segment.with_diameter(DIAMETER).torsion_constant * segment.taper)
        factor, integrand = sympy.factor_terms(rate).as_independent(DIAMETER, as_Add=False)
        integral = sympy.Integral(integrand, (DIAMETER, segment.section.height, segment.to.height))
        return f"{derivation.latex(factor)} {derivation.latex(integral)}"

    def _explain_bored_cone(self, segment: Segment, integrals: tuple[str, str], why: Words) -> None:
        derivation = self._derivation
        derivation.explain("twist.bored_cone", _BORED_CONE, bore=derivation.label(segment.bore))
        apart = segment.twist_of_cone(self._statics.torques[segment.index], segment.to.height, joined=False)
        sides = [("=", [side]) for side in (integrals[1], derivation.latex(apart))]
        derivation.ex.explain(why, broken_into_rows(integrals[0], sides))
        derivation.explain("twist.arctangents", _JOINED)

    def _angle(self, segment: Segment, x: sympy.Expr) -> sympy.Expr:
        torques = self._statics.torques
        whole = [other.twist(torques[other.index], other.end) for other in self._segments]
        before = -sum(whole[segment.index :]) if self._from_right else sum(whole[: segment.index])
        return before + segment.twist(torques[segment.index], x)

    def _angle_by_steps(self, peak: Candidate, unit: str) -> sympy.Expr:
        segment, x = peak.segment, peak.place
        joint = segment.index + (x == segment.end)
        between = self._segments[joint:] if self._from_right else self._segments[:joint]
        angle = sympy.Add(*(self._step_of(other, unit) for other in between)) * (
            -1 if self._from_right else 1
        )
        if x in (segment.start, segment.end):
            return angle
        derivation = self._derivation
        name = derivation.free_name(f"x_{segment.numeral}")
        place = derivation.step(name, x, "mm", derivation.phrase("twist.turning", segment=segment.numeral))
        name = derivation.free_name(f"phi_x_{segment.numeral}")
        origin, why = self._statics.integral(segment, place), derivation.phrase("twist.up_to_turning")
        return angle + self._step(name, self._statics.twist(segment, place), unit, why, origin)

    @cached_property
    def _peaks(self) -> list[Candidate]:
        """The angle is greatest at a joint, or where the internal torque is zero."""
        derivation, layout = self._derivation, self._statics.layout
        places = [(self._segments[0], sympy.S.Zero)] * self._from_right
        for segment in self._segments:
            turning = root_within(derivation, segment, self._statics.torques[segment.index])
            places += [(segment, x) for x in turning]
            places += [(segment, segment.end)] * (segment.index + 1 not in layout.clamps)
        candidates = (Candidate(s, x, derivation.magnitude(self._angle(s, x))) for s, x in places)
        return contenders(derivation, candidates)

    def _why_there(self) -> Words:
        peak = self._peaks[0]
        is_joint = peak.place in (peak.segment.start, peak.segment.end)
        case = "by_numbers" if len(self._peaks) > 1 else "at_joint" if is_joint else "at_zero"
        place = f"$x = {self._derivation.latex(peak.place)}$"
        return self._derivation.phrase(f"twist.{case}", segment=peak.segment.numeral, place=place)

    def _angle_piece(self, segment: Segment) -> str:
        """In the givens if that is short, and else by the angle at the segment's start."""
        derivation = self._derivation
        angle = derivation.closed(self._angle(segment, X))
        if derivation.is_short(angle):
            right = derivation.latex(angle, x=derivation.size(segment.middle))
        else:
            start = derivation.latex(segment.start)
            constant = derivation.step_with(segment.section.torsion_constant)
            within = segment.twist(self._statics.torques[segment.index], X, constant)
            right = derivation.sum_of([sympy.Symbol(rf"\varphi({start})"), within])
        return rf"\varphi(x) = {right}, \qquad {self._statics.range_of(segment)}"

    def _diagram(self) -> Diagram:
        rows = []
        for segment, torque in zip(self._segments, self._statics.torques, strict=True):
            section = segment.section_at(X)
            rate = torque / (segment.G * section.torsion_constant)
            formulas = torque, torque / section.torsion_modulus, rate, self._angle(segment, X)
            rows.append([(segment.start, segment.end, formula) for formula in formulas])
        names = (("M_k", "N*m"), (r"\tau", "MPa"), (r"\vartheta", "deg/m"), (r"\varphi", "deg"))
        curves = [Curve(*name, pieces) for name, pieces in zip(names, zip(*rows, strict=True), strict=True)]
        places = [sympy.S.Zero, *(segment.end for segment in self._segments), *filter(None, [self._place])]
        return Diagram(X, *curves, marks=[(place, self._derivation.label(place)) for place in places])
