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
from varisheet.generator.model.text import Phrase, Words

SIDES = {"left": (-1, 0), "right": (1, 0), "above": (0, 1), "below": (0, -1)}
GROUND, GROUND_DEPTH = 9.0, 2.0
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


def label_towards(figure: Figure, at: Point, degrees: float, text: Words, gap: float = 0.5) -> None:
    """Write beside a point, in that direction from it."""
    sides = ("right", "above right", "above", "above left", "left", "below left", "below", "below right")
    figure.label(polar(at, gap, degrees), text, sides[round(degrees / 45) % len(sides)])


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
    dx, dy = SIDES[side]
    face = [(at[0] + end * abs(dy), at[1] + end * abs(dx)) for end in (-length / 2, length / 2)]
    hatch(figure, [*face, *((x + dx * depth, y + dy * depth) for x, y in face[::-1])])
    figure.line(*face, style="thick")


def pin(figure: Figure, at: Point, rolls: bool, scale: float = 1, side: str = "below") -> float:
    """Draw a pin or a roller on that `side` of the point, and return how far from it the symbol ends."""
    (dx, dy), height, wheel = SIDES[side], 4.5 * scale, 0.7 * scale

    def place(away: float, across: float = 0) -> Point:
        return at[0] + dx * away - dy * across, at[1] + dy * away + dx * across

    figure.polygon(at, place(height, -0.62 * height), place(height, 0.62 * height), fill=0)
    for way in (-1, 1) if rolls else ():
        figure.circle(place(height + wheel, way * 0.36 * height), wheel, fill=0)
    base = height + 2 * wheel * rolls
    wall(figure, place(base), GROUND * scale, side, GROUND_DEPTH * scale)
    return base + GROUND_DEPTH * scale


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
