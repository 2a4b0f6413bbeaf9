"""Thin discs and long rotors that spin about their axis."""

from collections.abc import Callable
from functools import partial
from typing import Any

import sympy
from sympy import Symbol

from varisheet.generator.base.messages import InputError, Message, suggest
from varisheet.generator.documents.figures.diagram import Curve, Diagram
from varisheet.generator.documents.ordered_sum import ordered_sum
from varisheet.generator.mechanics.key_writer import RADIUS, Asked, Convention, KeyWriter, Units, in_a_row
from varisheet.generator.mechanics.rotating.equations import Elasticity, Theory, mean_over_section
from varisheet.generator.mechanics.rotating.stress_function import Body, StressFunction
from varisheet.generator.mechanics.rotating.views import draw_body
from varisheet.generator.mechanics.synonyms import IN_ROTATION
from varisheet.generator.model.exercise import Exercise

_ENDS = ("fixed", "free")
_SYMBOLS = {"radial": "sigma_r", "hoop": "sigma_t", "axial": "sigma_a"}


_LETTERS = {name: name for name in ("r", "u", "C_2")}
_LETTERS |= {name: "\\" + name for name in ("psi", "varepsilon_a", *_SYMBOLS.values())}


class _RotatingBody:
    """What discs and rotors share. Making one puts the figure on the sheet and the theory into the key."""

    def __init__(
        self, ex: Exercise, radius: Any, inner: Any, rho: Any, omega: Any, E: Any, nu: Any, ends: str | None
    ) -> None:
        key = self._key = KeyWriter(ex, Convention("rotating", _LETTERS, IN_ROTATION, RADIUS))
        formula = key.formula
        outer = key.length(radius, Message("rotating.outer_radius"))
        inner = sympy.S.Zero if inner is None else key.length(inner, Message("rotating.inner_radius"))
        if key.size(inner) >= key.size(outer):
            raise InputError("rotating.hole_too_large", inner=str(inner), outer=str(outer))
        omega = formula(omega, Message("rotating.omega"), "rad/s")
        load = formula(rho, Message("rotating.rho"), "kg/m^3") * omega**2
        modulus = formula(E, Message("rotating.modulus"), "Pa")
        elasticity = Elasticity(modulus, formula(nu, Message("rotating.nu"), ""))
        key.reletter(elasticity.nu, r"\mu", r"\nu")
        if inner != 0 and key.sign(outer - inner) is None:
            ex.require(inner < outer)
        self._body = Body(inner, outer, load, elasticity, ends)
        self._solution = StressFunction(self._body, key)
        self._stresses: dict[tuple[str, sympy.Expr], Symbol] = {}
        self._growths: dict[sympy.Expr, Symbol] = {}
        self._marks = [inner, outer]
        self._axial_strain: sympy.Expr | None = None if ends == "free" else sympy.S.Zero
        ex.figure(partial(draw_body, key, inner, outer, omega, ends))

    def radial_stress(self, name: str, unit: Units = None, *, at: Any, ask: Asked = None) -> Symbol:
        """Find the radial stress (MPa) at the radius `at`."""
        return self._key.signed(
            self._key.result(partial(self._stress, "radial", self._radius(at)), "MPa", name, unit, ask),
            "tension",
        )

    def hoop_stress(self, name: str, unit: Units = None, *, at: Any, ask: Asked = None) -> Symbol:
        """Find the hoop stress (MPa) at the radius `at`."""
        return self._key.signed(
            self._key.result(partial(self._stress, "hoop", self._radius(at)), "MPa", name, unit, ask),
            "tension",
        )

    def growth(self, name: str, unit: Units = None, *, at: Any, ask: Asked = None) -> Symbol:
        """Find how much the radius `at` grows (um). The name "dR" for the radius R is printed as ΔR."""
        return self._key.signed(
            self._key.result(partial(self._growth, self._radius(at)), "um", name, unit, ask), "extension"
        )

    def place_of_greatest_radial_stress(self, name: str, unit: Units = None, *, ask: Asked = None) -> Symbol:
        """Find the radius (mm) at which the radial stress is greatest: 0 in a solid body."""
        return self._key.result(self._radial_peak, "mm", name, unit, ask)

    def diagrams(self) -> None:
        """Put plots of the stresses against the radius into the key."""
        kinds = list(_SYMBOLS) if self._body.ends else ["radial", "hoop"]
        if self._body.ends:
            self._strain_along_axis("eps_a", "")
        self._key.heading("diagrams")
        self._key.say("diagrams", partial(self._diagram, kinds))

    def conclusion(self) -> None:
        """End the key in words: where the stress is greatest, and any growth that was found."""
        key, inner = self._key, self._body.inner
        stress = key.with_value(self._known("hoop", inner))
        growths = (
            key.phrase("conclusion.growth", radius=key.inline(radius), growth=key.with_value(step))
            for radius, step in self._growths.items()
        )
        key.heading("conclusion")
        sentence = key.phrase("conclusion.on_axis" if inner == 0 else "conclusion.at_hole", stress=stress)
        key.explain(in_a_row(sentence, *growths))

    def _growth(self, r: sympy.Expr, name: str, unit: str) -> Symbol:
        key, strain = self._key, self._body.elasticity.strain
        hoop, radial = self._known("hoop", r), self._known("radial", r)
        axial = self._known("axial", r) if self._body.ends else sympy.S.Zero
        key.heading("growth")
        why = key.phrase("growth_at_rim" if radial == 0 else "growth", radius=key.inline(r))
        origin = rf"{key.latex(r)}\,‹\varepsilon_t›({key.latex(r)})"
        latex = key.settled(rf"\Delta {key.latex(r)}") if name == f"d{r}" else None
        step = self._solution.step(name, lambda _: r * strain(hoop, radial, axial), unit, why, origin, latex)
        if axial != 0:
            key.mistake(step, "axial_stress_left_out", r * strain(hoop, radial))
        self._growths[r] = step
        return step

    def _radial_peak(self, name: str, unit: str) -> Symbol:
        key = self._key
        key.heading("stresses")
        slopes = [term.diff(RADIUS) for term in self._terms("radial", self._solution.theory)]
        derivative = r"\frac{\mathrm{d}‹\sigma_r›}{\mathrm{d}‹r›}"
        key.say("radial_peak", f"{derivative} = {key.sum_of(slopes)} = 0")
        # One term falls with r**3 and the other grows with r, which leaves r**4.
        square = sympy.sqrt(key.closed(-slopes[1] / slopes[2] * RADIUS**4))
        root = sympy.sqrt(square, evaluate=False) if square != 0 else square
        step = key.step(name, root, unit, key.phrase("hence"))
        if square != 0:
            by_constants = abs(slopes[1] / slopes[2] * RADIUS**4) ** sympy.Rational(1, 4)
            key.other_routes(lambda: iter([(step, by_constants)]))
        self._marks.append(step)
        return step

    def _diagram(self, kinds: list[str]) -> Diagram:
        body, key = self._body, self._key
        stresses = {kind: sum(self._terms(kind, self._solution.theory)) for kind in ("radial", "hoop")}
        stresses["axial"] = body.elasticity.axial_stress(self._axial_strain, *stresses.values())
        span = body.inner, body.outer
        curves = [Curve("\\" + _SYMBOLS[kind], "MPa", [(*span, stresses[kind])]) for kind in kinds]
        return key.diagram(curves, [(place, key.label(place)) for place in self._marks])

    def _radius(self, written: Any) -> sympy.Expr:
        key, body = self._key, self._body
        radius = key.formula(written, Message("rotating.radius"), "m")
        if not key.size(body.inner) <= key.size(radius) <= key.size(body.outer):
            inner, outer = str(body.inner), str(body.outer)
            raise InputError("rotating.outside_body", written=str(written), inner=inner, outer=outer)
        return radius

    def _terms(self, kind: str, theory: Theory) -> list[sympy.Expr]:
        return (theory.radial if kind == "radial" else theory.hoop)(self._solution.constants)

    def _known(self, kind: str, r: sympy.Expr) -> sympy.Expr:
        """Return a stress that another step needs, writing it under a name of the kit's if it is new."""
        if kind == "radial" and r in self._body.rims:
            return sympy.S.Zero
        place = str(r).replace("_", "") if r.is_Symbol or r == 0 else "r"
        return self._stress(kind, r, f"{_SYMBOLS[kind]}_{place}", "MPa")

    def _stress(self, kind: str, r: sympy.Expr, name: str, unit: str) -> Symbol:
        on_axis = r == 0 and kind != "axial"
        case = "on_axis" if on_axis else kind
        if (case, r) not in self._stresses:
            key, build = self._key, self._formula(kind, r)
            key.heading("axial" if self._axial_strain else "stresses")
            why = key.phrase(f"stress.{case}", place=f"$‹r› = {key.latex(r)}$")
            self._stresses[case, r] = self._solution.step(name, build, unit, why)
            if r not in self._marks:
                self._marks.append(r)
            if on_axis:
                # It is the first constant, so a hand solution goes on from it.
                self._solution.constants = self._stresses[case, r], sympy.S.Zero
        return self._stresses[case, r]

    def _formula(self, kind: str, r: sympy.Expr) -> Callable[[Theory], sympy.Expr]:
        if kind != "axial":
            return lambda theory: ordered_sum(*(t.xreplace({RADIUS: r}) for t in self._terms(kind, theory)))
        parts = self._strain_along_axis("eps_a", ""), self._known("radial", r), self._known("hoop", r)
        return lambda _: self._body.elasticity.axial_stress(*parts)

    def _strain_along_axis(self, name: str, unit: str) -> sympy.Expr:
        if self._axial_strain is None:
            body, key = self._body, self._key

            def sums(theory: Theory) -> list[sympy.Expr]:
                pairs = zip(self._terms("radial", theory), self._terms("hoop", theory), strict=True)
                return [total for pair in pairs if (total := sympy.factor(sum(pair))) != 0]

            def strain(theory: Theory) -> sympy.Expr:
                means = (mean_over_section(term, body.inner, body.outer) for term in sums(theory))
                return sympy.Add(*(body.elasticity.strain(sympy.S.Zero, mean) for mean in means))

            key.heading("axial")
            limits = f"_{{{key.latex(body.inner)}}}^{{{key.latex(body.outer)}}}"
            key.say(
                "no_axial_force",
                rf"‹N› = \int{limits} ‹\sigma_a›\,2\pi ‹r›\,\mathrm{{d}}‹r› = 0, \qquad "
                rf"‹\sigma_r› + ‹\sigma_t› = {key.sum_of(sums(self._solution.theory))}",
            )
            why = key.phrase("axial_strain")
            self._axial_strain = self._solution.step(name, strain, unit, why)
        return self._axial_strain


class Disc(_RotatingBody):
    """A thin disc of constant thickness, in plane stress, with unloaded rims, added to the exercise `ex`.

    `radius` is the outer radius and `inner` that of a hole. `rho` is the density, `omega` the angular
    velocity, `E` Young's modulus and `nu` Poisson's ratio. Each result adds its steps to the key and
    returns the last, under `name` and in `unit`. `ask` makes it a question. Tension is positive.

    >>> from varisheet import Exercise, mechanics
    >>> ex = Exercise("disc", title="Disc")
    >>> R, omega = ex.given("R", 200, "mm"), ex.given("omega", 500, "rad/s")
    >>> rho, E, nu = mechanics.material(ex, "steel", rho=7850, E=210, nu=0.3)
    >>> disc = mechanics.Disc(ex, R, inner=R / 4, rho=rho, omega=omega, E=E, nu=nu)
    >>> disc.radial_stress("sigma_max", at=disc.place_of_greatest_radial_stress("r_max"))
    sigma_max
    >>> disc.hoop_stress("sigma_R", at=R, ask="The hoop stress"), disc.growth("dR", at=R), disc.diagrams()
    (sigma_R, dR, None)
    >>> disc.conclusion()
    """

    def __init__(
        self, ex: Exercise, radius: Any, *, inner: Any = None, rho: Any, omega: Any, E: Any, nu: Any
    ) -> None:
        super().__init__(ex, radius, inner, rho, omega, E, nu, None)


class Rotor(_RotatingBody):
    """A long cylinder, far from its `ends`: "fixed" ones allow no axial strain, "free" ones no force.

    Its other parameters and results are those of a `Disc`.

    >>> from varisheet import Exercise, mechanics
    >>> ex = Exercise("rotor", title="Rotor")
    >>> R, omega = ex.given("R", 200, "mm"), ex.given("omega", 500, "rad/s")
    >>> rho, E, nu = mechanics.material(ex, "steel", rho=7850, E=210, nu=0.3)
    >>> rotor = mechanics.Rotor(ex, R, ends="free", rho=rho, omega=omega, E=E, nu=nu)
    >>> rotor.axial_strain("eps", "%"), rotor.axial_stress("sigma_0", at=0, ask="The axial stress")
    (eps, sigma_0)
    >>> rotor.radial_stress("sigma_max", at=rotor.place_of_greatest_radial_stress("r_max"))
    sigma_max
    >>> rotor.hoop_stress("sigma_R", at=R), rotor.growth("dR", at=R), rotor.diagrams()
    (sigma_R, dR, None)
    >>> rotor.conclusion()
    """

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
            raise InputError("rotating.unknown_ends", ends=repr(ends), hint=suggest(str(ends), _ENDS))
        super().__init__(ex, radius, inner, rho, omega, E, nu, ends)

    def axial_stress(self, name: str, unit: Units = None, *, at: Any, ask: Asked = None) -> Symbol:
        """Find the axial stress (MPa) at the radius `at`."""
        return self._key.signed(
            self._key.result(partial(self._stress, "axial", self._radius(at)), "MPa", name, unit, ask),
            "tension",
        )

    def axial_strain(self, name: str, unit: Units = None, *, ask: Asked = None) -> Symbol:
        """Find the axial strain of a rotor with free ends, which is the same at every radius."""
        if self._body.ends == "fixed":
            raise InputError("rotating.no_axial_strain")
        return self._key.signed(self._key.result(self._strain_along_axis, "", name, unit, ask), "extension")
