"""The conventions of a technical drawing: hatching, walls, centre lines and dimensions."""

import math
from collections.abc import Sequence
from itertools import pairwise
from typing import Any

import numpy as np

from varisheet.generator.documents.figures.figure import (
    Figure,
    Point,
    add_label,
    bounds,
    contents,
    make_label,
    overlap,
)
from varisheet.generator.mechanics.key_writer import KeyWriter
from varisheet.generator.mechanics.sections import Circle, Rectangle, Section, Strips, Tube
from varisheet.generator.model.text import Phrase

_HATCH_PITCH = 1.3
_OVERSHOOT = 1.5
_ROOM_FOR_HEADS = 6.0


def diameter_label(key: KeyWriter, diameter: Any) -> str:
    return rf"$\varnothing {key.label(diameter)[1:]}"


def not_to_scale(figure: Figure) -> Figure:
    """Say that a figure is a sketch, as it has the example's proportions: in an empty corner, or under it."""
    note, (left, bottom, right, top) = Phrase("problem.not_to_scale"), bounds(figure)
    shapes, labels = contents(figure)
    taken = [label.box for label in labels]
    for outline in (outline for shape in shapes for outline in shape.outlines):
        xs, ys = zip(*(piece[-2:] for piece in outline), strict=True)
        taken.append((min(xs), min(ys) - 0.5, max(xs), max(ys) + 0.5))
    corners = {"above left": (right, bottom), "below left": (right, top + 1), "below right": (left, top + 1)}
    notes = (make_label(corner, note, side) for side, corner in corners.items())
    free = next((one for one in notes if not any(overlap(one.box, box) for box in taken)), None)
    add_label(figure, free or make_label((right + 0.5, bottom + 0.8), note, "below left"))
    return figure


def polar(centre: Point, radius: float, degrees: float) -> Point:
    angle = math.radians(degrees)
    return centre[0] + radius * math.cos(angle), centre[1] + radius * math.sin(angle)


def arrow_either_way(figure: Figure, points: Sequence[Point], forwards: bool, style: str = "normal") -> None:
    """Draw an arrow through `points`, or through them backwards."""
    figure.arrow(*(points if forwards else reversed(points)), style=style)


def schematic_places(lengths: Sequence[float], total: float, least: float = 14) -> list[float]:
    """Lay parts end to end from 0 to `total`, to scale but none under `least`, and return their ends."""
    least = min(least, total / len(lengths))
    short: set[int] = set()
    while True:
        rest = sum(length for index, length in enumerate(lengths) if index not in short)
        scale = (total - least * len(short)) / rest
        found = {index for index, length in enumerate(lengths) if length * scale < least - 1e-9}
        if found <= short:
            return [0.0, *np.cumsum([max(length * scale, least) for length in lengths]).tolist()]
        short |= found


def hatch(
    figure: Figure, *outlines: Sequence[Point], mirrored: bool = False, pitch: float = _HATCH_PITCH
) -> None:
    """Draw thin lines at 45° inside closed outlines. An outline within another is a hole."""
    slope, stride = (-1 if mirrored else 1), pitch * math.sqrt(2)
    edges = [
        (start, end, start[1] - slope * start[0], end[1] - slope * end[0])
        for outline in outlines
        for start, end in pairwise([*outline, outline[0]])
    ]
    offsets = [offset for _, _, offset, _ in edges]
    for index in range(math.ceil(min(offsets) / stride), math.floor(max(offsets) / stride) + 1):
        offset = index * stride
        xs = sorted(
            start[0] + (end[0] - start[0]) * (offset - first) / (last - first)
            for start, end, first, last in edges
            if (first > offset) != (last > offset)
        )
        for left, right in zip(xs[::2], xs[1::2], strict=True):
            figure.line((left, offset + slope * left), (right, offset + slope * right), style="thin")


def wall(figure: Figure, at: Point, length: float, side: str, depth: float = 2.5) -> None:
    """Draw a rigid face with its middle `at`, hatched on the `side` "left", "right", "above" or "below"."""
    dx, dy = {"left": (-1, 0), "right": (1, 0), "above": (0, 1), "below": (0, -1)}[side]
    face = [(at[0] + end * abs(dy), at[1] + end * abs(dx)) for end in (-length / 2, length / 2)]
    hatch(figure, [*face, *((x + dx * depth, y + dy * depth) for x, y in face[::-1])])
    figure.line(*face, style="thick")


def centre_line(figure: Figure, start: Point, end: Point, beyond: float = 3) -> None:
    """Draw a chain line that runs `beyond` both points."""
    dx, dy = ((b - a) * beyond / math.dist(start, end) for a, b in zip(start, end, strict=True))
    figure.line((start[0] - dx, start[1] - dy), (end[0] + dx, end[1] + dy), style="centre")


def dimension_chain(figure: Figure, points: Sequence[Point], level: float, texts: Sequence[str]) -> None:
    """Dimension the lengths between neighbouring `points`, on a line at the height `level`."""
    for x, y in points:
        figure.line((x, y), (x, level + math.copysign(_OVERSHOOT, level - y)), style="thin")
    for (start, end), text in zip(pairwise(points), texts, strict=True):
        dimension(figure, (start[0], level), (end[0], level), text, "above")


def height_dimension(figure: Figure, low: Point, high: Point, x: float, text: str) -> None:
    """Dimension the height between two points, on a vertical at `x` beside them."""
    outwards = math.copysign(_OVERSHOOT, x - low[0])
    for start in (low, high):
        figure.line(start, (x + outwards, start[1]), style="thin")
    dimension(figure, (x, low[1]), (x, high[1]), text, "right" if outwards > 0 else "left")


def dimension(figure: Figure, start: Point, end: Point, text: str, side: str) -> None:
    """Draw a dimension as `Figure.dimension` does, but with the heads outside if they do not fit inside."""
    span = math.dist(start, end)
    if span >= _ROOM_FOR_HEADS:
        figure.dimension(start, end, text, side)
        return
    dx, dy = ((b - a) * 4 / span for a, b in zip(start, end, strict=True))
    figure.arrow((start[0] - dx, start[1] - dy), start, style="thin")
    figure.arrow((end[0] + dx, end[1] + dy), end, style="thin")
    figure.line(start, end, style="thin")
    middle, label = ((start[0] + end[0]) / 2, (start[1] + end[1]) / 2), make_label((0, 0), text).box
    if dy:
        figure.label((middle[0] + (_OVERSHOOT if side == "right" else -_OVERSHOOT), middle[1]), text, side)
    elif label[2] - label[0] < span - 1:
        figure.label(middle, text, side)
    else:
        figure.label((max(start[0], end[0]), middle[1]), text, f"{side} right")


def diameter_dimension(
    figure: Figure, centre: Point, diameter: float, text: str, reach: float | None = None
) -> None:
    """Dimension a body seen from the side. The line runs on to its text, `reach` above the axis."""
    (x, y), radius = centre, diameter / 2
    top = (x, y + (radius + 4 if reach is None else reach))
    if diameter >= _ROOM_FOR_HEADS:
        figure.arrow(centre, (x, y + radius), style="thin")
        figure.arrow(top, (x, y - radius), style="thin")
    else:
        figure.arrow(top, (x, y + radius), style="thin")
        figure.arrow((x, y - radius - 4), (x, y - radius), style="thin")
        figure.line((x, y - radius), (x, y + radius), style="thin")
    figure.label(top, text, "above")


def arc(centre: Point, radii: tuple[float, float], first: float, last: float) -> list[Point]:
    """Return points along an ellipse, from the angle `first` to `last` in degrees."""
    angles = np.radians(np.linspace(first, last, max(2, round(abs(last - first) / 7.5) + 1)))
    return [(centre[0] + radii[0] * math.cos(a), centre[1] + radii[1] * math.sin(a)) for a in angles]


def turning_arrow(figure: Figure, centre: Point, radius: float, gap: float, sense: int, style: str) -> None:
    """Draw an arrow round a horizontal bar of that `radius`: it comes from behind and passes in front.

    With `sense` 1 it passes downwards, so its vector points right by the right-hand rule.
    """
    reach = radius + gap
    first = math.degrees(math.asin((radius + 0.3) / reach))
    points = arc(centre, (0.8 + 0.2 * reach, sense * reach), first, 256)
    figure.arrow(*points, style=style)


def cross_section(
    figure: Figure, key: KeyWriter, section: Section, centre: Point, height: float = 12
) -> None:
    """Draw a hatched section of that height on the page, with its dimensions on the right and below."""
    (x, y), half = centre, height / 2
    scale = height / key.size(section.height)
    if isinstance(section, Strips):
        _open_section(figure, key, section, (x, y + half), scale)
        return
    if isinstance(section, Rectangle):
        reach = min(max(key.size(section.width) * scale, 3), 2 * height) / 2
        corners = [(x - reach, y - half), (x + reach, y - half), (x + reach, y + half), (x - reach, y + half)]
        hatch(figure, corners)
        figure.polygon(*corners)
        dimension_chain(figure, corners[:2], y - half - 6, [key.label(section.width)])
        height_dimension(figure, corners[1], corners[2], x + reach + 4, key.label(section.height))
        return
    assert isinstance(section, Circle | Tube)
    radii = [half, key.size(section.bore) * scale / 2] if isinstance(section, Tube) else [half]
    hatch(figure, *(arc(centre, (radius, radius), 0, 360) for radius in radii))
    for radius in radii:
        figure.circle(centre, radius)
    centre_line(figure, (x - half, y), (x + half, y), 1.5)
    centre_line(figure, (x, y - half), (x, y + half), 1.5)
    text = diameter_label(key, section.diameter)
    height_dimension(figure, (x, y - half), (x, y + half), x + half + 4, text)
    if isinstance(section, Tube):
        sides = [(x - radii[1], y), (x + radii[1], y)]
        dimension_chain(figure, sides, y - half - 6, [diameter_label(key, section.bore)])


def _open_section(figure: Figure, key: KeyWriter, section: Strips, top: Point, scale: float) -> None:
    sizes = [(key.size(width) * scale, key.size(height) * scale) for width, height in section.rectangles]
    widest = max(width for width, _ in sizes)
    boxes, y = [], top[1]
    for width, height in sizes:
        left = top[0] - (width if section.shape in ("I", "T") else widest) / 2
        boxes.append((left, y - height, left + width, y))
        y -= height
    outline = [(right, y) for _, low, right, high in boxes for y in (high, low)]
    outline += [(left, y) for left, low, _, high in boxes[::-1] for y in (low, high)]
    hatch(figure, outline, pitch=0.9)
    figure.polygon(*outline)
    edge = top[0] + widest / 2
    dimensioned = set()
    for strip, sides, (left, low, right, high) in zip(section.strips, section.rectangles, boxes, strict=True):
        if sides in dimensioned:
            continue
        dimensioned.add(sides)
        long, thick = map(key.label, strip)
        if sides == strip:
            y, level = (high, high + 4) if high == top[1] else (low, low - 7)
            dimension_chain(figure, [(left, y), (right, y)], level, [long])
            height_dimension(figure, (left, low), (left, high), left - 4, thick)
        else:
            height_dimension(figure, (right, low), (right, high), edge + 4, long)
            dimension(figure, (left, (low + high) / 2), (right, (low + high) / 2), thick, "above")
