"""Questions in letters, from the sheet file to the marks. test_typed_formulas.py tests the reading."""

import math

import pytest

from varisheet import VarisheetError
from varisheet.grader.course.question_bank import export_moodle

from support.courses import Course
from support.engines import each_engine, pdf_text
from support.moodle import import_bank

SHAFT = """exercise = "shaft-clamped-stepped"
givens = { a = 250, d = 20, m = 400, material = "42CrMo4" }
answers.M_A = { kind = "formula" }
answers.tau_max = { kind = "formula" }
"""
M_B = 2 * 400 * 0.25 - 400 * 0.25 + 11 * 400 * 0.25 / 17


@pytest.fixture(scope="module")
def shaft(tmp_path_factory):
    top = "seed = 1\npartial_credit = { factor = 0.25, dimension = 0.25 }"
    return Course.of(tmp_path_factory.mktemp("shaft"), SHAFT, 1, top=top)


def own(tmp_path, body, answers='answers.x.kind = "formula"'):
    head = 'from sympy import *\nfrom varisheet import *\nex = Exercise("own", title="Own")\n'
    head += 'a = ex.given("a", grid(1, 9), "m")\nb = ex.given("b", grid(1, 9), "m")\n'
    (tmp_path / "own.py").write_text(head + body, encoding="utf-8")
    return Course.of(tmp_path, f'exercise = "own.py"\n{answers}', 30)


@pytest.mark.parametrize(
    ("label", "typed", "mark"),
    [
        *(
            ("1a", typed, "correct")
            for typed in (
                *("11ma/17", "(11/17)·m·a", "0,647 m a", "0.65*m*a", r"\frac{11}{17}ma", "M_A = ma - 6ma/17"),
                *("-11*a*m/17", "sqrt(121/289)*m*a", "11 m a d**2/(17 d^2)", "'11ma/17"),
            )
        ),
        ("1c", "176ma/(17πd³)", "correct"),
        ("1c", "3.295*m*a/d**3", "correct"),
        ("1c", "176*m*a/17/pi/d^3", "correct"),
        ("1c", "176ma/17πd³", "review/ambiguous"),
        ("1c", "176*m*a/17*pi*d^3", "review/ambiguous"),
        ("1c", "99ma/17πd³", "wrong/factor"),
        ("1c", "352ma/(17πd³)", "wrong/axial_modulus"),
        ("1c", "176ma/(17πd²)", "wrong/dimension"),
        ("1c", "M_A/W_k", "review/unreadable"),
        ("1a", "0.66ma", "wrong/factor"),
        ("1a", "11m/17", "wrong/dimension"),
        ("1a", "ma + d", "wrong/dimension"),
        ("1a", "64.7", "wrong/not_in_letters"),
        # With this student's numbers, it has the right value.
        ("1a", "137.5 m d/17", "wrong"),
        ("1a", "12mA/17", "review/unreadable"),
        ("1a", "ma or 2ma", "review/unreadable"),
        ("1a", "__import__('os')", "review/unreadable"),
        ("1a", "9^9^9^9", "review/unreadable"),
        ("1a", "m*a/0", "wrong"),
        ("1a", "-", "blank"),
    ],
)
def test_marks(shaft, label, typed, mark):
    assert shaft.marks({label: typed}) == {label: mark}


def test_the_key_typed_back_is_right_with_the_record_alone(tmp_path):
    course = own(tmp_path, 'ex.step("x", -sqrt(a**2 + b**2) * atan(a / b), "mm", ask="x")')
    (tmp_path / "own.py").unlink()
    assert {grade.percent for grade in course.grade(course.right_answers()).grades} == {100}
    assert course.marks({"1a": "√(a²+b²) arctg(a/b)"}) == {"1a": "wrong/sign"}


@pytest.mark.parametrize(
    ("exercise", "name", "key"),
    [
        ("shaft-two-torques", "theta_I", "64*M/(pi*D^4*G)"),
        ("shaft-stepped-distributed", "phi", "19*l^2*m/(pi*D^4*G)"),
        ("shaft-clamped-distributed", "M_A", "4*b*m/3"),
        ("rotor-fixed-ends", "sigma_0", "R^2*omega^2*rho*(3 - 2*nu)/(8*(1 - nu))"),
        ("rotor-free-ends", "eps_a", "'-R^2*omega^2*nu*rho/(2*E)"),
    ],
)
def test_the_courses_closed_forms(tmp_path, exercise, name, key):
    course = Course.of(
        tmp_path, f'exercise = "{exercise}"\nask = ["{name}"]\nanswers.{name}.kind = "formula"', 1
    )
    assert sorted(course.listed()[0]["value"]) == sorted(key)
    assert course.marks({"1a": key}) == course.marks(course.right_answers()["001"]) == {"1a": "correct"}


def test_a_wrong_dimension_earns_credit_only_if_one_letter_is_at_fault(shaft):
    for typed, points in (("11m/17", "0.25"), ("11ma²/17", "0.25"), ("m", "0"), ("E", "0")):
        shaft.marks({"1a": typed})
        assert shaft.details("001")["1a"]["points"] == points


@pytest.mark.parametrize(
    ("formula", "reaction"),
    [("ma/2", 50), ("0,3·m·a", 30), ("11m/17", 11 * 400 / 17), ("11m/17", 0.4 * 11 / 17), ("m*d", 8)],
)
def test_a_wrong_formula_is_followed_into_later_numbers(shaft, formula, reaction):
    marks = shaft.marks({"1a": formula, "1b": f"{100 + reaction:.4g}"})
    assert (marks["1b"], shaft.details("001")["1b"]["follows"]) == ("follow_through", "1a")
    assert shaft.marks({"1a": formula, "1b": f"{1.3 * (100 + reaction):.4g}"})["1b"] == "wrong"
    assert shaft.marks({"1a": formula, "1b": f"{M_B:.4g}"})["1b"] == "correct"


def test_a_wrong_formula_is_followed_into_a_later_formula(shaft):
    assert shaft.marks({"1a": "0.8ma", "1c": "12.8ma/(πd³)"}) == {
        "1a": "wrong/factor",
        "1c": "follow_through",
    }


def test_a_class_with_one_formula_has_not_borrowed_it(tmp_path):
    course = Course.of(tmp_path, SHAFT.replace("givens = {", "# {"), 60)
    result = course.grade({id: {"1a": "ma/2", "1c": "3ma/(πd³)"} for id in course.right_answers()})
    assert result.similar == [] and {item.kind for item in result.review} == {"key"}


@each_engine
def test_the_feedback_typesets_the_formula_and_names_the_slip(shaft, engine):
    typed = {"001": {"1a": r"\frac{11m}{17}", "1c": r"176ma/17\pi d^3", "1b": r"\input{x}"}}
    result = shaft.grade(typed, feedback=True, engine=engine)
    text = pdf_text(result.feedback / "001.pdf")
    assert "doesnothavethedimension" in text and "wasreadas11m17" in text and "Itmaymean176ma17" in text
    assert "(176ma/17)πd^3 or 176ma/(17πd^3)" in result.review[1].message


def test_any_step_can_be_asked_where_it_is_worked_out(tmp_path):
    extra = 'answers.G = { kind = "formula", text = "The shear modulus" }\n'
    course = Course.of(tmp_path, SHAFT + extra + 'ask = ["M_B"]', 1)
    assert [(row["question"], row["name"]) for row in course.listed()][:3] == [
        ("1a", "G"),
        ("1b", "M_A"),
        ("1c", "M_B"),
    ]
    assert course.marks({"1a": "E/(2(1+μ))"}) == {"1a": "correct"}
    # The sheet fixes the material, but the question is in letters.
    assert course.marks({"1a": "E/2.6"})["1a"].startswith("wrong")


def test_a_maximum_counts_as_the_one_case_that_the_sheets_ranges_leave(tmp_path):
    body = 'ex.step("x", Max(a, 2 * b) * Abs(a - b), "m^2", ask="x")'
    with pytest.raises(VarisheetError, match="line 5: 'x' has no one formula"):
        own(tmp_path, body)
    course = own(tmp_path, body, 'answers.x.kind = "formula"\ngivens = { a = [7, 8, 9], b = [1, 2, 3] }')
    assert course.marks({"1a": "a² - ab"}) == {"1a": "correct"}


@pytest.mark.parametrize(
    ("step", "typed", "mark"),
    [
        ('a / b, "deg"', "a/b", "correct"),
        ('a / b, "deg"', "180a/(πb)", "correct"),
        ('a / b, "%"', "100a/b", "correct"),
        ('a * b, "mm^2"', "1000000ab", "review/ambiguous"),
        ('a * ex.given("g", 9.81, "m/s^2"), "m^2/s^2"', "9.81a", "review/ambiguous"),
        ('1 / b, "deg/m"', "180/(πb)", "correct"),
        ('a * b, "mm^2"', "a·b/1000", "review/ambiguous"),
        ('a * cos(ex.given("t", grid(10, 80), "deg")), "m"', "a sin(90 - t)", "review/ambiguous"),
        ('a * cos(ex.given("t", grid(10, 80), "deg")), "m"', "a sin(90° - t)", "correct"),
        ('a * sin(b / a) ** 2, "m"', "a sin(b/a)^2", "correct"),
        ('sin(ex.given("t", grid(10, 80), "deg")) ** 2, ""', "sin t^2", "review/ambiguous"),
        ('atan(a / b), "deg"', "tan-1(a/b)", "correct"),
        ('a**2 + ex.given("a2", grid(1, 9), "m") * b, "m^2"', "a² + a2 b", "correct"),
        ('a**2 + 0 * ex.given("a2", grid(1, 9), "m"), "m^2"', "a2", "review/ambiguous"),
        (r'a + ex.given("u", grid(1, 9), "m", latex=r"\bar{x}"), "m"', "a + x̄", "correct"),
        (r'a + ex.given("u", grid(1, 9), "m", latex=r"\bar{x}"), "m"', r"a + \bar{x}", "correct"),
        ('a + b / 5000, "m"', "a", "review/approximate"),
        ('a + b / 5000, "m"', "a - b/5000", "review/approximate"),
        ('a + b / 5000, "m"', "a + 0.0002 b", "correct"),
        ('11 * a / 17, "m"', "13a/20", "correct"),
        ('pi * a - b / 3, "m"', "3.14a - 0.333b", "correct"),
    ],
)
def test_units_and_constants_in_a_formula(tmp_path, step, typed, mark):
    assert own(tmp_path, f'ex.step("x", {step}, ask="x")').marks({"1a": typed}) == {"1a": mark}


@pytest.mark.parametrize(
    ("body", "error"),
    [
        ('ex.step("x", a / a + 1, ask="x")', "the same number whatever the givens"),
        ('ex.step("x", erf(a / b), ask="x")', "has a function that students cannot type"),
        ('ex.step("x", sum(sin(n * a / b) ** n for n in range(1, 15)), ask="x")', "has no short formula"),
        ('ex.step("x", a * ex.given("n", grid(100, 900), "rpm"), "m/s", ask="x")', "with and without 2π"),
        ('ex.step("x", a * ex.step("c", 3, "m"), "m^2", ask="x")', "stands for a constant with a unit"),
        ('ex.ask_choice("x", "Which?", {"a": a > b, "b": a <= b})', "cannot be asked as a formula"),
        ('ex.step("y", a, "m", ask="y")', "does not ask for 'x'"),
    ],
)
def test_what_cannot_be_asked_in_letters_is_refused_with_the_cause(tmp_path, body, error):
    with pytest.raises(VarisheetError, match=f"sheet.toml, line 5: .*{error}"):
        own(tmp_path, body)


def test_an_issued_question_keeps_its_kind(tmp_path):
    course = Course.of(tmp_path, SHAFT, 1)
    course.edit("sheet.toml", 'M_A = { kind = "formula" }', 'M_A = { kind = "number" }')
    with pytest.raises(VarisheetError, match="'M_A' was issued as kind 'formula'"):
        course.generate(2)


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("001.txt", "1a: 11ma²·2/(17·(2a))\n1c: 176ma/(17πd³)\n"),
        ("001.txt", "1a 22 m a a/(17)/(2a)\n1c)\n176ma/(17πd³)\n"),
        ("001.csv", "student_id,question,answer,unit\n001,1a,0,647 m a,\n001,1c,176ma/(17πd³),MPa\n"),
        ("001.txt", "1a) 11 m (4a - 2a)/34\n1c) 176ma/(17πd³)\n"),
        ("form.csv", "ID,Online text\n001,1a: 11ma/171c: 176ma/(17πd3)\n"),
        ("001.html", "<p>1a: 11ma/17</p><p>1c: 176ma/(17&pi;d<sup>3</sup>)</p>"),
    ],
)
def test_a_formula_is_found_whole_in_any_kind_of_file(tmp_path, name, text):
    course = Course.of(tmp_path, SHAFT + '[[problem]]\nexercise = "disc-solid"', 1)
    review, marks = course.from_text(name, text)
    assert (review, marks["1a"], marks["1c"], marks["2a"]) == ([], "correct", "correct", "blank")


def test_moodle_asks_for_the_value_and_says_so(shaft):
    export = export_moodle(shaft.folder)
    (question,) = import_bank(export.path)
    assert question.fields[2].mark(176 * 100e3 / (17 * math.pi * 20**3))[0] == 1
    assert "MPa" in question.text and "as a formula" not in question.text
    assert ["value of 1a, 1c" in warning for warning in export.warnings] == [True]


def test_a_misread_given_is_not_blamed_for_a_formula(shaft):
    # Both would follow from a = 193 mm, but a formula has no number for `a` in it.
    assert shaft.marks({"1a": "ma/2", "1b": f"{M_B * 17 / 22:.4g}"}) == {"1a": "wrong/factor", "1b": "wrong"}
