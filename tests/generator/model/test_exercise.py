import pytest

import varisheet
from varisheet import VarisheetError

GIVENS = 'a = ex.given("a", grid(1, 9), "m", example=3)\nb = ex.given("b", grid(1, 9), "cm", example=4)\n'


@pytest.mark.parametrize(
    ("body", "exact"),
    [
        ('ex.step("x", a + b, "mm", ask="x")', "3040"),
        ('ex.step("x", 0.1 * a + 1 / 3 * a, "m", ask="x")', "13/10"),
        ('import math\nex.step("x", math.pi * a**2 / 4, "m^2", ask="x")', "9*pi/4"),
        ('ex.step("x", b / a, "deg", ask="x")', "12/(5*pi)"),
        ('ex.step("x", sqrt(a * b), "cm", ask="x")', "20*sqrt(3)"),
        ('ex.step("x", Piecewise((a, a > b), (b, True)), "m", ask="x")', "3"),
        ('s = Symbol("s")\nex.step("x", Integral(s, (s, 0, a)), "m^2", ask="x")', "9/2"),
        (
            'x = ex.unknown("x", "m", positive=True)\nex.solve(Eq(x**2 / a, x + 4 * a / 9))\nex.ask(x, "x")',
            "4",
        ),
        ('x = ex.unknown("x", "m")\nex.solve(Eq(x**3, 8 * a**3))\nex.ask(x, "x")', "6"),
        ('ex.step("x", 5, "mm", ask="x")', "5"),
        ('ex.ask(ex.step("x", b - a, "m"), "x", signed=False)', "74/25"),
        (
            'x, y = ex.unknown("x", "m"), ex.unknown("y", "m")\n'
            'ex.solve(Eq(x + y, a), Eq(x, 2 * y))\nex.ask(x, "x")',
            "2",
        ),
        ('x = ex.unknown("x", "m", positive=True)\nex.solve(Eq(x**2, 4 * a**2))\nex.ask(x, "x")', "6"),
    ],
)
def test_results_are_exact_and_in_their_unit(desk, body, exact):
    assert varisheet.solve(desk.exercise(GIVENS + body)).answers["x"].exact == exact


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ('ex.step("x", a * c, "m", ask="x")', "name 'c' is not defined"),
        ('ex.step("x", a +, "m")', "Python cannot read this"),
        ('ex.step("x", a^2, "m^2", ask="x")', "a**2"),
        ('ex.step("x", "a * b", "m^2", ask="x")', "no quotes"),
        ('ex.step("x", a * b, "m", ask="x")', "dimensions of 'x' do not match"),
        ('ex.step("x", a + 1, "m", ask="x")', "adds or compares different dimensions"),
        ('ex.step("x", sin(a), ask="x")', "needs a pure number"),
        ('ex.step("x", a, "metrs", ask="x")', "not a known unit"),
        ('ex.step("x", a if a > b else b, "m", ask="x")', "Piecewise"),
        ('import math; ex.step("x", math.sqrt(a * b), "m", ask="x")', "from sympy"),
        ('ex.step("a", b, "m", ask="x")', "used twice"),
        ('ex.ask(a, "a")', "is a given"),
        ("ex.require(a == b)", "Eq(a, b)"),
        ('ex.given("c", grid(5, 1))', "is empty"),
        ('ex.step("x", a, "m", ask="$\\frac{a}{b}$")', 'r"..."'),
        ('x = ex.unknown("x", "m"); ex.solve(Eq(x**2, a * b))', "2 solutions"),
        ("del sqrt; sqrt(a)", "from sympy import sqrt"),
        ('ex.step("x", 2(a + b), "m")', "Is a * missing"),
        ('ex.step("x", a b, "m^2")', "is a * missing"),
        ('ex.step("x", round(a, 2), "m")', "Leave round() out"),
        ('ex.step("x", a * b, ask="x")', "it has no unit"),
        ('ex.step("x", a + 1j * b, "m")', "atan2"),
        ('ex.given("P", 2, "kw")', "Did you mean 'kW'?"),
        ('ex.given("P", grid(0.5, 2.4))', "Steps of 1"),
        ('ex.given("P", grid(0,5, 2,4))', "decimal point"),
        ('x = ex.unknown("x"); ex.solve(Eq(a, b * (1 / x + 1 / x**2 + 1 / x**4)))', "no short formula"),
        ('ex.given("P", 20, "dBm")', "does not count from zero"),
        ('ex.stepp("x", a, "m")', "stepp"),
    ],
)
def test_an_error_points_at_the_teachers_line(desk, line, cause):
    with pytest.raises(VarisheetError) as error:
        varisheet.solve(desk.exercise(GIVENS + line))
    assert "own.py, line 6: " in str(error.value)
    assert cause in str(error.value)
    assert "generator" not in str(error.value)


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        (r'ex.explain(r"$\input{secret}$")', r"unknown command \input"),
        (r'ex.explain(r"$\frac{a}{b$")', "braces"),
        ('ex.explain("{{c}} is given")', "{{c}} is not a given"),
        ('ex.explain("{a} is given")', "two braces"),
        ('ex.explain("![](pump.png)")', "no image file"),
    ],
)
def test_an_error_in_text_points_at_the_teachers_line(desk, line, cause):
    desk.exercise(GIVENS + line + '\nex.step("x", a, "m", ask="x")')
    with pytest.raises(VarisheetError, match=r"own\.py, line 6: ") as error:
        desk.generate()
    assert cause in str(error.value)
    assert not desk.out.exists()


THERMOMETERS = """
t1, t2 = ex.given("t1", grid(10, 30), "degC"), ex.given("t2", grid(90, 110), "degC")
T, T0 = ex.given("T", 300, "K"), ex.given("T0", 273.15, "K")
c = ex.given("c", 2, "J/K")
"""


@pytest.mark.parametrize(
    ("formula", "unit", "value"),
    [
        ("c * (t2 - t1)", "J", 160),
        ("c * (t1 + T0)", "J", 586.3),
        ("(3 * t1 + t2) / 4", "degC", 40),
        ("t2 + T0", "K", 373.15),
        ("T - T0", "degC", 26.85),
        ("c * t1", "J", None),
        ("t1 / t2", "", None),
        ("t2", "K", None),
        ("T", "degC", None),
        ("T - t1", "K", None),
        ("t2", "degF", None),
    ],
)
def test_celsius_gives_the_right_key_or_is_refused(desk, formula, unit, value):
    path = desk.exercise(THERMOMETERS + f'ex.step("x", {formula}, "{unit}", ask="x")')
    if value is None:
        with pytest.raises(VarisheetError, match="degC"):
            varisheet.solve(path)
    else:
        assert varisheet.solve(path).answers["x"].value == pytest.approx(value)


MIXED_UNITS = """
n, f, r = ex.given("n", 1500, "rpm"), ex.given("f", 50, "Hz"), ex.given("r", 5, "%")
alpha, v, L = ex.given("alpha", 30, "deg"), ex.given("v", 72, "km/h"), ex.given("L", 500, "mm")
M = ex.given("M", 10, "N*m")
"""


@pytest.mark.parametrize(
    ("formula", "unit", "outcome"),
    [
        ("n / (2 * pi)", "Hz", 25),
        ("2 * pi / n", "ms", 40),
        ("2 * pi * f / 2", "rpm", 1500),
        ("1 / f", "ms", 20),
        ("v / L", "rad/s", 40),
        ("n * M", "W", 1570.7963),
        ("pi / 2 - alpha", "deg", 60),
        ("(1 + r / 12) ** 12 - 1", "%", 5.1161898),
        ("pi * L**4 / 64", "m^4", 0.0030679616),
        ("n", "Hz", "refused"),
        ("1 / n", "s", "refused"),
        ("2 * pi * n", "rad/s", "refused"),
        ("f / 2", "rpm", "refused"),
        ("L * cos(90 - alpha)", "m", "refused"),
        ("2 * pi * n * M", "W", "warned"),
        ("2 * pi * n * M / 60", "W", "warned"),
        ("sin(2 * alpha * pi / 180)", "", "warned"),
        ("atan(r) * 180 / pi", "deg", "warned"),
        ("(1 + r / 100) ** 3", "", "warned"),
        ("100 * sin(alpha)", "%", "warned"),
        ("v / 3.6", "m/s", "warned"),
        ("L / 1000", "m", "warned"),
    ],
)
def test_a_conversion_by_hand_never_passes_in_silence(desk, formula, unit, outcome):
    path = desk.exercise(MIXED_UNITS + f'ex.step("x", {formula}, "{unit}", ask="x")')
    if outcome == "refused":
        with pytest.raises(VarisheetError, match="line 7"):
            varisheet.solve(path)
    elif outcome == "warned":
        (warning,) = varisheet.solve(path).warnings
        assert "line 7" in warning
        assert (
            warning in desk.generate(1).warnings and warning in varisheet.check(path, engine="none").warnings
        )
    else:
        solution = varisheet.solve(path)
        assert (solution.answers["x"].value, solution.warnings) == (pytest.approx(outcome), [])


def test_a_statement_cannot_show_an_asked_answer(desk):
    desk.edit("Work it out.", "The stress is ${{sigma}}$.")
    with pytest.raises(VarisheetError, match="would print an answer"):
        desk.generate()
    desk.sheet(problem='ask = ["dL"]')
    desk.generate()
    assert b"MPa}}$" in desk.files()["teacher/tex/a-sheet.tex"]


def test_a_huge_power_is_carried_to_45_digits(desk):
    path = desk.exercise("""
        r, n = ex.given("r", grid(2, 8), "%"), ex.given("n", grid(20, 40))
        ex.step("x", (1 + r / 365) ** (365 * n), ask="x")
    """)
    answer = varisheet.solve(path, r=5, n=30).answers["x"]
    assert answer.value == pytest.approx((1 + 0.05 / 365) ** (365 * 30), rel=1e-11) and len(answer.exact) < 60
    assert varisheet.check(path, engine="none").faults == []


def test_the_root_that_is_ever_positive_is_taken(desk):
    path = desk.exercise("""
        h, v = ex.given("h", grid(5, 50), "m"), ex.given("v", grid(-9, 9), "m/s")
        g = ex.given("g", 10, "m/s^2")
        t = ex.unknown("t", "s", positive=True)
        ex.solve(Eq(h + v * t, g * t**2 / 2))
        ex.ask(t, "t")
    """)
    assert varisheet.solve(path, h=30, v=5).answers["t"].exact == "3"
