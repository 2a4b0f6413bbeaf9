"""The named properties of a structure's sections, springs and ties."""

from collections.abc import Iterable

import sympy

from varisheet.generator.mechanics.beams.key import Key, phrase
from varisheet.generator.mechanics.beams.structure import Segment, Structure, Support
from varisheet.generator.mechanics.sections import Rectangle, Section


class Properties:
    def __init__(self, structure: Structure, key: Key) -> None:
        self._key = key
        bent = dict.fromkeys(segment.section for member in structure.members for segment in member.segments)
        roots = [point.notch.root for point in structure.points if point.notch and point.notch.root]
        self.second_moments = {
            section: self._second_moment(section, number) for section, number in _numbered(bent)
        }
        self.moduli = {
            section: self._modulus(section, number) for section, number in _numbered([*bent, *roots])
        }
        self.areas = {
            support: self._area(support, support.tie) for support in structure.supports if support.tie
        }
        self.compliances = {support: self._compliance(support) for support in structure.supports}

    def stiffness(self, segment: Segment) -> sympy.Expr:
        return segment.modulus * self.second_moments[segment.section]

    def write_stiffnesses(self) -> None:
        """Those of a section that is still to be sized have to wait."""
        symbols = [*self.second_moments.values(), *self.compliances.values()]
        self._key.need(*filter(self._key.can_give, symbols))

    def _second_moment(self, section: Section, number: str) -> sympy.Symbol:
        why = {"": phrase("second_moment"), "_1": phrase("second_moments")}.get(number) or ""
        slip = ("wrong_axis", _turned(section).second_moment) if isinstance(section, Rectangle) else None
        return self._key.later(f"J{number}", section.second_moment, "mm^4", why, slip)

    def _modulus(self, section: Section, number: str) -> sympy.Symbol:
        why = {"": phrase("modulus"), "_1": phrase("moduli")}.get(number) or ""
        if isinstance(section, Rectangle):
            slip = "wrong_axis", _turned(section).bending_modulus
        else:
            slip = "polar_modulus", section.torsion_modulus
        return self._key.later(f"W_o{number}", section.bending_modulus, "mm^3", why, slip)

    def _area(self, support: Support, tie: Segment) -> sympy.Symbol:
        name = support.point.name
        return self._key.later(f"S_{name}", tie.section.area, "mm^2", phrase("tie_area", point=name))

    def _compliance(self, support: Support) -> sympy.Expr:
        name, compliance = support.point.name, support.compliance
        rigid = "rigid_spring", sympy.S.Zero
        if support.tie:
            stretch = support.tie.length / (support.tie.modulus * self.areas[support])
            return self._key.later(f"c_{name}", stretch, "mm/N", phrase("tie_compliance"))
        if not compliance.is_Atom:
            return self._key.later(
                f"c_{name}", compliance, "mm/N", phrase("spring_compliance", point=name), rigid
            )
        if compliance != 0:
            self._key.mistake(compliance, *rigid)
        return compliance


def _numbered(sections: Iterable[Section]) -> list[tuple[Section, str]]:
    distinct = list(dict.fromkeys(sections))
    return [(section, f"_{n}" if len(distinct) > 1 else "") for n, section in enumerate(distinct, 1)]


def _turned(section: Rectangle) -> Rectangle:
    return Rectangle(section.height, section.width)
