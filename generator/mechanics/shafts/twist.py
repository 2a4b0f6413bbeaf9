"""A shaft's angles of twist as steps of the key, and its diagrams."""

from functools import cached_property, partial

import sympy

from varisheet.generator.documents.figures.diagram import Curve, Diagram
from varisheet.generator.mechanics.chain import greatest
from varisheet.generator.mechanics.estimates import is_short
from varisheet.generator.mechanics.key_writer import X
from varisheet.generator.mechanics.sections.steps import POLAR_MOMENT
from varisheet.generator.mechanics.shafts import extremes
from varisheet.generator.mechanics.shafts.peaks import TwistRate
from varisheet.generator.mechanics.shafts.segments import DIAMETER, ShaftSegment
from varisheet.generator.mechanics.shafts.torques import Torques
from varisheet.generator.model.text import Words

_BORED_CONE = (
    r"\int \frac{\mathrm{d}‹u›}{‹u›^{4} - ‹c›^{4}} = \frac{1}{4\,‹c›^{3}}"
    r"\left(\ln\frac{‹u› - ‹c›}{‹u› + ‹c›} - 2\arctan\frac{‹u›}{‹c›}\right)"
)
_PARTIAL_FRACTIONS = (
    r"\frac{1}{‹u›^{4} - ‹c›^{4}} = \frac{1}{4\,‹c›^{3}}"
    r"\left(\frac{1}{‹u› - ‹c›} - \frac{1}{‹u› + ‹c›} - \frac{2\,‹c›}{‹u›^{2} + ‹c›^{2}}\right)"
)
_JOINED = r"\arctan ‹p› - \arctan ‹q› = \arctan\frac{‹p› - ‹q›}{1 + ‹p›\,‹q›}"


class Twist:
    """A shaft's angles, measured from the left end, or from the right if only that is clamped."""

    def __init__(self, torques: Torques, rates: TwistRate) -> None:
        self._rates = rates.steps
        self._torques, self._key, self._segments = torques, torques.key, torques.layout.segments
        self._from_right = list(torques.layout.clamps) == [torques.layout.last]
        self.steps: dict[ShaftSegment, sympy.Symbol] = {}
        self.place_step: sympy.Symbol | None = None
        self.greatest_step: sympy.Symbol | None = None
        self._whole_step: sympy.Symbol | None = None

    def in_segment(self, segment: ShaftSegment, name: str, unit: str) -> sympy.Symbol:
        if segment not in self.steps:
            self.steps[segment] = self._step_for_segment(segment, name, unit)
        return self.steps[segment]

    def _step_for_segment(self, segment: ShaftSegment, name: str, unit: str) -> sympy.Symbol:
        key = self._key
        key.heading("twist")
        if key.closed(self._torques.internal[segment.index]) == 0:
            return key.step(name, sympy.S.Zero, unit, key.phrase("twist.unloaded", segment=segment.numeral))
        is_level = segment in self._rates and not segment.is_cone and segment.distributed == 0
        if is_level and (sign := key.sign(self._torques.internal[segment.index])):
            why = key.phrase("twist.by_rate", segment=segment.numeral)
            return key.step(name, sign * self._rates[segment] * segment.length, unit, why)
        origin = self._torques.integral(segment, segment.end)
        is_whole = len(self._segments) == 1
        why = key.phrase("twist.whole" if is_whole else "twist.segment", segment=segment.numeral)
        if segment.is_cone:
            integrals = origin, self._integral_over_diameter(segment)
            origin = " = ".join(integrals)
            stretch = key.inline(1 / segment.taper).strip("$")
            why = key.phrase("twist.cone", stretch=rf"$\mathrm{{d}}‹x›/\mathrm{{d}}‹D_‹x›› = {stretch}$")
            if segment.bore != 0:
                self._explain_bored_cone(segment, integrals, why)
                origin, why = "", key.phrase("twist.bored_cone_step")
        return self._step(name, self._torques.twist(segment, segment.end), unit, why, origin)

    def in_shaft(self, name: str, unit: str) -> sympy.Symbol:
        if len(self._segments) == 1:
            return self.in_segment(self._segments[0], name, unit)
        self._key.heading("twist")
        self._torques.write_together(POLAR_MOMENT, [segment.section for segment in self._segments])
        total = sympy.Add(*(self._step_of(segment, unit) for segment in self._segments))
        is_algebraic = not self._key.closed(total).has(sympy.log)
        why = self._key.phrase("twist.total")
        self._whole_step = self._key.step(name, total, unit, why, closed_form=is_algebraic)
        return self._whole_step

    def place_of_greatest(self, name: str, unit: str) -> sympy.Symbol:
        self._key.heading("twist")
        self.place_step = self._key.step(
            name, extremes.place_of_greatest(self.peaks), unit, self._why_there()
        )
        return self.place_step

    def greatest(self, name: str, unit: str) -> sympy.Symbol:
        self.greatest_step = self._step_for_greatest(name, unit)
        return self.greatest_step

    def _step_for_greatest(self, name: str, unit: str) -> sympy.Symbol:
        key, torques = self._key, self._torques
        key.heading("twist")
        first = self.peaks[0]
        if len(self.peaks) == 1 and first.segment.index == 0 and not self._from_right:
            place = self.place_step or first.place
            why = key.phrase("twist.up_to_place") if self.place_step else self._why_there()
            origin, angle = torques.integral(first.segment, place), torques.twist(first.segment, place)
            sign = key.sign(torques.twist(first.segment, first.place))
            if sign == 1:
                return self._step(name, angle, unit, why, origin)
            return self._step(name, sympy.Abs(angle, evaluate=False), unit, why, rf"\left|{origin}\right|")
        angles = [key.magnitude(self._angle_by_steps(peak, unit)) for peak in self.peaks]
        return key.step(name, greatest(angles), unit, self._why_there())

    def explain_diagrams(self, formulas: bool) -> None:
        key = self._key
        key.heading("diagrams")
        if formulas:
            pieces = (partial(self._angle_piece, segment) for segment in self._segments)
            key.say("angle_from_right" if self._from_right else "angle_from_left", *pieces)
        key.explain("", self._diagram)

    def conclusion(self) -> Words:
        """Say how far the shaft turns, if the key has found that."""
        key = self._key
        if self.greatest_step is not None:
            return key.phrase("conclusion.greatest_twist", angle=key.with_value(self.greatest_step))
        whole = self._whole_step or (self.steps.get(self._segments[0]) if len(self._segments) == 1 else None)
        return "" if whole is None else key.phrase("conclusion.twist", angle=key.with_value(whole))

    def _step(self, name: str, formula: sympy.Expr, unit: str, why: Words, origin: str) -> sympy.Symbol:
        key = self._key
        step = key.step(name, formula, unit, why, origin)
        if all(segment.is_round for segment in self._segments):
            key.mistake(step, "axial_moment", 2 * step)
        return step

    def _step_of(self, segment: ShaftSegment, unit: str) -> sympy.Symbol:
        return self.in_segment(segment, f"phi_{segment.numeral}", unit)

    def _integral_over_diameter(self, segment: ShaftSegment) -> str:
        key = self._key
        torque = segment.by_diameter(self._torques.internal[segment.index])
        rate = torque / (segment.G * segment.with_diameter(DIAMETER).torsion_constant * segment.taper)
        factor, integrand = sympy.factor_terms(rate).as_independent(DIAMETER, as_Add=False)
        integral = sympy.Integral(integrand, (DIAMETER, segment.section.height, segment.to.height))
        return f"{key.latex(factor)} {key.latex(integral)}"

    def _explain_bored_cone(self, segment: ShaftSegment, integrals: tuple[str, str], why: Words) -> None:
        key = self._key
        key.say("twist.bored_cone", _PARTIAL_FRACTIONS, _BORED_CONE, bore=key.inline(segment.bore))
        apart = segment.twist_of_cone(self._torques.internal[segment.index], segment.to.height, joined=False)
        key.explain(why, key.chain(*integrals, key.latex(apart)))
        key.say("twist.arctangents", _JOINED)

    def _angle(self, segment: ShaftSegment, x: sympy.Expr) -> sympy.Expr:
        torques = self._torques.internal
        whole = [other.twist(torques[other.index], other.end) for other in self._segments]
        before = -sum(whole[segment.index :]) if self._from_right else sum(whole[: segment.index])
        return before + segment.twist(torques[segment.index], x)

    def _angle_by_steps(self, peak: extremes.Extreme, unit: str) -> sympy.Expr:
        segment, x = peak.segment, peak.place
        joint = segment.index + (x == segment.end)
        between = self._segments[joint:] if self._from_right else self._segments[:joint]
        twists = sympy.Add(*(self._step_of(other, unit) for other in between))
        angle = -twists if self._from_right else twists
        if x in (segment.start, segment.end):
            return angle
        key, number = self._key, segment.numeral
        place = key.step(f"x_{number}", x, "mm", key.phrase("twist.turning", segment=number))
        origin, why = self._torques.integral(segment, place), key.phrase("twist.up_to_turning")
        return angle + self._step(f"phi_x_{number}", self._torques.twist(segment, place), unit, why, origin)

    @cached_property
    def peaks(self) -> list[extremes.Extreme]:
        """The places where the angle may be greatest: joints, and where the internal torque is zero."""
        key, layout = self._key, self._torques.layout
        places = [(self._segments[0], sympy.S.Zero)] if self._from_right else []
        for segment in self._segments:
            turning = extremes.root_within(key, segment, self._torques.internal[segment.index])
            places += [(segment, x) for x in turning]
            if segment.index + 1 not in layout.clamps:
                places.append((segment, segment.end))
        candidates = (extremes.Extreme(s, x, key.magnitude(self._angle(s, x))) for s, x in places)
        return extremes.contenders(key, candidates)

    def _why_there(self) -> Words:
        peak = self.peaks[0]
        is_joint = peak.place in (peak.segment.start, peak.segment.end)
        case = "by_numbers" if len(self.peaks) > 1 else "at_joint" if is_joint else "at_zero"
        place = f"$‹x› = {self._key.latex(peak.place)}$"
        return self._key.phrase(f"twist.{case}", segment=peak.segment.numeral, place=place)

    def _angle_piece(self, segment: ShaftSegment) -> str:
        """Print the angle along a segment: in the givens if that is short, else by that at its start."""
        key = self._key
        angle = key.closed(self._angle(segment, X))
        if is_short(angle):
            right = key.latex(angle, x=key.size(segment.middle))
        else:
            start = key.latex(segment.start)
            constant = key.step_with(segment.section.torsion_constant)
            within = segment.twist(self._torques.internal[segment.index], X, constant)
            right = key.sum_of([sympy.Symbol(rf"‹\varphi›({start})"), within])
        return key.settled(rf"‹\varphi›(‹x›) = {right}, \qquad {self._torques.range_of(segment)}")

    def _diagram(self) -> Diagram:
        rows = []
        for segment, torque in zip(self._segments, self._torques.internal, strict=True):
            section = segment.section_at(X)
            rate = torque / (segment.G * section.torsion_constant)
            formulas = torque, torque / section.torsion_modulus, rate, self._angle(segment, X)
            rows.append([(segment.start, segment.end, formula) for formula in formulas])
        names = (("M_k", "N*m"), (r"\tau", "MPa"), (r"\vartheta", "deg/m"), (r"\varphi", "deg"))
        curves = [Curve(*name, pieces) for name, pieces in zip(names, zip(*rows, strict=True), strict=True)]
        curves = [curve for curve in curves if not _is_level(curve)]
        places = [
            sympy.S.Zero,
            *(segment.end for segment in self._segments),
            *filter(None, [self.place_step]),
        ]
        return self._key.diagram(curves, [(place, self._key.label(place)) for place in places])


def _is_level(curve: Curve) -> bool:
    first, *others = {formula for _, _, formula in curve.pieces}
    return not others and not first.has(X)
