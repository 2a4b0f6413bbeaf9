import shutil
from fractions import Fraction

import pytest

import varisheet
from varisheet import VarisheetError
from varisheet.grader.results.stored_grades import read_grades

from support.homework import LABELS, write_csv


def test_the_contracts_files_and_columns(homework):
    keys = homework.keys()
    homework.grade({"s1": keys | {"1b": f"{keys['1b'] / 1000:.4g} GPa", "1e": ""}})
    grades = homework.table("grades")
    assert grades[0] == {
        **{"student_id": "s1", "name": "Sample 001", "points": "4", "max_points": "5", "percent": "80"},
        **dict(zip(LABELS, "11110", strict=True)),
        "submitted": "yes",
    }
    assert list(grades[0])[:6] == ["student_id", "name", "points", "max_points", "percent", "1a"]
    row = homework.details()["1b"]
    assert " ".join(list(row)[:9]) == "student_id question typed value expected unit status reason points"
    assert (row["typed"][-4:], row["unit"], row["status"]) == (" GPa", "MPa", "correct")
    assert float(row["value"]) == pytest.approx(keys["1b"], rel=1e-3)
    assert float(row["expected"]) == pytest.approx(keys["1b"], rel=1e-12)
    assert (homework.results / "similar.csv").read_text(
        encoding="utf-8"
    ) == "student_id,other_id,questions,chance\n"


def test_those_who_submitted_nothing_are_listed(homework):
    homework.grade({"s1": homework.keys()})
    absent = homework.table("grades")[1:]
    assert [(row["points"], row["submitted"]) for row in absent] == [("0", "no")] * 11
    assert {row["status"] for row in homework.details("s2").values()} == {"blank"}
    assert not read_grades(homework.results, homework.record)["s2"].submitted


def test_an_unknown_id_is_reported_with_its_answers_and_counts_with_an_alias(homework):
    answers = {"s1": homework.keys(), "z2": homework.keys("s2")}
    homework.grade(answers)
    (row,) = homework.table("review")
    assert "z2" in row["message"]
    assert row["typed"].startswith(f"1a: {answers['z2']['1a']:.5g}")
    assert homework.grade(answers, aliases={"z2": "s2"}).grades[1].points == 5


def test_long_and_wide_files_together_by_name_or_path(homework, tmp_path):
    rows = [("s2", label, key) for label, key in homework.keys("s2").items()]
    long = write_csv(tmp_path / "long.csv", [("student_id", "question", "answer"), *rows])
    wide = homework.hand_in({"s1": homework.keys()})
    result = varisheet.grade(str(homework.folder), [str(long), wide], out=str(tmp_path / "x"), engine="none")
    assert [grade.points for grade in result.grades[:3]] == [5, 5, 0]
    assert result.report == tmp_path / "x" / "report.html"
    assert varisheet.grade(homework.folder, str(long), feedback=False).grades[1].points == 5


def three_attempts(homework):
    """Worth 1, 3 and 2 points in the order of their times, which is not that of the rows."""
    right = [f"{key:.5g}" for key in homework.keys().values()]
    rows = [
        (f"2026-04-{day} 10:00", "s1", *right[:n], *["77777"] * (5 - n))
        for day, n in ((23, 2), (21, 1), (22, 3))
    ]
    return write_csv(homework.folder.parent / "form.csv", [("Timestamp", "student_id", *LABELS), *rows])


@pytest.mark.parametrize(("attempt", "points"), [("latest", 2), ("first", 1), ("best", 3)])
def test_which_attempt_counts(homework, attempt, points):
    result = homework.grade(three_attempts(homework), attempt=attempt)
    assert result.grades[0].points == points
    assert f"The {attempt} submission counts" in result.report.read_text(encoding="utf-8")


def test_late_work_is_marked_as_late_and_keeps_its_points(homework):
    first = homework.grade(three_attempts(homework), deadline="2026-04-20 12:00").grades[0]
    assert (first.submitted, first.points) == ("late", 2)
    assert read_grades(homework.results, homework.record)["s1"].late


def test_a_late_attempt_never_replaces_one_on_time_but_the_teacher_hears_of_a_better_one(homework):
    result = homework.grade(three_attempts(homework), deadline="2026-04-21 12:00")
    assert (result.grades[0].submitted, result.grades[0].points) == ("yes", 1)
    assert [item.kind for item in result.review] == ["late", "late"]


def test_letter_grades_include_their_boundary(homework):
    homework.set_marking(grade_boundaries={"C": 40, "A": 80, "B": 60.5})
    homework.grade({f"s{n}": dict(list(homework.keys(f"s{n}").items())[:n]) for n in range(1, 6)})
    assert [row["grade"] for row in homework.table("grades")[:6]] == ["", "C", "C", "A", "A", ""]


def test_shares_of_points_add_up_exactly(homework):
    record = homework.record
    for question in record.questions:
        question.points = "1/3"
    homework.save(record)
    assert homework.grade({"s1": homework.keys()}).grades[0].points == Fraction(5, 3)
    assert homework.table("grades")[0]["percent"] == "100"


def test_answers_to_a_replaced_sheet_go_to_review(homework):
    old, record = homework.keys(), homework.record
    student = record.students[0]
    student.withdrawn, student.variants = [student.variants], record.students.pop().variants
    homework.save(record)
    assert [(item.kind, item.student_id) for item in homework.grade({"s1": old}).review] == [
        ("withdrawn", "s1")
    ]


def test_a_moved_folder_still_grades(homework, tmp_path):
    answers = homework.hand_in({"s1": homework.keys()})
    moved = shutil.move(homework.folder, tmp_path / "elsewhere")
    assert varisheet.grade(moved, answers, feedback=False).grades[0].points == 5


def test_regrading_gives_the_same_bytes_and_spares_what_the_teacher_edited(homework):
    def contents():
        return {path.name: path.read_bytes() for path in homework.results.iterdir()}

    homework.grade({"s1": {"1a": "1"}})
    before = contents()
    homework.grade({"s1": {"1a": "1"}})
    assert contents() == before
    (homework.results / "grades.csv").write_bytes(edited := before["grades.csv"] + b"my own row\r\n")
    result = homework.grade({"s1": homework.keys()})
    assert contents()["grades.csv"] == edited
    assert homework.table("grades.new")[0]["points"] == "5"
    assert "grades.new.csv" in result.warnings[0]


def test_grading_only_a_latecomer_warns_that_the_others_are_gone(homework):
    homework.grade({"s1": homework.keys()})
    (warning,) = homework.grade({"s2": homework.keys("s2")}).warnings
    assert "had a submission from s1" in warning


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"attempt": "lastest"}, "Did you mean 'latest'"),
        ({"solutions": True}, "turned off"),
        ({"engine": "tipst", "feedback": True}, "typst"),
        ({"overrides": "absent.csv"}, "absent.csv"),
        ({"deadline": "soon"}, "soon"),
    ],
)
def test_bad_options_write_nothing(homework, options, message):
    with pytest.raises(VarisheetError, match=message) as raised:
        homework.grade({"s1": homework.keys()}, **options)
    assert raised.value.exit_status == 2
    assert not homework.results.exists()


def test_results_never_go_among_the_handouts(homework):
    with pytest.raises(VarisheetError, match="handing out"):
        homework.grade({"s1": homework.keys()}, out=homework.folder / "students")
