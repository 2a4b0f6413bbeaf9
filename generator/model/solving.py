"""Solving an author's equations for their unknowns, in symbols."""

from collections.abc import Sequence

import numpy as np
import sympy

from varisheet.generator.base.messages import InputError
from varisheet.generator.model.calculation import Calculation
from varisheet.generator.model.definition import Definition
from varisheet.generator.model.evaluation import float_evaluator
from varisheet.generator.model.trials import random_givens

_TRIALS = 300


def solve_equations(
    equations: Sequence[sympy.Eq], unknowns: Sequence[sympy.Symbol], definition: Definition
) -> list[sympy.Expr]:
    """Find the one solution: a formula for each unknown."""
    names = [unknown.name for unknown in unknowns]
    residuals = [equation.lhs - equation.rhs for equation in equations]
    # Isolating linear unknowns is some fifty times faster than SymPy's general solver.
    matrix = sympy.Matrix(residuals).jacobian(unknowns)
    if not matrix.has(*unknowns):
        constants = [residual.xreplace(dict.fromkeys(unknowns, 0)) for residual in residuals]
        found = list(sympy.linsolve((matrix, -sympy.Matrix(constants)), *unknowns))
    else:
        found = _nonlinear_solutions(residuals, unknowns, names)
        if len(found) > 1:
            found = _ever_positive(found, unknowns, definition)
    if not found:
        raise InputError("model.no_solution", names=names)
    if len(found) > 1:
        solutions = [str(list(roots)) for roots in found]
        raise InputError("model.many_solutions", count=len(found), names=names, solutions=solutions)
    if any(root.has(*unknowns) for root in found[0]):
        raise InputError("model.undetermined", names=names)
    return [sympy.factor(root) for root in found[0]]


def _nonlinear_solutions(
    residuals: list[sympy.Expr], unknowns: Sequence[sympy.Symbol], names: list[str]
) -> list[list[sympy.Expr]]:
    no_formula = InputError("model.no_short_formula", names=names)
    try:
        if any(_is_beyond_quadratic(residual, unknowns) for residual in residuals):
            raise no_formula
        solutions = sympy.solve(residuals, unknowns, dict=True, cubics=False, quartics=False, quintics=False)
    except NotImplementedError:
        raise no_formula from None
    found = [[solution.get(unknown, unknown) for unknown in unknowns] for solution in solutions]
    return [roots for roots in found if not any(root.has(sympy.I) for root in roots)]


def _is_beyond_quadratic(residual: sympy.Expr, unknowns: Sequence[sympy.Symbol]) -> bool:
    """Tell whether SymPy could take minutes: the degree is high, and the unknown stands in several places."""
    polynomial = sympy.numer(sympy.together(residual)).as_poly(*unknowns)
    if polynomial is None or sum(map(residual.count, unknowns)) == 1:
        return False
    step = sympy.igcd(0, *(sum(powers) for powers in polynomial.monoms()))
    return bool(polynomial.total_degree() > 2 * step)


def _ever_positive(
    found: list[list[sympy.Expr]], unknowns: Sequence[sympy.Symbol], definition: Definition
) -> list[list[sympy.Expr]]:
    """Keep the solutions in which the unknowns declared positive are so, for some of the givens' values."""
    calculation = Calculation(definition)
    values = calculation.in_si(calculation.floats(random_givens(definition.axes, _TRIALS)))

    def can_hold(roots: list[sympy.Expr]) -> bool:
        holds = np.ones(_TRIALS, dtype=bool)
        for unknown, root in zip(unknowns, roots, strict=True):
            if unknown.is_positive and not root.has(*unknowns):
                holds &= float_evaluator(root)(values) > 0
        return bool(holds.any())

    with np.errstate(all="ignore"):
        return list(filter(can_hold, found))
