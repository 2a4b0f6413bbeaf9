"""A section that is built of parts, drawn in the proportions of the example or of one variant."""

from collections.abc import Callable
from itertools import pairwise
from typing import NamedTuple

import sympy

from varisheet.generator.documents.figures.figure import Figure, Point
from varisheet.generator.mechanics import drafting
from varisheet.generator.mechanics.key_writer import KeyWriter
from varisheet.generator.mechanics.sections.composite import Composite, Part, bottom_of, parts_of
from varisheet.generator.mechanics.sections.rolled import Rolled, value_of
from varisheet.generator.mechanics.sections.shapes import Circle

_HAIR, _LANE, _WIDEST = 1e-4, 7.0, 1.6


class _Box(NamedTuple):
    left: float
    bottom: float
    right: float
    top: float

    @property
    def centre(self) -> Point:
        return (self.left + self.right) / 2, (self.bottom + self.top) / 2

    @property
    def corners(self) -> list[Point]:
        return [
            (self.left, self.bottom),
            (self.right, self.bottom),
            (self.right, self.top),
            (self.left, self.top),
        ]

    def has(self, x: float, y: float) -> bool:
        return self.left < x < self.right and self.bottom < y < self.top


class PartsView:
    """Draws the hatched section about `centre`, no higher than `height`. `size` works out a length."""

    def __init__(
        self,
        figure: Figure,
        key: KeyWriter,
        section: Composite,
        centre: Point,
        height: float,
        size: Callable[[sympy.Expr], float],
    ) -> None:
        self._figure, self._key, self._section, self._size = figure, key, section, size
        parts = parts_of(section)
        true = [_Box(*map(size, (part.left, part.bottom, part.right, part.top))) for part in parts]
        whole = _around(true)
        self._scale = height / max(whole.top - whole.bottom, (whole.right - whole.left) / _WIDEST)
        self._origin = [at - self._scale * middle for at, middle in zip(centre, whole.centre, strict=True)]
        self._boxes = {
            part: _Box(*self._at(part.left, part.bottom), *self._at(part.right, part.top)) for part in parts
        }
        self._whole = _around(list(self._boxes.values()))
        self._lanes: dict[str, list[list[tuple[float, float]]]] = {side: [] for side in drafting.SIDES}
        self._draw()

    def dimension(self) -> None:
        """Add each shape's sizes, once, and the place of a part that nothing else fixes."""
        label, done, whole = self._key.label, set(), self._whole
        for part, box in self._boxes.items():
            is_round = isinstance(part.shape, Circle)
            if is_round and part.shape not in done:
                self._across(box, drafting.diameter_label(self._key, part.width), box.centre[1])
            elif not is_round:
                if ("width", part.width) not in done:
                    self._across(box, label(part.width))
                if (part.bottom, part.top) not in done:
                    self._upright("right", box.right, box.bottom, box.top, label(part.shape.height))
            done |= {part.shape, ("width", part.width), (part.bottom, part.top)}
            others = [whole, *(other for other in self._boxes.values() if other is not box)]
            x, y = box.centre
            if not any(_lines_up(box[1::2], other[1::2]) for other in others) and part.y not in done:
                done.add(part.y)
                self._figure.line((x, y), (whole.left, y), style="thin")
                self._upright("left", whole.left, whole.bottom, y, label(part.y - bottom_of(self._section)))
            if part.x != 0 and not any(_lines_up(box[::2], other[::2]) for other in others):
                span = _Box(min(x, self._origin[0]), y, max(x, self._origin[0]), y)
                self._across(span, label(-part.x if self._size(part.x) < 0 else part.x))

    def number(self, centroid: sympy.Symbol | None) -> None:
        """Add the parts' numbers, and the neutral axis with the step for its height."""
        figure, whole = self._figure, self._whole
        levels: list[float] = []
        for number, box in enumerate(self._boxes.values(), 1):
            y = box.centre[1]
            while any(abs(y - level) < 4 for level in levels):
                y -= 1
            levels.append(y)
            figure.circle(box.centre, 0.4, style="none", fill=1)
            figure.line(box.centre, (whole.right + 5, y), style="thin")
            figure.label((whole.right + 5, y), str(number), "right")
        level = whole.bottom + self._scale * self._size(self._section.centroid)
        drafting.centre_line(figure, (whole.left, level), (whole.right, level), 3)
        if centroid is not None:
            foot = min(box.left for box in self._boxes.values() if box.bottom < whole.bottom + _HAIR)
            drafting.height_dimension(
                figure, (foot, whole.bottom), (whole.left, level), whole.left - 5, self._key.label(centroid)
            )

    def _at(self, x: sympy.Expr, y: sympy.Expr) -> Point:
        return self._origin[0] + self._scale * self._size(x), self._origin[1] + self._scale * self._size(y)

    def _draw(self) -> None:
        figure, outlines, rectangles = self._figure, [], []
        for part, box in self._boxes.items():
            if isinstance(part.shape, Circle):
                radius = (box.right - box.left) / 2
                outlines.append(drafting.arc(box.centre, (radius, radius), 0, 360))
                figure.circle(box.centre, radius)
            else:
                rectangles += self._rectangles(part, box)
        drafting.hatch(figure, *outlines, *(box.corners for box in rectangles), pitch=1.0)
        for start, end in _border(rectangles):
            figure.line(start, end)
        places = [part.x for part in self._boxes]
        if set(places) == {-x for x in places}:
            x = self._origin[0]
            drafting.centre_line(figure, (x, self._whole.bottom), (x, self._whole.top), 1.5)

    def _rectangles(self, part: Part, box: _Box) -> list[_Box]:
        if not isinstance(part.shape, Rolled):
            return [box]
        web, flange = (
            max(self._scale * self._size(value_of(part.shape, one)), 0.8) for one in ("t_w", "t_f")
        )
        x, low, high = box.centre[0], box.bottom + flange, box.top - flange
        return [box._replace(top=low), _Box(x - web / 2, low, x + web / 2, high), box._replace(bottom=high)]

    def _across(self, box: _Box, text: str, start: float | None = None) -> None:
        """Dimension a width over or under the section or, for a web between flanges, where it stands."""
        whole, is_above = self._whole, box.centre[1] > self._whole.centre[1]
        is_inner = whole.bottom + _HAIR < box.bottom < box.top < whole.top - _HAIR
        if is_inner and start is None:
            drafting.dimension(
                self._figure, (box.left, box.centre[1]), (box.right, box.centre[1]), text, "above"
            )
            return
        side = "above" if is_above else "below"
        lane = self._lane(side, box.left - 4, box.right + 4) * (_LANE - 1)
        level = whole.top + 4 + lane if is_above else whole.bottom - 7 - lane
        y = start if start is not None else box.top if is_above else box.bottom
        drafting.dimension_chain(self._figure, [(box.left, y), (box.right, y)], level, [text])

    def _upright(self, side: str, x: float, low: float, high: float, text: str) -> None:
        away = 5 + self._lane(side, low, high) * (_LANE + 2)
        line = self._whole.right + away if side == "right" else self._whole.left - away
        drafting.height_dimension(self._figure, (x, low), (x, high), line, text)

    def _lane(self, side: str, low: float, high: float) -> int:
        """Find the nearest row of dimensions on that side which has room from `low` to `high`."""
        lanes = self._lanes[side]
        lanes.append([])
        is_free = (all(high < start + _HAIR or end < low + _HAIR for start, end in lane) for lane in lanes)
        number = next(number for number, free in enumerate(is_free) if free)
        lanes[number].append((low, high))
        return number


def _around(boxes: list[_Box]) -> _Box:
    lefts, bottoms, rights, tops = zip(*boxes, strict=True)
    return _Box(min(lefts), min(bottoms), max(rights), max(tops))


def _lines_up(ends: tuple[float, ...], others: tuple[float, ...]) -> bool:
    """Tell whether two extents share an edge or their middle."""
    gaps = [sum(ends) - sum(others), *(one - other for one in ends for other in others)]
    return min(map(abs, gaps)) < _HAIR


def _border(boxes: list[_Box]) -> list[tuple[Point, Point]]:
    """List the pieces of edge that have material on one side alone. A box within another is a hole."""
    xs, ys = (sorted({round(end, 6) for box in boxes for end in box[first::2]}) for first in (0, 1))
    pieces = [((x, low), (x, high)) for x in xs for low, high in pairwise(ys)]
    pieces += [((left, y), (right, y)) for y in ys for left, right in pairwise(xs)]

    def is_border(start: Point, end: Point) -> bool:
        x, y = _Box(*start, *end).centre
        return sum(box.has(x + step, y + step) for box in boxes for step in (_HAIR, -_HAIR)) % 2 == 1

    return [piece for piece in pieces if is_border(*piece)]
