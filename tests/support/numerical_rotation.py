"""A rotating body solved for its displacement by collocation, with no part of the product. SI units."""

import numpy as np
from scipy.integrate import simpson, solve_bvp


class NumericalRotor:
    """`ends` is None for a disc. A solid body starts just off the axis, where u/r = du/dr."""

    def __init__(self, inner, outer, rho, omega, E, nu, ends=None):
        shear = 1 / (2 * (1 + nu))
        lame = nu / ((1 + nu) * (1 - 2 * nu)) if ends else nu / (1 - nu**2)
        first = inner / outer or 1e-4
        r = np.geomspace(first, 1, 4001)

        # Radii are in units of `outer`, and stresses and E times strains in units of rho (omega outer)^2.
        def stresses(r, y, axial_strain):
            volume = y[1] + y[0] / r + axial_strain
            return [lame * volume + 2 * shear * strain for strain in (y[1], y[0] / r, axial_strain)]

        def navier(r, y):
            return np.vstack([y[1], -y[1] / r + y[0] / r**2 - r / (lame + 2 * shear)])

        def solved(axial_strain):
            def conditions(start, end):
                inside = stresses(first, start, axial_strain)[0] if inner else start[0] / first - start[1]
                return np.array([inside, stresses(1, end, axial_strain)[0]])

            found = solve_bvp(navier, conditions, r[::20], np.zeros((2, 201)), tol=1e-8, max_nodes=20_000)
            assert found.success
            return found.sol(r)

        strain = 0.0
        if ends == "free":
            forces = [simpson(stresses(r, solved(trial), trial)[2] * r, x=r) for trial in (0, 1)]
            strain = forces[0] / (forces[0] - forces[1])
        y, scale = solved(strain), rho * (omega * outer) ** 2
        self.r = r * outer
        self.radial, self.hoop, self.axial = (scale * stress for stress in stresses(r, y, strain))
        self.growth = y[0] * outer * scale / E
        self.axial_strain = strain * scale / E
