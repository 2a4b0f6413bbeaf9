import random
from fractions import Fraction

import numpy as np
import pytest
import sympy

from varisheet.generator.model.evaluation import exact_evaluator, float_evaluator
from varisheet.generator.model.exact import Exact

a, b, c = sympy.symbols("a b c", positive=True)


def random_formula(rng, depth):
    if not depth:
        return rng.choice([a, b, c, a, b, c, sympy.pi, sympy.Rational(rng.randint(1, 9), rng.randint(1, 4))])
    x, y = random_formula(rng, depth - 1), random_formula(rng, depth - 1)
    forms = [
        lambda: x + y,
        lambda: x - y,
        lambda: x * y,
        lambda: x / (1 + y**2),
        lambda: x**3,
        lambda: sympy.sqrt(1 + x**2),
        lambda: sympy.atan(x) + y,
        lambda: sympy.Piecewise((x, a > b), (y, True)),
        lambda: sympy.Max(a, c) * x,
    ]
    return rng.choice(forms)()


@pytest.mark.parametrize("seed", range(60))
def test_both_evaluators_agree_with_sympy(seed):
    rng = random.Random(seed)
    formula = random_formula(rng, 3)
    numbers = {name: Fraction(rng.randint(1, 400), 40) for name in "abc"}
    expected = formula.subs({symbol: sympy.Rational(numbers[symbol.name]) for symbol in (a, b, c)})
    exact = exact_evaluator(formula)({name: Exact.of(value) for name, value in numbers.items()})
    assert abs(exact.to_sympy().evalf(50) - expected.evalf(50)) <= 1e-30 * (1 + abs(expected.evalf()))
    assert not exact.is_exact or sympy.simplify(exact.to_sympy() - expected) == 0
    approximate = float_evaluator(formula)({name: np.float64(value) for name, value in numbers.items()})
    assert approximate == pytest.approx(float(expected), rel=1e-9, abs=1e-9)


def test_a_floats_last_bit_decides_no_condition():
    values = {"a": np.float64(0.1), "b": np.float64(0.2), "c": np.float64(0.3)}
    assert float_evaluator(a + b <= c)(values)
    assert not float_evaluator(a + b > c)(values)
    assert float_evaluator(a + b - c)(values) == 0


@pytest.mark.parametrize("formula", [1 / (a - b), sympy.sqrt(a - 2 * b), sympy.log(a - b)])
def test_what_is_not_a_real_number_raises(formula):
    with pytest.raises(ArithmeticError):
        exact_evaluator(formula)({"a": Exact(1), "b": Exact(1)})
