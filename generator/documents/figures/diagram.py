"""Plots of one student's results, with their values written at the extremes."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import sympy

from varisheet.generator.base.messages import InputError
from varisheet.generator.base.units import latex_unit, parse_unit
from varisheet.generator.documents.figures.figure import (
    Box,
    Figure,
    Label,
    add_label,
    add_outline,
    make_label,
    overlap,
)
from varisheet.generator.documents.figures.value_labels import value_labels
from varisheet.generator.documents.maths import Math
from varisheet.generator.model.calculation import Floats
from varisheet.generator.model.evaluation import Evaluator, float_evaluator
from varisheet.generator.model.values import as_formula

_WIDTH, _GAP, _CAPTION_GAP, _GUIDE_GAP = 105.0, 9.0, 3.0, 0.9
_PANEL_HEIGHTS = (30.0, 19.0, 14.0, 12.0)
"""For one curve, for two, and so on."""
_INTERVALS = 192
_ALONG = np.linspace(0, 1, _INTERVALS + 1)
_NEGLIGIBLE, _TRACE_MM = 1e-9, 0.03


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
    """A plot of each student's `curves` over the symbol `x`, one under another, for `Exercise.explain`.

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


def draw_diagram(diagram: Diagram, values: Mapping[str, Any]) -> Figure:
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
    scale = _WIDTH / (end - start)
    height = _PANEL_HEIGHTS[min(len(curves), len(_PANEL_HEIGHTS)) - 1]
    figure, top, labels = Figure(), 0.0, []
    for curve, (xs, ys) in zip(diagram._curves, sampled, strict=True):
        in_unit = ys / parse_unit(curve.unit).size
        labels += _draw_panel(figure, curve, (xs - start) * scale, in_unit, top, height)
        top -= height + _GAP
    bottom = top + _GAP / 2
    boxes = [label.box for label in labels]
    for place, (_, text) in zip(places, diagram._marks, strict=True):
        x = float((place - start) * scale)
        _draw_guide(figure, x, _GAP / 2, bottom, boxes)
        name = make_label((x, bottom), text, "below", 9)
        if not any(overlap(name.box, box) for box in boxes):
            labels.append(name)
            boxes.append(name.box)
    for label in labels:
        add_label(figure, label)
    return figure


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
    figure: Figure, curve: Curve, xs: Floats, ys: Floats, top: float, height: float
) -> list[Label]:
    ys[np.abs(ys) < _NEGLIGIBLE * np.abs(ys).max()] = 0
    upward = -ys if curve.positive_down else ys
    high, low = max(float(upward.max()), 0), min(float(upward.min()), 0)
    scale = height / ((high - low) or 1)
    axis = top - high * scale if high > low else top - height / 2
    heights = axis + upward * scale
    outline = [piece for row in zip(xs, heights, strict=True) for piece in _trace(*row)]
    add_outline(figure, ((xs[0, 0], axis), *outline, (xs[-1, -1], axis)), "normal", closed=True, fill=0.1)
    unit = rf"\ [{latex_unit(curve.unit)}]" if curve.unit else ""
    labels = [make_label((-_CAPTION_GAP, top - height / 2), Math(curve.label + unit), "left", 9)]
    return labels + value_labels(xs, heights, ys, axis)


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
