"""Plots of one student's results, with their values written at the extremes."""

import math
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
import sympy

from varisheet.generator.base.floats import Floats
from varisheet.generator.base.messages import InputError
from varisheet.generator.base.units import Unit, latex_unit, parse_unit
from varisheet.generator.documents.figures.figure import (
    Box,
    Figure,
    Label,
    add_label,
    add_outline,
    make_label,
    overlap,
)
from varisheet.generator.documents.figures.value_labels import Trace, value_labels
from varisheet.generator.documents.maths import Math
from varisheet.generator.model.evaluation import Evaluator, float_evaluator
from varisheet.generator.model.text import Words
from varisheet.generator.model.values import as_formula

_WIDTH, _WIDTH_IF_PAIRED = 105.0, 54.0
_MOST_STATIONS_IF_PAIRED = 5
"""How many joints or marks a narrow panel has room for."""
_PANEL_HEIGHTS = (22.0, 13.0, 12.0)
"""For one row, for two, and for more."""
_GAP, _BETWEEN_COLUMNS, _CAPTION_GAP, _GUIDE_GAP = 10.0, 24.0, 1.5, 0.9
_INTERVALS = 192
_ALONG = np.linspace(0, 1, _INTERVALS + 1)
_NEGLIGIBLE, _TRACE_MM = 1e-9, 0.03
_Change = Callable[[str], str]


@dataclass(frozen=True)
class Curve:
    """One panel of a `Diagram`, with a `label` in LaTeX maths and its values written in `unit`.

    pieces: each `(from, to, formula)`, from left to right. As in a step, formulas need no unit factors.
    positive_down: whether positive values are drawn below the axis.

    >>> from varisheet import Curve
    >>> Curve("V", "kN", [(0, 1, 500), (1, 2, -500)], positive_down=True).pieces[-1]
    (1, 2, -500)
    """

    label: str
    unit: str
    pieces: Sequence[tuple[Any, Any, Any]]
    positive_down: bool = False


class Diagram:
    """A plot of each student's `curves` over the symbol `x`, for `Exercise.explain`.

    Curves in the same unit share a scale. A value that the sheet asks for is marked where a curve has it.

    marks: each `(place, text)`, to name a place along `x`.
    where: each `(symbol, formula)`: helper values, worked out in order, for the rest to use.

    >>> from sympy import Symbol
    >>> from varisheet import Curve, Diagram, Exercise
    >>> ex = Exercise("cantilever", title="Cantilever")
    >>> F, l, x = ex.given("F", [2, 3], "kN"), ex.given("l", [1, 2], "m"), Symbol("x")
    >>> ex.explain("The moment:", Diagram(x, Curve("M", "kN*m", [(0, l, F * (x - l))]), marks=[(0, "A")]))
    >>> Diagram(x, Curve("M", "kN*m", [(l, F * x)]))  # doctest: +ELLIPSIS
    Traceback (most recent call last):
    varisheet.generator.base.messages.InputError: Write Diagram(x, Curve(label, unit, [(start, end, ...
    """

    def __init__(
        self,
        x: sympy.Symbol,
        *curves: Curve,
        marks: Sequence[tuple[Any, str]] = (),
        where: Sequence[tuple[sympy.Symbol, Any]] = (),
    ) -> None:
        pieces = [piece for curve in curves for piece in getattr(curve, "pieces", None) or [()]]
        if not isinstance(x, sympy.Symbol) or {len(piece) for piece in pieces} != {3}:
            raise InputError("documents.bad_diagram")
        self._x, self._curves, self._marks, self._where = x, curves, marks, where
        for curve in curves:
            parse_unit(curve.unit)

    @cached_property
    def _compiled(self) -> tuple[list[list[list[Evaluator]]], list[Evaluator], dict[str, Evaluator]]:
        curves = [[list(map(_evaluator, piece)) for piece in curve.pieces] for curve in self._curves]
        marks = [_evaluator(place) for place, _ in self._marks]
        return curves, marks, {symbol.name: _evaluator(formula) for symbol, formula in self._where}


def _evaluator(formula: Any) -> Evaluator:
    return float_evaluator(as_formula(formula))


class AskedValue(NamedTuple):
    """An answer, to be marked on any curve that has it. `value` is in SI units."""

    symbol: str
    unit: Unit
    value: float


def renamed(diagram: Diagram, maths: _Change, markup: _Change, unit: _Change) -> Diagram:
    """Copy a diagram, with other symbols in its labels and marks, and other units."""
    curves = (replace(curve, label=maths(curve.label), unit=unit(curve.unit)) for curve in diagram._curves)
    marks = [(place, markup(text) if isinstance(text, str) else text) for place, text in diagram._marks]
    return Diagram(diagram._x, *curves, marks=marks, where=diagram._where)


def draw_diagram(diagram: Diagram, values: Mapping[str, Any], asked: Sequence[AskedValue] = ()) -> Figure:
    """Draw a diagram for one variant's `values`, which are floats in SI units."""
    curves, marks, helpers = diagram._compiled
    values = dict(values)
    try:
        with np.errstate(all="ignore"):
            for helper, evaluate in helpers.items():
                values[helper] = evaluate(values)
            sampled = [_sample(pieces, diagram._x.name, values) for pieces in curves]
            places = [place(values) for place in marks]
    except KeyError as error:
        raise InputError("documents.foreign_symbol", name=error.args[0]) from None
    if not all(np.isfinite(ys).all() for _, ys in sampled):
        raise InputError("documents.curve_not_finite")
    for xs, _ in sampled:
        ends, length = xs[:, ::_INTERVALS].ravel(), np.ptp(xs)
        if not length or (np.diff(ends) < -_NEGLIGIBLE * length).any():
            raise InputError("documents.pieces_out_of_order")
    start, end = min(xs[0, 0] for xs, _ in sampled), max(xs[-1, -1] for xs, _ in sampled)
    stations = max(len(marks), *(len(pieces) + 1 for pieces in curves))
    is_paired = len(curves) > 1 and stations <= _MOST_STATIONS_IF_PAIRED
    width, rows = (_WIDTH_IF_PAIRED, math.ceil(len(curves) / 2)) if is_paired else (_WIDTH, len(curves))
    scale, figure = width / (end - start), Figure()
    panels = list(_panels(diagram._curves, [ys for _, ys in sampled], rows))
    for number, first in enumerate(range(0, len(curves), rows)):
        left, labels, own = number * (width + _BETWEEN_COLUMNS), [], slice(first, first + rows)
        across = [left + float(place - start) * scale for place in places]
        for curve, (xs, ys), panel in zip(diagram._curves[own], sampled[own], panels[own], strict=True):
            labels += _draw_panel(figure, curve, left + (xs - start) * scale, ys, panel, across, asked)
        bottom = panels[own][-1].top - panels[own][-1].height - 0.55 * _GAP
        named = zip(across, (text for _, text in diagram._marks), strict=True)
        marked = sorted(named, key=lambda mark: mark[0] not in (min(across), max(across)))  # the ends first
        for label in (*labels, *_draw_marks(figure, marked, bottom, labels)):
            add_label(figure, label)
    return figure


class _Panel(NamedTuple):
    """Where a curve is drawn, and the values in SI units that its upper and its lower edge stand for."""

    top: float
    height: float
    high: float
    low: float


def _panels(curves: Sequence[Curve], values: Sequence[Floats], rows: int) -> Iterator[_Panel]:
    """Place the curves down columns of so many `rows`. Those in the same unit get the same scale."""
    reaches: dict[str, tuple[float, float]] = {}
    kinds = [curve.unit or str(number) for number, curve in enumerate(curves)]
    for kind, curve, ys in zip(kinds, curves, values, strict=True):
        upward, (high, low) = -ys if curve.positive_down else ys, reaches.get(kind, (0, 0))
        reaches[kind] = max(float(upward.max()), high), min(float(upward.min()), low)
    pitch = _PANEL_HEIGHTS[min(rows, len(_PANEL_HEIGHTS)) - 1] + _GAP
    for number, kind in enumerate(kinds):
        fills_column = number == len(kinds) - 1 and kinds.count(kind) == 1
        height = pitch * (rows - number % rows if fills_column else 1) - _GAP
        yield _Panel(-pitch * (number % rows), height, *reaches[kind])


def _draw_marks(
    figure: Figure, marks: Iterable[tuple[float, Words]], bottom: float, labels: Sequence[Label]
) -> Iterator[Label]:
    """Draw a guide through each mark, and yield its name if there is room for that."""
    boxes = [label.box for label in labels]
    for x, text in marks:
        _draw_guide(figure, x, _GAP / 4, bottom, boxes)
        name = make_label((x, bottom), text, "below")
        if not any(overlap(name.box, box) for box in boxes):
            boxes.append(name.box)
            yield name


def _sample(pieces: list[list[Evaluator]], x: str, values: Mapping[str, Any]) -> tuple[Floats, Floats]:
    """Return a row of places and a row of values for each piece."""
    xs = np.empty((len(pieces), _INTERVALS + 1))
    ys = np.empty_like(xs)
    scope = dict(values)
    for row, (low, high, formula) in enumerate(pieces):
        start = low(values)
        scope[x] = xs[row] = start + (high(values) - start) * _ALONG
        ys[row] = formula(scope)
    return xs, ys


def _draw_panel(
    figure: Figure,
    curve: Curve,
    xs: Floats,
    ys: Floats,
    panel: _Panel,
    marks: Sequence[float],
    asked: Sequence[AskedValue],
) -> list[Label]:
    top, height, high, low = panel
    ys[np.abs(ys) < _NEGLIGIBLE * np.abs(ys).max()] = 0
    scale = height / ((high - low) or 1)
    axis = top - high * scale if high > low else top - height / 2
    heights = axis + (-ys if curve.positive_down else ys) * scale
    outline = [piece for row in zip(xs, heights, strict=True) for piece in _trace(*row)]
    add_outline(figure, ((xs[0, 0], axis), *outline, (xs[-1, -1], axis)), "normal", closed=True, fill=0.1)
    unit, middle = parse_unit(curve.unit), (float(xs[0, 0]) - _CAPTION_GAP, top - height / 2)
    captions = [make_label(middle, Math(curve.label), "above left" if curve.unit else "left")]
    if curve.unit:
        captions.append(make_label(middle, Math(f"[{latex_unit(curve.unit)}]"), "below left"))
    alike = [one for one in asked if (one.unit.dimension, one.unit.angle) == (unit.dimension, unit.angle)]
    wanted = {one.symbol: one.value / unit.size for one in alike}
    labels, dots = value_labels(Trace(xs, heights, ys / unit.size, axis), marks, wanted)
    for dot in dots:
        figure.circle(dot, 0.5, style="none", fill=1)
    return captions + labels


def _trace(xs: Floats, ys: Floats) -> list[tuple[float, ...]]:
    """Return a straight line, or cubic curves through the samples."""
    if np.abs(ys - (ys[0] + (ys[-1] - ys[0]) * _ALONG)).max() < 0.01:
        return [(xs[0], ys[0]), (xs[-1], ys[-1])]
    return [(xs[0], ys[0]), *_cubics(xs.tolist(), ys.tolist(), 0, _INTERVALS)]


def _cubics(xs: list[float], ys: list[float], first: int, count: int) -> list[tuple[float, ...]]:
    """Fit one curve over `count` intervals if it keeps to the samples, and else one for each half."""
    third = count // 3
    a, b, c, d = ys[first : first + count + 1 : third]
    if third % 2 == 0:
        between = (5 * a + 15 * b - 5 * c + d, 9 * (b + c) - a - d, a - 5 * b + 15 * c + 5 * d)
        sampled = ys[first + third // 2 : first + count : third]
        if any(abs(guess / 16 - y) > _TRACE_MM for guess, y in zip(between, sampled, strict=True)):
            half = count // 2
            return _cubics(xs, ys, first, half) + _cubics(xs, ys, first + half, half)
    handles = (-5 * a + 18 * b - 9 * c + 2 * d) / 6, (2 * a - 9 * b + 18 * c - 5 * d) / 6
    return [(xs[first + third], handles[0], xs[first + 2 * third], handles[1], xs[first + count], d)]


def _draw_guide(figure: Figure, x: float, top: float, bottom: float, boxes: Sequence[Box]) -> None:
    """Draw a dotted vertical that leaves gaps for the values."""
    in_the_way = [box for box in boxes if box[0] - 0.3 < x < box[2] + 0.3]
    for _, low, _, high in sorted(in_the_way, key=lambda box: -box[3]):
        if top > high + _GUIDE_GAP:
            figure.line((x, top), (x, high + _GUIDE_GAP), style="dotted")
        top = min(top, low - _GUIDE_GAP)
    if top > bottom:
        figure.line((x, top), (x, bottom), style="dotted")
