"""Discs and rotors from the side and along the axis, and the element whose equilibrium is taken."""

import math

import sympy

from varisheet.generator.documents.figures.figure import Figure, Point
from varisheet.generator.mechanics import drawing
from varisheet.generator.mechanics.drawing import Sketch

_DISC_RADIUS, _DISC_THICKNESS = 16.0, 3.0
_ROTOR_RADIUS, _ROTOR_LENGTH, _ROLLER = 12.0, 78.0, 1.1


def draw_body(
    sketch: Sketch, inner: sympy.Expr, outer: sympy.Expr, omega: sympy.Expr, ends: str | None
) -> Figure:
    figure = Figure()
    radius, length = (_ROTOR_RADIUS, _ROTOR_LENGTH) if ends else (_DISC_RADIUS, _DISC_THICKNESS)
    hole = radius * min(max(sketch.size(inner / outer), 0.38), 0.55) if inner != 0 else 0.0
    _draw_side(figure, radius, hole, length, ends)
    if ends and not hole:
        drawing.diameter_dimension(
            figure, (0.3 * length, 0), 2 * radius, sketch.diameter_label(2 * outer), radius + 2
        )
    centre = (length + radius + 22, 0.0)
    figure.circle(centre, radius)
    drawing.centre_line(figure, _polar(centre, radius, 180), _polar(centre, radius, 0))
    drawing.centre_line(figure, _polar(centre, radius, 270), _polar(centre, radius, 90))
    figure.arrow(centre, _polar(centre, radius, -40), style="thin")
    figure.label(_polar(centre, radius, -40), sketch.label(outer), "below right")
    if hole:
        figure.circle(centre, hole)
        figure.arrow(centre, _polar(centre, hole, 215), style="thin")
        figure.label(_polar(centre, hole - 0.8, 215), sketch.label(inner), "below left")
    figure.arrow(*drawing.arc(centre, (radius + 3.5, radius + 3.5), 18, 68), style="thick")
    figure.label(_polar(centre, radius + 3.8, 40), sketch.label(omega), "above right")
    return figure


def draw_element(body_force: str) -> Figure:
    """A sector between r and r + dr, with the stresses on its faces."""
    figure, axis = Figure(), (0.0, 0.0)
    inner, outer, half_angle = 36.0, 56.0, 10.0
    outline = drawing.arc(axis, (inner, inner), -half_angle, half_angle)
    figure.polygon(*outline, *drawing.arc(axis, (outer, outer), half_angle, -half_angle), fill=0.1)
    for side in (1, -1):
        figure.line(axis, _polar(axis, inner, side * half_angle), style="thin")
        face = _polar(axis, (inner + outer) / 2, side * half_angle)
        tip = _polar(face, 7, side * (half_angle + 90))
        figure.arrow(face, tip)
        figure.label((tip[0] + 1, tip[1] - side), r"$\sigma_t$", "right")
    figure.line(*drawing.arc(axis, (14, 14), -half_angle, half_angle), style="thin")
    figure.label((14, 0), r"$\mathrm{d}\varphi$", "right")
    figure.arrow((inner, 0), (inner - 8, 0))
    figure.label((inner - 4, 0.3), r"$\sigma_r$", "above")
    figure.arrow((outer, 0), (outer + 9, 0))
    figure.label((outer + 9, 0), r"$\sigma_r + \mathrm{d}\sigma_r$", "right")
    figure.circle((inner + 6, -1), 0.5, fill=1)
    figure.arrow((inner + 6, -1), (outer - 5, -1), style="thick")
    figure.label(((inner + outer) / 2, 0), body_force, "above")
    figure.circle(axis, 0.5, fill=1)
    corners = [axis, *(_polar(axis, radius, -half_angle) for radius in (inner, outer))]
    drawing.dimension_chain(figure, corners, -21.5, ["$r$", r"$\mathrm{d}r$"])
    return figure


def _draw_side(figure: Figure, radius: float, hole: float, length: float, ends: str | None) -> None:
    """A disc and a hollow rotor are cut along the axis; a solid rotor is seen whole."""
    figure.rectangle((0, -radius), (length, radius))
    for low, high in ((hole, radius), (-radius, -hole)) if hole else () if ends else ((-radius, radius),):
        drawing.hatch(figure, [(0, low), (length, low), (length, high), (0, high)])
    for y in (hole, -hole) if hole else ():
        figure.line((0, y), (length, y))
    drawing.centre_line(figure, (0, 0), (length, 0), beyond=7)
    if ends == "fixed":
        # Rollers hold the length, and let the ends grow radially.
        for x, way, side in ((0.0, -1, "left"), (length, 1, "right")):
            drawing.wall(figure, (x + 2 * _ROLLER * way, 0), 2 * radius + 8, side)
            for share in (-0.85, -0.5, 0.5, 0.85):
                figure.circle((x + _ROLLER * way, share * radius), _ROLLER)


def _polar(centre: Point, radius: float, degrees: float) -> Point:
    angle = math.radians(degrees)
    return centre[0] + radius * math.cos(angle), centre[1] + radius * math.sin(angle)
