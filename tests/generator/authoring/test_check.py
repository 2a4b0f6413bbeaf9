import re

import pytest

import varisheet

from support.engines import needs_latex, run

PAIR = 'a = ex.given("a", grid(1, 40))\nb = ex.given("b", grid(1, 40))\n'


def witness(fault):
    return dict(re.findall(r" (\w+)=(\S+)", re.search(r"varisheet solve .*", fault)[0]))


def test_a_sound_exercise_passes_with_its_ranges(desk):
    desk.exercise(PAIR + 'ex.step("x", a * b, ask="x")\nex.step("y", a / b, ask="y")')
    report = varisheet.check(desk.root / "own.py", engine="typst")
    assert (report.faults, report.warnings, report.serves) == ([], [], 1000)
    assert {"x ranges from 1 to 1600", "y ranges from 0.025 to 40"} <= set(report.notes)


def test_a_twist_with_g_left_out_is_caught(desk):
    path = desk.exercise("""
        M = ex.given("M", grid(100, 900, 10), "N*m")
        L = ex.given("L", grid(1, 3), "m")
        J = ex.given("J", grid(1000, 9000, 100), "mm^4")
        ex.step("phi", M * L / J, "deg", ask="The twist")
    """)
    fault = varisheet.check(path, engine="none").faults[0]
    assert "line 7" in fault and "'phi'" in fault and "A factor in 1/Pa is missing" in fault
    assert run("check", path, "--engine", "none") == 1


@pytest.mark.parametrize("formula", ["1 / (a - b)", "sqrt(a - b + 0.5)", "log(a - b + 0.5)"])
def test_an_answer_that_is_not_real_comes_with_givens_that_reproduce_it(desk, formula):
    path = desk.exercise(PAIR + f'ex.step("x", {formula}, ask="x")')
    (fault,) = varisheet.check(path, engine="none").faults
    assert "line 6: 'x' is not finite or not real" in fault
    with pytest.raises(varisheet.VarisheetError, match="'x' has no value"):
        varisheet.solve(path, **witness(fault))


def test_a_key_of_zero_needs_an_absolute_tolerance(desk):
    path = desk.exercise(PAIR + 'ex.ask(ex.step("x", a / 10 - b / 10), "x")')
    (fault,) = varisheet.check(path, engine="none").faults
    assert "no absolute tolerance" in fault
    assert varisheet.solve(path, **witness(fault)).answers["x"].exact == "0"
    desk.edit('"x")', '"x", absolute=0.01)')
    assert varisheet.check(path, engine="none").faults == []


@pytest.mark.parametrize(
    "steps",
    [
        'r = ex.step("r", sqrt(900 * a**2 + b))\nex.step("x", r - 30 * a, ask="x")',
        'ex.step("x", sqrt(900 * a**2 + b) - 30 * a, ask="x")',
        'r = ex.step("r", 1 + 1 / (70 * a))\nex.step("x", b * r**400, ask="x")',
    ],
)
def test_an_ill_conditioned_answer_is_caught(desk, steps):
    (fault,) = varisheet.check(desk.exercise(PAIR + steps), engine="none").faults
    assert "'x' is ill-conditioned" in fault and set(witness(fault)) == {"a", "b"}


def test_the_class_that_it_serves(desk):
    path = desk.exercise(
        'a = ex.given("a", grid(1, 12))\nx = ex.step("x", 2 * a, ask="x")\nex.mistake(x, "tiny", x * 1.001)'
    )
    report = varisheet.check(path, engine="none")
    assert (report.serves, report.faults) == (12, [])
    assert ["'tiny' changes no answer" in report.warnings[0], "over 12" in report.warnings[1]] == [True, True]
    assert [bool(varisheet.check(path, engine="none", class_size=n).faults) for n in (12, 13)] == [
        False,
        True,
    ]


@needs_latex
def test_a_page_that_does_not_compile_is_a_fault(desk):
    desk.edit("The section is a circle.", "$a & b$")
    (fault,) = varisheet.check(desk.root / "own.py", engine="latex").faults
    assert "Misplaced alignment tab" in fault and "The givens: F=" in fault


def test_conditions_that_nothing_meets_are_a_fault(desk):
    (fault,) = varisheet.check(
        desk.exercise(PAIR + 'ex.step("x", a, ask="x")\nex.require(a > b + 40)')
    ).faults
    assert "100% fail" in fault and "line 7" in fault
