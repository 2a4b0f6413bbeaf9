from fractions import Fraction

import pytest

from varisheet import VarisheetError
from varisheet.generator.base.tolerance import Tolerance


@pytest.mark.parametrize(
    ("top", "problem", "line", "message"),
    [
        ("tolerence = 0.02", "", 2, "Did you mean 'tolerance'?"),
        ("tolerance = 2", "", 2, "0.01 for 1 %"),
        ('tolerance = "1%"', "", 2, "0.01 for 1 %"),
        ("tolerance = { absolut = 1 }", "", 2, "Did you mean 'absolute'?"),
        ("tolerance = 0,02", "", 2, "decimal point"),
        ("course = “Statics”", "", 2, "straight quotes"),
        (r'logo = "C:\Users\logo.png"', "", 2, "single quotes"),
        ('logo = "logo.png"', "", 2, "no image file"),
        ('templates = "mine"', "", 2, "not a folder"),
        ('language = "cz"', "", 2, "no wording for the language 'cz'"),
        ('paper = "a3"', "", 2, "'a4' or 'letter'"),
        ("follow_through = 50", "", 2, "less than or equal to 1"),
        ("seed = 1.5", "", 2, "integer"),
        ("due = 15", "", 2, "'due' cannot be 15"),
        ("partial_credit = { raduis = 0.5 }", "", 2, "Did you mean 'radius'?"),
        ("grade_boundaries = { A = 90, B = 90 }", "", 2, "same percentage"),
        ("", "pionts = 2", 5, "Did you mean 'points'?"),
        ("", "points = -1", 5, "greater than or equal to 0"),
        ("", "points = 0", 5, "worth 0 points"),
        ("", "seed = 1", 5, "above the first [[problem]]"),
        ("", 'ask = ["sigm"]', 5, "Did you mean 'sigma'?"),
        ("", "answers.dl = { points = 1 }", 5, "Did you mean 'dL'?"),
        ("", "points = 1\nanswers.dL.points = 2", 5, "its answers have 2"),
        ("", "givens.f = 3", 5, "Did you mean 'F'?"),
        ("", "givens.d = 0", 5, "greater than 0"),
        ("", 'givens.d = "3 kN"', 5, "cannot be converted to mm"),
        ("", "givens.d = { min = 40, max = 50 }", 5, "the exercise has 8 to 30 mm"),
        ("", "givens.d = { from = 10 }", 5, "no key 'from'"),
        ("", 'givens.metal = "stel"', 5, "Did you mean 'steel'?"),
        ("", "givens.E = 70", 5, "steel (210), brass (100)"),
        ("", '[[problem]]\nexercise = "beam-on-sprign"', 6, "Did you mean 'beam-on-spring'?"),
        ("", '[[problem]]\nexercise = "onw.py"', 6, "Did you mean 'own.py'?"),
        ("", "[[problem]]\npoints = 1", 5, "'exercise' is missing"),
        ("", "givens.F = 900\ngivens.d = 8", 3, "100% fail: sigma < R"),
    ],
)
def test_bad_input_names_the_line_and_the_way_out(desk, top, problem, line, message):
    desk.sheet(top, problem)
    with pytest.raises(VarisheetError, match=rf"sheet\.toml.*line {line}\b") as error:
        desk.generate()
    assert message in str(error.value)
    assert error.value.exit_status == 2
    assert not desk.out.exists()


def test_givens_can_be_fixed_listed_and_narrowed(desk):
    desk.sheet(
        problem='givens = { L = "1500 mm", d = [12, 40], F = { min = 3, max = 3.25 }, metal = "brass" }'
    )
    desk.generate(6)
    drawn = {name: {v.givens[name] for v in desk.variants().values()} for name in "FdLE"}
    assert drawn == {"F": {"3", "3.1", "3.2"}, "d": {"12", "40"}, "L": {"1.5"}, "E": {"100"}}


def test_a_step_makes_a_new_grid(desk):
    desk.sheet(problem="givens.d = { min = 40, max = 50, step = 5 }\ngivens.E = 210")
    desk.generate(30)
    assert {(v.givens["d"], v.choices["metal"]) for v in desk.variants().values()} == {
        (d, "steel") for d in ("40", "45", "50")
    }


@pytest.mark.parametrize(
    ("problem", "points"),
    [
        ("", {"1a": 1, "1b": 1}),
        ("points = 5", {"1a": Fraction(5, 2), "1b": Fraction(5, 2)}),
        ("points = 5\nanswers.dL.points = 4", {"1a": 1, "1b": 4}),
        ("answers.dL.points = 0.5", {"1a": 1, "1b": Fraction(1, 2)}),
        ('points = 3\nask = ["dL"]', {"1a": 3}),
    ],
)
def test_points(desk, problem, points):
    desk.sheet(problem=problem)
    desk.generate()
    assert {question.label: question.max_points for question in desk.record.questions} == points


@pytest.mark.parametrize(
    ("problem", "expected"),
    [
        ("", [{"relative": 0.05}, {"absolute": 0.1}]),
        ("tolerance = 0.02", [{"relative": 0.02}, {"relative": 0.02, "absolute": 0.1}]),
        ("answers.dL.tolerance.significant_figures = 3", [{"relative": 0.05}, {"significant_figures": 3}]),
    ],
)
def test_the_nearest_tolerance_applies(desk, problem, expected):
    desk.edit(', ask="The elongation")', ')\nex.ask(dL, "The elongation", absolute=0.1)')
    desk.sheet("tolerance = 0.05", problem)
    desk.generate()
    assert [question.tolerance for question in desk.record.questions] == [Tolerance(**t) for t in expected]


@pytest.mark.parametrize(
    ("top", "due"),
    [
        ("due = 2027-03-05", "5 March 2027"),
        ('due = 2027-03-05T09:05:00\nlanguage = "cs"', "5. 3. 2027, 9:05"),
        ('due = "week 7"', "week 7"),
    ],
)
def test_due_dates(desk, top, due):
    desk.sheet(top)
    desk.generate()
    assert desk.record.due == due


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1250"])
def test_files_saved_by_windows_editors_open(desk, encoding):
    course = "Pružnost a pevnost: příklady k řešení"
    path = desk.sheet(f'language = "cs"\ncourse = "{course}"')
    path.write_bytes(path.read_text(encoding="utf-8").replace("\n", "\r\n").encode(encoding))
    desk.generate()
    assert desk.record.course == course


def test_no_break_spaces_count_as_spaces_except_in_quotes(desk):
    desk.sheet('course\xa0=\xa0"a\xa0b"\xa0# it\'s pasted', "\xa0\xa0points =\xa04")
    desk.generate()
    assert (desk.record.course, desk.record.questions[0].points) == ("a\xa0b", "2")
