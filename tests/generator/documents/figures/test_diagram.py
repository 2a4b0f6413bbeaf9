from itertools import pairwise

import numpy as np
import pytest
import sympy

from varisheet import Curve, Diagram
from varisheet.generator.base.messages import InputError
from varisheet.generator.documents.blocks import Picture
from varisheet.generator.documents.figures.diagram import draw_diagram
from varisheet.generator.documents.figures.figure import contents

from support.course_exercises import assert_pictures_are_clean

x, a, b = sympy.symbols("x a b")


def drawn(*pieces, unit="", **options):
    return draw_diagram(Diagram(x, Curve("y", unit, pieces), **options), {"a": np.float64(2)})


def values_in(figure):
    return {label.content.latex for label in contents(figure)[1][1:] if not isinstance(label.content, str)}


@pytest.mark.parametrize(
    ("pieces", "expected"),
    [
        ([(0, 1, a), (1, 3, -a / 3)], {"2", "-0.6667"}),
        ([(0, 1, x * (1 - x) * (x + 7))], {"1.877"}),
        ([(0, 1, 10 - 9 * x**4)], {"10", "1"}),
        ([(0, 1, 1 + 9 * sympy.sqrt(x + 0.01))], {"1.9", "10.04"}),
        ([(0, 1, 40 - 20 * x), (1, 2, 31 - 10 * x)], {"40", "20", "21", "11"}),
        ([(0, 7, sympy.sin(x))], {"1.000", "-1.000", "0.6570"}),
        ([(0, 1, 0)], set()),
    ],
)
def test_levels_peaks_jumps_and_ends_are_written(pieces, expected):
    assert {float(text) for text in values_in(drawn(*pieces))} == set(map(float, expected))


def test_values_are_in_the_curves_unit():
    assert values_in(drawn((0, 1, a), unit="mm")) == {"2000", r"[\mathrm{mm}]"}


def test_helper_values_are_worked_out_in_order():
    c = sympy.Symbol("c")
    assert values_in(drawn((0, b, c), where=[(b, a + 1), (c, a * b)], marks=[(b, "B")])) == {"6"}


def test_positive_down_hangs_below_the_axis():
    figure = draw_diagram(Diagram(x, Curve("w", "", [(0, 1, x)], positive_down=True)), {})
    (outline,) = contents(figure)[0][0].outlines
    assert outline[-2][1] < outline[0][1]


def test_a_curve_is_traced_to_within_a_line_width():
    (outline,) = contents(drawn((1, 8, 1 / x**2)))[0][0].outlines
    axis, full = outline[0][1], outline[1][1] - outline[0][1]
    for before, curve in pairwise(outline[1:-1]):
        controls = np.array([before[-2:], *np.reshape(curve, (3, 2))])
        for t in np.linspace(0, 1, 9):
            across, up = np.array([(1 - t) ** 3, 3 * t * (1 - t) ** 2, 3 * t**2 * (1 - t), t**3]) @ controls
            assert up == pytest.approx(axis + full / (1 + 7 * across / outline[-1][0]) ** 2, abs=0.28)


@pytest.mark.parametrize("seed", range(40))
def test_random_curves_show_their_extreme_and_no_label_overlaps(seed):
    rng = np.random.default_rng(seed)
    joints = np.cumsum([0, *rng.uniform(0.05, 1, rng.integers(1, 7))]).tolist()
    curves, extremes = [], []
    for _ in range(3):
        pieces, sampled = [], []
        for start, end in pairwise(joints):
            coefficients = rng.normal(0, 50, rng.integers(1, 4)).tolist()
            pieces.append((start, end, sum(c * (x - start) ** n for n, c in enumerate(coefficients))))
            sampled += list(np.polyval(coefficients[::-1], np.linspace(0, end - start, 999)))
        curves.append(Curve("y", "", pieces))
        extremes.append(max(sampled, key=abs))
    figure = draw_diagram(Diagram(x, *curves, marks=[(joint, "A") for joint in joints]), {})
    assert_pictures_are_clean([Picture(figure)])
    written = [float(text.split()[-1]) for text in values_in(figure) if text != "y" and "cdot" not in text]
    assert all(pytest.approx(extreme, rel=6e-4) in written for extreme in extremes)


@pytest.mark.parametrize(
    ("draw", "message"),
    [
        (lambda: drawn((0, 1, b * x)), "uses 'b'"),
        (lambda: drawn((0, 1, x), marks=[(b, "B")]), "uses 'b'"),
        (lambda: drawn((0, 1, 1 / x)), "not finite"),
        (lambda: drawn((1, 0, x)), "from left to right"),
        (lambda: drawn((1, 1, x)), "from left to right"),
        (lambda: drawn(), "Write Diagram"),
        (lambda: drawn((0, 1)), "Write Diagram"),
        (lambda: drawn((0, 1, x), unit="blarg"), "not a known unit"),
    ],
)
def test_bad_diagrams(draw, message):
    with pytest.raises(InputError, match=message):
        draw()


@pytest.mark.parametrize(("sign", "label"), [(1, r"\max\ 25"), (-1, r"\min\ -25")])
def test_a_peak_beside_a_mark_does_not_pass_for_the_value_there(sign, label):
    assert label in values_in(drawn((0, 1, sign * 100 * x * (1 - x)), marks=[(0.51, "B")]))
