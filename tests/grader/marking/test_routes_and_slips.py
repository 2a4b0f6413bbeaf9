"""Follow-through by another route than the key's, and from a slip that was not handed in."""

import pytest

import varisheet
from varisheet.generator.model.library import library_files

from support.by_hand import FAMILIES
from support.engines import pdf_text, squeezed
from support.homework import Homework
from support.slips import GUESSES, Trial

FIXED = """
title = "Routes"
[[problem]]
exercise = "shaft-two-torques"
givens = {a = 300, D = 40, M = 500, G = 80}
[[problem]]
exercise = "shaft-clamped-torque"
givens = {a = 250, D = 40, M = 1000, G = 80}
[[problem]]
exercise = "beam-tie-rod"
"""


@pytest.fixture(scope="module", params=library_files())
def record(request, tmp_path_factory):
    size = 6 if request.param in FAMILIES else 30  # each structure takes as long as an exercise
    return Homework.issue(tmp_path_factory.mktemp(request.param), [request.param], size=size).record


def test_the_routes_give_the_keys(record):
    assert set(Trial(record).unspoilt()) == {"correct"}


def test_nine_in_ten_answers_carried_on_correctly_get_their_share(record):
    due, given = Trial(record).carried(repeats=32 if len(record.problems) == 1 else 2)
    assert due["number"].total() > 100
    assert given["number"].total() >= 0.9 * due["number"].total()


@pytest.mark.parametrize("guess", GUESSES)
def test_guesses_get_it_less_than_three_times_in_a_hundred(record, guess):
    assert Trial(record).guessed(guess, 500)["number"] < 0.03


@pytest.fixture
def fixed(tmp_path):
    (tmp_path / "sheet.toml").write_text(FIXED, encoding="utf-8")
    varisheet.generate(tmp_path / "sheet.toml", count=1, out=tmp_path / "out", engine="none")
    return Homework(tmp_path / "out")


@pytest.mark.parametrize(
    ("problem", "typed", "statuses"),
    [
        ("1", "159.2 79.58 5.700 2.565", "wfff"),  # twice the torque
        ("1", "95.00 39.79 3.402 1.282", "wcfc"),  # the twist rate from a wrong stress
        ("2", "666.7 333.3 53.05 0.7124", "wfff"),  # the twist from the far clamp
        ("3", "100 100 100 7", "wwww"),
        ("3", "100 200 100 7", "wwww"),
    ],
)
def test_samples(fixed, problem, typed, statuses):
    marks = fixed.marks(dict(zip((problem + letter for letter in "abcd"), typed.split(), strict=True)), "001")
    assert "".join(mark[0] for mark in marks.values()) == statuses


def with_height(homework, height):
    """The bar's answers but for its area, which would show the slip."""
    given = homework.givens()
    stress = given["F"] / (given["b"] * height)
    return {"1b": stress, "1c": given["R"] / stress, "1e": given["b"] * height**3 / 12}


def test_a_misread_given_is_charged_once_and_named_in_the_feedback(homework):
    height = homework.givens()["h"]
    homework.grade({"s1": with_height(homework, height + 2)}, feedback=True, engine="typst")
    details = homework.details()
    assert [details[label]["status"] for label in ("1b", "1c", "1e")] == ["wrong", *["follow_through"] * 2]
    assert (details["1e"]["follows"], details["1e"]["slip"]) == ("1b", f"h = {height + 2:g} mm")
    text = pdf_text(homework.results / "feedback" / "s1.pdf")
    assert squeezed(f"they fit h ≈ {height + 2:g} mm in place of {height:g} mm") in text
    assert squeezed("the same slip as your answer to 1b") in text


def test_one_wrong_answer_alone_is_explained_by_nothing(homework):
    assert homework.marks(homework.keys() | {"1e": with_height(homework, 3.3)["1e"]})["1e"] == "wrong"


def test_an_author_declares_a_route_and_check_tries_it(desk):
    body = """
    m, v = ex.given("m", grid(2, 90), "kg"), ex.given("v", grid(3, 40), "m/s")
    p = ex.step("p", m * v, "N*s", ask="The momentum")
    W = ex.step("W", m * v**2 / 2, "J", ask="The energy")
    ex.step("z", 2 * m, "kg", ask="Twice the mass")
    """

    def status_of_energy():
        homework = Homework(desk.out)
        given = homework.givens("a")
        momentum = float(f"{1.3 * given['m'] * given['v']:.4g}")
        return homework.marks({"1a": momentum, "1b": momentum**3 / (2 * given["m"] ** 2 * given["v"])}, "a")[
            "1b"
        ]

    desk.exercise(body)
    desk.generate()
    assert status_of_energy() == "wrong"
    file = desk.exercise(body + "ex.route(W, p**3 / (2 * m**2 * v))")
    assert (status_of_energy(), varisheet.check(file, engine="none").faults) == ("follow_through", [])
    file = desk.exercise(body + "ex.route(W, p**3 / (m**2 * v))")
    (fault,) = varisheet.check(file, engine="none").faults
    assert "line 8: this route does not give the value of 'W'" in fault
    with pytest.raises(varisheet.VarisheetError, match="does not have 'W' in it"):
        varisheet.solve(desk.exercise(body + "ex.route(W, 2 * W)"))


def test_a_load_taken_in_the_wrong_sense_is_one_slip(desk):
    desk.exercise(
        'F, G = ex.given("F", 130, "N"), ex.given("G", 47, "N")\n'
        'ex.step("A", F + G, "N", ask="A")\nex.step("B", 3 * F + 2 * G, "N", ask="B")'
    )
    desk.sheet()
    desk.generate("a")
    marks = Homework(desk.out).marks({"1a": "83", "1b": "296"}, "a")
    assert marks == {"1a": "wrong", "1b": "follow_through"}


@pytest.mark.parametrize(
    ("A", "B", "status", "slip"),
    [
        ("77", "184", "follow_through", "F = 30 N"),
        ("112", "", "follow_through", "halved"),
        ("77", "", "wrong", ""),  # one number proves no slip
        ("247", "694", "wrong", ""),  # F = 200 N leads to the right option
    ],
)
def test_an_option_follows_from_a_slip_that_the_numbers_show(desk, A, B, status, slip):
    desk.exercise(
        'F, G = ex.given("F", 130, "N"), ex.given("G", 47, "N")\n'
        'ex.step("A", F + G, "N", ask="A")\nex.step("B", 3 * F + 2 * G, "N", ask="B")\n'
        'ex.ask_choice("more", "Which is more?", {"Left": F, "Right": 2 * G}, pick="greatest")\n'
        'ex.mistake(F, "halved", F / 2)'
    )
    desk.sheet()
    desk.generate("a")
    homework = Homework(desk.out)
    homework.grade({"a": {"1a": A, "1b": B, "1c": "Right"}})
    pick = homework.details("a")["1c"]
    assert (pick["status"], pick["slip"], pick["follows"]) == (status, slip, "1a" if slip else "")
