"""A cross-section as the subject of an exercise."""

from collections.abc import Callable
from functools import partial
from typing import Any

from sympy import Symbol

from varisheet.generator.base.messages import InputError, Message
from varisheet.generator.documents.figures.figure import Figure
from varisheet.generator.mechanics import drafting
from varisheet.generator.mechanics.key_writer import Asked, Convention, KeyWriter, Name, Units
from varisheet.generator.mechanics.sections.composite import built_up, is_upright
from varisheet.generator.mechanics.sections.parts_key import PartsKey
from varisheet.generator.mechanics.sections.shapes import Section
from varisheet.generator.mechanics.sections.views import cross_section
from varisheet.generator.mechanics.synonyms import IN_BENDING
from varisheet.generator.model.exercise import Exercise

_HEIGHT = 34.0


class CrossSection:
    """A `section` whose properties the exercise `ex` asks for. The sheet gets its dimensioned drawing.

    The first result puts the table of parts into the key. Each adds its steps and returns the last, under
    `name` and in `unit`. `ask` makes it a question. Heights are measured from the lowest fibre.

    >>> from varisheet import Exercise
    >>> from varisheet.mechanics import Composite, CrossSection, Rectangle
    >>> ex = Exercise("tee", title="Tee")
    >>> a, V = ex.given("a", 20, "mm"), ex.given("V", 5, "kN")
    >>> tee = CrossSection(ex, Composite(Rectangle(3 * a, a), Rectangle(a, 3 * a)))
    >>> tee.area("A"), tee.centroid(ask="The centroid"), tee.second_moment(unit="cm^4"), tee.second_moment_y()
    (A, y_c, I_x, I_y)
    >>> tee.top_modulus(), tee.bottom_modulus(), tee.shear_stress(V), tee.shear_stress(V, "tau_j", at=3 * a)
    (W_top, W_bottom, tau_axis, tau_j)
    """

    def __init__(self, ex: Exercise, section: Section) -> None:
        self._key = KeyWriter(ex, Convention("section", {}, IN_BENDING))
        self._section = built_up(section)
        self._steps = PartsKey(self._key, self._section)
        ex.figure(partial(self._drawing, section))

    def area(self, name: Name = None, *, unit: Units = None, ask: Asked = None) -> Symbol:
        """Find the area (mm^2)."""
        return self._key.converted(self._steps.area, "mm^2", name, unit, ask)

    def centroid(self, name: Name = None, *, unit: Units = None, ask: Asked = None) -> Symbol:
        """Find `y_c`, the height of the centroid (mm)."""
        return self._key.converted(self._steps.centroid, "mm", name, unit, ask)

    def second_moment(self, name: Name = None, *, unit: Units = None, ask: Asked = None) -> Symbol:
        """Find `I_x` (mm^4), about the horizontal axis through the centroid."""
        return self._key.converted(self._steps.second_moment, "mm^4", name, unit, ask)

    def second_moment_y(self, name: Name = None, *, unit: Units = None, ask: Asked = None) -> Symbol:
        """Find `I_y` (mm^4), about the vertical axis through the centroid."""
        return self._key.converted(self._steps.second_moment_y, "mm^4", name, unit, ask)

    def top_modulus(self, name: Name = None, *, unit: Units = None, ask: Asked = None) -> Symbol:
        """Find the section modulus of the top fibre (mm^3)."""
        return self._in_bending(partial(self._steps.modulus, "top"), "mm^3", name, unit, ask)

    def bottom_modulus(self, name: Name = None, *, unit: Units = None, ask: Asked = None) -> Symbol:
        """Find the section modulus of the bottom fibre (mm^3)."""
        return self._in_bending(partial(self._steps.modulus, "bottom"), "mm^3", name, unit, ask)

    def shear_stress(
        self,
        force: Any,
        name: Name = None,
        *,
        at: Any = None,
        above: bool = False,
        unit: Units = None,
        ask: Asked = None,
    ) -> Symbol:
        """Find the shear stress (MPa) from a vertical `force`, on the neutral axis or `at` a height.

        Where the width jumps, it is the stress just below that height, unless `above`.
        """
        shear = self._key.formula(force, Message("beams.force"), "N")
        height = None if at is None else self._key.length(at, Message("mechanics.level"))
        return self._in_bending(
            partial(self._steps.shear_stress, shear, height, above), "MPa", name, unit, ask
        )

    def _in_bending(self, find: Callable[[Name], Symbol], *wishes: Any) -> Symbol:
        if not is_upright(self._section):
            raise InputError("mechanics.skew_section")
        return self._key.converted(find, *wishes)

    def _drawing(self, section: Section) -> Figure:
        cross_section(figure := Figure(), self._key, section, (0, 0), _HEIGHT)
        return drafting.not_to_scale(figure)
