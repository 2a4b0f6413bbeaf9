"""Plane stress at a point: its transformation, principal stresses and equivalent stresses."""

from functools import cached_property, partial
from typing import Any

import sympy
from sympy import Symbol, cos, pi, sin

from varisheet.generator.base.messages import InputError, Message
from varisheet.generator.documents.ordered_sum import ordered_sum
from varisheet.generator.mechanics.key_writer import Asked, Convention, KeyWriter, Name, Routes, Units
from varisheet.generator.mechanics.stress_states.views import draw_element, mohr_circle
from varisheet.generator.mechanics.synonyms import YIELD_STRESS
from varisheet.generator.model.exercise import Exercise


class PlaneStress:
    """The stresses `sigma_x`, `sigma_y` and `tau_xy` at a point, in the exercise `ex`.

    Tension is positive, `tau_xy` acts upwards on the face towards +x, and angles run anticlockwise from x.
    Each result adds its steps to the key and returns the last, under `name` and in `unit`. `ask` makes it
    a question.

    >>> from varisheet import Exercise, mechanics
    >>> ex = Exercise("point", title="Point")
    >>> s, t, theta = ex.given("s", 80, "MPa"), ex.given("t", 30, "MPa"), ex.given("theta", 20, "deg")
    >>> state = mechanics.PlaneStress(ex, s, 0, t)
    >>> state.figure(theta)
    >>> state.greater_principal(ask="The greater one"), state.lesser_principal(), state.principal_angle()
    (sigma_1, sigma_2, theta_1)
    >>> state.greatest_shear(), state.normal_stress(theta), state.shear_stress(theta, "tau_n", unit="kPa")
    (tau_max, sigma_theta, tau_n)
    >>> state.tresca(), state.von_mises(), state.mohr_circle()
    (sigma_Tresca, sigma_Mises, None)
    """

    def __init__(self, ex: Exercise, sigma_x: Any, sigma_y: Any, tau_xy: Any) -> None:
        key = self._key = KeyWriter(ex, Convention("plane", {}, (YIELD_STRESS,), simplifies=False))
        self._x, self._y, self._xy = (
            key.formula(one, Message("mechanics.stress"), "Pa") for one in (sigma_x, sigma_y, tau_xy)
        )
        self._steps: dict[object, Symbol] = {}
        self._planes: list[sympy.Expr] = []
        key.other_routes(self._routes)

    def figure(self, angle: Any = None) -> None:
        """Put the stress element on the sheet, and any plane whose normal has that `angle`."""
        normal = None if angle is None else self._angle(angle)
        self._key.ex.figure(partial(draw_element, self._key, (self._x, self._y, self._xy), normal))

    def greater_principal(self, name: Name = None, *, unit: Units = None, ask: Asked = None) -> Symbol:
        """Find `sigma_1` (MPa), the greater principal stress in the plane."""
        return self._key.converted(partial(self._principal, 1), "MPa", name, unit, ask)

    def lesser_principal(self, name: Name = None, *, unit: Units = None, ask: Asked = None) -> Symbol:
        """Find `sigma_2` (MPa), the lesser principal stress in the plane."""
        return self._key.converted(partial(self._principal, 2), "MPa", name, unit, ask)

    def principal_angle(self, name: Name = None, *, ask: Asked = None) -> Symbol:
        """Find `theta_1` (deg), the direction of `sigma_1`. An answer counts to 0.5 deg, and modulo 180."""
        step = self._key.converted(self._principal_angle, "deg", name, None, None)
        if ask is not None:
            self._key.ex.ask(step, ask, signed=True, absolute=0.5, period=180)
        return step

    def greatest_shear(self, name: Name = None, *, unit: Units = None, ask: Asked = None) -> Symbol:
        """Find `tau_max` (MPa), the greatest shear stress in the plane."""
        find = partial(self._step, "tau_max", self._radius, "greatest_shear", positive=True)
        return self._key.converted(find, "MPa", name, unit, ask)

    def normal_stress(
        self, angle: Any, name: Name = None, *, unit: Units = None, ask: Asked = None
    ) -> Symbol:
        """Find `sigma_theta` (MPa) on the plane whose normal has that `angle`."""
        return self._key.converted(
            partial(self._on_plane, "sigma", self._angle(angle)), "MPa", name, unit, ask
        )

    def shear_stress(self, angle: Any, name: Name = None, *, unit: Units = None, ask: Asked = None) -> Symbol:
        """Find `tau_theta` (MPa) on that plane. It is positive if it points anticlockwise from the normal."""
        return self._key.converted(partial(self._on_plane, "tau", self._angle(angle)), "MPa", name, unit, ask)

    def tresca(self, name: Name = None, *, unit: Units = None, ask: Asked = None) -> Symbol:
        """Find Tresca's equivalent stress (MPa), for which the third principal stress, 0, counts too."""
        first, second = self._principal(1), self._principal(2)
        formula = sympy.Piecewise((first, second > 0), (-second, first < 0), (first - second, True))
        find = partial(self._equivalent, "sigma_Tresca", formula, "tresca", r"\sigma_{\mathrm{T}}")
        return self._key.converted(find, "MPa", name, unit, ask)

    def von_mises(self, name: Name = None, *, unit: Units = None, ask: Asked = None) -> Symbol:
        """Find von Mises's equivalent stress (MPa)."""
        x, y = self._x, self._y
        formula = sympy.sqrt(ordered_sum(x**2, -x * y, y**2, 3 * self._xy**2))
        find = partial(self._equivalent, "sigma_Mises", formula, "von_mises", r"\sigma_{\mathrm{M}}")
        return self._key.converted(find, "MPa", name, unit, ask)

    def mohr_circle(self) -> None:
        """Draw each student's own circle in the key, with the first plane and the principal element."""
        key = self._key
        key.heading("circle")
        figure = mohr_circle(key, (self._x, self._y, self._xy), self._planes[:1])
        key.say("circle_with_plane" if self._planes else "circle", figure)

    @cached_property
    def _centre(self) -> Symbol:
        key = self._key
        key.heading("transformation")
        key.say_once(key.phrase("convention"))
        return self._step("sigma_m", (self._x + self._y) / 2, "centre", heading="transformation")

    @cached_property
    def _half_difference(self) -> Symbol:
        _ = self._centre
        return self._step("sigma_d", (self._x - self._y) / 2, "", heading="transformation")

    @cached_property
    def _radius(self) -> Symbol:
        formula = sympy.sqrt(ordered_sum(self._half_difference**2, self._xy**2))
        return self._step("R", formula, "radius", positive=True)

    def _principal(self, number: int, called: Name = None) -> Symbol:
        formula = ordered_sum(self._centre, self._radius if number == 1 else -self._radius)
        is_first = not {"sigma_1", "sigma_2"} & self._steps.keys()
        return self._step(f"sigma_{number}", formula, "principal" if is_first else "", called)

    def _principal_angle(self, called: Name) -> Symbol:
        key, half, shear = self._key, self._half_difference, self._xy
        if "theta_1" not in self._steps:
            key.heading("principal")
            nearest, is_level = sympy.atan(shear / half) / 2, sympy.Eq(half, 0, evaluate=False)
            for case, holds in (("x_greater", half > 0), ("y_greater", half < 0), ("equal", is_level)):
                key.say(f"angle.{case}", when=holds)
            formula = sympy.Piecewise(
                (nearest, half > 0),
                (ordered_sum(nearest, pi / 2), half < 0),
                (-pi / 4, shear < 0),
                (pi / 4, True),
            )
            step = self._steps["theta_1"] = key.signed(
                key.step("theta_1", formula, "deg", called=called), "angle"
            )
            key.mistake(step, "other_direction", step - pi / 2)
        return self._steps["theta_1"]

    def _on_plane(self, letter: str, angle: sympy.Expr, called: Name) -> Symbol:
        half, shear, is_new = self._half_difference, self._xy, angle not in self._planes
        if is_new:
            self._planes.append(angle)
            self._key.introduce(self._key.phrase("plane", angle=self._key.inline(angle)))
        double = sympy.expand(2 * angle)
        if letter == "sigma":
            formula = ordered_sum(self._centre, half * cos(double), shear * sin(double))
        else:
            formula = ordered_sum(-half * sin(double), shear * cos(double))
        name = f"{letter}_theta" + (f"_{number + 1}" if (number := self._planes.index(angle)) else "")
        step = self._step(name, formula, "", called, heading="plane")
        return self._key.signed(step, "tension" if letter == "sigma" else "shear_on_plane")

    def _equivalent(self, name: str, formula: sympy.Expr, why: str, latex: str, called: Name) -> Symbol:
        return self._step(name, formula, why, called, positive=True, heading="equivalent", latex=latex)

    def _step(
        self,
        name: str,
        formula: sympy.Expr,
        why: str,
        called: Name = None,
        *,
        positive: bool = False,
        heading: str = "principal",
        latex: Name = None,
    ) -> Symbol:
        key = self._key
        if name not in self._steps:
            key.heading(heading)
            step = key.step(
                name,
                formula,
                "MPa",
                why and key.phrase(why),
                called=called,
                latex=None if called else latex,
                positive=positive,
            )
            self._steps[name] = step if positive else key.signed(step, "tension")
        return self._steps[name]

    def _angle(self, written: Any) -> sympy.Expr:
        angle = self._key.formula(written, Message("mechanics.angle"), "")
        if (number := angle.as_coeff_Add()[0]) != 0:
            raise InputError("mechanics.bare_angle", written=str(abs(number)))
        return angle

    def _routes(self) -> Routes:
        """Go through the principal stresses, or find one of them from the other."""
        steps, total = self._steps, self._x + self._y
        first, second = steps.get("sigma_1"), steps.get("sigma_2")
        if first is None:
            return
        other = total - first if second is None else second
        yield second, total - first
        yield steps.get("tau_max"), abs(first - other) / 2
        yield steps.get("sigma_Mises"), sympy.sqrt(first**2 - first * other + other**2)
        yield steps.get("theta_1"), sympy.atan(self._xy / (first - self._y))
        if self._xy != 0:
            yield steps.get("theta_1"), sympy.atan((first - self._x) / self._xy)
        if (shear := steps.get("tau_max")) is not None:
            yield steps.get("sigma_Tresca"), 2 * shear
            yield first, total / 2 + shear
        if (angle := steps.get("theta_1")) is not None and self._planes:
            turn, radius = 2 * (self._planes[0] - angle), (first - other) / 2
            yield steps.get("sigma_theta"), (first + other) / 2 + radius * cos(turn)
            yield steps.get("tau_theta"), -radius * sin(turn)
