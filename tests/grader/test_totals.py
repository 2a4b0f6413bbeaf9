import csv
import re
from fractions import Fraction
from pathlib import Path

import openpyxl
import pytest

import varisheet
from varisheet import VarisheetError

from support.engines import run
from support.homework import read_csv, write_csv

SUM = """\
from varisheet import Exercise, grid
ex = Exercise("sum", title="Sum")
ex.step("y", 2 * ex.given("x", grid(1, 900)), ask="Twice the number")
"""


@pytest.fixture(autouse=True)
def in_a_course(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "sum.py").write_text(SUM, encoding="utf-8")


def graded(name, points, out_of=10, people=None):
    """Make a homework in which each student has these points, or with None has handed in nothing."""
    Path("sheet.toml").write_text(
        f'title = "H"\n[[problem]]\nexercise = "sum.py"\npoints = {out_of}', encoding="utf-8"
    )
    rows = [(id, *(people or {}).get(id, (f"Sample {id}", ""))) for id in points]
    varisheet.generate(
        "sheet.toml",
        roster=write_csv(Path("roster.csv"), [("id", "name", "email"), *rows]),
        out=name,
        engine="none",
    )
    given = {id: own for id, own in points.items() if own is not None}
    write_csv(
        Path(name, "teacher/overrides.csv"),
        [("id", "question", "points"), *((id, "1a", own) for id, own in given.items())],
    )
    varisheet.grade(
        name, write_csv(Path(name, "in.csv"), [("id", "1a"), *((id, 0) for id in given)]), feedback=False
    )
    return name


def sums(*folders, **options):
    result = varisheet.totals(folders, out="totals.csv", **options)
    return {row.student_id: (row.points, row.max_points) for row in result.students}, [
        w.code for w in result.warnings
    ]


def test_the_columns_of_the_contract():
    graded("hw1", {"a": 8, "b": None}), graded("hw2", {"a": "4/3", "b": 2}, out_of=5)
    assert run("totals", "hw1", "hw2/", "--out", "totals.csv") == 0
    assert Path("totals.csv").read_text(encoding="utf-8").splitlines() == [
        "student_id,name,hw1,hw2,points,max_points,percent",
        "a,Sample a,8,1.3333,9.3333,15,62.22",
        "b,Sample b,0,2,2,15,13.33",
    ]
    rows = list(openpyxl.load_workbook("totals.xlsx").active.values)
    assert rows[2] == ("b", "Sample b", 0, 2, 2, 15, pytest.approx(40 / 3))


def test_the_example_of_the_manual():
    page = (Path(__file__).parents[2] / "docs/term.md").read_text(encoding="utf-8").split("## Totals")[1]
    command, table = re.findall(r"(?s)```\w+\n(.*?)```", page)
    rows = list(csv.DictReader(table.splitlines()))
    people = {row["student_id"]: (row["name"], "") for row in rows}
    for name in ("hw1", "hw2", "hw3"):
        graded(name, {row["student_id"]: row[name] for row in rows}, people=people)
    assert run(*command.split()[2:]) == 0
    assert read_csv(Path("totals.csv")) == rows


def test_the_lowest_is_by_percentage_and_one_with_no_weight_is_not_among_them():
    folders = (
        graded("small", {"a": 1, "b": 1}, 2),
        graded("large", {"a": 4, "b": 5}),
        graded("trial", {"a": 0, "b": 0}),
    )
    assert sums(*folders, weights={"trial": 0}, drop_lowest=1)[0] == {"a": (1, 2), "b": (1, 2)}
    assert sums(*folders, weights={"./small": 0.1, "trial": 0})[0]["a"] == (Fraction(41, 10), Fraction(51, 5))


def test_the_pass_mark_goes_by_the_percentage_as_it_is_shown():
    folder = graded("hw", {"a": 50, "b": "49.995", "c": "49.99"}, out_of=100)
    assert [row.passed for row in varisheet.totals(folder, out="t.xlsx", pass_mark=50).students] == [
        True,
        True,
        False,
    ]


def test_students_who_join_and_leave():
    graded("hw1", {"a": 1, "left": 2, "never": None}), graded("hw2", {"a": 1, "late": 3})
    graded("hw1", {"a": 1, "left": 2})
    assert sums("hw1", "hw2") == ({"a": (2, 20), "left": (2, 20), "late": (3, 20)}, ["totals.no_sheet"] * 2)
    assert [row["hw1"] for row in read_csv(Path("totals.csv"))] == ["1", "2", ""]


def test_a_student_is_followed_from_one_id_to_another():
    ann, bob = ("Ann Sample", "ann@example.edu"), ("Bob Vzorek", "")
    graded(
        "hw1",
        {"ann@example.edu": 1, "007": 2, "b1": 4},
        people={"ann@example.edu": ann, "007": ("Cy", ""), "b1": bob},
    )
    graded("hw2", {"A1": 1, "7": 2, "b2": 4}, people={"A1": ann, "7": ("Cy", ""), "b2": bob})
    rows, warnings = sums("hw1", "hw2")
    assert (rows, warnings[0]) == (
        {"A1": (2, 20), "7": (4, 20), "b1": (4, 20), "b2": (4, 20)},
        "totals.perhaps_one",
    )
    assert sums("hw1", "hw2", aliases={"b1": "b2"}) == ({"A1": (2, 20), "7": (4, 20), "b2": (8, 20)}, [])


def test_ids_that_differ_only_in_case_stay_apart_and_a_reused_id_is_pointed_out():
    (
        graded("hw1", {"ab1": 1, "AB1": 2}),
        graded("hw2", {"AB1": 4, "ab1": 8}, people={"ab1": ("Somebody Else", "")}),
    )
    assert sums("hw1", "hw2") == ({"ab1": (9, 20), "AB1": (6, 20)}, ["totals.two_names"])


def test_folders_of_one_name_and_names_that_stay_text():
    (
        graded("a/out", {"x": 1}, people={"x": ("=1+1", "")}),
        graded("b/out", {"x": 2}, people={"x": ("=1+1", "")}),
    )
    sums("a/out", "b/out")
    assert list(read_csv(Path("totals.csv"))[0].items())[1:4] == [
        ("name", "'=1+1"),
        ("a/out", "1"),
        ("b/out", "2"),
    ]
    assert openpyxl.load_workbook("totals.xlsx").active["B2"].data_type == "s"


def test_unfinished_grading_is_pointed_out():
    graded("hw1", {"a": 1, "b": None})
    varisheet.grade(
        "hw1", write_csv(Path("in.csv"), [("id", "1a"), ("b", "1 or 2"), ("zz", 1)]), feedback=False
    )
    Path("hw1/teacher/overrides.csv").unlink()
    warnings = varisheet.totals(["hw1"], out="totals.csv").warnings
    assert [one.fields["cause"].code for one in warnings] == [
        "results.other_inputs",
        "course.unsettled",
        "totals.submissions_in_doubt",
    ]


def test_the_totals_go_into_a_real_moodle_worksheet():
    people = {"x": ("Jiří Dvořák", "s1@example.com"), "y": ("Anna Marie O'Neil-Černá", "s2@example.com")}
    graded("hw1", {"x": 9, "y": 1}, people=people), graded("hw2", {"x": 4, "y": None}, people=people)
    worksheet = Path(__file__).parents[1] / "data/moodle-4.3/worksheet-1-empty.csv"
    result = varisheet.totals(["hw1", "hw2"], out="term/totals.csv", gradebook=worksheet)
    grades = {row["Email address"][:2]: row["Grade"] for row in read_csv(result.gradebook)}
    assert (grades["s1"], grades["s2"], grades["s3"]) == ("13.00", "1.00", "")


def test_a_zero_for_no_work_all_term_is_pointed_out_with_no_option_that_totals_lacks():
    graded(
        "hw1",
        {"x": 9, "y": None},
        people={"x": ("Sample X", "x@example.com"), "y": ("Sample Y", "y@example.com")},
    )
    rows = (
        "Student,ID,SIS User ID,Section,totals (7)\nPoints Possible,,,,10\nSample X,1,x,A,\nSample Y,2,y,A,\n"
    )
    Path("canvas.csv").write_text(rows, encoding="utf-8")
    warnings = varisheet.totals("hw1", out="totals.csv", gradebook="canvas.csv").warnings
    assert warnings == ["Given 0, as they handed in nothing all term: y."]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("hw1 ./hw1", "named twice"),
        ("hw1 ungraded", "ungraded has no grades yet"),
        ("hw1 nowhere", "no teacher/record.json"),
        ("hw1 --weight hw=2", "Did you mean 'hw1'"),
        ("hw1 --weight hw1", "DIR=NUMBER"),
        ("hw1 --weight hw1=-1", "cannot be -1"),
        ("hw1 --weight hw1=nan", "cannot be nan"),
        ("hw1 --weight hw1=0", "No homework counts"),
        ("hw1 --drop-lowest 1", "from 0 to 0"),
        ("hw1 --pass-mark 0,5%", "write 50"),
        ("hw1 --pass-mark half", "give a percentage"),
        ("hw1 --gradebook roster.csv", "not a Moodle grading worksheet"),
    ],
)
def test_bad_input_writes_nothing(capsys, arguments, message):
    graded("hw1", {"a": 1})
    varisheet.generate("sheet.toml", count=1, out="ungraded", engine="none")
    assert run("totals", *arguments.split(), "--out", "totals.csv") == 2
    assert message in capsys.readouterr().err
    assert not Path("totals.csv").exists()


def test_the_totals_stay_out_of_the_handouts_and_off_the_teachers_own_file():
    graded("hw1", {"a": 1})
    with pytest.raises(VarisheetError, match="for handing out"):
        varisheet.totals("hw1", out="hw1/students/totals.csv")
    assert varisheet.totals("hw1", out="roster.csv").table.name == "roster.new.csv"
