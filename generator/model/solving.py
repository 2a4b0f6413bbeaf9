"""Solving an author's equations for their unknowns: in symbols, or within an interval."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from copy import copy
from dataclasses import replace
from functools import cache
from typing import Any

import numpy as np
import sympy

from varisheet.generator.base.messages import InputError, Message
from varisheet.generator.model.calculation import Calculation
from varisheet.generator.model.definition import Definition
from varisheet.generator.model.evaluation import float_evaluator
from varisheet.generator.model.parts import Constraint, Explanation
from varisheet.generator.model.searching import Piece, Root
from varisheet.generator.model.text import Phrase, Words, checked_words
from varisheet.generator.model.trials import random_givens
from varisheet.generator.model.values import without_floats

_TRIALS = 300
_CASES = (sympy.Max, sympy.Min, sympy.Abs, sympy.Piecewise)


def solve_for_unknowns(definition: Definition, equations: Sequence[Any], why: Words, between: Any) -> None:
    """Show the equations, make a step of each unknown, and work out the steps that have waited for those."""
    if not all(isinstance(equation, sympy.Eq) for equation in equations):
        raise InputError("model.not_an_equation")
    definition.check_symbols(sympy.Tuple(*equations))
    written = without_floats(sympy.Tuple(*equations))
    system = _written_out(written, definition, {})
    unknowns = [q.symbol for name, q in definition.quantities.items() if name in definition.unknowns]
    unknowns = [unknown for unknown in unknowns if system.has(unknown)]
    if not unknowns:
        raise InputError("model.no_unknown")
    interval = None if between is None else _interval(between, len(equations), unknowns, definition)
    definition.solution.append(Explanation(checked_words(why), tuple(equations), sympy.true))
    roots = _roots(system, unknowns, interval, definition)
    for mistake in definition.mistakes.values():
        if (wrong := _written_out(written, definition, mistake.formulas)) != system:
            with suppress(InputError):
                found = _roots(wrong, unknowns, interval, definition)
                mistake.formulas.update(zip(map(str, unknowns), found, strict=True))
    for unknown, root in zip(unknowns, roots, strict=True):
        if root.has(sympy.zoo, sympy.nan):
            raise InputError("model.never_finite", name=unknown.name, formula=str(root))
        root = without_floats(root)
        definition.unknowns.remove(unknown.name)
        definition.add_step(unknown.name, root, root, Phrase("key.numerically") if interval else "")
        if interval:
            # Where there is no root, or several, the step has no value and fails any condition.
            exists = sympy.Ge(sympy.Abs(unknown, evaluate=False), 0, evaluate=False)
            definition.constraints.append(Constraint(exists, Message("model.has_root", name=unknown.name)))
        if unknown.is_positive:
            positive = sympy.Gt(unknown, 0, evaluate=False)
            definition.constraints.append(Constraint(positive, str(positive)))
    _catch_up(definition)


def _interval(
    between: Any, equations: int, unknowns: Sequence[sympy.Symbol], definition: Definition
) -> list[sympy.Expr]:
    if not isinstance(between, tuple | list) or len(between) != 2 or (equations, len(unknowns)) != (1, 1):
        raise InputError("model.bad_interval")
    ends = [definition.formula_for(unknowns[0].name, end) for end in between]
    if any(map(definition.is_early, ends)):
        raise InputError("model.bad_interval")
    return ends


def _written_out(formula: Any, definition: Definition, wrong: Mapping[str, sympy.Expr]) -> Any:
    """Replace each step that waits for an unknown by its formula, or by a mistake's `wrong` one."""

    @cache
    def of_step(symbol: sympy.Symbol) -> sympy.Expr:
        formula = definition.steps[symbol.name].formula
        # A reaction that is always 0 would hide that a sum grows in proportion to the load.
        zeros = [one for one in formula.free_symbols if _is_zero(one, definition)]
        right = expanded(formula.xreplace(dict.fromkeys(zeros, sympy.S.Zero)))
        return expanded(wrong[symbol.name], {symbol: right}) if symbol.name in wrong else right

    def expanded(node: Any, own: Mapping[sympy.Symbol, sympy.Expr] = {}) -> Any:
        steps = (symbol for symbol in node.free_symbols - own.keys() if symbol.name in definition.steps)
        return node.xreplace({one: of_step(one) for one in steps if definition.is_early(one)} | dict(own))

    return expanded(formula)


def _is_zero(symbol: sympy.Symbol, definition: Definition) -> bool:
    if not (step := definition.steps.get(symbol.name)) or step.is_early:
        return False
    zeros = {one: sympy.S.Zero for one in step.formula.free_symbols if _is_zero(one, definition)}
    return bool(step.formula.xreplace(zeros) == 0)


def _catch_up(definition: Definition) -> None:
    """Move the waiting steps behind the unknowns, and give a line with numbers to each that now has one."""
    steps = definition.steps
    why: Words = Phrase("key.with_the_unknown")
    definition.closed_forms.clear()
    for name in [name for name, step in steps.items() if step.is_early]:
        steps[name] = step = steps.pop(name)
        if not definition.is_early(step.formula):
            steps[name] = replace(step, is_early=False, why=why, origin="")
            definition.solution.append(steps[name])
            why = why if step.is_tabulated else ""


def _roots(
    system: Any, unknowns: Sequence[sympy.Symbol], interval: list[sympy.Expr] | None, definition: Definition
) -> list[sympy.Expr]:
    if not all(isinstance(equation, sympy.Eq) for equation in system):
        raise InputError("model.no_solution", names=list(map(str, unknowns)))
    (left, right), unknown = system[0].args, unknowns[0]
    if interval:
        return [Root.over(unknown, [Piece(interval[0], interval[1], left - right)])]
    has_cases = any(case.has(*unknowns) for case in system.atoms(*_CASES))
    # The greatest of several stresses still grows in proportion to the load, or to a power of the size.
    powers = [_power_in(side, unknown) for side in (left, right)]
    is_alone = len(system) == len(unknowns) == 1 and unknown.is_positive
    if has_cases and is_alone and None not in powers and powers[0] != powers[1]:
        ratio = (right / left).xreplace({unknown: sympy.S.One})
        power = powers[0] - powers[1]
        return [(ratio if power > 0 else 1 / ratio) ** (1 / abs(power))]
    return solve_equations(system, unknowns, definition)


def _power_in(node: sympy.Basic, unknown: sympy.Symbol) -> Any:
    """Find the power of a positive `unknown` to which a formula is proportional. None if there is none."""
    if not node.has(unknown) or node == unknown:
        return sympy.Integer(node == unknown)
    if isinstance(node, sympy.Piecewise):
        if any(_power_in(case, unknown) is None for _, case in node.args):
            return None
        parts = [value for value, _ in node.args]
    else:
        parts = list(node.args)
    powers = [_power_in(part, unknown) for part in parts if part != 0]
    if None in powers:
        return None
    if node.is_Mul:
        return sum(powers)
    if node.is_Pow:
        return powers[0] * node.exp if node.exp.is_Rational else None
    if len(set(powers)) > 1:
        return None
    if node.is_Add or isinstance(node, _CASES):
        return powers[0] if powers else sympy.S.Zero
    is_unchanged = node.is_Relational or isinstance(node, sympy.sign) or powers[0] == 0
    return sympy.S.Zero if is_unchanged else None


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
        if any(_is_beyond_quadratic(one, unknowns) for one in residuals):
            raise no_formula
        solutions = sympy.solve(residuals, unknowns, dict=True, cubics=False, quartics=False, quintics=False)
    except (NotImplementedError, TypeError, ValueError):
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
    known = copy(definition)
    known.steps = {name: step for name, step in definition.steps.items() if not step.is_early}
    calculation = Calculation(known)
    values = calculation.in_si(calculation.floats(random_givens(definition.axes, _TRIALS)))

    def can_hold(roots: list[sympy.Expr]) -> bool:
        holds = np.ones(_TRIALS, dtype=bool)
        for unknown, root in zip(unknowns, roots, strict=True):
            if unknown.is_positive and not root.has(*unknowns):
                holds &= float_evaluator(root)(values) > 0
        return bool(holds.any())

    with np.errstate(all="ignore"):
        return list(filter(can_hold, found))
