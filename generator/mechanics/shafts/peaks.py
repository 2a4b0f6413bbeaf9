"""The greatest shear stress and twist rate, in a segment or in the whole shaft, as steps of the key."""

from abc import ABC, abstractmethod

import sympy

from varisheet.generator.mechanics.sections import Section
from varisheet.generator.mechanics.shafts.extremes import (
    Candidate,
    contenders,
    greatest,
    peak_places,
    place_of_greatest,
)
from varisheet.generator.mechanics.shafts.layout import Segment
from varisheet.generator.mechanics.shafts.statics import Statics


class Peak(ABC):
    """A magnitude that is the internal torque over some resistance of the section."""

    topic: str
    letter: str
    mistake: str
    diameter_power: int

    def __init__(self, statics: Statics) -> None:
        self._statics, self._derivation = statics, statics.derivation
        self.steps: dict[Segment | None, sympy.Symbol] = {}
        """By segment; None stands for the whole shaft."""

    @abstractmethod
    def resistance(self, segment: Segment, section: Section, as_step: bool = False) -> sympy.Expr: ...

    @abstractmethod
    def introduce(self, sections: list[Section]) -> None:
        """Make the steps that `resistance` will need."""

    def in_segment(self, segment: Segment, name: str, unit: str) -> sympy.Symbol:
        if segment not in self.steps:
            self.steps[segment] = self._step(name, unit, self._contenders([segment]), "segment")
        return self.steps[segment]

    def in_shaft(self, name: str, unit: str) -> sympy.Symbol:
        if None not in self.steps:
            self.steps[None] = self._step_for_shaft(name, unit)
        return self.steps[None]

    def place(self, name: str, unit: str) -> sympy.Symbol:
        self._derivation.part(self.topic)
        left = self._contenders(self._statics.layout.segments)
        why = self._derivation.phrase(f"{self.topic}.place", segment=left[0].segment.numeral)
        why = why if len(left) == 1 else self._derivation.phrase(f"{self.topic}.place_by_numbers")
        return self._derivation.step(name, place_of_greatest(left), unit, why)

    def _step_for_shaft(self, name: str, unit: str) -> sympy.Symbol:
        derivation, segments = self._derivation, self._statics.layout.segments
        left = self._contenders(segments)
        if len({self.resistance(s, section) for s in segments for section in (s.section, s.to)}) == 1:
            return self._step(name, unit, left, "uniform")
        derivation.part(self.topic)
        peaks = (candidate for segment in segments for candidate in self._contenders([segment]))
        self.introduce([c.segment.section_at(c.place) for c in peaks if _is_named(c.segment, c.place)])
        steps = {
            s: self.in_segment(s, derivation.free_name(f"{self.letter}_{s.numeral}"), unit) for s in segments
        }
        rivals = list(dict.fromkeys(candidate.segment for candidate in left))
        key = "governs" if len(rivals) == 1 else "largest"
        why = derivation.phrase(f"{self.topic}.{key}", segment=rivals[0].numeral)
        return derivation.step(name, greatest([steps[segment] for segment in rivals]), unit, why)

    def _contenders(self, segments: list[Segment]) -> list[Candidate]:
        candidates = (
            Candidate(segment, x, self._value(segment, x))
            for segment in segments
            for x in peak_places(
                self._derivation, segment, self._statics.torques[segment.index], self.diameter_power
            )
        )
        return contenders(self._derivation, candidates)

    def _value(self, segment: Segment, x: sympy.Expr) -> sympy.Expr:
        return self._torque(segment, x) / self.resistance(segment, segment.section_at(x))

    def _value_by_steps(self, segment: Segment, x: sympy.Expr) -> sympy.Expr:
        if _is_named(segment, x):
            return self._torque(segment, x) / self.resistance(segment, segment.section_at(x), as_step=True)
        derivation, suffix = self._derivation, f"{self.letter}_{segment.numeral}"
        why = derivation.phrase("cone_peak", segment=segment.numeral, power=str(self.diameter_power))
        place = derivation.step(derivation.free_name(f"x_{suffix}"), x, "mm", why)
        diameter = derivation.step(derivation.free_name(f"D_{suffix}"), segment.diameter_at(place), "mm")
        return self._torque(segment, place) / self.resistance(segment, segment.with_diameter(diameter))

    def _torque(self, segment: Segment, x: sympy.Expr) -> sympy.Expr:
        return self._derivation.magnitude(self._statics.torque(segment, x))

    def _step(self, name: str, unit: str, left: list[Candidate], scope: str) -> sympy.Symbol:
        derivation, segment = self._derivation, left[0].segment
        derivation.part(self.topic)
        formula = greatest([self._value_by_steps(candidate.segment, candidate.place) for candidate in left])
        is_level = not segment.is_cone and segment.distributed == 0
        case = "by_numbers" if len(left) > 1 else "level" if is_level else "at"
        values = {"segment": segment.numeral, "place": f"$x = {derivation.latex(left[0].place)}$"}
        step = derivation.step(
            name, formula, unit, derivation.phrase(f"{self.topic}.{scope}_{case}", **values)
        )
        if segment.is_round:
            derivation.ex.mistake(
                step, self.mistake, 2 * step, hint=derivation.phrase(f"hint.{self.mistake}")
            )
        return step


class Stress(Peak):
    topic, letter, mistake, diameter_power = "stress", "tau", "axial_modulus", 3

    def resistance(self, segment: Segment, section: Section, as_step: bool = False) -> sympy.Expr:
        return self._statics.properties.modulus(section) if as_step else section.torsion_modulus

    def introduce(self, sections: list[Section]) -> None:
        self._statics.properties.moduli(sections)


class TwistRate(Peak):
    topic, letter, mistake, diameter_power = "twist_rate", "theta", "axial_moment", 4

    def resistance(self, segment: Segment, section: Section, as_step: bool = False) -> sympy.Expr:
        return segment.G * (
            self._statics.properties.constant(section) if as_step else section.torsion_constant
        )

    def introduce(self, sections: list[Section]) -> None:
        self._statics.properties.constants(sections)


def _is_named(segment: Segment, x: sympy.Expr) -> bool:
    """Whether the section there is one that the author wrote, and so has steps of its own."""
    return not segment.is_cone or x in (segment.start, segment.end)
