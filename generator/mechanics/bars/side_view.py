"""A bar seen from the side: as set, and with its walls replaced by their forces."""

from collections.abc import Mapping
from itertools import pairwise

import sympy

from varisheet.generator.documents.figures.figure import Figure
from varisheet.generator.mechanics import drafting
from varisheet.generator.mechanics.bars.layout import BarLayout, BarSegment
from varisheet.generator.mechanics.key_writer import KeyWriter
from varisheet.generator.mechanics.sections.shapes import Circle
from varisheet.generator.mechanics.sections.views import cross_section

_LENGTH, _LENGTH_IN_A_KEY, _SHORTEST, _ARROW, _GAP = 92.0, 66.0, 24.0, 10.0, 4.0
_THICKEST, _THINNEST = 6.0, 3.0
_GREYS = (0.0, 0.16, 0.3)


def draw_bar(layout: BarLayout, key: KeyWriter) -> Figure:
    view = _View(layout, key, _LENGTH if layout.last > 1 else _LENGTH_IN_A_KEY)
    view.draw_walls()
    view.draw_sizes()
    return drafting.not_to_scale(view.figure)


def draw_free_body(layout: BarLayout, key: KeyWriter, reactions: Mapping[int, sympy.Symbol]) -> Figure:
    view = _View(layout, key, _LENGTH_IN_A_KEY)
    view.draw_reactions(reactions)
    return view.figure


class _View:
    def __init__(self, layout: BarLayout, key: KeyWriter, length: float) -> None:
        self.figure, self._layout, self._key = Figure(), layout, key
        segments = layout.segments
        self._xs = drafting.schematic_places([key.size(one.length) for one in segments], length, _SHORTEST)
        areas = [key.size(one.area) for one in segments]
        ranks = sorted(set(areas), reverse=True)
        step = min(1.7, (_THICKEST - _THINNEST) / max(len(ranks) - 1, 1))
        self._halves = [(_THICKEST if len(ranks) > 1 else 4) - step * ranks.index(area) for area in areas]
        materials = list(dict.fromkeys(one.E for one in segments))
        for segment, (left, right), half in zip(segments, pairwise(self._xs), self._halves, strict=True):
            self.figure.rectangle(
                (left, -half), (right, half), fill=_GREYS[materials.index(segment.E) % len(_GREYS)]
            )
        for joint, force in layout.point_loads.items():
            self._draw_force(joint, force)

    def draw_walls(self) -> None:
        layout, figure, reach = self._layout, self.figure, max(self._halves) + 4
        for joint, name in layout.names.items():
            x = self._xs[joint]
            if joint in layout.clamps:
                x += _GAP if joint and layout.gap != 0 else 0
                drafting.wall(figure, (x, 0), 2 * reach, "right" if joint else "left")
                figure.label((x + (1.2 if joint else -1.2), reach), name, "above")
            else:
                figure.label((x, self._half_at(joint)), name, "above")

    def draw_sizes(self) -> None:
        """Dimension the lengths and the diameters. Over a segment stands whatever else sets it apart."""
        layout, key, figure = self._layout, self._key, self.figure
        level = -max(self._halves) - 11
        feet = [(x, -self._half_at(joint)) for joint, x in enumerate(self._xs)]
        texts = [key.label(segment.length) for segment in layout.segments]
        if layout.gap != 0:
            feet, texts = [*feet, (self._xs[-1] + _GAP, level + 7)], [*texts, key.label(layout.gap)]
        drafting.dimension_chain(figure, feet, level, texts)
        drawn = list(
            dict.fromkeys(
                s.section for s in layout.segments if s.section and not isinstance(s.section, Circle)
            )
        )
        for segment, (left, right), half in zip(
            layout.segments, pairwise(self._xs), self._halves, strict=True
        ):
            notes = [key.label(note) for note in self._notes(segment)]
            if isinstance(segment.section, Circle):
                text = drafting.diameter_label(key, segment.section.diameter)
                drafting.diameter_dimension(
                    figure,
                    (left + 0.55 * (right - left), 0),
                    2 * half,
                    ", ".join([text, *notes]),
                    max(self._halves) + 3,
                )
            else:
                numbers = (
                    [f"({drawn.index(segment.section) + 1})"] if segment.section and len(drawn) > 1 else []
                )
                figure.label(((left + right) / 2, half), ", ".join([*numbers, *notes]), "above")
            if layout.is_numbered:
                figure.label(((left + right) / 2, level), segment.numeral, "below")
        for number, section in enumerate(drawn):
            row, column = divmod(number, 3)
            cross_section(figure, key, section, centre := (12 + 40.0 * column, level - 22 - 36 * row))
            if len(drawn) > 1:
                figure.label((centre[0] - 8, centre[1] + 4), f"({number + 1})", "left")

    def draw_reactions(self, reactions: Mapping[int, sympy.Symbol]) -> None:
        for joint, reaction in reactions.items():
            self._draw_force(joint, reaction)
        for segment, (left, right) in zip(self._layout.segments, pairwise(self._xs), strict=True):
            if self._layout.last > 1:
                self.figure.label(((left + right) / 2, max(self._halves)), segment.numeral, "above")

    def _notes(self, segment: BarSegment) -> list[sympy.Expr]:
        notes = [] if segment.section else [segment.area]
        if len({one.E for one in self._layout.segments}) > 1:
            notes.append(segment.E)
        return notes + ([segment.warming] if segment.warming != 0 else [])

    def _draw_force(self, joint: int, force: sympy.Expr) -> None:
        """Draw a force from its joint, or outside the bar if that is an end."""
        way = -1 if force.could_extract_minus_sign() else 1
        x, is_end = self._xs[joint], joint in (0, self._layout.last)
        side = (1 if joint else -1) if is_end else way
        drafting.arrow_either_way(self.figure, [(x, 0), (x + side * _ARROW, 0)], side == way, "thick")
        text = self._key.label(way * force)
        if is_end:
            self.figure.label((x + side * 0.65 * _ARROW, 0.5), text, "above")
        else:
            self.figure.circle((x, 0), 0.6, style="none", fill=1)
            self.figure.label((x + side * 0.5 * _ARROW, -self._halves[joint - (side < 0)]), text, "below")

    def _half_at(self, joint: int) -> float:
        return max(self._halves[max(joint - 1, 0) : joint + 1])
