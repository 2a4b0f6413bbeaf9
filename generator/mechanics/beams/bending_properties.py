"""The named properties of a structure's sections, springs and ties."""

from functools import cached_property

import sympy

from varisheet.generator.mechanics.beams.structure import BeamSegment, Structure, Support
from varisheet.generator.mechanics.key_writer import KeyWriter
from varisheet.generator.mechanics.section_steps import BENDING_MODULUS, SECOND_MOMENT, SectionSteps
from varisheet.generator.mechanics.sections import Section


class BendingProperties:
    """J, W, areas and compliances. Each is named when first used, to avoid all the author has by then."""

    def __init__(self, structure: Structure, key: KeyWriter) -> None:
        self._key, self._supports = key, structure.supports
        self._bent = [segment.section for member in structure.members for segment in member.segments]
        roots = [point.notch.root for point in structure.points if point.notch and point.notch.root]
        self.sections = list(dict.fromkeys([*self._bent, *roots]))
        for support in self._supports:
            if support.compliance.is_Symbol:
                key.mistake(support.compliance, "rigid_spring", sympy.S.Zero)

    @cached_property
    def second_moments(self) -> dict[Section, sympy.Symbol]:
        return SectionSteps(self._key, self._bent).plan(SECOND_MOMENT)

    @cached_property
    def moduli(self) -> dict[Section, sympy.Symbol]:
        return SectionSteps(self._key, self.sections).plan(BENDING_MODULUS)

    @cached_property
    def areas(self) -> dict[Support, sympy.Symbol]:
        return {support: self._area(support, support.tie) for support in self._supports if support.tie}

    @cached_property
    def compliances(self) -> dict[Support, sympy.Expr]:
        return {support: self._compliance(support) for support in self._supports}

    @property
    def stiffness_steps(self) -> list[sympy.Expr]:
        """All that a displacement depends on."""
        return [*self.second_moments.values(), *self.compliances.values()]

    def stiffness(self, segment: BeamSegment) -> sympy.Expr:
        return segment.modulus * self.second_moments[segment.section]

    def write_stiffnesses(self) -> None:
        """Write their steps, except for a section that is still to be sized."""
        self._key.need(*filter(self._key.can_give, self.stiffness_steps))

    def _area(self, support: Support, tie: BeamSegment) -> sympy.Symbol:
        key, name = self._key, support.point.name
        return key.later(f"S_{name}", tie.section.area, "mm^2", key.phrase("tie_area", point=name))

    def _compliance(self, support: Support) -> sympy.Expr:
        key, name = self._key, support.point.name
        if support.tie:
            stretch = support.tie.length / (support.tie.modulus * self.areas[support])
            return key.later(f"c_{name}", stretch, "mm/N", key.phrase("tie_compliance"))
        if support.compliance.is_Atom:
            return support.compliance
        why = key.phrase("spring_compliance", point=name)
        return key.later(f"c_{name}", support.compliance, "mm/N", why, rigid_spring=sympy.S.Zero)
