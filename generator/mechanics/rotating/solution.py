"""A rotating body's stress function and its constants, as the first parts of the key."""

from collections.abc import Callable
from dataclasses import dataclass

import sympy

from varisheet.generator.mechanics.derivation import Derivation
from varisheet.generator.mechanics.rotating.equations import (
    EPS_A,
    PSI,
    RADIUS,
    SIGMA_A,
    SIGMA_R,
    SIGMA_T,
    Elasticity,
    Theory,
)
from varisheet.generator.mechanics.rotating.figure import draw_element
from varisheet.generator.model.text import Words

_GAP = r", \qquad "
_COMPATIBILITY = (
    r"\varepsilon_r = \frac{\mathrm{d}u}{\mathrm{d}r}, \quad \varepsilon_t = \frac{u}{r} "
    r"\quad \Rightarrow \quad "
    r"r\,\frac{\mathrm{d}\varepsilon_t}{\mathrm{d}r} + \varepsilon_t - \varepsilon_r = 0"
)


@dataclass(frozen=True)
class Body:
    """`inner` is 0 for a solid body. `ends` is "fixed" or "free" for a long rotor, and None for a disc."""

    inner: sympy.Expr
    outer: sympy.Expr
    load: sympy.Expr
    elasticity: Elasticity
    ends: str | None

    @property
    def rims(self) -> list[sympy.Expr]:
        return [radius for radius in (self.inner, self.outer) if radius != 0]


class Solution:
    """Making one writes the derivation into the key."""

    def __init__(self, body: Body, derivation: Derivation) -> None:
        self._body, self._derivation = body, derivation
        is_long = body.ends is not None
        self.theory = Theory(body.load, body.elasticity, is_long)
        self._other_theory = Theory(body.load, body.elasticity, not is_long)
        self._mistake = "plane_stress" if is_long else "plane_strain"
        self._explain_equations()
        first = derivation.ex.unknown(derivation.free_name("C_1"), "MPa")
        second = derivation.ex.unknown(derivation.free_name("C_2"), "Pa*m^2") if body.inner != 0 else None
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
        """A step, together with what the theory of the other kind of body would make of it."""
        symbol = self._derivation.ex.unknown(name, unit, latex=latex)
        self._define(symbol, build, why, origin)
        return symbol

    def _define(
        self, symbol: sympy.Symbol, build: Callable[[Theory], sympy.Expr], why: Words, origin: str
    ) -> None:
        derivation, formula = self._derivation, build(self.theory)
        derivation.define(symbol, formula, why, origin, closed_form=self._factors_neatly(formula))
        if (wrong := build(self._other_theory)) != formula:
            derivation.ex.mistake(
                symbol, self._mistake, wrong, hint=derivation.phrase(f"hint.{self._mistake}")
            )

    def _factors_neatly(self, formula: sympy.Expr) -> bool:
        """A bracket that mixes radii with Poisson's ratio is harder to read than the constants."""
        nu = self._body.elasticity.nu.free_symbols
        brackets = self._derivation.closed(formula).atoms(sympy.Add)
        return all(bracket.free_symbols <= nu or not bracket.free_symbols & nu for bracket in brackets)

    def _explain_equations(self) -> None:
        body, derivation = self._body, self._derivation
        derivation.part("equations")
        inertia = derivation.latex(body.load * RADIUS**2)
        equilibrium = rf"\frac{{\mathrm{{d}}(r\,\sigma_r)}}{{\mathrm{{d}}r}} - \sigma_t + {inertia} = 0"
        derivation.explain(
            "equilibrium", lambda: draw_element(derivation.label(body.load * RADIUS)), equilibrium
        )
        derivation.explain("compatibility", _COMPATIBILITY)
        axial = SIGMA_A if body.ends else sympy.S.Zero
        laws = [
            derivation.equation(r"\varepsilon_r", body.elasticity.strain(SIGMA_R, SIGMA_T, axial)),
            derivation.equation(r"\varepsilon_t", body.elasticity.strain(SIGMA_T, SIGMA_R, axial)),
        ]
        if body.ends:
            strain = EPS_A if body.ends == "free" else sympy.S.Zero
            laws.append(
                derivation.equation(r"\sigma_a", body.elasticity.axial_stress(strain, SIGMA_R, SIGMA_T))
            )
        derivation.explain(f"hooke_{body.ends or 'disc'}", _GAP.join(laws))

    def _explain_stress_function(self, constants: tuple[sympy.Expr, ...]) -> None:
        derivation, theory = self._derivation, self.theory
        derivation.part("stress_function")
        hoop = derivation.sum_of([PSI[1], theory.hoop_by_psi - PSI[1]])
        derivation.explain(
            "psi", derivation.equation(r"\sigma_r", theory.radial_by_psi) + rf"{_GAP}\sigma_t = {hoop}"
        )
        left = [
            f"{derivation.latex(coefficient)}\\,{symbol}".replace("-1\\,", "-")
            for coefficient, symbol in zip(theory.coefficients, PSI, strict=True)
        ]
        equation = " + ".join(left[::-1]).replace("+ -", "- ")
        derivation.explain("euler", derivation.equation(equation, theory.forcing))
        derivation.explain(
            "general_solution",
            rf"\psi = {derivation.sum_of(theory.psi(constants))}",
            rf"\sigma_r = {derivation.sum_of(theory.radial(constants))}{_GAP}"
            rf"\sigma_t = {derivation.sum_of(theory.hoop(constants))}",
        )

    def _find_constants(self) -> None:
        derivation, rims = self._derivation, self._body.rims
        derivation.part("boundary")
        unknowns = self.constants[: len(rims)]

        def rim_stresses(theory: Theory) -> list[list[sympy.Expr]]:
            return [[term.xreplace({RADIUS: rim}) for term in theory.radial(self.constants)] for rim in rims]

        def solved(theory: Theory) -> list[sympy.Expr]:
            residuals = sympy.Matrix([sum(terms) for terms in rim_stresses(theory)])
            matrix, rest = residuals.jacobian(unknowns), residuals.xreplace(dict.fromkeys(unknowns, 0))
            return [sympy.factor(root) for root in matrix.LUsolve(-rest)]

        conditions = [
            rf"\sigma_r({derivation.latex(rim)}) = {derivation.sum_of(terms)} = 0"
            for rim, terms in zip(rims, rim_stresses(self.theory), strict=True)
        ]
        derivation.explain("free_rims" if len(rims) == 2 else "solid", *conditions)
        roots = {theory: solved(theory) for theory in (self.theory, self._other_theory)}
        for index, unknown in enumerate(unknowns):
            own = {theory: found[index] for theory, found in roots.items()}
            self._define(unknown, own.__getitem__, "" if index else derivation.phrase("hence"), "")
