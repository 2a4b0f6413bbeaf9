import pytest

from varisheet import VarisheetError
from varisheet.generator.record.store import remember_location
from varisheet.generator.wording import load_wording

from support.engines import each_engine, pdf_text, squeezed
from support.homework import Homework


def text_of(homework, student):
    return pdf_text(homework.results / "feedback" / f"{student}.pdf")


def says(text, *phrases):
    return all(squeezed(phrase) in text for phrase in phrases)


@each_engine
def test_feedback_shows_what_was_typed_the_right_value_and_why(homework, engine):
    size, keys = homework.givens(), homework.keys()
    typed = {
        "1a": keys["1a"] * 1.37,
        "1b": keys["1b"] / 1.37,
        "1c": r"\input{x} #a $5%",
        "1d": "7",
        "1e": size["h"] * size["b"] ** 3 / 12,
    }
    homework.override(("s1", "1d", "0.25", "See me & bring *notes*."))
    homework.grade({"s1": typed}, feedback=True, engine=engine)
    text = text_of(homework, "s1")
    assert says(text, "Sample 001", "0.75 out of 5", f"{typed['1a']:.5g}", f"{keys['1a']:g}", typed["1c"])
    assert says(text, "your own answer to 1a", "Cube the shorter side", "See me & bring *notes*.", "may rise")
    assert not says(text, "The section is a rectangle")
    assert says(text_of(homework, "s2"), "No answers of yours were found")


def test_a_copier_learns_nothing_of_the_classmate_or_the_suspicion(homework):
    result = homework.grade(
        {"s1": homework.keys("s7"), "s7": homework.keys("s7")}, feedback=True, engine="typst"
    )
    assert [found.other_id for found in result.similar] == ["s7"]
    text = text_of(homework, "s1")
    assert not [word for word in ("s7", "Sample007", "classmate") if word in text]


def test_czech_feedback_with_the_worked_solution(tmp_path):
    homework = Homework.issue(tmp_path, size=1, language="cs")
    homework.set_marking(partial_credit={"sign": 0.5})
    homework.grade({"s1": {"1a": -homework.keys()["1a"]}}, feedback=True, solutions=True, engine="typst")
    assert says(text_of(homework, "s1"), "Body: 0,5 z 5", "znaménko ne", "The section is a rectangle")


def test_feedback_that_no_longer_holds_is_removed_and_the_rest_stays(homework):
    answers = {"s1": {"1a": "1"}, "s2": {"1a": "1"}}
    homework.grade(answers, feedback=True, engine="typst")
    homework.override(("s1", "1a", "1", ""))
    result = homework.grade(answers)
    assert {path.stem for path in (homework.results / "feedback").iterdir()} == {
        f"s{n}" for n in range(2, 13)
    }
    assert "Removed 1 feedback PDF" in result.notes[-1]


def test_czech_has_every_phrase():
    mine = ("results.", "feedback.", "report.")
    assert [key for key in load_wording("cs").untranslated if key.startswith(mine)] == []


def test_a_layout_that_does_not_compile_still_leaves_the_grades(homework, tmp_path):
    (tmp_path / "own" / "typst").mkdir(parents=True)
    (tmp_path / "own" / "typst" / "page.typ.j2").write_text("#no-such-function()", encoding="utf-8")
    homework.save(
        homework.record.model_copy(update={"templates": remember_location(tmp_path / "own", homework.folder)})
    )
    with pytest.raises(VarisheetError, match="only the feedback is unfinished"):
        homework.grade({"s1": homework.keys()}, feedback=True, engine="typst")
    assert homework.table("grades")[0]["points"] == "5"


def test_one_who_handed_in_nothing_is_shown_no_key_unless_the_teacher_asks(homework):
    answers, key = {"s1": {"1a": "1"}}, f"{homework.keys('s2')['1b']:.4g}"
    options = {"feedback": True, "solutions": True, "engine": "typst"}
    for asked in (False, True, False):
        homework.grade(answers, keys_for_all=asked, **options)
        text = text_of(homework, "s2")
        assert says(text, "No answers of yours were found")
        assert (key in text, "Workedsolution" in text) == (asked, asked)


def test_a_value_that_cannot_be_gets_a_remark(tmp_path):
    homework = Homework.issue(tmp_path, ["i-section-torsion"], size=3)
    keys = homework.keys()
    answers = {"1a": -keys["1a"], "1b": 250 * keys["1b"], "1c": 250 * keys["1c"], "1d": keys["1d"] / 400}
    homework.grade({"s1": answers, "s2": homework.keys("s2")}, feedback=True, engine="typst")
    assert [row["status"] for row in homework.details().values()] == [
        "correct",
        "wrong",
        "follow_through",
        "wrong",
    ]
    text = text_of(homework, "s1")
    assert [text.count(words) for words in ("cannotbenegative", "thislargecannot", "thissmallcannot")] == [
        1,
        2,
        1,
    ]
    assert "cannot" not in text_of(homework, "s2")
