"""Which values of a plotted curve are written beside it, and where they find room."""

from collections.abc import Iterator
from dataclasses import replace
from decimal import Decimal
from typing import NamedTuple

from varisheet.generator.base.rounding import latex_number, round_for_display
from varisheet.generator.documents.figures.figure import Box, Label, make_label, overlap
from varisheet.generator.documents.maths import Math
from varisheet.generator.model.calculation import Floats

_SIZE_PT = 8
_EDGE, _CLEARANCE, _MOST_LIFT, _SAME_VALUE_WITHIN = 4.0, 0.3, 3.0, 25.0


class _Point(NamedTuple):
    x: float
    height: float
    value: float
    sides: tuple[str, ...]
    """Where its label may stand, the best first."""
    reach: float = 0
    """Half the length of a level piece."""


def value_labels(xs: Floats, heights: Floats, values: Floats, axis: float) -> list[Label]:
    """Label a curve, given as a row for each piece. Where labels compete for room, the larger value wins."""
    labels: list[Label] = []
    written: list[tuple[_Point, str]] = []
    all_xs, all_heights = xs.ravel(), heights.ravel()
    notable = _notable_points(xs, heights, values)
    points = sorted(notable, key=lambda point: (-float(f"{abs(point.value):.9g}"), -point.reach))
    for point in points:
        text = latex_number(round_for_display(Decimal(f"{point.value:.10g}")))
        if not point.value or any(text == earlier and _are_near(point, other) for other, earlier in written):
            continue
        places = _places(point, Math(text), 1 if point.height > axis else -1, all_xs, all_heights)
        if free := next((p for p in places if not any(overlap(p.box, label.box) for label in labels)), None):
            labels.append(free)
            written.append((point, text))
    return labels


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
            yield _Point(float(x[at]), float(height[at]), float(y[at]), sides)
        for at in {highest, lowest} - {0, last}:
            # The vertex of the parabola through three samples.
            before, here, after = y[at - 1 : at + 2].tolist()
            bend = before - 2 * here + after
            peak = here - (after - before) ** 2 / (8 * bend) if bend else here
            yield _Point(float(x[at]), float(height[at]), peak, ("", "right", "left"))


def _places(point: _Point, text: Math, away: int, xs: Floats, heights: Floats) -> Iterator[Label]:
    """Yield places for a label: beside the point, past the right end, then a little `away` from the axis."""
    lifted = []
    for side in ("right",) if point.x < xs[0] + _EDGE else point.sides:
        where = f"{'above' if away > 0 else 'below'} {side}".strip()
        label = make_label((point.x, point.height), text, where, _SIZE_PT)
        lift = _lift(label.box, away, xs, heights)
        if lift <= 0:
            yield label
        else:
            lifted.append((lift, label))
    if point.x > xs[-1] - _CLEARANCE:
        yield make_label((point.x, point.height), text, "right", _SIZE_PT)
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
