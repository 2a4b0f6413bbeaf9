"""The options of a question: when each is right, and whether a variant leaves no doubt about it."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import sympy
from numpy.typing import NDArray

from varisheet.generator.base.messages import InputError
from varisheet.generator.model.definition import Definition
from varisheet.generator.model.parts import ChoiceAsk
from varisheet.generator.model.text import Words
from varisheet.generator.model.values import as_formula, without_floats

MOST_OPTIONS = 10
# Two results that are each within 1 % of their keys can be 2 % apart either way.
_CLEAR_LEAD = sympy.Rational(3, 100)
_PICKS = {"greatest": (sympy.Ge, sympy.Max), "least": (sympy.Le, sympy.Min)}


def has_fit_key(ask: ChoiceAsk, keys: NDArray[np.float64]) -> NDArray[np.bool_]:
    """Find the variants that have one right option, or at least one if there may be several."""
    return keys > 0 if ask.several else np.isin(keys, 2 ** np.arange(len(ask.options)))


def option_conditions(
    definition: Definition, options: Mapping[Words, Any], pick: str | None, several: bool
) -> tuple[sympy.Basic, ...]:
    """Check what the author wrote beside each option, and make a condition of it."""
    if not isinstance(options, Mapping) or not 2 <= len(options) <= MOST_OPTIONS:
        raise InputError("model.option_count", most=MOST_OPTIONS)
    if pick is not None:
        return _extreme_conditions(definition, list(options.values()), pick)
    if any(
        isinstance(written, sympy.Expr | int | float) and not isinstance(written, bool)
        for written in options.values()
    ):
        raise InputError("model.option_not_a_condition")
    conditions = tuple(
        definition.condition(sympy.S(written) if isinstance(written, bool) else written)
        for written in options.values()
    )
    if all(condition is sympy.false for condition in conditions):
        raise InputError("model.no_right_option")
    if conditions.count(sympy.true) > 1 and not several:
        raise InputError("model.several_right_options")
    return conditions


def _extreme_conditions(definition: Definition, written: list[Any], pick: str) -> tuple[sympy.Basic, ...]:
    if pick not in _PICKS:
        raise InputError("model.bad_pick", written=repr(pick))
    compare, extreme = _PICKS[pick]
    values = [without_floats(as_formula(one)) for one in written]
    definition.check_symbols(sympy.Tuple(*values))
    rivals = (extreme(*values[:at], *values[at + 1 :], evaluate=False) for at in range(len(values)))
    return tuple(compare(value, rival, evaluate=False) for value, rival in zip(values, rivals, strict=True))


def nudged(definition: Definition, condition: sympy.Basic) -> list[sympy.Basic]:
    """Move one side of each comparison of results a little up, and a little down. Givens are exact."""
    if isinstance(condition, sympy.And | sympy.Or | sympy.Not):
        parts = condition.args
        return [
            condition.func(*parts[:at], moved, *parts[at + 1 :])
            for at, part in enumerate(parts)
            for moved in nudged(definition, part)
        ]
    is_order = isinstance(condition, sympy.Lt | sympy.Le | sympy.Gt | sympy.Ge)
    if not is_order or not any(symbol.name in definition.steps for symbol in condition.free_symbols):
        return []
    factors = 1 - _CLEAR_LEAD, 1 + _CLEAR_LEAD
    return [condition.func(condition.lhs * factor, condition.rhs, evaluate=False) for factor in factors]
