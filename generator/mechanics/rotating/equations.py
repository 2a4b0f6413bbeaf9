"""The stresses in a rotating body, derived from equilibrium, compatibility and Hooke's law."""

from dataclasses import dataclass

import sympy

from varisheet.generator.mechanics.key_writer import RADIUS

*STRESSES, EPS_A = sympy.symbols(r"\sigma_r \sigma_t \sigma_a \varepsilon_a", real=True)
"""The radial, hoop and axial stress, and the axial strain."""
PSI = sympy.symbols(r"\psi \psi' \psi''", real=True)
"""The stress function and its derivatives."""


@dataclass(frozen=True)
class Elasticity:
    """Hooke's law in the principal directions."""

    E: sympy.Expr
    nu: sympy.Expr

    def strain(self, along: sympy.Expr, *across: sympy.Expr) -> sympy.Expr:
        return (along - self.nu * sum(across)) / self.E

    def axial_stress(self, axial_strain: sympy.Expr, radial: sympy.Expr, hoop: sympy.Expr) -> sympy.Expr:
        return self.E * axial_strain + self.nu * (radial + hoop)


class Theory:
    """The general solution for a thin disc or a long rotor. `load` is rho*omega**2."""

    def __init__(self, load: sympy.Expr, elasticity: Elasticity, is_long: bool) -> None:
        r = RADIUS
        # These two stresses satisfy radial equilibrium whatever psi is.
        self.radial_by_psi = PSI[0] / r
        self.hoop_by_psi = _derivative(r * self.radial_by_psi) + load * r**2
        radial, hoop = self.radial_by_psi, self.hoop_by_psi
        axial = elasticity.axial_stress(EPS_A, radial, hoop) if is_long else 0
        hoop_strain = elasticity.strain(hoop, radial, axial)
        radial_strain = elasticity.strain(radial, hoop, axial)
        compatibility = sympy.expand(r * (r * _derivative(hoop_strain) + hoop_strain - radial_strain))
        leading = compatibility.coeff(PSI[2]) / r**2
        self.coefficients = [sympy.cancel(compatibility.coeff(symbol) / leading) for symbol in PSI]
        """Of psi and its derivatives, on the left of the differential equation."""
        self.forcing = sympy.factor(-compatibility.xreplace(dict.fromkeys(PSI, sympy.S.Zero)) / leading)
        """Its right side."""
        # The equation is Euler's: it turns each power of r into a multiple of that power.
        exponent = sympy.Dummy("n")
        self._powers = [r**n for n in sorted(sympy.roots(self._multiple(exponent), exponent), reverse=True)]
        self._particular = self.forcing / self._multiple(sympy.degree(self.forcing, r))

    def psi(self, constants: tuple[sympy.Expr, ...]) -> list[sympy.Expr]:
        """Return the terms of the general solution for the stress function."""
        return [*(c * power for c, power in zip(constants, self._powers, strict=True)), self._particular]

    def radial(self, constants: tuple[sympy.Expr, ...]) -> list[sympy.Expr]:
        return [term / RADIUS for term in self.psi(constants)]

    def hoop(self, constants: tuple[sympy.Expr, ...]) -> list[sympy.Expr]:
        *free, forced = (term.diff(RADIUS) for term in self.psi(constants))
        return [*free, sympy.factor(self.hoop_by_psi.xreplace({PSI[1]: forced}))]

    def _multiple(self, n: sympy.Expr) -> sympy.Expr:
        factors = 1, n / RADIUS, n * (n - 1) / RADIUS**2
        return sympy.expand(sum(c * factor for c, factor in zip(self.coefficients, factors, strict=True)))


def mean_over_section(term: sympy.Expr, inner: sympy.Expr, outer: sympy.Expr) -> sympy.Expr:
    """Average a multiple of a power of r over the area of a ring."""
    factor, power = term.as_independent(RADIUS, as_Add=False)
    n = sympy.degree(power, RADIUS) + 2
    return factor * sympy.factor(2 * (outer**n - inner**n) / (n * (outer**2 - inner**2)))


def _derivative(formula: sympy.Expr) -> sympy.Expr:
    return sympy.expand(formula.diff(RADIUS) + formula.diff(PSI[0]) * PSI[1] + formula.diff(PSI[1]) * PSI[2])
