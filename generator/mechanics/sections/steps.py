"""The properties of a body's sections, as steps of the key."""

from collections.abc import Collection, Iterable, Mapping
from typing import Any, NamedTuple

import sympy

from varisheet.generator.base.messages import Message
from varisheet.generator.mechanics.key_writer import KeyWriter, Routes
from varisheet.generator.mechanics.sections.composite import Composite, require_layout
from varisheet.generator.mechanics.sections.rolled import Rolled
from varisheet.generator.mechanics.sections.shapes import Circle, Rectangle, Section, Strips, Tube
from varisheet.generator.model.text import Phrase, Words


class SectionProperty(NamedTuple):
    attribute: str
    unit: str
    name: str
    """That of its step. The section's number, if it has one, is added, and else a final _ is dropped."""
    sentence: str
    sentence_for_all: str = ""


SECOND_MOMENT = SectionProperty("second_moment", "mm^4", "J_", "second_moment", "second_moments")
BENDING_MODULUS = SectionProperty("bending_modulus", "mm^3", "W_o_", "modulus", "moduli")
POLAR_MOMENT = SectionProperty("torsion_constant", "mm^4", "J_p", "J_p", "each_J_p")
TORSION_MODULUS = SectionProperty("torsion_modulus", "mm^3", "W_k", "W_k", "each_W_k")
_TORSION_CONSTANT = SectionProperty("torsion_constant", "mm^4", "J_k", "J_k")


class SectionSteps:
    """Where a body has several `sections`, they are numbered in the order in which the key comes to them."""

    def __init__(self, key: KeyWriter, sections: Iterable[Section], tubes: Collection[Section] = ()) -> None:
        """`tubes` are those for which it is a known mistake to overlook the bore."""
        self._key, self._sections, self._tubes = key, list(dict.fromkeys(sections)), tubes
        self._numbers: dict[Section, int] = {}

    def plan(self, wanted: SectionProperty) -> dict[Section, sympy.Symbol]:
        """Plan a step for each section, to be written when it is first needed."""
        steps: dict[Section, sympy.Symbol] = {}
        for section in self._sections:
            sentence = wanted.sentence_for_all if len(self._sections) > 1 else wanted.sentence
            why = "" if steps else self._key.phrase(sentence)
            formula, mistakes = getattr(section, wanted.attribute), _bending_mistakes(wanted, section)
            name = self._name(wanted, section)
            is_tabled = formula.is_Symbol and isinstance(section, Rolled)
            steps[section] = (
                formula if is_tabled else self._key.later(name, formula, wanted.unit, why, **mistakes)
            )
        return steps

    def write(self, wanted: SectionProperty, section: Section, why: Words | None = None) -> sympy.Symbol:
        """Write one section's step now, unless the key has a step with that formula."""
        formula = getattr(section, wanted.attribute)
        if isinstance(section, Strips) and wanted is TORSION_MODULUS:
            formula = self.write(POLAR_MOMENT, section) / (section.torsion_constant / formula)
        elif isinstance(section, Strips):
            wanted = _TORSION_CONSTANT
        if (known := self._key.step_with(formula)) is not None:
            return known
        why = self._why(wanted, section) if why is None else why
        origin = self._in_full(wanted, section)
        name, has_steps = self._name(wanted, section), self._key.written_out(formula) != formula
        step = self._key.step(
            name, formula, wanted.unit, why, origin, closed_form=has_steps, is_auxiliary=True
        )
        if section in self._tubes:
            self._key.mistake(step, "bore_ignored", getattr(Circle(section.height), wanted.attribute))
        return step

    def write_all(self, wanted: SectionProperty, sections: list[Section]) -> None:
        """Write the steps of several round sections one after another, under one sentence."""
        new = [s for s in sections if self._key.step_with(getattr(s, wanted.attribute)) is None]
        for index, section in enumerate(new):
            self.write(wanted, section, "" if index else self._key.phrase(wanted.sentence_for_all))

    def _name(self, wanted: SectionProperty, section: Section) -> str:
        if len(self._sections) == 1:
            return wanted.name.removesuffix("_")
        return f"{wanted.name}{self._numbers.setdefault(section, len(self._numbers) + 1)}"

    def _why(self, wanted: SectionProperty, section: Section) -> Words:
        key = self._key
        shape = "strips" if isinstance(section, Strips) else "tube" if isinstance(section, Tube) else "circle"
        sizes = {
            name: key.inline(size) for name, size in vars(section).items() if name in ("diameter", "bore")
        }
        return key.phrase(wanted.sentence, section=key.phrase(f"section.{shape}", **sizes))

    def _in_full(self, wanted: SectionProperty, section: Section) -> str:
        """Print the textbook's formula with sizes such as 2d kept whole, if there are any such."""
        sizes = vars(section).values()
        if isinstance(section, Strips) or all(size.is_Symbol for size in sizes):
            return ""
        whole = [
            size if size.is_Symbol else sympy.Symbol(rf"\left({self._key.latex(size)}\right)", positive=True)
            for size in sizes
        ]
        return self._key.latex(getattr(type(section)(*whole), wanted.attribute))


class Areas:
    """The areas of bars in tension. A size is a section, or a formula for its area."""

    def __init__(self, key: KeyWriter) -> None:
        self._key, self._steps = key, dict[sympy.Expr, sympy.Expr]()

    def checked(self, size: Any) -> sympy.Expr:
        if isinstance(size, Composite):
            require_layout(self._key, size)
        area = size.area if isinstance(size, Section) else size
        return self._key.positive(area, Message("shafts.area"), "m^2")

    def write(self, areas: Mapping[str, sympy.Expr]) -> None:
        """Give a step to each area that is more than a multiple of a given, named by its first index."""
        new = {area: index for index, area in reversed(list(areas.items())) if area not in self._steps}
        self._steps |= {area: area for area in new}
        long = [
            area
            for area in dict.fromkeys(areas.values())
            if area in new and not area.as_coeff_Mul()[1].is_Symbol
        ]
        why: Words = Phrase("section.areas" if len(long) > 1 else "section.area")
        for area in long:
            self._steps[area] = self._key.step(f"S_{new[area]}", area, "mm^2", why, positive=True)
            why = ""

    def __getitem__(self, area: sympy.Expr) -> sympy.Expr:
        return self._steps[area]


def modulus_routes(
    key: KeyWriter, sections: Iterable[Section], modulus: SectionProperty, moment: SectionProperty
) -> Routes:
    """Find each section's modulus from its second moment, so that a slip in that reaches the stresses."""
    for section in sections:
        W, J = (getattr(section, wanted.attribute) for wanted in (modulus, moment))
        if (step := key.step_with(J)) is not None:
            yield key.step_with(W), step * W / J


def _bending_mistakes(wanted: SectionProperty, section: Section) -> dict[str, sympy.Expr]:
    if isinstance(section, Rectangle):
        return {"wrong_axis": getattr(Rectangle(section.height, section.width), wanted.attribute)}
    return (
        {"polar_modulus": section.torsion_modulus}
        if wanted is BENDING_MODULUS and isinstance(section, Circle | Tube)
        else {}
    )
