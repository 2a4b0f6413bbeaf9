"""The stress element, and each student's own Mohr's circle."""

import math
from collections.abc import Mapping, Sequence
from decimal import Decimal
from typing import Any

import sympy

from varisheet.generator.base.rounding import latex_number, round_for_display
from varisheet.generator.documents.figures.figure import (
    Figure,
    Point,
    add_label,
    contents,
    make_label,
    overlap,
)
from varisheet.generator.mechanics import drafting
from varisheet.generator.mechanics.drafting import polar
from varisheet.generator.mechanics.key_writer import KeyWriter
from varisheet.generator.model.evaluation import float_evaluator
from varisheet.generator.model.parts import OwnFigure

Stresses = tuple[sympy.Expr, sympy.Expr, sympy.Expr]
"""sigma_x, sigma_y and tau_xy."""
_HALF, _ARROW = 10.0, 8.0
_RADIUS, _FARTHEST_ORIGIN = 18.0, 2.05  # the origin's distance from the circle is in radii


def draw_element(key: KeyWriter, stresses: Stresses, normal: sympy.Expr | None) -> Figure:
    """Draw each stress in its positive sense, or against that if it is written with a minus."""
    figure = Figure()
    signs = [-1 if stress.could_extract_minus_sign() else int(stress != 0) for stress in stresses]
    _element(
        figure,
        (0, 0),
        0,
        _HALF,
        [(sign, key.label(sign * one)) for sign, one in zip(signs, stresses, strict=True)],
    )
    corner = (-2.6 * _HALF, -2 * _HALF)
    for angle, name in ((0, "$x$"), (90, "$y$")):
        figure.arrow(corner, tip := polar(corner, _ARROW, angle), style="thin")
        drafting.label_towards(figure, tip, angle, name, 0)
    if normal is not None:
        _wedge(figure, (4.6 * _HALF, 0), key.label(normal))
    return drafting.not_to_scale(figure)


def _element(
    figure: Figure, centre: Point, turn: float, half: float, stresses: Sequence[tuple[float, str]]
) -> None:
    """Draw a square that is turned anticlockwise. Each stress is its sign and its label."""
    figure.polygon(*(polar(centre, half * math.sqrt(2), turn + 45 + 90 * n) for n in range(4)), fill=0.1)
    shear, shear_text = stresses[2]
    gap = 2.6 if shear else 0
    for face in range(4):
        way, (sign, text) = turn + 90 * face, stresses[face % 2]
        if sign:
            ends = [polar(centre, half + gap + reach, way) for reach in (0, _ARROW)]
            drafting.arrow_either_way(figure, ends, sign > 0, "thick")
            if face < 2:
                drafting.label_towards(figure, ends[1], way, text, 0)
        if shear:
            middle, along = polar(centre, half + 1.6, way), way + (90 if face % 2 == 0 else -90)
            drafting.arrow_either_way(
                figure, [polar(middle, side * 0.75 * half, along) for side in (-1, 1)], shear > 0
            )
    if shear:
        drafting.label_towards(
            figure, polar(centre, (half + 1) * math.sqrt(2), turn + 45), turn + 45, shear_text, 0
        )


def _wedge(figure: Figure, at: Point, text: str) -> None:
    """Draw an inclined plane with the positive senses of its angle and its stresses."""
    angle, reach = 32, 1.25 * _HALF
    top, foot = polar(at, reach, angle + 90), polar(at, reach, angle - 90)
    figure.polygon(top, (top[0], foot[1]), foot, fill=0.1)
    figure.line(at, polar(at, 15, 0), style="thin")
    figure.arrow(*drafting.arc(at, (10, 10), 0, angle), style="thin")
    drafting.label_towards(figure, polar(at, 10, angle / 2.4), 0, text)
    figure.arrow(at, tip := polar(at, 15, angle), style="thick")
    drafting.label_towards(figure, tip, angle, r"$\sigma_{\theta}$", 0)
    beside = polar(at, 1.6, angle)
    figure.arrow(polar(beside, 1.5, angle + 90), tip := polar(beside, 11, angle + 90))
    drafting.label_towards(figure, tip, angle, r"$\tau_{\theta}$")


def mohr_circle(key: KeyWriter, stresses: Stresses, planes: Sequence[sympy.Expr]) -> OwnFigure:
    """Make the figure, in which the shear stress is plotted downwards so that angles keep their sense."""
    evaluators = [float_evaluator(formula) for formula in (*stresses, *planes)]

    def draw(values: Mapping[str, Any]) -> Figure:
        x, y, shear, *normals = (float(evaluate(values)) for evaluate in evaluators)
        unit = key.shown_unit("MPa")
        return _circle(
            x / unit.size, y / unit.size, shear / unit.size, list(map(math.degrees, normals)), unit.text
        )

    return OwnFigure(draw)


def _circle(x: float, y: float, shear: float, normals: Sequence[float], unit: str) -> Figure:
    figure, middle, radius = Figure(), (x + y) / 2, math.hypot((x - y) / 2, shear)
    principal = math.degrees(math.atan2(shear, (x - y) / 2)) / 2
    principal += 180 if x < y and principal < 0 else 0  # the key's theta_1 is then counted from y
    size = _RADIUS if radius else 0.0  # with equal stresses all round, the circle is a point
    origin = -middle / radius * _RADIUS if radius else math.inf
    has_origin = abs(origin) <= (1 + _FARTHEST_ORIGIN) * _RADIUS
    left, right = (
        min(-size - 6, origin - 3 if has_origin else 0),
        max(size + 23, origin + 8 if has_origin else 0),
    )
    figure.circle((0, 0), size, fill=0.06)
    figure.arrow((left, 0), (right, 0), style="thin")
    figure.label((right, 0), rf"$\sigma$ [{unit}]", "right")
    if has_origin:
        figure.arrow((origin, size + 3), (origin, -size - 6), style="thin")
        figure.label((origin, -size - 5), r"$\tau$", "left" if origin <= 0 else "right")
    _write(figure, (size, 0), 0, rf"$\sigma_1 = {_number(middle + radius)}$", ("above right", "below right"))
    _write(figure, (-size, 0), 180, rf"$\sigma_2 = {_number(middle - radius)}$", ("above left", "below left"))
    if not radius:
        return figure
    clear_of_axis = "below" if abs(origin) > 0.7 * size else "below right" if origin <= 0 else "below left"
    _write(figure, (0, -size), -90, rf"$\tau_{{\max}} = {_number(radius)}$", (clear_of_axis,))
    figure.line(polar((0, 0), size, -2 * principal), polar((0, 0), size, 180 - 2 * principal))
    for name, normal in (("X", 0.0), ("Y", 90.0), *(("P", normal) for normal in normals)):
        angle = 2 * (normal - principal)
        if name == "P":
            figure.line((0, 0), polar((0, 0), size, angle), style="dashed")
        _write(figure, polar((0, 0), size, angle), angle, name, ())
    if abs(principal) > 8:
        figure.arrow(*drafting.arc((0, 0), (7, 7), -2 * principal, 0), style="thin")
        figure.label(polar((0, 0), 11, -principal), r"$2\theta_1$")
    centre = (right + 35, 0)
    signs = [
        (math.copysign(1, one) * (abs(one) > 1e-9 * radius), text)
        for one, text in ((middle + radius, r"$\sigma_1$"), (middle - radius, r"$\sigma_2$"))
    ]
    figure.line(centre, polar(centre, 16, 0), style="dotted")
    _element(figure, centre, principal, 5, [*signs, (0, "")])
    return figure


def _write(figure: Figure, at: Point, angle: float, text: str, sides: Sequence[str]) -> None:
    """Mark a point of the circle, and label it on one of `sides`, or else wherever there is room."""
    figure.circle(at, 0.6, style="none", fill=1)
    labels = [make_label(at, text, side) for side in sides]
    labels += [
        make_label(polar(at, away, angle + turn), text)
        for away in (3.2, -3.6, 7.5, -8, 12)
        for turn in (25, -25)
    ]
    taken = [label.box for label in contents(figure)[1]]
    is_free = [
        not any(overlap(one.box, box) for box in taken) and (bool(sides) or one.box[1] * one.box[3] > 0)
        for one in labels
    ]
    add_label(figure, labels[is_free.index(True) if any(is_free) else 0])


def _number(value: float) -> str:
    return latex_number(round_for_display(Decimal(f"{value:.10g}")))
