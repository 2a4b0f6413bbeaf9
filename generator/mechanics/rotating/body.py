"""Thin discs and long rotors that spin about their axis."""

from collections.abc import Callable
from functools import partial
from typing import Any

import sympy

from varisheet.generator.base.errors import InputError, suggest
from varisheet.generator.documents.figures.diagram import Curve, Diagram
from varisheet.generator.documents.ordered_sum import ordered_sum
from varisheet.generator.mechanics.derivation import Derivation
from varisheet.generator.mechanics.rotating.equations import RADIUS, Elasticity, Theory, mean_over_section
from varisheet.generator.mechanics.rotating.figure import draw_body
from varisheet.generator.mechanics.rotating.solution import Body, Solution
from varisheet.generator.mechanics.sections import length
from varisheet.generator.model.exercise import Exercise
from varisheet.generator.model.text import Words

_ENDS = ("fixed", "free")
_SYMBOLS = {"radial": "sigma_r", "hoop": "sigma_t", "axial": "sigma_a"}


class _RotatingBody:
    """Making one puts the figure on the sheet and the derivation into the key. Tension is positive."""

    def __init__(
        self, ex: Exercise, radius: Any, inner: Any, rho: Any, omega: Any, E: Any, nu: Any, ends: str | None
    ) -> None:
        derivation = self._derivation = Derivation(ex, "rotating", RADIUS)
        formula = derivation.formula
        outer = formula(length(radius, "The radius"), "The radius", "m")
        inner = (
            sympy.S.Zero
            if inner is None
            else formula(length(inner, "The inner radius"), "The inner radius", "m")
        )
        if derivation.size(inner) >= derivation.size(outer):
            raise InputError(f"The inner radius {inner} must be smaller than the outer radius {outer}.")
        omega = formula(omega, "The angular velocity omega", "rad/s")
        load = formula(rho, "The density rho", "kg/m^3") * omega**2
        elasticity = Elasticity(formula(E, "Young's modulus E", "Pa"), formula(nu, "Poisson's ratio nu", ""))
        if inner != 0 and derivation.sign(outer - inner) is None:
            ex.require(inner < outer)
        self._body = Body(inner, outer, load, elasticity, ends)
        self._solution = Solution(self._body, derivation)
        self._stresses: dict[tuple[str, sympy.Expr], sympy.Symbol] = {}
        self._marks = [inner, outer]
        self._axial_strain: sympy.Expr | None = None if ends == "free" else sympy.S.Zero
        ex.figure(partial(draw_body, derivation, inner, outer, omega, ends))

    def radial_stress(
        self, name: str, unit: str = "MPa", *, at: Any, ask: Words | None = None
    ) -> sympy.Symbol:
        """At the radius `at`."""
        return self._derivation.named(name, self._stress("radial", self._radius(at), name, unit), unit, ask)

    def hoop_stress(self, name: str, unit: str = "MPa", *, at: Any, ask: Words | None = None) -> sympy.Symbol:
        """At the radius `at`."""
        return self._derivation.named(name, self._stress("hoop", self._radius(at), name, unit), unit, ask)

    def growth(self, name: str, unit: str = "um", *, at: Any, ask: Words | None = None) -> sympy.Symbol:
        """How much the radius `at` grows. A name such as "dR" is printed as ΔR."""
        derivation, strain, r = self._derivation, self._body.elasticity.strain, self._radius(at)
        hoop, radial = self._known("hoop", r), self._known("radial", r)
        axial = self._known("axial", r) if self._body.ends else sympy.S.Zero
        derivation.part("growth")
        why = derivation.phrase("growth_at_rim" if radial == 0 else "growth", radius=derivation.label(r))
        origin = rf"{derivation.latex(r)}\,\varepsilon_t({derivation.latex(r)})"
        latex = rf"\Delta {derivation.latex(r)}" if name == f"d{r}" else None
        step = self._solution.step(name, lambda _: r * strain(hoop, radial, axial), unit, why, origin, latex)
        if axial != 0:
            hint = derivation.phrase("hint.axial_stress_left_out")
            derivation.ex.mistake(step, "axial_stress_left_out", r * strain(hoop, radial), hint=hint)
        return derivation.named(name, step, unit, ask)

    def place_of_greatest_radial_stress(
        self, name: str, unit: str = "mm", *, ask: Words | None = None
    ) -> sympy.Symbol:
        """The radius at which it lies: 0 in a solid body."""
        derivation = self._derivation
        derivation.part("stresses")
        slopes = [term.diff(RADIUS) for term in self._terms("radial", self._solution.theory)]
        derivation.explain(
            "radial_peak",
            rf"\frac{{\mathrm{{d}}\sigma_r}}{{\mathrm{{d}}r}} = {derivation.sum_of(slopes)} = 0",
        )
        # One term falls with r**3 and the other grows with r, which leaves r**4.
        square = sympy.sqrt(derivation.closed(-slopes[1] / slopes[2] * RADIUS**4))
        root = sympy.sqrt(square, evaluate=False) if square != 0 else square
        step = derivation.step(name, root, unit, derivation.phrase("hence"))
        self._marks.append(step)
        return derivation.named(name, step, unit, ask)

    def diagrams(self) -> None:
        """Put plots of the stresses against the radius into the key."""
        kinds = list(_SYMBOLS) if self._body.ends else ["radial", "hoop"]
        if self._body.ends:
            self._strain_along_axis("eps_a", "")
        self._derivation.part("diagrams")
        self._derivation.explain("diagrams", partial(self._diagram, kinds))

    def _diagram(self, kinds: list[str]) -> Diagram:
        body, derivation = self._body, self._derivation
        stresses = {kind: sum(self._terms(kind, self._solution.theory)) for kind in ("radial", "hoop")}
        stresses["axial"] = body.elasticity.axial_stress(self._axial_strain, *stresses.values())
        curves = [
            Curve("\\" + _SYMBOLS[kind], "MPa", [(body.inner, body.outer, stresses[kind])]) for kind in kinds
        ]
        return Diagram(RADIUS, *curves, marks=[(place, derivation.label(place)) for place in self._marks])

    def _radius(self, written: Any) -> sympy.Expr:
        derivation, body = self._derivation, self._body
        radius = derivation.formula(written, "A radius", "m")
        if not derivation.size(body.inner) <= derivation.size(radius) <= derivation.size(body.outer):
            raise InputError(
                f"The radius {written} is outside the body, which spans {body.inner} to {body.outer}."
            )
        return radius

    def _terms(self, kind: str, theory: Theory) -> list[sympy.Expr]:
        return (theory.radial if kind == "radial" else theory.hoop)(self._solution.constants)

    def _known(self, kind: str, r: sympy.Expr) -> sympy.Expr:
        """A stress that another step needs."""
        if kind == "radial" and r in self._body.rims:
            return sympy.S.Zero
        place = str(r).replace("_", "") if r.is_Symbol or r == 0 else "r"
        return self._stress(kind, r, self._derivation.free_name(f"{_SYMBOLS[kind]}_{place}"), "MPa")

    def _stress(self, kind: str, r: sympy.Expr, name: str, unit: str) -> sympy.Symbol:
        on_axis = r == 0 and kind != "axial"
        key = ("on_axis" if on_axis else kind), r
        if key not in self._stresses:
            derivation, build = self._derivation, self._formula(kind, r)
            derivation.part("axial" if self._axial_strain else "stresses")
            why = derivation.phrase(f"stress.{key[0]}", place=f"$r = {derivation.latex(r)}$")
            self._stresses[key] = self._solution.step(name, build, unit, why)
            if on_axis:
                # It is the first constant, so a hand solution goes on from it.
                self._solution.constants = self._stresses[key], sympy.S.Zero
        return self._stresses[key]

    def _formula(self, kind: str, r: sympy.Expr) -> Callable[[Theory], sympy.Expr]:
        if kind != "axial":
            return lambda theory: ordered_sum(*(t.xreplace({RADIUS: r}) for t in self._terms(kind, theory)))
        parts = self._strain_along_axis("eps_a", ""), self._known("radial", r), self._known("hoop", r)
        return lambda _: self._body.elasticity.axial_stress(*parts)

    def _strain_along_axis(self, name: str, unit: str) -> sympy.Expr:
        if self._axial_strain is None:
            body, derivation = self._body, self._derivation

            def sums(theory: Theory) -> list[sympy.Expr]:
                pairs = zip(self._terms("radial", theory), self._terms("hoop", theory), strict=True)
                return [total for pair in pairs if (total := sympy.factor(sum(pair))) != 0]

            def strain(theory: Theory) -> sympy.Expr:
                means = (mean_over_section(term, body.inner, body.outer) for term in sums(theory))
                return sympy.Add(*(body.elasticity.strain(sympy.S.Zero, mean) for mean in means))

            derivation.part("axial")
            limits = f"_{{{derivation.latex(body.inner)}}}^{{{derivation.latex(body.outer)}}}"
            derivation.explain(
                "no_axial_force",
                rf"N = \int{limits} \sigma_a\,2\pi r\,\mathrm{{d}}r = 0, \qquad "
                rf"\sigma_r + \sigma_t = {derivation.sum_of(sums(self._solution.theory))}",
            )
            why = derivation.phrase("axial_strain")
            self._axial_strain = self._solution.step(derivation.free_name(name), strain, unit, why)
        return self._axial_strain


class Disc(_RotatingBody):
    """A thin disc of constant thickness, in plane stress, with unloaded rims. `inner` is a hole's radius."""

    def __init__(
        self, ex: Exercise, radius: Any, *, inner: Any = None, rho: Any, omega: Any, E: Any, nu: Any
    ) -> None:
        super().__init__(ex, radius, inner, rho, omega, E, nu, None)


class Rotor(_RotatingBody):
    """A long cylinder, away from its `ends`: "fixed" ones allow no axial strain, "free" ones no force."""

    def __init__(
        self,
        ex: Exercise,
        radius: Any,
        *,
        inner: Any = None,
        ends: str,
        rho: Any,
        omega: Any,
        E: Any,
        nu: Any,
    ) -> None:
        if ends not in _ENDS:
            raise InputError(f"A rotor's ends cannot be {ends!r}. {suggest(str(ends), _ENDS)}")
        super().__init__(ex, radius, inner, rho, omega, E, nu, ends)

    def axial_stress(
        self, name: str, unit: str = "MPa", *, at: Any, ask: Words | None = None
    ) -> sympy.Symbol:
        """At the radius `at`."""
        return self._derivation.named(name, self._stress("axial", self._radius(at), name, unit), unit, ask)

    def axial_strain(self, name: str, unit: str = "", *, ask: Words | None = None) -> sympy.Symbol:
        """It is the same at every radius."""
        if self._body.ends == "fixed":
            raise InputError("A rotor with fixed ends has no axial strain. Ask for its axial stress.")
        return self._derivation.named(name, self._strain_along_axis(name, unit), unit, ask)
