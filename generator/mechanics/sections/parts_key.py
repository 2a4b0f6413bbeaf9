"""The properties of a section, worked out from its parts as steps of the key."""

from collections.abc import Mapping
from functools import cached_property
from typing import Any

import sympy
from sympy import Symbol

from varisheet.generator.base.messages import InputError
from varisheet.generator.documents.figures.figure import Figure
from varisheet.generator.documents.ordered_sum import ordered_sum
from varisheet.generator.mechanics.key_writer import KeyWriter, Name, Routes
from varisheet.generator.mechanics.sections import slices
from varisheet.generator.mechanics.sections.composite import Composite, bottom_of, parts_of, require_layout
from varisheet.generator.mechanics.sections.parts_view import PartsView
from varisheet.generator.model.evaluation import float_evaluator
from varisheet.generator.model.parts import OwnFigure
from varisheet.generator.model.text import Phrase

_HEIGHT_IN_A_KEY = 26.0
_FIRST_MOMENT = Symbol("‹Q›")


class PartsKey:
    """Each result is written when first called for. `called` is the author's name for it."""

    def __init__(self, key: KeyWriter, section: Composite) -> None:
        self._key, self._section, self._parts = key, section, parts_of(section)
        self._bottom, self._found = bottom_of(section), dict[object, Symbol]()
        self._first_moments: dict[Symbol, sympy.Expr] = {}
        require_layout(key, section)
        key.other_routes(self._routes)

    def area(self, called: Name = None) -> Symbol:
        formula = ordered_sum(*self._columns[0])
        return self._step("S_total", formula, "mm^2", "area", called, None if called else "S_c")

    def centroid(self, called: Name = None) -> Symbol:
        if self._is_symmetric:
            return self._step("y_c", self._section.height / 2, "mm", "symmetric", called)
        areas, heights, _ = self._columns
        formula = ordered_sum(*(area * y for area, y in zip(areas, heights, strict=True))) / self.area()
        return self._step("y_c", formula, "mm", "centroid", called)

    def second_moment(self, called: Name = None) -> Symbol:
        if "I_x" not in self._found:
            areas, heights, own = self._columns
            shifts = [
                self._shift(area, part.y, y)
                for part, area, y in zip(self._parts, areas, heights, strict=True)
            ]
            terms = (term for pair in zip(own, shifts, strict=True) for term in pair)
            why = "parallel_axes" if any(shifts) else "own_axis"
            step = self._step("I_x", ordered_sum(*terms), "mm^4", why, called, "J_x")
            if any(shifts):
                self._mistake(step, "no_parallel_axes", sympy.Add(*own))
        return self._found["I_x"]

    def second_moment_y(self, called: Name = None) -> Symbol:
        parts, areas, axis = self._parts, self._columns[0], sympy.S.Zero
        if sympy.expand(sympy.Add(*(part.area * part.x for part in parts))) != 0:
            moments = ordered_sum(*(area * part.x for part, area in zip(parts, areas, strict=True)))
            axis = self._step("x_c", moments / self.area(), "mm", "centroid_x", None, positive=False)
        shifts = [area * (part.x - axis) ** 2 for part, area in zip(parts, areas, strict=True)]
        terms = (
            term
            for p, shift in zip(parts, shifts, strict=True)
            for term in (p.sign * p.shape.second_moment_y, shift)
        )
        return self._step(
            "I_y",
            ordered_sum(*terms),
            "mm^4",
            "vertical_shifted" if any(shifts) else "vertical",
            called,
            "J_y",
        )

    def modulus(self, fibre: str, called: Name = None) -> Symbol:
        """Find the section modulus of the "top" or the "bottom" fibre."""
        moment, height = self.second_moment(), self._section.height
        if self._is_symmetric:
            return self._step("W_o", 2 * moment / height, "mm^3", "modulus", called, "W_o")
        reach = height - self.centroid() if fibre == "top" else self.centroid()
        latex = "W_{o,1}" if fibre == "top" else "W_{o,2}"
        return self._step(f"W_{fibre}", moment / reach, "mm^3", f"modulus_{fibre}", called, latex)

    def least_modulus(self) -> Symbol:
        top, bottom = self.modulus("top"), self.modulus("bottom")
        least = sympy.Min(top, bottom, evaluate=False)
        return (
            top
            if top == bottom
            else self._key.step("W_o", least, "mm^3", Phrase("section.least"), positive=True)
        )

    def shear_stress(
        self, force: sympy.Expr, height: sympy.Expr | None, is_above: bool, called: Name
    ) -> Symbol:
        """Find the shear stress at a `height` over the lowest fibre, or else on the neutral axis."""
        key, place = self._key, (force, height, is_above)
        if place in self._found:
            return self._found[place]
        moment, axis = self.second_moment(), self._axis
        level = axis if height is None else height + self._bottom
        count = sum(isinstance(done, tuple) and done[1] is not None for done in self._found)
        mark = "c" if height is None else "abdefghijk"[count % 10]
        if not any(isinstance(done, tuple) for done in self._found):
            key.heading("shear")
            key.say_once(
                Phrase("section.shear"), rf"\tau = \frac{{{key.latex(force * _FIRST_MOMENT)}}}{{‹J_x›\,‹s›}}"
            )
        where = "at_axis" if height is None else "just_above" if is_above else "just_below"
        key.introduce(Phrase(f"section.{where}", height=key.inline(height or 0)))
        first, wide = self._first_moment(level, mark), slices.width(self._parts, level, is_above)
        if wide == 0 or not key.holds(sympy.Gt(wide, 0, evaluate=False)):
            raise InputError("mechanics.no_material")
        width = key.step(f"s_{mark}", wide, "mm", Phrase("section.width"), closed_form=False)
        name = "tau_axis" if height is None else f"tau_{mark}"
        stress = key.step(
            name,
            force * first / (moment * width),
            "MPa",
            called=called,
            latex=rf"\tau_{mark}",
            closed_form=False,
        )
        self._found[place] = key.signed(stress, "shear_stress")
        return stress

    def _first_moment(self, level: sympy.Expr, mark: str) -> Symbol:
        key, (areas, heights, _) = self._key, self._columns
        shares = {}
        for number, (part, area, y) in enumerate(zip(self._parts, areas, heights, strict=True), 1):
            whole = area * (y - self.centroid()) if y.is_Symbol else part.area * (part.y - self._axis)
            if (share := slices.first_moment(part, level, self._axis, whole)) != 0:
                shares[number] = share
        formulas = list(shares.values())
        if len(shares) > 1:
            formulas = [
                key.step(f"Q_{mark}_{n}", share, "mm^3", closed_form=False) for n, share in shares.items()
            ]
        step = key.step(f"Q_{mark}", ordered_sum(*formulas), "mm^3", closed_form=False)
        self._first_moments[step] = sympy.Add(*formulas)
        return step

    def _routes(self) -> Routes:
        """Work from the lowest fibre, and take the first moment of what lies below a cut."""
        if "I_x" not in self._found or self._is_symmetric:
            return
        parts = list(zip(*self._columns, strict=True))
        area, first = sum(one for one, _, _ in parts), sum(one * y for one, y, _ in parts)
        about_edge = sum(own + one * y**2 for one, y, own in parts)
        centroid, moment = self._found["y_c"], self._found["I_x"]
        yield moment, about_edge - area * centroid**2
        yield moment, about_edge - first * centroid
        yield centroid, sympy.sqrt((about_edge - moment) / area)
        yield centroid, (about_edge - moment) / first
        for step, above in self._first_moments.items():
            yield step, above - (first - area * centroid)

    @property
    def _axis(self) -> sympy.Expr:
        """The neutral axis, from the height at which the author's parts have their 0."""
        return self._bottom + (self._section.height / 2 if self._is_symmetric else self.centroid())

    @cached_property
    def _is_symmetric(self) -> bool:
        middle = self._bottom + self._section.height / 2
        return bool(
            sympy.expand(
                sympy.Add(*(part.area * (part.y - middle) for part in self._parts if part.y != middle))
            )
            == 0
        )

    def _shift(self, area: sympy.Expr, place: sympy.Expr, height: sympy.Expr) -> sympy.Expr:
        is_on_axis = self._is_symmetric and sympy.expand(place - self._axis) == 0
        return sympy.S.Zero if is_on_axis else area * (height - self.centroid()) ** 2

    @cached_property
    def _columns(self) -> list[list[sympy.Expr]]:
        """Write the table of parts, and return their areas, their heights and their own second moments."""
        key = self._key
        key.heading("section")
        formulas = [(p.area, p.y - self._bottom, p.sign * p.shape.second_moment) for p in self._parts]
        if len(formulas) == 1:
            return [[formula] for formula in formulas[0]]
        kinds = (("S", "mm^2"), ("y", "mm"), ("J", "mm^4"))
        steps = [
            [
                key.tabulated(f"{letter}_{number}", formula, unit)
                for (letter, unit), formula in zip(kinds, row, strict=True)
            ]
            for number, row in enumerate(formulas, 1)
        ]
        has_holes = any(part.sign < 0 for part in self._parts)
        key.explain(
            Phrase("section.split_with_holes" if has_holes else "section.split"), OwnFigure(self._numbered)
        )
        rows = [[str(n), *map(key.worked, row)] for n, row in enumerate(steps, 1)]
        key.table(Phrase("section.parts"), rows)
        return [list(column) for column in zip(*steps, strict=True)]

    def _numbered(self, values: Mapping[str, Any]) -> Figure:
        """Draw it in the student's own proportions, so that the neutral axis lies in the right part."""

        def size(length: sympy.Expr) -> float:
            return float(float_evaluator(length)(values))

        view = PartsView(figure := Figure(), self._key, self._section, (0, 0), _HEIGHT_IN_A_KEY, size)
        view.number(self._found.get("y_c"))
        return figure

    def _step(
        self,
        name: str,
        formula: sympy.Expr,
        unit: str,
        why: str,
        called: Name,
        latex: Name = None,
        positive: bool = True,
    ) -> Symbol:
        if name not in self._found:
            self._key.heading("section")
            words = Phrase(f"section.{why}")
            self._found[name] = self._key.step(
                name, formula, unit, words, called=called, latex=latex, positive=positive, closed_form=False
            )
        return self._found[name]

    def _mistake(self, step: Symbol, name: str, formula: sympy.Expr) -> None:
        self._key.ex.mistake(step, name, formula, hint=Phrase(f"section.hint.{name}"))
