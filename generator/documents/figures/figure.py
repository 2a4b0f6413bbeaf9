"""A vector drawing in millimetres, with y upwards."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Literal

from varisheet.generator.base.messages import InputError, suggest
from varisheet.generator.documents.maths import Math, width_em
from varisheet.generator.model.text import Phrase, Text, Words, checked_words

Point = tuple[float, float]
Box = tuple[float, float, float, float]
"""Left, bottom, right and top."""
Outline = tuple[tuple[float, ...], ...]
"""A start (x, y), then lines (x, y) and cubic curves (x1, y1, x2, y2, x, y)."""

MM_PER_POINT = 25.4 / 72
ARROWHEAD_MM = 2.6
_CIRCLE_HANDLE = 4 * (math.sqrt(2) - 1) / 3
_SIDES = {"centre": (0, 0), "above": (0, 1), "below": (0, -1), "left": (-1, 0), "right": (1, 0)}
_SIDES |= {f"{v} {h}": (_SIDES[h][0], _SIDES[v][1]) for v in ("above", "below") for h in ("left", "right")}


@dataclass(frozen=True)
class Pen:
    width_pt: float
    dashes_pt: tuple[float, ...] = ()


PENS = {
    "normal": Pen(0.8),
    "thick": Pen(1.2),
    "thin": Pen(0.35),
    "dashed": Pen(0.5, (3, 1.8)),
    "dotted": Pen(0.35, (0.8, 1.6)),
    "centre": Pen(0.35, (8, 1.8, 1, 1.8)),
    "none": Pen(0),
}


@dataclass
class Shape:
    outlines: list[Outline]
    pen: Pen
    closed: bool
    fill: float | None
    """A grey, from 0 for white to 1 for black."""


@dataclass(frozen=True)
class Label:
    """Text in a figure. `x` is where `align` says, and `y` is the baseline."""

    x: float
    y: float
    content: Words | Math
    align: Literal["left", "center", "right"]
    size_pt: float

    @cached_property
    def box(self) -> Box:
        """An estimate of the room that the label takes."""
        em = self.size_pt * MM_PER_POINT
        width = em * _width_of(self.content)
        left = self.x - width * {"left": 0, "center": 0.5, "right": 1}[self.align]
        return left, self.y - 0.25 * em, left + width, self.y + 0.75 * em


def make_label(at: Point, text: Words | Math, side: str = "centre", size_pt: float = 10) -> Label:
    if side not in _SIDES:
        raise InputError("documents.unknown_side", side=side, hint=suggest(side, _SIDES))
    across, up = _SIDES[side]
    em = size_pt * MM_PER_POINT
    baseline = at[1] + {1: 0.4 * em, 0: -0.3 * em, -1: -1.0 * em}[up]
    align: Literal["left", "center", "right"] = "center" if not across else "left" if across > 0 else "right"
    return Label(at[0] + across * 0.3 * em, baseline, text, align, size_pt)


class Figure:
    """A drawing of your own. Points are (x, y) in millimetres on the page, with y upwards.

    A `style` is "normal", "thick", "thin", "dashed", "dotted", "centre" or "none".
    A `fill` is a grey from 0 (white) to 1 (black). `Exercise.figure` puts the drawing on the sheet.

    >>> from varisheet import Figure
    >>> figure = Figure()
    >>> figure.rectangle((0, 0), (60, 3), fill=0.2)
    >>> figure.polygon((0, 0), (-3, -5), (3, -5))
    >>> figure.circle((60, -2.5), 2.5)
    >>> figure.arrow((30, 15), (30, 3), style="thick")
    >>> figure.label((30, 15), "$F$", "above")
    >>> figure.dimension((0, -10), (60, -10), "$l$")
    >>> figure.line((-5, 1.5), (65, 1.5), style="center")
    Traceback (most recent call last):
    varisheet.generator.base.messages.InputError: There is no style 'center'. Did you mean 'centre'?
    """

    def __init__(self) -> None:
        self._shapes: list[Shape] = []
        self._labels: list[Label] = []

    def line(self, *points: Point, style: str = "normal") -> None:
        add_outline(self, points, style)

    def polygon(self, *points: Point, style: str = "normal", fill: float | None = None) -> None:
        add_outline(self, points, style, closed=True, fill=fill)

    def rectangle(
        self, corner: Point, opposite: Point, *, style: str = "normal", fill: float | None = None
    ) -> None:
        corners = corner, (opposite[0], corner[1]), opposite, (corner[0], opposite[1])
        self.polygon(*corners, style=style, fill=fill)

    def circle(
        self, centre: Point, radius: float, *, style: str = "normal", fill: float | None = None
    ) -> None:
        (x, y), r, k = centre, radius, radius * _CIRCLE_HANDLE
        quarters = (
            (x + r, y + k, x + k, y + r, x, y + r),
            (x - k, y + r, x - r, y + k, x - r, y),
            (x - r, y - k, x - k, y - r, x, y - r),
            (x + k, y - r, x + r, y - k, x + r, y),
        )
        add_outline(self, ((x + r, y), *quarters), style, closed=True, fill=fill)

    def arrow(self, *points: Point, style: str = "normal") -> None:
        """Draw a line with a head at its last point."""
        if len(set(map(checked_point, points))) < 2:
            raise InputError("documents.short_arrow")
        tip = points[-1]
        length = ARROWHEAD_MM * (0.75 if style == "thin" else 1)
        behind = next((point for point in points[-2::-1] if math.dist(point, tip) >= length), points[0])
        angle = math.atan2(tip[1] - behind[1], tip[0] - behind[0])
        base = (tip[0] - length * math.cos(angle), tip[1] - length * math.sin(angle))
        half = length * (0.17 if style == "thin" else 0.27)
        dx, dy = -half * math.sin(angle), half * math.cos(angle)
        self.line(*points[: points.index(behind) + 1], base, style=style)
        self.polygon(tip, (base[0] + dx, base[1] + dy), (base[0] - dx, base[1] - dy), style="none", fill=1)

    def label(self, at: Point, text: Words, side: str = "centre") -> None:
        """Write markup such as "$R_1$" at the point, or on a `side` of it: "above", "below left", ..."""
        add_label(self, make_label(at, checked_words(text), side))

    def dimension(self, start: Point, end: Point, text: Words, side: str = "above") -> None:
        """Draw a dimension line with a head at each end."""
        middle = ((start[0] + end[0]) / 2, (start[1] + end[1]) / 2)
        self.arrow(middle, start, style="thin")
        self.arrow(middle, end, style="thin")
        if text:
            self.label(middle, text, side)


def add_outline(
    figure: Figure, outline: Outline, style: str, closed: bool = False, fill: float | None = None
) -> None:
    if style not in PENS:
        raise InputError("documents.unknown_style", style=style, hint=suggest(style, PENS))
    if len(outline) < 2 or (fill is not None and not 0 <= fill <= 1):
        raise InputError("documents.bad_shape")
    outline = tuple(map(checked_point, outline))
    last = figure._shapes[-1] if figure._shapes else None
    if last and fill is None and (last.pen, last.closed, last.fill) == (PENS[style], closed, None):
        last.outlines.append(outline)
    else:
        figure._shapes.append(Shape([outline], PENS[style], closed, fill))


def checked_point(written: tuple[float, ...]) -> tuple[float, ...]:
    try:
        numbers = tuple(map(float, written))
    except (TypeError, ValueError):
        numbers = ()
    if len(numbers) not in (2, 6) or not math.isfinite(sum(numbers)):
        raise InputError("documents.bad_point", written=repr(written))
    return numbers


def segments(outline: Outline) -> list[tuple[str, tuple[float, ...]]]:
    """Pair each piece of an outline with its kind: "move", "line" or "cubic"."""
    return [("move", outline[0]), *(("line" if len(piece) == 2 else "cubic", piece) for piece in outline[1:])]


def add_label(figure: Figure, label: Label) -> None:
    figure._labels.append(label)


def relabelled(figure: Figure, change: Callable[[str], str]) -> Figure:
    """Copy a figure, with the markup of each label passed through `change`."""

    def changed(content: Words | Math) -> Words | Math:
        if isinstance(content, Text):
            return Text(**{language: change(text) for language, text in content.by_language.items()})
        return change(content) if isinstance(content, str) else content

    copy = Figure()
    copy._shapes = figure._shapes
    copy._labels = [replace(label, content=changed(label.content)) for label in figure._labels]
    return copy


def contents(figure: Figure) -> tuple[list[Shape], list[Label]]:
    return figure._shapes, figure._labels


def bounds(figure: Figure) -> Box:
    """Return the box around a figure, with room for the width of lines."""
    corners = [piece[-2:] for shape in figure._shapes for outline in shape.outlines for piece in outline]
    for label in figure._labels:
        box = label.box
        corners += [box[:2], box[2:]]
    xs, ys = zip(*corners or [(0, 0)], strict=True)
    return min(xs) - 0.5, min(ys) - 0.5, max(xs) + 0.5, max(ys) + 0.5


def overlap(one: Box, other: Box) -> bool:
    """Tell whether two boxes clash. Side by side, they need a millimetre between them."""
    return one[0] < other[2] + 1 and other[0] < one[2] + 1 and one[1] < other[3] and other[1] < one[3]


def _width_of(content: Words | Math) -> float:
    if isinstance(content, Math):
        return width_em(content.latex.removeprefix("-")) + (0.8 if content.latex.startswith("-") else 0)
    if isinstance(content, Text):
        return max(map(_width_of, content.by_language.values()))
    if isinstance(content, Phrase):
        return 6.5
    pieces = content.split("$")
    return sum(0.52 * len(text) for text in pieces[::2]) + sum(map(width_em, pieces[1::2]))
