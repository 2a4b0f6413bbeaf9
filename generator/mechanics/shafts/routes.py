"""The other ways in which students come to a shaft's results. The key does not show them."""

from collections.abc import Iterator
from itertools import product

import sympy

from varisheet.generator.mechanics.chain import greatest
from varisheet.generator.mechanics.key_writer import Routes
from varisheet.generator.mechanics.sections.steps import POLAR_MOMENT, TORSION_MODULUS, modulus_routes
from varisheet.generator.mechanics.shafts import extremes
from varisheet.generator.mechanics.shafts.peaks import Peak, Stress, TwistRate
from varisheet.generator.mechanics.shafts.segments import ShaftSegment
from varisheet.generator.mechanics.shafts.torques import Torques
from varisheet.generator.mechanics.shafts.twist import Twist


class ShaftRoutes:
    def __init__(self, torques: Torques, stress: Stress, rate: TwistRate, twist: Twist) -> None:
        self._torques, self._key, self._segments = torques, torques.key, torques.layout.segments
        self._stress, self._rate, self._twist = stress, rate, twist
        self._sections = dict.fromkeys(end for one in self._segments for end in (one.section, one.to))

    def __iter__(self) -> Routes:
        yield from modulus_routes(self._key, self._sections, TORSION_MODULUS, POLAR_MOMENT)
        yield from self._from_the_right()
        yield from self._over_all_sections(self._stress)
        yield from self._over_all_sections(self._rate)
        yield from self._between_stress_and_rate()
        yield from self._twist_from_rate()

    def _from_the_right(self) -> Routes:
        """Start from the other clamp's torque, and measure the angles from that end."""
        torques = self._torques
        if len(torques.reactions) < 2:
            return
        left = torques.reactions[0]
        by_right = {left: torques.left_by_right}
        yield left, by_right[left]
        internal = [torque.xreplace(by_right) for torque in torques.internal]
        whole = [self._angle(segment, internal[segment.index], segment.end) for segment in self._segments]
        by_left = [self._angle(one, torques.internal[one.index], one.end) for one in self._segments]
        for segment, step in self._twist.steps.items():
            at = segment.index
            yield step, whole[at]
            for twists in (by_left, whole, [*by_left[:at], *whole[at:]]):
                yield step, sympy.Add(*twists[:at], *twists[at + 1 :])  # all the twists sum to zero
        for peak in self._twist.peaks if self._twist.greatest_step else ():
            index = peak.segment.index
            for place in filter(None, (peak.place.xreplace(by_right), self._twist.place_step)):
                before = self._angle(peak.segment, internal[index], place)
                yield self._twist.greatest_step, sympy.Add(*whole[index:]) - before

    def _over_all_sections(self, peak: Peak) -> Routes:
        """Compare every section. The key leaves out those that cannot govern while the torques are right."""
        candidates = [
            extremes.Extreme(
                segment, x, abs(self._torques.torque(segment, x)) / self._resistance(peak, segment, x)
            )
            for segment in self._segments
            for x in (segment.start, segment.end)
        ]
        yield peak.steps.get(None), greatest([candidate.value for candidate in candidates])
        yield peak.place_step, extremes.place_of_greatest(candidates)

    def _between_stress_and_rate(self) -> Routes:
        for segment in self._segments:
            stresses, rates = _steps(self._stress, segment), _steps(self._rate, segment)
            for stress, rate, per_stress in product(stresses, rates, self._rates_per_stress(segment)):
                yield rate, stress * per_stress
                yield stress, rate / per_stress

    def _twist_from_rate(self) -> Routes:
        """Take an angle as the area under the twist rate: a rectangle, or a triangle up to its zero."""
        twist = self._twist
        for segment in self._segments:
            stresses = _steps(self._stress, segment)
            by_stress = [stress * factor for stress in stresses for factor in self._rates_per_stress(segment)]
            for rate in (*_steps(self._rate, segment), *by_stress):
                yield twist.steps.get(segment), rate * segment.length
                yield twist.steps.get(segment), rate * segment.length / 2
                yield twist.greatest_step, rate * segment.length
                if twist.place_step:
                    yield twist.greatest_step, rate * (twist.place_step - segment.start) / 2

    def _angle(self, segment: ShaftSegment, torque: sympy.Expr, x: sympy.Expr) -> sympy.Expr:
        return segment.twist(torque, x, self._key.step_with(segment.section.torsion_constant))

    def _resistance(self, peak: Peak, segment: ShaftSegment, x: sympy.Expr) -> sympy.Expr:
        formula = getattr(segment.section_at(x), peak.resists.attribute)
        resistance = peak.resistance(segment, segment.section_at(x))
        return resistance / formula * (self._key.step_with(formula) or formula)

    def _rates_per_stress(self, segment: ShaftSegment) -> Iterator[sympy.Expr]:
        for section in dict.fromkeys((segment.section, segment.to)):
            yield section.torsion_modulus / (segment.G * section.torsion_constant)


def _steps(peak: Peak, segment: ShaftSegment) -> list[sympy.Symbol]:
    """List the steps that may be this segment's peak: its own, and that of the whole shaft."""
    return [peak.steps[scope] for scope in (segment, None) if scope in peak.steps]
