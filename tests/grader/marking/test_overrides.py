from fractions import Fraction

import pytest

from varisheet import VarisheetError

from support.homework import write_csv
from support.inputs import workbook


def test_overrides_settle_a_review_item_and_survive_regrading(homework):
    typed = {"s1": homework.keys() | {"1b": "12 or 13"}}
    assert [(item.kind, item.question) for item in homework.grade(typed).review] == [("answer", "1b")]
    file = homework.override(("s1", "1b", "0.5", "One of the two is right."))
    written = file.read_bytes()
    for _ in range(2):
        result = homework.grade(typed)
        assert (result.review, result.grades[0].points) == ([], Fraction(9, 2))
    row = homework.details()["1b"]
    assert (row["overridden"], row["note"], row["typed"]) == ("yes", "One of the two is right.", "12 or 13")
    assert file.read_bytes() == written


@pytest.mark.parametrize(
    ("points", "shown"), [("1", "1"), ("0", "0"), ("0,25", "0.25"), ("50 %", "0.5"), ("1/3", "0.3333")]
)
def test_points_as_teachers_write_them(homework, points, shown):
    homework.override(("S1 ", "1A", points, ""))
    homework.grade({"s1": homework.keys()})
    assert homework.details()["1a"]["points"] == shown


def test_a_note_alone_changes_no_mark(homework):
    homework.override(("s1", "1a", "", "Neat work."))
    assert homework.grade({"s1": homework.keys()}).grades[0].points == 5
    assert homework.details()["1a"]["note"] == "Neat work."


def test_work_on_paper_is_marked_by_overrides_alone(homework):
    homework.override(("s2", "1a", "1", ""))
    assert homework.grade({"s1": homework.keys()}).grades[1].points == 1
    assert homework.table("grades")[1]["submitted"] == "yes"


def test_overrides_may_be_a_workbook(homework):
    rows = [["student", "question", "points"], ["s1", "1a", 0.5]]
    (homework.folder / "teacher" / "overrides.xlsx").write_bytes(workbook("xlsx", rows))
    assert homework.grade({"s1": homework.keys()}).grades[0].points == Fraction(9, 2)


@pytest.mark.parametrize(
    ("lines", "message"),
    [
        ("s99,1a,1,", "row 2.*no student 's99'"),
        ("s1,3z,1,", "no question '3z'"),
        ("s1,1a,2,", "from 0 to 1"),
        ("s1,1a,-1,", "from 0 to 1"),
        ("s1,1a,half,", "from 0 to 1"),
        ("s1,1a,0,5", "split a cell"),
        ("s1,1a,1,\ns1,1a,0,", "also set in"),
    ],
)
def test_a_faulty_override_stops_the_run_before_anything_is_written(homework, lines, message):
    file = homework.folder / "teacher" / "overrides.csv"
    file.write_text(f"student_id,question,points,note\n{lines}\n", encoding="utf-8")
    with pytest.raises(VarisheetError, match=message):
        homework.grade({"s1": homework.keys()})
    assert not homework.results.exists()


def fill_in_review(homework, target):
    rows = homework.table("review")
    write_csv(
        target,
        [rows[0].keys(), *((row | {"points": "1"} if row["question"] else row).values() for row in rows)],
    )


def test_a_filled_in_review_list_is_an_overrides_file_until_the_answer_changes(homework):
    typed = {"s1": {"1a": "=20*4"}, "nobody": {"1a": "3"}}
    homework.grade(typed)
    fill_in_review(homework, homework.folder / "teacher" / "overrides.csv")
    result = homework.grade(typed)
    assert (result.grades[0].points, [item.kind for item in result.review]) == (1, ["submission"])
    result = homework.grade({"s1": {"1a": "7"}})
    assert (result.grades[0].points, [item.kind for item in result.review]) == (1, ["override"])


def test_points_typed_into_the_review_list_itself_are_not_silently_ignored(homework):
    typed = {"s1": {"1a": "dunno"}}
    homework.grade(typed)
    assert homework.grade(typed).warnings == []
    fill_in_review(homework, homework.results / "review.csv")
    assert "Move it to teacher/overrides.csv" in homework.grade(typed).warnings[0]
    assert homework.table("review")[0]["points"] == "1"
