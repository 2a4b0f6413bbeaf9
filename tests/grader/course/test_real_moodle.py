"""Downloads from a real Moodle 4.3, for a sample course, against the record that they answer."""

import shutil
from pathlib import Path

import pytest

import varisheet
from varisheet import VarisheetError
from varisheet.grader.course.gradebook import export_gradebook

from support.engines import run
from support.homework import Homework, read_csv

DOWNLOADS = Path(__file__).parents[2] / "data" / "moodle-4.3"
TICK = "Allow updating records that have been modified more recently"


@pytest.fixture
def homework(tmp_path):
    return Homework(Path(shutil.copytree(DOWNLOADS / "issued", tmp_path / "issued")))


def grade(homework, *names, **options):
    """Returns the points of those who have marks, and the possible owners of each review item."""
    result = homework.grade([DOWNLOADS / name for name in names], **options)
    assert (result.similar, result.warnings) == ([], [])
    points = {one.student_id[:2]: one.points for one in result.grades if one.submitted != "no"}
    return points, [" ".join(id[:2] for id in (item.student_id, *item.other_ids)) for item in result.review]


def export(homework, worksheet):
    done = export_gradebook(homework.folder, DOWNLOADS / worksheet)
    return {row["Email address"][:2]: row["Grade"] for row in read_csv(done.path)}, done


@pytest.mark.parametrize(
    ("name", "points", "review"),
    [
        ("quiz-short.csv", {"s1": 9, "s2": 9, "s3": 9, "s5": 3}, []),
        ("quiz-cloze.csv", {"s1": 9, "s2": 9, "s3": 9, "s5": 3}, []),
        ("quiz-essay.csv", {"s1": 9, "s2": 9, "s3": 9}, []),
        ("quiz-oneessay.csv", {"s1": 9, "s2": 9, "s3": 9}, []),
        ("quiz-idfirst.csv", {"s1": 9, "s2": 9, "s3": 9}, []),
        ("worksheet-3-submitted.csv", {"s2": 9, "s5": 9}, ["s1", "s3", "s4"]),
        ("worksheet-2-after-sheets.csv", {}, []),
        ("all-submissions.zip", {"s1": 9, "s2": 9, "s5": 9}, ["s3 s4", "s3 s4 s1"]),
        ("all-submissions-2.zip", {"s2": 9, "s3": 9}, ["s3 s4 s5"]),
        ("all-submissions-groups.zip", {"s1": 9}, ["s5 s2"]),
    ],
)
def test_each_download(homework, name, points, review):
    assert grade(homework, name) == (points, review)


def test_nothing_is_guessed_for_a_label_that_the_teacher_has_settled(homework):
    columns = {label: f"Response {number}" for number, label in enumerate(homework.record.labels, 2)}
    expected = {"s1": 9, "s2": 9, "s3": 9}, []
    assert grade(homework, "quiz-idfirst.csv", columns=columns) == expected
    assert grade(homework, "quiz-idfirst.csv", columns=columns | {"code": ""}) == expected


def test_the_worksheet_gives_the_zip_its_times(homework):
    files = [DOWNLOADS / "all-submissions.zip", DOWNLOADS / "worksheet-3-submitted.csv"]
    result = homework.grade(files, deadline="2026-12-21 10:00")
    assert [one.student_id[:2] for one in result.grades if one.submitted == "late"] == ["s1", "s2", "s5"]
    assert not [note for note in result.notes if "more than once" in note]


def test_a_worksheet_as_the_roster_tells_namesakes_apart(homework):
    roster = DOWNLOADS / "worksheet-1-empty.csv"
    varisheet.generate(DOWNLOADS / "sheet.toml", out=homework.folder, roster=roster, engine="none")
    assert grade(homework, "all-submissions.zip") == ({"s1": 9, "s2": 9, "s3": 9, "s5": 9}, ["s4 s1"])


@pytest.mark.parametrize("worksheet", ["worksheet-1-empty.csv", "worksheet-workflow.csv"])
def test_nobody_with_unread_work_is_exported_with_0(homework, worksheet):
    grade(homework, "all-submissions.zip")
    grades, done = export(homework, worksheet)
    assert grades == {"s1": "20.00", "s2": "20.00", "s3": "", "s4": "", "s5": "20.00"}
    assert [one.fields["students"] for one in done.warnings if one.code == "course.unread_work"] == [
        ["s3@example.com", "s4@example.com"]
    ]


def test_nor_is_one_whose_submission_only_moodle_knows_of(homework):
    grade(homework, "quiz-essay.csv")
    assert [
        export(homework, name)[0]["s5"] for name in ("worksheet-1-empty.csv", "worksheet-3-submitted.csv")
    ] == ["0.00", ""]


def test_locked_anonymous_and_scaled_worksheets(homework):
    grade(homework, "quiz-short.csv")
    assert export(homework, "worksheet-locked.csv")[0] == {
        "s1": "",
        "s2": "20.00",
        "s3": "20.00",
        "s4": "0.00",
        "s5": "6.67",
    }
    for name, cause in (("worksheet-blind.csv", "anonymous marking"), ("worksheet-scale.csv", "no maximum")):
        with pytest.raises(VarisheetError, match=cause):
            export(homework, name)


def test_the_command_names_the_box_to_tick(homework, capsys):
    grade(homework, "quiz-short.csv")
    assert run("export", "gradebook", homework.folder, DOWNLOADS / "worksheet-2-after-sheets.csv") == 0
    assert TICK in capsys.readouterr().out


def test_the_gradebook_after_the_participants_list_changes_ids_but_no_sheet(homework):
    before = {student.email: student.variants for student in homework.record.students}
    roster = DOWNLOADS / "gradebook-export.csv"
    result = varisheet.generate(DOWNLOADS / "sheet.toml", out=homework.folder, roster=roster, engine="none")
    assert (result.added, result.students[:2]) == ([], ["A21B0001", "A21B0003"])
    assert {student.email: student.variants for student in homework.record.students} == before
    grades = homework.grade(DOWNLOADS / "all-submissions.zip").grades
    assert [one.student_id for one in grades if one.points == 9] == ["A21B0001", "00123", "s5@example.com"]
