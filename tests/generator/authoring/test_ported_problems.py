"""What authors need when they port real problems: tables, constants, signs, plots, °C, inches and kips."""

import logging
import re

import pytest

import varisheet
from varisheet.generator.model import watching

from support.engines import each_engine, pdf_text, squeezed
from support.homework import Homework

HEAD = "from sympy import *\nfrom varisheet import *\nfrom varisheet.mechanics import *\n"


def write(root, body, options="", problem=""):
    (root / "own.py").write_text(
        f'{HEAD}ex = Exercise("own", title="Own", {options})\n{body}', encoding="utf-8"
    )
    (root / "sheet.toml").write_text(
        f'title = "T"\nseed = 1\n[[problem]]\nexercise = "own.py"\n{problem}', "utf-8"
    )
    return root / "own.py"


def pages(root, body, options="", problem="", engine="none"):
    """The LaTeX of a sheet and of its key."""
    write(root, body, options, problem)
    varisheet.generate(root / "sheet.toml", count=1, out=root / "out", engine=engine)
    sources = (root / f"out/teacher/tex/001-{kind}.tex" for kind in ("sheet", "key"))
    return [path.read_text("utf-8").partition(r"\begin{document}")[2] for path in sources]


SUM = """
a, b = ex.given("a", 120, "mm", listed=False), ex.given("b", 340, "mm")
ex.step("L", a + b, "mm", ask="All")
"""


@each_engine
def test_a_table_in_a_statement_has_the_students_values(tmp_path, engine):
    table = "| Part | Length |\\n|---|--:|\\n| 1 & 50% | {{a}} |\\n| $x^2$ | {{b}} |"
    sheet, _ = pages(tmp_path, SUM, f'statement="Parts:\\n\\n{table}"', engine=engine)
    text = pdf_text(tmp_path / "out/students/001.pdf")
    assert r"\toprule" in sheet and "|" not in text
    assert [cell for cell in ("1 & 50%", "120 mm", "340 mm") if squeezed(cell) not in text] == []


def test_a_row_that_is_too_long_is_not_cut_short(tmp_path):
    with pytest.raises(varisheet.VarisheetError, match=r"more cells than the first one: \| 1 \| 2 \| 3"):
        pages(tmp_path, SUM, 'statement="| a | b |\\n|---|---|\\n| 1 | 2 | 3 |"')


@pytest.mark.parametrize(
    ("values", "problem", "statement", "times"),
    [
        ("9.81", "", "", 0),
        ("9.81", "givens.g = 9.8", "", 1),
        ("[9.81, 9.82]", "", "", 1),
        ("[9.81, 9.82]", "", "Take {{g}}.", 1),
    ],
)
def test_an_unlisted_given_is_left_out_only_if_the_student_can_know_it(
    tmp_path, values, problem, statement, times
):
    body = f"""
g = ex.given("g", {values}, "m/s^2", listed=False)
ex.step("G", ex.given("m", 5, "kg") * g, "N", ask="G")
"""
    sheet, key = pages(tmp_path, body, f'statement="{statement}"', problem)
    assert (sheet.count("9.8"), "g = 9.8" in key) == (times, True)


BEAM = """
a, F = ex.given("a", 2, "{length}"), ex.given("F", 3, "{force}")
section = Rectangle(ex.given("b", 2, "{size}"), ex.given("h", 6, "{size}"))
beam = Beam(ex, section, ex.given("E", 29000, "{stress}"){unit})
beam.pin("A"); beam.segment(a); beam.force(F, at="C"); beam.segment(2 * a); beam.roller("B")
"""
METRIC = BEAM.format(length="m", force="kN", size="cm", stress="MPa", unit="")


@pytest.mark.parametrize(
    ("options", "asked", "said"),
    [
        ("", 'beam.deflection("C", ask="w")', ["Deflections are positive downwards."]),
        ("", 'beam.moment("C", "M", unit="kN*m", ask="M")', ["sags the beam"]),
        ("", 'beam.greatest_stress(ask="s")', []),
        ("magnitudes=True", 'beam.deflection("C", ask="w")', []),
        (
            'signs="Gains count."',
            'beam.reaction("A", ask="F")',
            ["Gains count. Support forces are positive upwards."],
        ),
        ('signs="Gains count.", magnitudes=True', 'beam.reaction("A", ask="F")', []),
    ],
)
def test_the_sheet_states_the_convention_of_each_sign_that_it_asks_for(tmp_path, options, asked, said):
    sheet, _ = pages(tmp_path, METRIC + asked, options)
    assert ("Signs" in sheet, [one for one in said if one in sheet]) == (bool(said), said)


def test_a_sheet_plots_the_students_own_values(tmp_path):
    body = """
t, v = Symbol("t"), ex.given("v", 17, "m/s", listed=False)
T = ex.given("T", 4, "s")
ex.figure(Diagram(t, Curve("v", "m/s", [(0, T, v * t / T)])))
ex.step("s", v * T / 2, "m", ask="The distance")
"""
    pages(tmp_path, body, engine="typst")
    text = pdf_text(tmp_path / "out/students/001.pdf")
    assert (text.count("17"), "34" in text) == (1, False)


@pytest.mark.parametrize(("degree", "printed"), [("degC", "°C"), ("degF", "°F")])
def test_a_change_of_temperature_is_given_in_degrees(tmp_path, degree, printed):
    body = f"""
alpha, dT = ex.given("alpha", 12e-6, "1/{degree}"), ex.given("dT", 30, "delta_{degree}")
ex.step("sigma", ex.given("E", 200, "GPa") * alpha * dT, "MPa", ask="The stress")
"""
    pages(tmp_path, body, engine="typst")
    assert varisheet.solve(tmp_path / "own.py").answers["sigma"].value == pytest.approx(72)
    assert re.search(f"30[°◦∘]{printed[1]}", pdf_text(tmp_path / "out/students/001.pdf"))
    with pytest.raises(varisheet.VarisheetError, match='"delta_degC", "delta_degF"'):
        varisheet.solve(write(tmp_path, body.replace("delta_", "")))


@pytest.mark.parametrize(
    ("force", "unit", "stress"), [("kip", "ksi", 4), ("lbf", "psi", 4), ("lb", "psi", 4)]
)
def test_a_beam_in_inches_is_worked_in_them(tmp_path, force, unit, stress):
    beam = BEAM.format(length="ft", force=force, size="in", stress="ksi", unit=f', force_unit="{force}"')
    _, key = pages(
        tmp_path, beam + 'beam.greatest_stress(ask="s"); beam.deflection("C", ask="w"); beam.diagrams()'
    )
    answers = varisheet.solve(tmp_path / "own.py").answers
    assert [answer.unit for answer in answers.values()] == [unit, "in"]
    assert answers["sigma_C"].value == pytest.approx(stress)
    assert re.findall(r"mathrm\{(?:mm|m|N|kN|MPa|Pa)\}", key) == []


def test_a_results_usual_unit_stays_for_a_beam_that_does_not_ask_for_another(tmp_path):
    beam = BEAM.format(length="ft", force="kip", size="in", stress="ksi", unit="")
    (answer,) = varisheet.solve(write(tmp_path, beam + 'beam.greatest_stress(ask="s")')).answers.values()
    assert (answer.value, answer.unit) == (pytest.approx(4 * 6.894757), "MPa")


def test_a_pound_stays_a_mass_where_that_makes_sense(tmp_path):
    body = 'ex.step("m", 2 * ex.given("M", 10, "lb"), "kg", ask="The mass")'
    assert varisheet.solve(write(tmp_path, body)).answers["m"].value == pytest.approx(9.0718474)


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("beam.greatest_moment(ask=text)", "name 'text' is not defined"),
        ('ex.step("m", P, "lb*in", ask="M")', "the dimensions of 'm' do not match"),
        ('ex.step("m", Piecewise((P, L > 5), (2 * P + P * L / L, L + P)), "lb")', "Each case of a Piecewise"),
        ('Sketch(ex).height(0, 20, 70, "$b$")', r"A point is written \(x, y\)"),
        ('PlaneStress(ex, 0, 0, P / L**2).normal_stress(ex.given("b", 5, "deg") + 90)', "bare number 90,"),
    ],
)
def test_an_authors_mistake_is_named_though_pounds_are_forces(tmp_path, line, message):
    beam = (
        'P, L = ex.given("P", 200, "lb"), ex.given("L", 30, "in")\n'
        'beam = Beam(ex, force_unit="lb"); beam.clamp("A"); beam.segment(L); beam.force(P)\n'
    )
    with pytest.raises(varisheet.VarisheetError, match=message):
        varisheet.solve(write(tmp_path, beam + line))


def test_a_slow_line_is_named(tmp_path, monkeypatch, caplog):
    monkeypatch.setattr(watching, "PATIENCE_SECONDS", 0.01)
    wait = "import logging, time\nwhile not logging.getLogger().caught(): time.sleep(0.01)\n"
    line = HEAD.count("\n") + 3
    monkeypatch.setattr(logging.getLogger(), "caught", lambda: f"line {line}" in caplog.text, raising=False)
    varisheet.solve(write(tmp_path, wait + SUM))
    assert caplog.text.count(f"own.py, line {line}:\n    while not") == 1


@pytest.mark.parametrize(
    ("typed", "status"),
    [
        ("-60", "correct"),
        ("120.3", "correct"),
        ("300°", "correct"),
        ("2.094 rad", "correct"),
        ("30", "wrong"),
        ("1020", "wrong"),
        ("121", "wrong"),
    ],
)
def test_a_direction_is_right_half_a_turn_on(tmp_path, typed, status):
    pages(
        tmp_path, 'ex.ask(ex.step("theta", -ex.given("a", 60, "deg"), "deg"), "It", absolute=0.5, period=180)'
    )
    assert Homework(tmp_path / "out").marks({"1a": typed}, "001")["1a"].startswith(status)
    key = (tmp_path / "out/teacher/tex/001-key.tex").read_text("utf-8")
    assert "(mod 180)" in key
