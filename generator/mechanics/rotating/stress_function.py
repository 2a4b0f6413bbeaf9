"""A rotating body's stress function and its constants, as the first parts of the key."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import sympy

from varisheet.generator.mechanics.key_writer import RADIUS, KeyWriter
from varisheet.generator.mechanics.rotating.equations import EPS_A, PSI, STRESSES, Elasticity, Theory
from varisheet.generator.mechanics.rotating.views import draw_element
from varisheet.generator.model.text import Words

_GAP = r", \qquad "
_D_AREA = r"\mathrm{d}‹r›\,\mathrm{d}‹\varphi›"
_FORCES_ON_FACES = (
    r"(‹\sigma_r› + \mathrm{d}‹\sigma_r›)\,(‹r› + \mathrm{d}‹r›)\,\mathrm{d}‹\varphi› "
    r"- ‹\sigma_r›\,‹r›\,\mathrm{d}‹\varphi› "
    r"- 2\,‹\sigma_t›\,\mathrm{d}‹r›\,\sin\frac{\mathrm{d}‹\varphi›}{2}"
)
_COMPATIBILITY = (
    r"‹\varepsilon_r› = \frac{\mathrm{d}‹u›}{\mathrm{d}‹r›}, \quad ‹\varepsilon_t› = \frac{‹u›}{‹r›} "
    r"\quad \Rightarrow \quad "
    r"‹r›\,\frac{\mathrm{d}‹\varepsilon_t›}{\mathrm{d}‹r›} + ‹\varepsilon_t› - ‹\varepsilon_r› = 0"
)


@dataclass(frozen=True)
class Body:
    """A body as described: `inner` is 0 if it is solid, and `ends` is None for a disc."""

    inner: sympy.Expr
    outer: sympy.Expr
    load: sympy.Expr
    elasticity: Elasticity
    ends: str | None

    @property
    def rims(self) -> list[sympy.Expr]:
        return [radius for radius in (self.inner, self.outer) if radius != 0]


class StressFunction:
    """The stress function of one body. Making it writes the derivation into the key."""

    def __init__(self, body: Body, key: KeyWriter) -> None:
        self._body, self._key = body, key
        is_long = body.ends is not None
        self.theory = Theory(body.load, body.elasticity, is_long)
        self._other_theory = Theory(body.load, body.elasticity, not is_long)
        self._mistake = "plane_stress" if is_long else "plane_strain"
        self._explain_equations()
        first = key.declare("C_1", "MPa")
        second = key.declare("C_2", "Pa*m^2") if body.inner != 0 else None
        self._explain_stress_function((first, second or sympy.Symbol("C_2")))
        self.constants: tuple[sympy.Expr, ...] = first, second or sympy.S.Zero
        self._find_constants()

    def step(
        self,
        name: str,
        build: Callable[[Theory], sympy.Expr],
        unit: str,
        why: Words,
        origin: str = "",
        latex: str | None = None,
    ) -> sympy.Symbol:
        """Write a step, with what the other kind of body's theory makes of it as a known mistake."""
        symbol = self._key.declare(name, unit, latex=latex)
        self._define(symbol, build, why, origin)
        return symbol

    def _define(
        self, symbol: sympy.Symbol, build: Callable[[Theory], sympy.Expr], why: Words, origin: str
    ) -> None:
        key, formula = self._key, build(self.theory)
        key.define(symbol, formula, why, origin, closed_form=self._factors_neatly(formula))
        if (wrong := build(self._other_theory)) != formula:
            key.mistake(symbol, self._mistake, wrong)

    def _factors_neatly(self, formula: sympy.Expr) -> bool:
        """Tell whether no bracket of the closed form mixes radii with Poisson's ratio, which reads badly."""
        nu = self._body.elasticity.nu.free_symbols
        brackets = self._key.closed(formula).atoms(sympy.Add)
        return all(bracket.free_symbols <= nu or not bracket.free_symbols & nu for bracket in brackets)

    def _explain_equations(self) -> None:
        body, key = self._body, self._key
        key.heading("equations")
        inertia = key.latex(body.load * RADIUS**2)
        derivative = r"\frac{\mathrm{d}(‹r›\,‹\sigma_r›)}{\mathrm{d}‹r›}"
        equilibrium = rf"{derivative} - ‹\sigma_t› + {inertia} = 0"
        element, balance = (
            partial(draw_element, key, body.load * RADIUS),
            rf"{_FORCES_ON_FACES} + {inertia}\,{_D_AREA} = 0",
        )
        key.say_once(key.phrase("equilibrium"), element, balance, again=key.phrase("as_before"))
        key.say_once(key.phrase("to_first_order"), equilibrium)
        key.say_once(key.phrase("compatibility"), _COMPATIBILITY)
        radial, hoop, axial = STRESSES
        axial = axial if body.ends else sympy.S.Zero
        laws = {
            r"\varepsilon_r": body.elasticity.strain(radial, hoop, axial),
            r"\varepsilon_t": body.elasticity.strain(hoop, radial, axial),
        }
        if body.ends:
            strain = EPS_A if body.ends == "free" else sympy.S.Zero
            laws[r"\sigma_a"] = body.elasticity.axial_stress(strain, radial, hoop)
        equations = [f"‹{left}› = {key.latex(right)}" for left, right in laws.items()]
        key.say(f"hooke_{body.ends or 'disc'}", _GAP.join(equations))

    def _explain_stress_function(self, constants: tuple[sympy.Expr, ...]) -> None:
        key, theory = self._key, self.theory
        key.heading("stress_function")
        hoop = key.sum_of([PSI[1], theory.hoop_by_psi - PSI[1]])
        key.say("psi", rf"‹\sigma_r› = {key.latex(theory.radial_by_psi)}{_GAP}‹\sigma_t› = {hoop}")
        left = [
            f"{key.latex(coefficient)}\\,‹{symbol}›".replace("-1\\,", "-")
            for coefficient, symbol in zip(theory.coefficients, PSI, strict=True)
        ]
        equation = " + ".join(left[::-1]).replace("+ -", "- ")
        equation += f" = {key.latex(theory.forcing)}"
        key.say_once(key.phrase("euler"), equation, again=key.phrase("solved_before"))
        radial, hoop = key.sum_of(theory.radial(constants)), key.sum_of(theory.hoop(constants))
        stresses = rf"‹\sigma_r› = {radial}{_GAP}‹\sigma_t› = {hoop}"
        key.say_once(
            key.phrase("general_solution"), rf"‹\psi› = {key.sum_of(theory.psi(constants))}", stresses
        )

    def _find_constants(self) -> None:
        key, rims = self._key, self._body.rims
        key.heading("boundary")
        unknowns = self.constants[: len(rims)]

        def rim_stresses(theory: Theory) -> list[list[sympy.Expr]]:
            return [[term.xreplace({RADIUS: rim}) for term in theory.radial(self.constants)] for rim in rims]

        def solved(theory: Theory) -> list[sympy.Expr]:
            residuals = sympy.Matrix([sum(terms) for terms in rim_stresses(theory)])
            matrix, rest = residuals.jacobian(unknowns), residuals.xreplace(dict.fromkeys(unknowns, 0))
            return [sympy.factor(root) for root in matrix.LUsolve(-rest)]

        conditions = [
            rf"‹\sigma_r›({key.latex(rim)}) = {key.sum_of(terms)} = 0"
            for rim, terms in zip(rims, rim_stresses(self.theory), strict=True)
        ]
        key.say("free_rims" if len(rims) == 2 else "solid", *conditions)
        roots = {theory: solved(theory) for theory in (self.theory, self._other_theory)}
        for index, unknown in enumerate(unknowns):
            own = {theory: found[index] for theory, found in roots.items()}
            self._define(unknown, own.__getitem__, "" if index else key.phrase("hence"), "")
