"""A shaft seen from the side: as set, and with its clamps replaced by their torques."""

from collections.abc import Mapping
from itertools import pairwise

import numpy as np
import sympy

from varisheet.generator.documents.figures.figure import Figure, contents, make_label, overlap
from varisheet.generator.documents.maths import width_em
from varisheet.generator.mechanics import drafting
from varisheet.generator.mechanics.key_writer import KeyWriter, X
from varisheet.generator.mechanics.sections.shapes import Section, Strips
from varisheet.generator.mechanics.sections.views import cross_section
from varisheet.generator.mechanics.shafts.segments import ShaftLayout, ShaftSegment

_LENGTH, _LENGTH_BESIDE_SECTION, _SEGMENT_IN_A_KEY, _SHORTEST = 96.0, 54.0, 21.0, 19.0
_RADIUS, _LARGEST_RADIUS, _LEAST_RADIUS = 4.0, 8.0, 3.2
_TORQUE_GAP, _DISTRIBUTED_GAP, _DISTRIBUTED_PITCH = 4.5, 3.2, 6.5
_SECTION_HEIGHT = 28.0


def draw_shaft(layout: ShaftLayout, key: KeyWriter) -> Figure:
    profiles = list(dict.fromkeys(s.section for s in layout.segments if _is_profile(s.section)))
    view = _View(layout, key, _LENGTH_BESIDE_SECTION if len(profiles) == 1 else _LENGTH)
    view.plan_diameters()
    view.draw({})
    view.dimension_lengths()
    for index, profile in enumerate(profiles):
        centre = (_LENGTH_BESIDE_SECTION + 34, 0) if len(profiles) == 1 else (15 + 50 * index, -50)
        cross_section(view.figure, key, profile, centre, _SECTION_HEIGHT)
    return drafting.not_to_scale(view.figure)


def draw_free_body(layout: ShaftLayout, key: KeyWriter, reactions: Mapping[int, sympy.Expr]) -> Figure:
    """Draw the shaft with `reactions`, the torques by joint, in place of its clamps."""
    view = _View(layout, key, min(_LENGTH, _SEGMENT_IN_A_KEY * max(layout.last, 3)))
    view.draw(reactions)
    view.number_segments()
    return view.figure


def draw_cut_part(layout: ShaftLayout, key: KeyWriter, reaction: sympy.Expr | None) -> Figure:
    """Draw what lies left of a cut through the second segment, or the only one, with its internal torque."""
    segments = layout.segments[:2]
    cut = len(segments)
    torques = {joint: torque for joint, torque in layout.point_loads.items() if joint < cut}
    index = rf",\mathrm{{{segments[-1].numeral}}}" if layout.last > 1 else ""
    torques[cut] = sympy.Symbol(f"M_{{k{index}}}")
    if reaction is not None:
        torques[0] = reaction
    view = _View(ShaftLayout(segments, torques), key, 2 * _SEGMENT_IN_A_KEY)
    view.draw({})
    view.dimension_up_to_cut()
    return view.figure


class _View:
    def __init__(self, layout: ShaftLayout, key: KeyWriter, length: float) -> None:
        self.figure, self._layout, self._key = Figure(), layout, key
        segments = layout.segments
        self._xs = drafting.schematic_places([key.size(s.length) for s in segments], length, _SHORTEST)
        sizes = {end: _size(key, end) for s in segments for end in (s.section, s.to)}
        least = 2 * _RADIUS - 2 if any(s.is_cone for s in segments) else _RADIUS
        self._scale = min(least / min(sizes.values()), _LARGEST_RADIUS / max(sizes.values()))
        self._radii = {section: max(size * self._scale, _LEAST_RADIUS) for section, size in sizes.items()}
        self._reach = [self._radius_at(joint) for joint in range(layout.last + 1)]
        """How far from the axis each joint's drawing goes."""
        self._diameters: dict[float, tuple[float, str, float]] = {}
        """The size, text and least reach of the dimension at each place, where no arrow may then stand."""

    def draw(self, reactions: Mapping[int, sympy.Expr]) -> None:
        layout, figure = self._layout, self.figure
        for segment in layout.segments:
            self._draw_segment(segment)
        for joint in range(layout.last + 1):
            self._draw_joint(joint)
        drafting.centre_line(figure, (0, 0), (self._xs[-1], 0), beyond=5)
        for joint, name in layout.clamps.items():
            if joint not in reactions:
                self._reach[joint] = reach = self._radius_at(joint) + 4.5
                drafting.wall(figure, (self._xs[joint], 0), 2 * reach, "right" if joint else "left")
                figure.label((self._xs[joint] + (1.2 if joint else -1.2), reach), name, "above")
        for joint, torque in {**layout.point_loads, **reactions}.items():
            x, radius = self._xs[joint], self._radius_at(joint)
            self._reach[joint] = radius + _TORQUE_GAP
            sense, text = self._sense_and_text(torque)
            drafting.turning_arrow(figure, (x, 0), radius, _TORQUE_GAP, sense, "thick")
            figure.label((x, self._clear_height(x, radius + _TORQUE_GAP + 0.5, text)), text, "above")
        for x, (diameter, text, reach) in self._diameters.items():
            drafting.diameter_dimension(figure, (x, 0), diameter, text, self._clear_height(x, reach, text))

    def dimension_lengths(self) -> None:
        """Dimension the segments. Under a length stand any numeral and, if materials differ, the modulus."""
        points = [(x, -reach - 0.6) for x, reach in zip(self._xs, self._reach, strict=True)]
        texts = [self._key.label(segment.length) for segment in self._layout.segments]
        level = self._floor() - 5.5
        drafting.dimension_chain(self.figure, points, level, texts)
        is_mixed = len({segment.G for segment in self._layout.segments}) > 1
        for segment, (left, right) in zip(self._layout.segments, pairwise(self._xs), strict=True):
            notes = [segment.numeral] if self._layout.is_numbered else []
            if is_mixed:
                notes.append(self._key.label(segment.G))
            if notes:
                self.figure.label(((left + right) / 2, level), ", ".join(notes), "below")

    def dimension_up_to_cut(self) -> None:
        ends = [(self._xs[joint], -self._reach[joint] - 0.6) for joint in (0, -1)]
        level = self._floor() - (4 if self._layout.segments[-1].distributed != 0 else 1.5)
        drafting.dimension_chain(self.figure, ends, level, [""])
        self.figure.label((sum(self._xs[-2:]) / 2, level), self._key.label(X), "above")

    def plan_diameters(self) -> None:
        """Choose where to dimension each diameter: once, and on an unloaded segment if there is one."""
        segments = self._layout.segments
        done: set[sympy.Expr | Section] = set()
        for segment in sorted(segments, key=lambda segment: segment.distributed != 0):
            if not segment.is_round:
                continue
            if segment.is_cone:
                self._dimension_cone(segment)
            elif segment.section not in done:
                done.add(segment.section)
                self._dimension_across(segment, segment.section.height, 0.3, 2 * self._radii[segment.section])
            if segment.bore != 0 and segment.bore not in done:
                done.add(segment.bore)
                self._dimension_across(segment, segment.bore, 0.7, 2 * self._bore_radius(segment))

    def number_segments(self) -> None:
        """Draw the segments' numerals, and the x axis."""
        level, figure = self._floor() - 2, self.figure
        figure.arrow((0, level), (self._xs[-1] + 8, level), style="thin")
        figure.label((self._xs[-1] + 8, level), self._key.label(X), "right")
        places = [sympy.S.Zero, *(segment.end for segment in self._layout.segments)]
        for x, place in zip(self._xs, places, strict=True):
            figure.line((x, level - 0.8), (x, level + 0.8), style="thin")
            if width_em(self._key.settled(self._key.latex(place))) < 3:
                figure.label((x, level - 0.8), self._key.label(place), "below")
        for segment, (left, right) in zip(self._layout.segments, pairwise(self._xs), strict=True):
            figure.label(((left + right) / 2, level - 0.8), segment.numeral, "below")

    def _draw_segment(self, segment: ShaftSegment) -> None:
        left, right = self._xs[segment.index : segment.index + 2]
        first, last = self._radii[segment.section], self._radii[segment.to]
        figure = self.figure
        for side in (1, -1):
            figure.line((left, side * first), (right, side * last))
            if segment.bore != 0:
                bore = side * self._bore_radius(segment)
                figure.line((left, bore), (right, bore), style="dashed")
            if isinstance(segment.section, Strips) and segment.section.shape:
                width, height = segment.section.rectangles[0 if side > 0 else -1]
                if (width, height) in segment.section.strips:
                    figure.line((left, side * (first - 1)), (right, side * (first - 1)), style="thin")
        if segment.distributed != 0:
            sense, text = self._sense_and_text(segment.distributed)
            for x in sorted(set(self._arrow_places(segment)) - set(self._diameters)):
                radius = first + (last - first) * (x - left) / (right - left)
                drafting.turning_arrow(figure, (x, 0), radius, _DISTRIBUTED_GAP, sense, "thin")
            tops = (left, first + _DISTRIBUTED_GAP), (right, last + _DISTRIBUTED_GAP)
            figure.line(*tops, style="thin")
            figure.label(((left + right) / 2, max(first, last) + _DISTRIBUTED_GAP), text, "above")

    def _draw_joint(self, joint: int) -> None:
        """Draw an end or a shoulder as an edge, a bore's end as hidden, and any other joint thin."""
        x, radius, ends = self._xs[joint], self._radius_at(joint), self._sections_at(joint)
        beside = self._layout.segments[max(joint - 1, 0) : joint + 1]
        if len(ends) == 1 or len({self._radii[section] for section in ends}) > 1:
            self.figure.line((x, -radius), (x, radius))
        elif beside[0].bore != beside[1].bore:
            bore = max(self._bore_radius(segment) for segment in beside if segment.bore != 0)
            self.figure.line((x, -bore), (x, bore), style="dashed")
        else:
            self.figure.line((x, -radius), (x, radius), style="thin")

    def _dimension_across(
        self, segment: ShaftSegment, size: sympy.Expr, share: float, diameter: float
    ) -> None:
        left, right = self._xs[segment.index : segment.index + 2]
        x = left + share * (right - left)
        reach = max(self._radii[segment.section], self._radii[segment.to]) + 3
        if segment.distributed != 0:
            free = set(self._arrow_places(segment)[1:-1]) - set(self._diameters)
            x = min(sorted(free), key=lambda place: abs(place - x))
            reach += _DISTRIBUTED_GAP + 1.5
        self._diameters[x] = diameter, drafting.diameter_label(self._key, size), reach

    def _dimension_cone(self, segment: ShaftSegment) -> None:
        """Dimension a cone's ends: outside a free end, and not where a neighbour already fixes the size."""
        layout = self._layout
        for joint, section, way in ((segment.index, segment.section, -1), (segment.index + 1, segment.to, 1)):
            x, radius = self._xs[joint], self._radii[section]
            text = drafting.diameter_label(self._key, section.height)
            if joint in (0, layout.last):
                drafting.height_dimension(self.figure, (x, -radius), (x, radius), x + 9 * way, text)
                continue
            other = layout.segments[segment.index + way]
            meets = (other.to if way < 0 else other.section).height == section.height
            if not (meets and (way < 0 or not other.is_cone or other.taper == segment.taper)):
                is_crowded = joint in layout.point_loads or not meets
                self._diameters[x - 4 * way if is_crowded else x] = 2 * radius, text, self._reach[joint] + 3

    def _clear_height(self, x: float, height: float, text: str) -> float:
        """Find the least height, from `height` up, above which `text` meets no other label."""
        boxes = [label.box for label in contents(self.figure)[1]]
        while any(overlap(make_label((x, height), text, "above").box, box) for box in boxes):
            height += 1
        return height

    def _arrow_places(self, segment: ShaftSegment) -> list[float]:
        left, right = self._xs[segment.index : segment.index + 2]
        count = max(4 if segment.bore != 0 else 3, round((right - left) / _DISTRIBUTED_PITCH))
        # A point torque's arrow is wider, and needs room where the segment has some to spare.
        wide = 7 if right - left > 30 else 4.5
        before, after = (wide if segment.index + end in self._layout.point_loads else 4.5 for end in (0, 1))
        return np.linspace(left + before, right - after, count).tolist()

    def _sections_at(self, joint: int) -> list[Section]:
        segments = self._layout.segments
        before, after = segments[max(joint - 1, 0) : joint], segments[joint : joint + 1]
        return [segment.to for segment in before] + [segment.section for segment in after]

    def _radius_at(self, joint: int) -> float:
        return max(self._radii[section] for section in self._sections_at(joint))

    def _bore_radius(self, segment: ShaftSegment) -> float:
        thinnest = min(self._radii[segment.section], self._radii[segment.to])
        return min(max(self._key.size(segment.bore) * self._scale, 1.2), thinnest - 1)

    def _floor(self) -> float:
        loaded = [s for s in self._layout.segments if s.distributed != 0]
        under_loads = [self._radii[end] + _DISTRIBUTED_GAP for s in loaded for end in (s.section, s.to)]
        return -max(*self._reach, *under_loads)

    def _sense_and_text(self, torque: sympy.Expr) -> tuple[int, str]:
        """Return a torque's sense and label. The arrow shows the author's sign, so the label has none."""
        sense = -1 if all(term.could_extract_minus_sign() for term in sympy.Add.make_args(torque)) else 1
        return sense, self._key.label(sense * torque)


def _is_profile(section: Section) -> bool:
    return isinstance(section, Strips) and section.shape is not None


def _size(key: KeyWriter, section: Section) -> float:
    if isinstance(section, Strips) and section.shape is None:
        return max(key.size(long) for long, _ in section.strips)
    return key.size(section.height)
