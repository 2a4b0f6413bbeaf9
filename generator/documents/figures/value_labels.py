"""Which values of a plotted curve are written beside it, and where they find room."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from decimal import Decimal
from typing import NamedTuple

import numpy as np

from varisheet.generator.base.floats import Floats
from varisheet.generator.base.rounding import latex_number, round_for_display
from varisheet.generator.documents.figures.figure import Box, Label, Point, make_label, overlap
from varisheet.generator.documents.maths import Math

_EDGE, _CLEARANCE, _MOST_LIFT, _SAME_VALUE_WITHIN = 4.0, 0.3, 3.0, 25.0
_OVERHANG, _LEAST_CORNER = 6.0, 0.2
_LEAST_PEAK = 1e-3  # of the greatest value: a lower one cannot be seen
_SAME_AS_ASKED = 1e-4  # wide enough for a value that is read off between two samples


class Trace(NamedTuple):
    """A curve as it is drawn, with a row of samples for each piece."""

    xs: Floats
    heights: Floats
    values: Floats
    axis: float


class _Point(NamedTuple):
    x: float
    height: float
    value: float
    sides: tuple[str, ...]
    """Where its label may stand, the best first."""
    reach: float = 0
    """Half the length of a level piece."""
    peak: str = ""  # "max" or "min", inside a piece
    is_smooth: bool = False
    """Whether the curve has no corner or jump that shows where it is."""


def value_labels(
    trace: Trace, marks: Sequence[float], asked: Mapping[str, float]
) -> tuple[list[Label], list[Point]]:
    """Label a curve. Where labels compete for room, a value that is `asked` wins, and then the larger.

    An asked value gets its symbol too. Also returns the points that need a dot to show which is meant.
    """
    xs, heights = trace.xs.ravel(), trace.heights.ravel()
    labels: list[Label] = []
    written: list[tuple[_Point, str]] = []

    def write(point: _Point, number: str, before: str = "") -> bool:
        if any(number == earlier and _are_near(point, other) for other, earlier in written):
            return False
        away = 1 if point.height > trace.axis else -1
        for label in _places(point, Math(before + number), away, xs, heights):
            strays = before and point.reach and _strays(label, point)
            if not (strays or any(overlap(label.box, other.box) for other in labels)):
                labels.append(label)
                written.append((point, number))
                return True
        return False

    notable = _notable_points(trace.xs, trace.heights, trace.values)
    points = sorted(notable, key=lambda point: (-float(f"{abs(point.value):.9g}"), -point.reach))
    dotted = []
    candidates = [*points, *_points_at(trace, marks)] if asked else []
    for symbol, value in asked.items():
        if point := _point_with(value, candidates):
            number, sign = _number(math.copysign(value, point.value)), "-" if point.value * value < 0 else ""
            if (write(point, number, f"{sign}{symbol} = ") or write(point, number)) and not point.reach:
                dotted.append(point)
    least_peak = _LEAST_PEAK * abs(points[0].value)
    for point in (point for point in points if abs(point.value) > (least_peak if point.peak else 0)):
        # A peak beside a mark would pass for the value there.
        is_by_a_mark = point.peak and any(_CLEARANCE < abs(point.x - x) < _EDGE for x in marks)
        if (
            write(point, _number(point.value), rf"\{point.peak}\ " if is_by_a_mark else "")
            and point.is_smooth
        ):
            dotted.append(point)
    return labels, [(point.x, point.height) for point in dotted]


def _strays(label: Label, level: _Point) -> bool:
    """Tell whether a label reaches well past the level piece that it is for."""
    return max(level.x - label.box[0], label.box[2] - level.x) > level.reach + _EDGE


def _point_with(value: float, points: Sequence[_Point]) -> _Point | None:
    """Find the point that has this value, or else its negative, as a reaction is the negative of a shear."""
    for wanted in (value, -value) if value else ():
        nearest = min(points, key=lambda point: round(abs(point.value / wanted - 1), 9))
        if math.isclose(nearest.value, wanted, rel_tol=_SAME_AS_ASKED):
            return nearest
    return None


def _number(value: float) -> str:
    return latex_number(round_for_display(Decimal(f"{value:.10g}")))


def _points_at(trace: Trace, marks: Sequence[float]) -> Iterator[_Point]:
    for xs, heights, values in zip(trace.xs, trace.heights, trace.values, strict=True):
        for x in marks:
            if xs[0] + _CLEARANCE < x < xs[-1] - _CLEARANCE:
                height, value = (float(np.interp(x, xs, row)) for row in (heights, values))
                yield _Point(x, height, value, ("", "right", "left"))


def _notable_points(xs: Floats, heights: Floats, values: Floats) -> Iterator[_Point]:
    """Yield the levels, peaks and the ends of pieces."""
    last = xs.shape[1] - 1
    ends = values[:, ::last].tolist()
    for row, (x, height, y) in enumerate(zip(xs, heights, values, strict=True)):
        highest, lowest = int(y.argmax()), int(y.argmin())
        if _are_equal(y[highest], y[lowest]):
            reach = float(x[last] - x[0]) / 2
            yield _Point(float(x[0]) + reach, float(height[0]), ends[row][0], ("", "right", "left"), reach)
            continue
        for at, step, inwards, outwards in ((0, -1, "right", "left"), (last, 1, "left", "right")):
            facing_end = 1 if step < 0 else 0
            joins = 0 <= row + step < len(ends) and _are_equal(y[at], ends[row + step][facing_end])
            sides = ("", inwards, outwards) if joins else (inwards,)
            is_smooth = (
                joins
                and abs(_slope(xs, heights, row, at) - _slope(xs, heights, row + step, last - at))
                < _LEAST_CORNER
            )
            yield _Point(float(x[at]), float(height[at]), float(y[at]), sides, is_smooth=is_smooth)
        for at in {highest, lowest} - {0, last}:
            # The vertex of the parabola through three samples.
            before, here, after = y[at - 1 : at + 2].tolist()
            bend = before - 2 * here + after
            peak = here - (after - before) ** 2 / (8 * bend) if bend else here
            yield _Point(
                float(x[at]),
                float(height[at]),
                peak,
                ("", "right", "left"),
                peak="max" if at == highest else "min",
                is_smooth=True,
            )


def _slope(xs: Floats, heights: Floats, row: int, end: int) -> float:
    inner = end - 1 if end else 1
    return float((heights[row, end] - heights[row, inner]) / ((xs[row, end] - xs[row, inner]) or 1))


def _places(point: _Point, text: Math, away: int, xs: Floats, heights: Floats) -> Iterator[Label]:
    """Yield places for a label: beside the point, past the right end, then a little `away` from the axis."""
    lifted = []
    for side in ("right",) if point.x < xs[0] + _EDGE else point.sides:
        where = f"{'above' if away > 0 else 'below'} {side}".strip()
        # A level piece's label starts or ends where the piece does, and so stays over it.
        x = point.x + point.reach * {"right": -1, "left": 1}.get(side, 0)
        label = make_label((x, point.height), text, where)
        inwards = max(xs[0] + _CLEARANCE - label.box[0], 0) + min(xs[-1] + _OVERHANG - label.box[2], 0)
        label = replace(label, x=label.x + float(inwards))
        lift = _lift(label.box, away, xs, heights)
        if lift <= 0:
            yield label
        else:
            lifted.append((lift, label))
    beyond = make_label((point.x, point.height), text, "right")
    if point.x > xs[-1] - _CLEARANCE and beyond.box[2] < xs[-1] + 2 * _OVERHANG:
        yield beyond
    for lift, label in sorted(lifted, key=lambda pair: pair[0]):
        if lift <= _MOST_LIFT or point.x == xs[0]:
            yield replace(label, y=label.y + away * lift)


def _lift(box: Box, away: int, xs: Floats, heights: Floats) -> float:
    first, last = xs.searchsorted((box[0] - _CLEARANCE, box[2] + _CLEARANCE))
    if first == last:
        return 0
    under = heights[first:last]
    return float(under.max() - box[1] if away > 0 else box[3] - under.min()) + _CLEARANCE


def _are_near(one: _Point, other: _Point) -> bool:
    """Tell whether one label can speak for both, given equal values."""
    touching = one.reach + other.reach
    return abs(one.x - other.x) < (touching + _CLEARANCE if touching else _SAME_VALUE_WITHIN)


def _are_equal(one: float, other: float) -> bool:
    return abs(one - other) <= 1e-9 * abs(one)
