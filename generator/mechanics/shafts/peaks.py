"""The greatest shear stress and twist rate, in a segment or in the whole shaft, as steps of the key."""

from functools import cache

import sympy

from varisheet.generator.base.messages import InputError
from varisheet.generator.mechanics.chain import greatest
from varisheet.generator.mechanics.key_writer import in_a_row
from varisheet.generator.mechanics.sections.shapes import Section
from varisheet.generator.mechanics.sections.steps import POLAR_MOMENT, TORSION_MODULUS, SectionProperty
from varisheet.generator.mechanics.shafts import extremes
from varisheet.generator.mechanics.shafts.segments import ShaftSegment
from varisheet.generator.mechanics.shafts.torques import Torques
from varisheet.generator.model.text import Words


class Peak:
    """A magnitude that is the internal torque over some resistance of the section."""

    topic: str
    letter: str
    mistake: str
    diameter_power: int
    resists: SectionProperty

    def __init__(self, torques: Torques) -> None:
        self._torques, self._key = torques, torques.key
        self.steps: dict[ShaftSegment | None, sympy.Symbol] = {}
        """By segment; None stands for the whole shaft."""
        self.place_step: sympy.Symbol | None = None
        self._value = cache(self._value_at)

    def resistance(self, segment: ShaftSegment, section: Section, as_step: bool = False) -> sympy.Expr:
        """Return what the torque is divided by, as a formula or in terms of the section's step."""
        if as_step:
            return self._torques.sections.write(self.resists, section)
        return getattr(section, self.resists.attribute)

    def in_segment(self, segment: ShaftSegment, name: str, unit: str) -> sympy.Symbol:
        if segment not in self.steps:
            self.steps[segment] = self._step(name, unit, self._contenders([segment]), "segment")
        return self.steps[segment]

    def in_shaft(self, name: str, unit: str) -> sympy.Symbol:
        if None not in self.steps:
            self.steps[None] = self._step_for_shaft(name, unit)
        return self.steps[None]

    def place(self, name: str, unit: str) -> sympy.Symbol:
        self._key.heading(self.topic)
        left = self._contenders(self._torques.layout.segments)
        why = self._key.phrase(f"{self.topic}.place", segment=left[0].segment.numeral)
        why = why if len(left) == 1 else self._key.phrase(f"{self.topic}.place_by_numbers")
        self.place_step = self._key.step(name, extremes.place_of_greatest(left), unit, why)
        return self.place_step

    def _step_for_shaft(self, name: str, unit: str) -> sympy.Symbol:
        key, segments = self._key, self._torques.layout.segments
        left = self._contenders(segments)
        if len({self.resistance(s, section) for s in segments for section in (s.section, s.to)}) == 1:
            return self._step(name, unit, left, "uniform")
        steps = self._in_each_segment(unit)
        rivals = list(dict.fromkeys(candidate.segment for candidate in left))
        case = "governs" if len(rivals) == 1 else "largest"
        why = key.phrase(f"{self.topic}.{case}", segment=rivals[0].numeral)
        return key.step(name, greatest([steps[segment] for segment in rivals]), unit, why)

    def _in_each_segment(self, unit: str) -> dict[ShaftSegment, sympy.Symbol]:
        segments = self._torques.layout.segments
        self._key.heading(self.topic)
        peaks = (candidate for segment in segments for candidate in self._contenders([segment]))
        sections = [c.segment.section_at(c.place) for c in peaks if _is_named(c.segment, c.place)]
        self._torques.write_together(self.resists, sections)
        return {s: self.in_segment(s, f"{self.letter}_{s.numeral}", unit) for s in segments}

    def _contenders(self, segments: list[ShaftSegment]) -> list[extremes.Extreme]:
        candidates = []
        for segment in segments:
            torque = self._torques.internal[segment.index]
            places = extremes.peak_places(self._key, segment, torque, self.diameter_power)
            candidates += [extremes.Extreme(segment, x, self._value(segment, x)) for x in places]
        return extremes.contenders(self._key, candidates)

    def _value_at(self, segment: ShaftSegment, x: sympy.Expr) -> sympy.Expr:
        return self._torque(segment, x) / self.resistance(segment, segment.section_at(x))

    def _value_by_steps(self, segment: ShaftSegment, x: sympy.Expr) -> sympy.Expr:
        if _is_named(segment, x):
            return self._torque(segment, x) / self.resistance(segment, segment.section_at(x), as_step=True)
        key, suffix = self._key, f"{self.letter}_{segment.numeral}"
        why = key.phrase("cone_peak", segment=segment.numeral, power=str(self.diameter_power))
        place = key.step(f"x_{suffix}", x, "mm", why)
        diameter = key.step(f"D_{suffix}", segment.diameter_at(place), "mm")
        return self._torque(segment, place) / self.resistance(segment, segment.with_diameter(diameter))

    def _torque(self, segment: ShaftSegment, x: sympy.Expr) -> sympy.Expr:
        torque = self._torques.torque(segment, x)
        return self._key.magnitude(-torque if (-torque).is_Symbol else torque)

    def _step(self, name: str, unit: str, left: list[extremes.Extreme], scope: str) -> sympy.Symbol:
        key, segment = self._key, left[0].segment
        key.heading(self.topic)
        formula = greatest([self._value_by_steps(peak.segment, peak.place) for peak in left])
        is_level = not segment.is_cone and segment.distributed == 0
        case = "by_numbers" if len(left) > 1 else "level" if is_level else "at"
        if case == "by_numbers" and scope == "segment" and not segment.is_cone:
            case = "at_an_end"
        values = {"segment": segment.numeral, "place": f"$‹x› = {key.latex(left[0].place)}$"}
        step = key.step(name, formula, unit, key.phrase(f"{self.topic}.{scope}_{case}", **values))
        if segment.is_round:
            key.mistake(step, self.mistake, 2 * step)
        return step


class Stress(Peak):
    topic, letter, mistake, diameter_power = "stress", "tau", "axial_modulus", 3
    resists = TORSION_MODULUS

    def conclude(self, afterwards: Words) -> None:
        """Say where each student's stress is greatest, and then `afterwards`."""
        key, segments = self._key, self._torques.layout.segments
        left = self._contenders(segments)
        rivals = {candidate.segment for candidate in left}
        found = self.steps.get(left[0].segment) if len(rivals) == 1 else None
        stress = self.steps.get(None) or found or self.in_shaft("tau_max", "MPa")
        key.unsay("stress.lies_in")
        key.heading("conclusion")
        for peak, holds in zip(left, extremes.first_greatest(left), strict=True):
            segment, values = peak.segment, {"stress": key.with_value(stress)}
            if not segment.is_cone and segment.distributed == 0:
                case = "along_segment" if len(segments) > 1 else "all_along"
            else:
                case = "at" if peak.place in (segment.start, segment.end) else "in_segment"
            place = f"$‹x› = {key.latex(peak.place)}$"
            sentence = key.phrase(f"conclusion.{case}", segment=segment.numeral, place=place, **values)
            key.explain(in_a_row(sentence, afterwards), when=holds)

    def governing(self) -> dict[ShaftSegment, sympy.Symbol]:
        """Return each segment's stress, and have each student's key say which of them governs."""
        if len(self._torques.layout.segments) == 1:
            raise InputError("shafts.one_segment")
        steps = self._in_each_segment("MPa")
        for segment, step in steps.items():
            rival = greatest([other for other in steps.values() if other != step])
            self._key.say(
                "stress.lies_in", segment=segment.numeral, when=sympy.Ge(step, rival, evaluate=False)
            )
        return steps


class TwistRate(Peak):
    topic, letter, mistake, diameter_power = "twist_rate", "theta", "axial_moment", 4
    resists = POLAR_MOMENT

    def resistance(self, segment: ShaftSegment, section: Section, as_step: bool = False) -> sympy.Expr:
        return segment.G * super().resistance(segment, section, as_step)


def _is_named(segment: ShaftSegment, x: sympy.Expr) -> bool:
    """Tell whether the section there is one that the author wrote, and so has steps of its own."""
    return not segment.is_cone or x in (segment.start, segment.end)
