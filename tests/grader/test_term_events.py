"""Deadlines, extensions, penalties, bonus points, and points for the whole class."""

import datetime
from fractions import Fraction

import openpyxl
import pytest

import varisheet
from varisheet import VarisheetError
from varisheet.grader.course.gradebook import export_gradebook

from support.courses import Course
from support.engines import pdf_text, squeezed
from support.homework import LABELS, read_csv, write_csv
from support.inputs import workbook

DEADLINE = "2027-03-15 23:59"


def handed_in(homework, *rows):
    """Each row is a student, a time, and how many of the five answers are right. The rest are far off."""
    lines = [
        (
            id,
            time,
            *(f"{key:.5g}" if at < right else "1e30" for at, key in enumerate(homework.keys(id).values())),
        )
        for id, time, right in rows
    ]
    return write_csv(homework.folder.parent / "timed.csv", [("student_id", "Timestamp", *LABELS), *lines])


def points(result, count=3):
    return [one.points for one in result.grades[:count]]


@pytest.mark.parametrize(
    ("written", "on_time", "late"),
    [
        ("deadline = 2027-03-15", "2027-03-15 23:59:59", "2027-03-16 00:00:00"),
        ("deadline = 2027-03-15T12:00:00", "2027-03-15 12:00", "2027-03-15 12:01"),
        ('deadline = "2027-03-15 12:00"', "2027-03-15 12:00", "2027-03-15 12:01"),
        ("deadline = 2027-03-15T12:00:00+01:00", "2027-03-15 11:00 UTC", "2027-03-15 11:01 UTC"),
        ('deadline = 2027-07-15\ntimezone = "Europe/Prague"', "2027-07-15 21:59 UTC", "2027-07-15 22:01 UTC"),
    ],
)
def test_the_sheets_deadline_is_kept_with_the_homework(desk, written, on_time, late):
    desk.sheet(top=written)
    desk.generate()
    assert "2027" in desk.record.due
    (desk.root / "sheet.toml").unlink()
    file = write_csv(desk.root / "in.csv", [("id", "time", "1a"), ("a", on_time, 1), ("b", late, 1)])
    assert [one.submitted for one in varisheet.grade(desk.out, file, feedback=False).grades] == [
        "yes",
        "late",
        "no",
    ]
    result = varisheet.grade(desk.out, file, feedback=False, deadline="2028-01-01")
    assert [one.submitted for one in result.grades] == ["yes", "yes", "no"]


def test_due_is_still_only_printed(desk):
    desk.sheet(top="due = 2027-03-15\nlate_penalty = 0.5")
    assert [warning.code for warning in desk.generate().warnings] == ["sheet.penalty_without_deadline"]
    file = write_csv(desk.root / "in.csv", [("id", "time", "1a"), ("a", "2028-01-01 10:00", 1)])
    assert varisheet.grade(desk.out, file, feedback=False).grades[0].submitted == "yes"


def test_a_limit_alone_is_no_penalty(desk):
    desk.sheet(top="deadline = 2027-03-15\nlate_penalty = { at_most = 0.5 }")
    assert [warning.code for warning in desk.generate().warnings] == ["sheet.limit_without_penalty"]


@pytest.mark.parametrize(
    ("written", "message"),
    [
        ('deadline = "Friday"', "line 2: 'deadline' cannot be 'Friday'"),
        ('deadline = "4/1/2027"', "write it as 2027-03-15"),
        ('timezone = "Prague"', "no such zone"),
        ("late_penalty = 20", "Write 0.2 for 20 %"),
        ("late_penalty = { daily = 0.1 }", "per_day"),
    ],
)
def test_settings_that_cannot_be(desk, written, message):
    desk.sheet(top=written)
    with pytest.raises(VarisheetError, match=message):
        desk.generate()


def test_a_penalty_is_in_the_grades_the_workbook_and_the_feedback(homework):
    homework.set_marking(deadline=DEADLINE, late_penalty={"per_day": 0.1})
    file = handed_in(
        homework, ("s1", DEADLINE, 5), ("s2", "2027-03-16 23:59", 5), ("s3", "2027-03-17 00:00", 4)
    )
    result = homework.grade(file, feedback=True, engine="typst")
    assert (points(result), result.warnings) == ([5, Fraction(9, 2), Fraction(16, 5)], [])
    assert [(row["1a"], row["penalty"], row["percent"]) for row in homework.table("grades")[:3]] == [
        ("1", "0", "100"),
        ("1", "0.5", "90"),
        ("1", "0.8", "64"),
    ]
    rows = list(openpyxl.load_workbook(homework.results / "grades.xlsx").worksheets[0].values)
    assert [row[-1] for row in rows[:4]] == ["Penalty", 0, 0.5, 0.8]
    assert squeezed("taken off the total: 0.8") in pdf_text(homework.results / "feedback/s3.pdf")


@pytest.mark.parametrize(
    ("penalty", "attempt", "late_right", "expected", "listed"),
    [
        (None, "latest", 5, (3, "yes"), ["late"]),
        (0.25, "latest", 5, (4.5, "late"), []),
        (0.25, "best", 5, (4.5, "late"), []),
        (0.2, "first", 5, (3, "yes"), ["late"]),
        (1, "latest", 5, (3, "yes"), []),
        (0.2, "latest", 2, (3, "yes"), []),
    ],
)
def test_late_work_replaces_work_on_time_only_if_it_has_paid_and_is_better(
    homework, penalty, attempt, late_right, expected, listed
):
    homework.set_marking(deadline=DEADLINE, late_penalty=penalty)
    file = handed_in(homework, ("s1", "2027-03-15 10:00", 3), ("s1", "2027-03-16 10:00", late_right))
    result = homework.grade(file, attempt=attempt)
    assert (result.grades[0].points, result.grades[0].submitted) == expected
    assert [item.kind for item in result.review] == listed


@pytest.mark.parametrize(
    ("penalty", "rows", "expected"),
    [
        (1, [("s1", "penalty", "0", "")], (5, "late")),
        (None, [("*", "penalty", "50%", "")], (4.5, "late")),
        (0.5, [("*", "1e", "100%", "")], (5, "yes")),
        (0.5, [("*", "penalty", "100%", "")], (4, "yes")),
        (0.5, [("s1", "penalty", "25%", "")], (4.75, "late")),
        (0.5, [("s1", "penalty", "100%", "")], (4, "yes")),
        (0.5, [("s1", "1e", "100%", "")], (5, "yes")),
    ],
)
def test_the_submission_that_counts_is_chosen_after_the_events(homework, penalty, rows, expected):
    homework.set_marking(deadline=DEADLINE, late_penalty=penalty)
    homework.override(*rows)
    result = homework.grade(handed_in(homework, ("s1", DEADLINE, 4), ("s1", "2027-03-16 10:00", 5)))
    assert ((result.grades[0].points, result.grades[0].submitted), result.review) == (expected, [])


def test_an_answer_in_doubt_is_listed_though_its_late_work_does_not_count(homework):
    homework.set_marking(deadline=DEADLINE, late_penalty=0.2)
    late, key = "2027-03-16 10:00", homework.keys("s2")["1a"]
    rows = [
        ("s1", DEADLINE, "1e30"),
        ("s1", late, "5 or so?"),
        ("s2", DEADLINE, key),
        ("s2", late, "5 or so?"),
    ]
    file = write_csv(homework.folder.parent / "in.csv", [("id", "time", "1a"), *rows])
    assert [(one.kind, one.student_id) for one in homework.grade(file).review] == [("late", "s1")]
    homework.override(("s1", "1a", "0.8", ""))
    assert homework.grade(file).review == []


def test_an_answer_is_as_late_as_when_it_first_came(homework):
    homework.set_marking(deadline=DEADLINE, late_penalty={"per_day": 0.25})
    keys, root = homework.keys("s2"), homework.folder.parent
    again = handed_in(homework, ("s1", "2027-03-16 10:00", 4), ("s1", "2027-03-18 10:00", 4))
    first = write_csv(root / "first.csv", [("id", "time", "1a"), ("s2", DEADLINE, keys["1a"])])
    second = write_csv(root / "second.csv", [("id", "time", "1b"), ("s2", "2027-03-16 10:00", keys["1b"])])
    assert points(homework.grade([again, first, second]), 2) == [3, 1.75]
    write_csv(first, [("id", "time", "1a"), ("s2", "2027-03-18 10:00", keys["1a"])])
    assert points(homework.grade([first, second]), 2) == [0, 0.25 + 0.75]


@pytest.mark.parametrize(
    ("times", "expected", "listed"),
    [
        (["2027-03-16 10:00", "2027-03-16 10:00"], 4.5, []),
        (["2027-03-16 10:00", "2027-03-16 11:00"], 4.5, []),
        (["2027-03-18 10:00", "2027-03-14 10:00"], 5, ["grading.two_times"]),
    ],
)
def test_a_file_takes_its_time_from_several_downloads_of_a_worksheet(homework, times, expected, listed):
    homework.set_marking(deadline=DEADLINE, late_penalty={"per_day": 0.1})
    header = "Identifier,ID number,Grade,Maximum Grade,Last modified (submission),Last modified (grade)"
    tables = [
        write_csv(
            homework.folder / f"{at}.csv", [header.split(","), ("Participant 9", "s1", "", "5", time, "-")]
        )
        for at, time in enumerate(times)
    ]
    result = homework.grade([homework.hand_in({"s1": homework.keys()}), *tables])
    assert (points(result, 1), [item.message.code for item in result.review]) == ([expected], listed)


def test_an_extension_moves_one_students_deadline_and_never_forward(homework):
    homework.set_marking(deadline=DEADLINE, late_penalty={"per_day": 0.1})
    homework.override(
        ("s1", "extension", "2027-03-20", "Was ill"),
        ("s2", "Extension", "18.3.2027 12:00", ""),
        ("s4", "extension", "2027-03-01", ""),
    )
    file = handed_in(
        homework, *((id, "2027-03-20 11:00", 5) for id in ("s1", "s2", "s3")), ("s4", DEADLINE, 5)
    )
    result = homework.grade(file, feedback=True, engine="typst")
    assert points(result, 4) == [5, 4, Fraction(5, 2), 5]
    assert [one.submitted for one in result.grades[:2]] == ["yes", "late"]
    assert "ill" not in pdf_text(homework.results / "feedback/s1.pdf").replace("will", "")
    assert [(one.code, one.fields["students"]) for one in result.warnings] == [
        ("grading.idle_extension", ["s4"])
    ]


def test_the_later_of_the_classs_extension_and_ones_own_counts(homework):
    homework.set_marking(deadline=DEADLINE)
    days = {"*": 20, "s1": 17, "s2": 22}
    homework.override(*((id, "extension", f"2027-03-{day}", "") for id, day in days.items()))
    rows = ("s1", "2027-03-19 10:00", 5), ("s2", "2027-03-21 10:00", 5), ("s3", "2027-03-21 10:00", 5)
    assert [one.submitted for one in homework.grade(handed_in(homework, *rows)).grades[:3]] == [
        "yes",
        "yes",
        "late",
    ]


def test_an_extension_as_a_spreadsheet_stores_it(homework):
    homework.set_marking(deadline=DEADLINE)
    rows = [["student", "question", "points"], ["s1", "extension", datetime.date(2027, 3, 20)]]
    (homework.folder / "teacher/overrides.xlsx").write_bytes(workbook("xlsx", rows))
    assert homework.grade(handed_in(homework, ("s1", "2027-03-20 22:00", 5))).grades[0].submitted == "yes"


def test_a_date_in_doubt_is_asked_about_if_it_decides_the_penalty(homework):
    homework.set_marking(deadline="2027-01-01", late_penalty={"per_day": 0.01})
    with pytest.raises(VarisheetError, match="day or the month first"):
        homework.grade(handed_in(homework, ("s1", "2/3/2027 10:00", 5)))


def test_work_with_no_time_is_not_let_off_silently(homework):
    homework.set_marking(deadline=DEADLINE, late_penalty=0.2)
    result = homework.grade({"s1": homework.keys()})
    assert (points(result, 1), [warning.code for warning in result.warnings]) == ([5], ["grading.untimed"])


def test_the_teachers_own_penalty(homework):
    homework.set_marking(deadline=DEADLINE, late_penalty=0.2)
    homework.override(
        ("s1", "penalty", "0", ""),
        ("s2", "penalty", "50%", ""),
        ("s3", "penalty", "3", ""),
        ("*", "penalty", "1/2", ""),
    )
    late = "2027-03-16 10:00"
    rows = ("s1", late, 5), ("s2", DEADLINE, 4), ("s3", late, 2), ("s4", late, 5), ("s5", DEADLINE, 5)
    assert points(homework.grade(handed_in(homework, *rows)), 5) == [5, 2, 0, Fraction(9, 2), 5]


def test_bonuses_add_up_after_the_penalty_and_submit_nothing(homework):
    homework.set_marking(deadline=DEADLINE, late_penalty=0.2)
    homework.override(
        ("s1", "bonus", "1", "For the misprint."), ("s1", "bonus", "10%", ""), ("*", "bonus", "0,25", "")
    )
    result = homework.grade(handed_in(homework, ("s1", "2027-03-16 10:00", 5)), feedback=True, engine="typst")
    assert [(one.points, one.submitted) for one in result.grades[:2]] == [
        (Fraction(23, 4), "late"),
        (0.25, "no"),
    ]
    assert homework.table("grades")[0]["percent"] == "115"
    assert squeezed("total: 1.75. For the misprint.") in pdf_text(homework.results / "feedback/s1.pdf")


def test_a_withdrawn_question(homework):
    homework.set_marking(deadline=DEADLINE, late_penalty=0.5)
    record = homework.record
    record.students[-1].on_roster = False
    homework.save(record)
    homework.override(("s1", "1e", "1", ""), ("*", "1e", "100%", "The figure was misleading."))
    rows = [("s1", "2027-03-16 10:00", 4), *((f"s{n}", DEADLINE, 4) for n in range(2, 11))]
    result = homework.grade(handed_in(homework, *rows), feedback=True, engine="typst")
    assert [one.points for one in result.grades] == [3, *[5] * 9, 1, 0]
    assert (result.grades[10].submitted, result.review, result.warnings) == ("no", [], [])
    assert squeezed("The whole class gets these points") in pdf_text(homework.results / "feedback/s2.pdf")
    absent = pdf_text(homework.results / "feedback/s11.pdf")
    assert (squeezed("Points: 1 out of 5") in absent, "Rightvalue" in absent) == (True, False)
    assert squeezed("The whole class gets points for 1e") in absent


def test_a_row_for_all_that_takes_points_away_is_pointed_out(homework):
    homework.override(("*", "1a", "50%", ""))
    (warning,) = homework.grade({"s1": homework.keys(), "s2": {"1a": "1e30"}}).warnings
    assert (warning.code, warning.fields["students"]) == ("marking.lowered_for_all", ["s1"])


def test_points_given_by_hand_before_a_withdrawal_are_pointed_out(tmp_path):
    problem = 'exercise = "pin-connection"\nanswers.sketch = { kind = "hand", text = "Sketch it" }'
    course = Course.of(tmp_path, problem, count=2)
    course.override(("001", "1e", "0.5", ""), ("*", "1", "100%", ""))
    (warning,) = course.grade({"001": {"1a": "1e30"}}).warnings
    assert (warning.code, warning.fields["students"]) == ("marking.less_than_the_class", ["001"])


def test_the_narrower_row_comes_first_wherever_it_stands(homework):
    rows = [
        ("s1", "1a", "0", ""),
        ("s2", "1", "20%", ""),
        ("s2", "1b", "1", ""),
        ("*", "1", "2.5", ""),
        ("*", "1c", "1", ""),
    ]
    for ordered in (rows, rows[::-1]):
        homework.override(*ordered, ("s3", "1a", "", "Neat."))
        result = homework.grade({"s1": homework.keys()})
        assert points(result) == [Fraction(5, 2), Fraction(9, 5), 3]
        assert homework.details("s3")["1a"]["note"] == "Neat."
    assert "For 1a, your own points give s1, s2 less than the whole class gets" in result.warnings[0]


def test_a_row_for_all_in_a_pool_whose_exercises_ask_different_things(tmp_path):
    course = Course.of(tmp_path, 'pool = ["resistors.py", "quiz.py"]\npoints = 4', count=4)
    course.override(("*", "1c", "100%", ""))
    has_1c = [int(name != "quiz") for name in course.dealt().values()]
    assert points(course.grade({"001": {"1a": "1e30"}}), 4) == has_1c and 0 in has_1c
    course.override(("*", "1", "100%", ""))
    assert points(course.grade({"001": {"1a": "1e30"}}), 4) == [4] * 4


@pytest.mark.parametrize(
    ("row", "message"),
    [
        ("*,2,100%", "no question '2'"),
        ("*,1,6", "from 0 to 5"),
        ("s1,bonus,-1", "from 0 to 5"),
        ("s1,bonsu,1", "Did you mean 'bonus'"),
        ("s1,penalty,150%", "cannot be the points for penalty"),
        ("s1,extension,3", "cannot be a deadline"),
        ("s1,extension,4/5/2027", "cannot be a deadline"),
        ("s1,extension,2027-04-05\ns1,extension,2027-04-06", "also set in"),
        ("*,alias,x", "an alias needs one student"),
        ("s1,alias,x\ns2,alias,x", "also set in"),
        (",1a,1", "no student ''"),
    ],
)
def test_a_row_that_cannot_be(homework, row, message):
    (homework.folder / "teacher/overrides.csv").write_text(
        f"student_id,question,points\n{row}\n", encoding="utf-8"
    )
    with pytest.raises(VarisheetError, match=f"row [23].*{message}"):
        homework.grade({"s1": homework.keys()})


def test_aliases_and_checked_items_are_kept_in_the_overrides(homework):
    typed = {"s1": {"1a": "3 or 4"}, "s22": homework.keys("s2"), "nobody": {"1a": "3"}, "other": {"1a": "4"}}
    homework.grade(typed)
    codes = [row["code"] for row in homework.table("review")]
    homework.override(
        ("s2", "alias", "s22", ""),
        ("-", "alias", "nobody", ""),
        *(("", "checked", one, "") for one in codes[2:]),
    )
    result = homework.grade(typed)
    assert (points(result, 2), [item.kind for item in result.review]) == ([0, 5], ["answer"])


def test_the_gradebook_gets_the_points_after_all_events(homework):
    homework.set_marking(deadline=DEADLINE, late_penalty=0.5)
    homework.override(("*", "1e", "100%", ""), ("s2", "bonus", "1", ""))
    homework.grade(handed_in(homework, ("s1", "2027-03-16 10:00", 4), ("s2", DEADLINE, 2)))
    rows = [
        ("Student", "ID", "SIS User ID", "Section", "Homework 3 (7)"),
        ("Points Possible", "", "", "", "10"),
    ]
    rows += [(f"Sample {n:03}", f"90{n}", f"s{n}", "A", {4: "9", 5: "0"}.get(n, "")) for n in range(1, 13)]
    book = write_csv(homework.folder.parent / "canvas.csv", rows)
    for skip_missing, absent, said in (
        (False, ["2.00", "9", "2.00"], ["course.kept", "course.replaced"]),
        (True, ["", "9", "0"], ["course.kept"]),
    ):
        export = export_gradebook(homework.folder, book, skip_missing=skip_missing)
        assert [row["Homework 3 (7)"] for row in read_csv(export.path)[1:6]] == ["6.00", "8.00", *absent]
        assert [warning.code for warning in export.warnings] == said
    homework.override()
    assert export_gradebook(homework.folder, book).warnings[0].code == "results.other_inputs"


def test_points_typed_into_the_grades_for_work_on_paper_are_exported(homework):
    homework.grade({"s1": homework.keys()})
    rows = homework.table("grades")
    rows[1] |= {"1a": "1", "1b": "1", "points": "2"}
    write_csv(homework.results / "grades.csv", [rows[0].keys(), *(row.values() for row in rows)])
    header = [
        ("Student", "ID", "SIS User ID", "Section", "Homework 3 (7)"),
        ("Points Possible", "", "", "", "10"),
    ]
    book = write_csv(homework.folder.parent / "canvas.csv", [*header, ("Sample 002", "902", "s2", "A", "1")])
    assert (
        read_csv(export_gradebook(homework.folder, book, skip_missing=True).path)[1]["Homework 3 (7)"]
        == "4.00"
    )
