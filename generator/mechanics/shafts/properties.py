"""J and W of a shaft's sections, each made a step when it is first needed."""

from collections.abc import Callable, Iterator

import sympy

from varisheet.generator.mechanics.derivation import Derivation
from varisheet.generator.mechanics.sections import Section, Strips
from varisheet.generator.mechanics.shafts.layout import DIAMETER, Layout, Segment, X
from varisheet.generator.model.text import Words


class Properties:
    def __init__(self, layout: Layout, derivation: Derivation) -> None:
        self._derivation = derivation
        ends = (section for segment in layout.segments for section in (segment.section, segment.to))
        self._is_uniform = len(set(ends)) == 1
        self._has_cone = any(segment.is_cone for segment in layout.segments)
        self._numbers: dict[Section, int] = {}
        self._sentences: Iterator[Words] | None = None
        self._described_cones: set[Segment] = set()

    def constant(self, section: Section) -> sympy.Symbol:
        name = "J_k" if isinstance(section, Strips) else "J_p"
        return self._step(name, section, section.torsion_constant, "mm^4")

    def modulus(self, section: Section) -> sympy.Symbol:
        if not isinstance(section, Strips):
            return self._step("W_k", section, section.torsion_modulus, "mm^3")
        thickest = section.torsion_constant / section.torsion_modulus
        return self._step("W_k", section, self.constant(section) / thickest, "mm^3")

    def constants(self, sections: list[Section]) -> None:
        """Make their steps one after another, under one sentence."""
        self._together("J_p", self.constant, sections)

    def moduli(self, sections: list[Section]) -> None:
        self._together("W_k", self.modulus, sections)

    def constant_along(self, segment: Segment) -> sympy.Expr:
        """A prism's step; for a cone a function of x, which the key then spells out."""
        if not segment.is_cone:
            return self.constant(segment.section)
        derivation = self._derivation
        function = sympy.Function(f"J_p_{segment.numeral}")(X)
        if segment not in self._described_cones:
            self._described_cones.add(segment)
            diameter = derivation.sum_of([segment.section.height, segment.taper * (X - segment.start)])
            constant = segment.with_diameter(DIAMETER).torsion_constant
            shown = rf"D_x = {diameter}, \qquad {derivation.equation(derivation.latex(function), constant)}"
            derivation.explain("cone", shown, segment=segment.numeral)
        return function

    def _together(self, name: str, make: Callable[[Section], sympy.Symbol], sections: list[Section]) -> None:
        # A cone has a new section at every x, so there the key must say which one is meant.
        is_plain = not self._has_cone and not any(isinstance(section, Strips) for section in sections)
        if len(set(sections)) > 1 and is_plain:
            self._sentences = iter([self._derivation.phrase(f"each_{name}")])
            for section in sections:
                make(section)
            self._sentences = None

    def _step(self, name: str, section: Section, formula: sympy.Expr, unit: str) -> sympy.Symbol:
        derivation = self._derivation
        if (known := derivation.step_with(formula)) is not None:
            return known
        if isinstance(section, Strips):
            which = derivation.phrase("section.strips")
        else:
            sizes = {size: derivation.label(formula) for size, formula in vars(section).items()}
            which = derivation.phrase("section.tube" if "bore" in sizes else "section.circle", **sizes)
        number = "" if self._is_uniform else self._numbers.setdefault(section, len(self._numbers) + 1)
        why = next(self._sentences, "") if self._sentences else derivation.phrase(name, section=which)
        return derivation.step(
            derivation.free_name(f"{name}{number}"), formula, unit, why, self._in_full(name, section)
        )

    def _in_full(self, name: str, section: Section) -> str:
        """The textbook's formula, with sizes such as 2d kept whole."""
        sizes = list(vars(section).values())
        if isinstance(section, Strips) or all(size.is_Symbol for size in sizes):
            return ""
        printed = [self._derivation.latex(size) for size in sizes]
        whole = [
            size if size.is_Symbol else sympy.Symbol(rf"\left({text}\right)", positive=True)
            for size, text in zip(sizes, printed, strict=True)
        ]
        general = type(section)(*whole)
        return self._derivation.latex(general.torsion_modulus if name == "W_k" else general.torsion_constant)
