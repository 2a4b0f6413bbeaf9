"""How far a careful hand calculation, which carries four digits, can end from the key."""

from collections.abc import Mapping

import numpy as np
import sympy
from numpy.typing import NDArray

from varisheet.generator.base.floats import Floats
from varisheet.generator.base.rounding import SHOWN_DIGITS
from varisheet.generator.model.calculation import Calculation
from varisheet.generator.model.evaluation import float_evaluator

# The typical relative error of a four-digit number that starts with 1.
_SLIP = 3e-4
# A calculator keeps most of its digits within one line.
_SLIP_IN_A_LINE = 1e-4
_NOTICEABLE = 0.002


def hand_errors(calculation: Calculation, givens: Mapping[str, Floats]) -> dict[str, Floats]:
    """Estimate the error of each answer, by question and in its unit."""
    with np.errstate(all="ignore"):
        between = _errors_between_steps(calculation, givens)
        within = _errors_within_steps(calculation, givens)
    return {name: np.fmax(error, within[name]) for name, error in between.items()}


def _errors_between_steps(calculation: Calculation, givens: Mapping[str, Floats]) -> dict[str, Floats]:
    """Find the largest error of several ways to round every step.

    A student rounds at other places than the key, so besides plain rounding each step is pushed
    up or down, in patterns such that any two steps are once pushed apart.
    """
    definition = calculation.definition
    computed = [name for name, step in definition.steps.items() if not _only_picks(step.formula)]
    position = {name: index for index, name in enumerate(computed)}
    right = calculation.floats(givens)
    has_more_digits = {name: _has_more_digits(right[name]) for name in computed}
    errors = {name: np.zeros_like(right[ask.step]) for name, ask in definition.number_asks.items()}
    for bit in range(-1, len(computed).bit_length()):

        def by_hand(name: str, value: Floats, bit: int = bit) -> Floats:
            if name not in position:
                return value
            if bit < 0:
                return _rounded(value)
            return value * (1 + has_more_digits[name] * (_SLIP if position[name] >> bit & 1 else -_SLIP))

        found = calculation.floats(givens, alter=by_hand)
        for name in errors:
            error = np.abs(calculation.float_answer(found, name) - calculation.float_answer(right, name))
            errors[name] = np.maximum(errors[name], np.nan_to_num(error, nan=np.inf))
    return errors


def _errors_within_steps(calculation: Calculation, givens: Mapping[str, Floats]) -> dict[str, Floats]:
    """Find the error from rounding the terms of a sum, which is large where they nearly cancel."""
    definition = calculation.definition
    right = calculation.floats(givens)
    values, slip = calculation.in_si(right), sympy.Symbol("slip of the sum")
    errors = {name: np.zeros_like(right[ask.step]) for name, ask in definition.number_asks.items()}
    for name, step in definition.steps.items():
        for total in step.formula.atoms(sympy.Add):
            terms = [float_evaluator(term)(values) for term in total.args]
            shift = _SLIP_IN_A_LINE * sum(np.abs(term) * _has_more_digits(term) for term in terms)
            if not np.any(shift > _NOTICEABLE * np.abs(sum(terms))):
                continue
            with_slip = step.formula.xreplace({total: total + slip})
            slipped = float_evaluator(with_slip)(values | {slip.name: shift})
            in_own_unit = slipped / definition.quantities[name].unit.size
            found = calculation.reworked(right, {name: in_own_unit})
            for question, error in errors.items():
                moved = calculation.float_answer(found, question) - calculation.float_answer(right, question)
                errors[question] = np.fmax(error, np.abs(moved))
    return errors


def _has_more_digits(values: Floats) -> NDArray[np.bool_]:
    return ~np.isclose(_rounded(values), values, rtol=1e-12, atol=0)


def _only_picks(formula: sympy.Expr) -> bool:
    """Tell whether the step copies an earlier number, so that nothing more is rounded."""
    if isinstance(formula, sympy.Piecewise):
        return all(_only_picks(value) for value, _ in formula.args)
    if isinstance(formula, sympy.Max | sympy.Min | sympy.Abs):
        return all(map(_only_picks, formula.args))
    return bool(formula.is_Atom or (-formula).is_Atom)


def _rounded(values: Floats) -> Floats:
    with np.errstate(all="ignore"):
        place = 10.0 ** (np.floor(np.log10(np.abs(values)) + 1e-12) + 1 - SHOWN_DIGITS)
        # The nudge makes every machine round an exact half the same way.
        return np.where(values == 0, 0, np.round(values * (1 + 1e-13) / place) * place)
