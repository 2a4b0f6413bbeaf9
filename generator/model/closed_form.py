"""A result in terms of the givens alone."""

from collections.abc import Mapping
from functools import cache

import numpy as np
import sympy
from numpy.typing import NDArray

from varisheet.generator.base.floats import Floats
from varisheet.generator.base.messages import InputError
from varisheet.generator.model.definition import Definition
from varisheet.generator.model.evaluation import float_evaluator
from varisheet.generator.model.searching import Searched

_SHORT, _LONGEST_TO_ASK = 24, 40
_WORTH_SIMPLIFYING = 150
_CASES = (sympy.Abs, sympy.Max, sympy.Min, sympy.Piecewise)


def in_givens(definition: Definition, expression: sympy.Expr) -> sympy.Expr:
    """Replace every step in `expression` by its formula, down to the givens."""
    steps = [symbol for symbol in expression.free_symbols if symbol.name in definition.steps]
    for symbol in steps:
        if symbol not in definition.closed_forms:
            formula = in_givens(definition, definition.steps[symbol.name].formula)
            simple = sympy.count_ops(formula) < _WORTH_SIMPLIFYING
            definition.closed_forms[symbol] = sympy.factor(formula) if simple else formula
    return expression.xreplace({symbol: definition.closed_forms[symbol] for symbol in steps})


def short_closed_form(definition: Definition, name: str) -> sympy.Expr | None:
    """Return a step's closed form, if it says something new and fits into a line of the key."""
    formula = definition.steps[name].formula
    if not any(symbol.name in definition.steps for symbol in formula.free_symbols):
        return None
    closed = in_givens(definition, definition.quantities[name].symbol)
    is_useful = closed.free_symbols and not closed.has(*_CASES, Searched)
    return closed if is_useful and sympy.count_ops(closed) <= _SHORT else None


def settled_closed_form(definition: Definition, name: str, values: Mapping[str, Floats]) -> sympy.Expr:
    """Write a step in the givens, with each maximum, case and sign as it is in all of `values` (in SI).

    Refuses a step in which one of those goes either way, or whose formula is long.
    """

    def holds(condition: sympy.Basic) -> NDArray[np.bool_]:
        with np.errstate(all="ignore"):
            return np.asarray(float_evaluator(condition)(values))

    @cache
    def written(node: sympy.Expr) -> sympy.Expr:
        if node.is_Symbol and node.name in definition.steps:
            formula = written(definition.steps[node.name].formula)
            if sympy.count_ops(formula) > _WORTH_SIMPLIFYING:
                raise InputError("model.long_formula", name=name)
            return min(sympy.factor(formula), sympy.factor_terms(formula), key=sympy.count_ops)
        if isinstance(node, Searched):
            raise InputError("model.long_formula", name=name)
        if isinstance(node, _CASES):
            for case in _cases(node):
                if holds(sympy.Eq(case, node, evaluate=False)).all():
                    return written(case)
            if not isinstance(node, sympy.Abs):
                raise InputError("model.formula_varies", name=name)
        return node.func(*map(written, node.args)) if node.args else node

    closed = written(definition.quantities[name].symbol)
    if sympy.count_ops(closed) > _LONGEST_TO_ASK:
        raise InputError("model.long_formula", name=name)
    return closed


def _cases(node: sympy.Expr) -> list[sympy.Expr]:
    if isinstance(node, sympy.Piecewise):
        return [value for value, _ in node.args]
    return [node.args[0], -node.args[0]] if isinstance(node, sympy.Abs) else list(node.args)
