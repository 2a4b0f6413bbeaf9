"""SymPy expressions turned into plain functions of a dict of values: exact, or in floating point."""

import functools
import math
import operator
from collections.abc import Callable, Mapping
from typing import Any

import numpy as np
import sympy

from varisheet.generator.base.messages import Message
from varisheet.generator.model.exact import Exact, through_sympy

Evaluator = Callable[[Mapping[str, Any]], Any]
Operation = Callable[..., Any]

# Floats this close count as equal, so that no machine's last bit decides a constraint.
_SAME = 1e-11
# A family's members have most parts of their formulas in common.
_remembered = functools.lru_cache(maxsize=16_384, typed=True)
_COMPARISONS: dict[Any, Operation] = {
    sympy.Eq: operator.eq,
    sympy.Ne: operator.ne,
    sympy.Lt: operator.lt,
    sympy.Le: operator.le,
    sympy.Gt: operator.gt,
    sympy.Ge: operator.ge,
}


def _fold(operation: Operation) -> Operation:
    return lambda *values: functools.reduce(operation, values)


def _float_sum(*terms: Any) -> Any:
    total = sum(terms)
    return total * (abs(total) > _SAME * sum(map(abs, terms)))


def _float_comparison(compare: Operation) -> Operation:
    return lambda left, right: compare(_float_sum(left, -right), 0)


_LOGIC: dict[Any, Operation] = {
    sympy.And: _fold(np.logical_and),
    sympy.Or: _fold(np.logical_or),
    sympy.Not: np.logical_not,
}
_EXACT: dict[Any, Operation] = {
    sympy.Add: _fold(operator.add),
    sympy.Mul: _fold(operator.mul),
    sympy.Pow: operator.pow,
    sympy.Abs: abs,
    sympy.Max: max,
    sympy.Min: min,
    **_COMPARISONS,
    **_LOGIC,
}
_FLOAT: dict[Any, Operation] = {
    sympy.Add: _float_sum,
    sympy.Mul: lambda *factors: math.prod(factors),
    sympy.Pow: operator.pow,
    sympy.Abs: abs,
    sympy.Max: _fold(np.maximum),
    sympy.Min: _fold(np.minimum),
    sympy.floor: lambda value: np.floor(value + _SAME * abs(value)),
    sympy.ceiling: lambda value: np.ceil(value - _SAME * abs(value)),
    sympy.atan2: np.arctan2,
    sympy.sec: lambda angle: 1 / np.cos(angle),
    sympy.csc: lambda angle: 1 / np.sin(angle),
    sympy.cot: lambda angle: 1 / np.tan(angle),
    **{getattr(sympy, name): getattr(np, name) for name in "sin cos tan sinh cosh tanh exp log sign".split()},  # noqa: SIM905
    **{getattr(sympy, f"a{name}"): getattr(np, f"arc{name}") for name in ("sin", "cos", "tan")},
    **{relation: _float_comparison(compare) for relation, compare in _COMPARISONS.items()},
    **_LOGIC,
}


@_remembered
def exact_evaluator(expression: sympy.Basic) -> Evaluator:
    """Compile an expression into a function that takes and gives `Exact` values."""
    if expression.is_Symbol:
        return operator.itemgetter(expression.name)
    if not expression.free_symbols:
        constant = Exact.from_sympy(expression) if isinstance(expression, sympy.Expr) else bool(expression)
        return lambda values: constant
    if isinstance(expression, sympy.Piecewise):
        branches = [(exact_evaluator(value), exact_evaluator(case)) for value, case in expression.args]

        def first_that_holds(values: Mapping[str, Exact]) -> Exact:
            for value, case in branches:
                if case(values):
                    return value(values)
            raise ArithmeticError(Message("model.no_case"))

        return first_that_holds
    own = getattr(expression, "exactly", None)  # see searching.py
    operation = own or _EXACT.get(expression.func) or through_sympy(expression.func)
    return _applied(operation, [exact_evaluator(argument) for argument in expression.args])


@_remembered
def float_evaluator(expression: sympy.Basic) -> Evaluator:
    """Compile an expression into a function of NumPy numbers or arrays. What is not real comes out as NaN."""
    if expression.is_Symbol:
        return operator.itemgetter(expression.name)
    if not expression.free_symbols:
        is_number = isinstance(expression, sympy.Expr)
        constant = np.float64(_real(expression)) if is_number else np.bool_(expression)
        return lambda values: constant
    if isinstance(expression, sympy.Piecewise):
        results, cases = ([float_evaluator(pair[side]) for pair in expression.args] for side in (0, 1))
        return lambda values: np.select([f(values) for f in cases], [f(values) for f in results], np.nan)
    operation = getattr(expression, "in_floats", None) or _FLOAT.get(expression.func)
    operation = operation or np.vectorize(
        lambda *numbers: _real(expression.func(*map(sympy.Float, numbers))), otypes=[float]
    )
    return _applied(operation, [float_evaluator(argument) for argument in expression.args])


def _real(number: sympy.Expr) -> float:
    try:
        return float(number)
    except TypeError:
        return math.nan


def _applied(operation: Operation, arguments: list[Evaluator]) -> Evaluator:
    if len(arguments) == 2:
        first, second = arguments
        return lambda values: operation(first(values), second(values))
    return lambda values: operation(*[argument(values) for argument in arguments])
