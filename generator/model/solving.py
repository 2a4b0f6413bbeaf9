"""Solving an author's equations for their unknowns, in symbols."""

from collections.abc import Sequence

import sympy

from varisheet.generator.errors import InputError


def solve_equations(equations: Sequence[sympy.Eq], unknowns: Sequence[sympy.Symbol]) -> list[sympy.Expr]:
    """The one solution, a formula for each unknown."""
    names = ", ".join(unknown.name for unknown in unknowns)
    residuals = [equation.lhs - equation.rhs for equation in equations]
    # Isolating linear unknowns is some fifty times faster than SymPy's general solver.
    matrix = sympy.Matrix(residuals).jacobian(unknowns)
    if not matrix.has(*unknowns):
        constants = [residual.xreplace(dict.fromkeys(unknowns, 0)) for residual in residuals]
        found = list(sympy.linsolve((matrix, -sympy.Matrix(constants)), *unknowns))
    else:
        try:
            solutions = sympy.solve(residuals, unknowns, dict=True)
        except NotImplementedError:
            raise InputError(f"SymPy finds no formula for {names}. Rearrange the equation by hand.") from None
        found = [[solution.get(unknown, unknown) for unknown in unknowns] for solution in solutions]
        found = [roots for roots in found if not any(root.has(sympy.I) for root in roots)]
        if len(found) > 1:
            found = [roots for roots in found if not any(map(_is_wrong_sign, unknowns, roots))]
    if not found:
        raise InputError(f"The equations have no solution for {names}. Check that they do not contradict.")
    if len(found) > 1:
        raise InputError(
            f"The equations have {len(found)} solutions for {names}: "
            f"{'; '.join(str(list(f)) for f in found)}. "
            "Declare the unknown with positive=True, or write the root that you mean as a step."
        )
    if any(root.has(*unknowns) for root in found[0]):
        raise InputError(f"The equations do not determine {names}. Give one independent equation for each.")
    return [sympy.factor(root) for root in found[0]]


def _is_wrong_sign(unknown: sympy.Symbol, root: sympy.Expr) -> bool:
    if not unknown.is_positive:
        return False
    return bool(root.is_nonpositive or (root.is_Mul and root.as_coeff_Mul()[0] < 0 and root.has(sympy.Pow)))
