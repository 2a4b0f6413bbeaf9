"""The named properties of a structure's sections, springs and ties."""

from functools import cached_property

import sympy

from varisheet.generator.base.messages import InputError
from varisheet.generator.mechanics.beams.structure import NO_SECTION, BeamSegment, Structure, Support
from varisheet.generator.mechanics.key_writer import KeyWriter
from varisheet.generator.mechanics.sections.composite import Composite
from varisheet.generator.mechanics.sections.parts_key import PartsKey
from varisheet.generator.mechanics.sections.shapes import Section
from varisheet.generator.mechanics.sections.steps import BENDING_MODULUS, SECOND_MOMENT, SectionSteps


class BendingProperties:
    """J, W, areas and compliances. Each is named when first used, to avoid all the author has by then."""

    def __init__(self, structure: Structure, key: KeyWriter) -> None:
        self._key, self._supports = key, structure.supports
        self._has_stiffness = structure.has_stiffness
        self._bent = [segment.section for segment in structure.segments if structure.has_sections]
        roots = [point.notch.root for point in structure.points if point.notch and point.notch.root]
        self.sections = list(dict.fromkeys([*self._bent, *roots]))
        self.built_up: dict[Section, PartsKey] = {
            one: PartsKey(key, one) for one in self.sections if isinstance(one, Composite)
        }
        """These sections open the key, with their table of parts."""
        for steps in self.built_up.values():
            steps.modulus("top")
            steps.modulus("bottom")
        self._plain = [section for section in self.sections if section not in self.built_up]
        for support in self._supports:
            if support.compliance.is_Symbol:
                key.mistake(support.compliance, "rigid_spring", sympy.S.Zero)

    @property
    def only_section(self) -> Section:
        if len(self.sections) != 1:
            raise InputError("beams.one_section" if self.sections else "beams.no_section")
        return self.sections[0]

    @cached_property
    def second_moments(self) -> dict[Section, sympy.Symbol]:
        plain = SectionSteps(self._key, [one for one in self._bent if one in self._plain]).plan(SECOND_MOMENT)
        return plain | {section: steps.second_moment() for section, steps in self.built_up.items()}

    @cached_property
    def moduli(self) -> dict[Section, sympy.Symbol]:
        """Those of the plain sections."""
        return SectionSteps(self._key, self._plain).plan(BENDING_MODULUS)

    def modulus(self, section: Section, fibre: str = "") -> sympy.Symbol:
        """Return the modulus of the "top" or the "bottom" fibre, or else the lesser of the two."""
        if section is NO_SECTION:
            raise InputError("beams.no_section")
        if steps := self.built_up.get(section):
            return steps.modulus(fibre) if fibre else steps.least_modulus()
        return self.moduli[section]

    @cached_property
    def areas(self) -> dict[Support, sympy.Symbol]:
        return {support: self._area(support, support.tie) for support in self._supports if support.tie}

    @cached_property
    def compliances(self) -> dict[Support, sympy.Expr]:
        return {support: self._compliance(support) for support in self._supports}

    @property
    def stiffness_steps(self) -> list[sympy.Expr]:
        """All that a displacement depends on."""
        return [*self.second_moments.values(), *self.compliances.values()] if self._has_stiffness else []

    def stiffness(self, segment: BeamSegment) -> sympy.Expr:
        """Return EJ, or 1 if it is not given: it then cancels from all that can be found."""
        if segment.section is NO_SECTION or not self._has_stiffness:
            return segment.modulus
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
