"""Points for a diagram or for the working, which only the teacher can give."""

import pytest

from varisheet import VarisheetError
from varisheet.grader.course.gradebook import export_gradebook
from varisheet.grader.course.question_bank import export_moodle

from support import pdf_viewers
from support.courses import Course
from support.engines import pdf_text, run
from support.homework import read_csv, write_csv
from support.moodle import import_bank

DISC = 'exercise = "disc-solid"\n'
PROBLEM = DISC + 'answers.plot = { kind = "hand", text = "The plot of the stresses", points = 2 }\n'


@pytest.fixture
def course(tmp_path):
    return Course.of(tmp_path, PROBLEM, 3)


def statuses(course):
    return [(row["status"], row["points"]) for row in course.table("details") if row["question"] == "1d"]


def test_it_waits_for_everyone_who_has_work(course, capsys):
    right = course.right_answers()
    answers = course.hand_in({"001": right["001"], "002": right["002"] | {"1d": "see my paper"}})
    result = course.grade(answers)
    assert statuses(course) == [("review", "0"), ("review", "0"), ("blank", "0")]
    assert [(item.kind, item.student_id, item.typed) for item in result.review] == [
        ("hand", "001", ""),
        ("hand", "002", "see my paper"),
    ]
    assert (result.max_points, [grade.points for grade in result.grades]) == (5, [3, 3, 0])
    assert run("grade", course.folder, answers, "--no-feedback") == 0
    assert "1d is marked by hand: 2 student(s) wait" in capsys.readouterr().out


def test_a_filled_copy_of_the_review_list_settles_it(course):
    course.grade(course.right_answers())
    rows = [
        row | {"points": points}
        for row, points in zip(course.table("review"), ("2", "1.5", "0"), strict=True)
    ]
    write_csv(course.folder / "teacher/overrides.csv", [rows[0], *(row.values() for row in rows)])
    result = course.grade(course.right_answers(), feedback=True, engine="typst")
    assert (result.review, [grade.points for grade in result.grades]) == ([], [5, 4.5, 3])
    assert "Partlyright1.5/2" in pdf_text(result.feedback / "002.pdf")


def test_work_on_paper_alone_waits_once_it_has_any_points(course):
    course.override(("003", "1a", "1", ""))
    course.grade({"001": {"1a": "1"}})
    assert statuses(course) == [("review", "0"), ("blank", "0"), ("review", "0")]


def test_low_points_put_no_key_in_doubt(tmp_path):
    course = Course.of(tmp_path, PROBLEM, 20)
    course.override(*((id, "1d", "1", "") for id in course.right_answers()))
    assert course.grade(course.right_answers()).review == []


def test_a_gradebook_export_says_who_still_waits(course, tmp_path):
    rows = [
        ["Student", "ID", "SIS User ID", "SIS Login ID", "Section", "Homework (1)"],
        ["Points Possible", *[""] * 4, "10"],
    ]
    book = write_csv(
        tmp_path / "book.csv", [*rows, *([f"Sample {n}", n, f"00{n}", "", "", ""] for n in (1, 2, 3))]
    )
    course.override(("002", "1d", "2", ""))
    course.grade(course.right_answers())
    (warning,) = export_gradebook(course.folder, book).warnings
    assert warning.startswith("1d is marked by hand, and 2 student(s) still wait") and "001, 003" in warning
    course.override(*((id, "1d", "2", "") for id in course.right_answers()))
    course.grade(course.right_answers())
    assert export_gradebook(course.folder, book).warnings == []


def test_it_is_on_the_sheet_but_in_no_form(tmp_path):
    course = Course.of(tmp_path, PROBLEM, 1, engine="typst")
    sheet = course.folder / "students/001.pdf"
    assert "1dTheplotofthestresses" in pdf_text(sheet) and "no box" not in "".join(course.generated.notes)
    assert list(course.listed("submissions")[0]) == ["student_id", "name", "1a", "1b", "1c"]
    assert [row["question"] for row in read_csv(course.folder / "students/001.csv")] == ["1a", "1b", "1c"]
    (tmp_path / "in.pdf").write_bytes(
        pdf_viewers.filled_by_pypdf(sheet.read_bytes(), course.right_answers()["001"])
    )
    assert [item.kind for item in course.grade(tmp_path / "in.pdf").review] == ["hand"]
    export = export_moodle(course.folder)
    assert len(import_bank(export.path)[0].fields) == 3 and "leaves out 1d" in export.warnings[0]


def test_an_exercises_own_question_can_be_marked_by_hand(tmp_path):
    course = Course.of(tmp_path, DISC + 'answers.sigma_0.kind = "hand"', 1)
    assert [(row["name"], bool(row["value"])) for row in course.listed()] == [
        ("sigma_t_R", True),
        ("dR", True),
        ("sigma_0", False),
    ]


def test_points_that_leave_the_others_none_are_pointed_out(tmp_path):
    (warning,) = Course.of(tmp_path, PROBLEM + "points = 2\nanswers.dR.points = 0").generated.warnings
    assert warning.startswith("1a, 1b earn 0 points")


def test_it_needs_a_text(tmp_path):
    with pytest.raises(
        VarisheetError, match="line 5: 'plot' is marked by hand, so say what students hand in"
    ):
        Course.of(tmp_path, DISC + 'answers.plot.kind = "hand"')
