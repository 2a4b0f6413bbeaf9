from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from varisheet.generator.base.rounding import latex_number, round_for_display, round_inwards
from varisheet.generator.base.tolerance import Tolerance


@pytest.mark.parametrize(
    ("value", "shown"),
    [
        ("1294/3", "431.3"),
        ("2.0005", "2.001"),
        ("-2.0025", "-2.003"),
        ("103520/3", "34507"),
        ("75", "75"),
        ("9.99996", "10.00"),
        ("0.000255004", r"2.550 \cdot 10^{-4}"),
        ("2638123.4", r"2.638 \cdot 10^{6}"),
        ("0", "0"),
    ],
)
def test_display_rounds_halves_up(value, shown):
    assert latex_number(round_for_display(Fraction(value))) == shown


@settings(derandomize=True, database=None, deadline=None)
@given(st.fractions(-(10**7), 10**7, max_denominator=10**9), st.sampled_from([0, 1e-6, 0.01, 0.3]))
def test_a_printed_interval_holds_only_accepted_answers(key, relative):
    margin = Tolerance(relative=relative).margin(key)
    low, high = map(Fraction, round_inwards(key - margin, key + margin))
    slack = margin / 5 if margin else abs(key) / 10**3
    assert abs(low - (key - margin)) <= slack and abs(high - (key + margin)) <= slack
    assert not margin or key - margin <= low <= high <= key + margin


@pytest.mark.parametrize(
    ("tolerance", "key", "margin"),
    [
        (0.01, "-250", "2.5"),
        ({"relative": 0.01, "absolute": 0.5}, "10", "0.5"),
        ({"relative": 0.01, "absolute": 0.5}, "100", "1"),
        ({"significant_figures": 3}, "431.33", "0.5"),
        ({"significant_figures": 3}, "0.001", "0.000005"),
        (0.01, "0", "0"),
    ],
)
def test_margins(tolerance, key, margin):
    tolerance = Tolerance.model_validate(tolerance)
    assert tolerance.margin(Fraction(key)) == Fraction(margin)
    assert tolerance.margins(np.array([float(key)]))[0] == pytest.approx(float(margin))
