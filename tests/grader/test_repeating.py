"""`grade` with no files: the downloads kept with a homework, and the last run's files and options."""

import shutil
from pathlib import Path

import pytest

import varisheet
from varisheet import VarisheetError

from support.engines import run
from support.homework import Homework


def submitted(result):
    return [one.student_id for one in result.grades if one.submitted != "no"]


def again(homework, **options):
    return varisheet.grade(homework.folder, feedback=False, **options)


def keep(homework, answers, name):
    (kept := homework.folder / "teacher/handed-in").mkdir(exist_ok=True)
    return homework.hand_in(answers, name).rename(kept / name)


def test_with_no_files_and_no_earlier_run(homework):
    with pytest.raises(VarisheetError, match="nothing to grade"):
        again(homework)


def test_options_are_repeated_until_files_are_named_again(homework):
    typed = {"s1": homework.keys(), "x2": homework.keys("s2"), "x3": homework.keys("s3")}
    homework.grade(typed, aliases={"x2": "s2"})
    assert submitted(again(homework)) == ["s1", "s2"]
    assert submitted(again(homework, aliases={"x3": "s3"})) == ["s1", "s2", "s3"]
    homework.grade({"s5": homework.keys("s5")}, out=homework.folder.parent / "trial")
    homework.hand_in(typed)
    assert submitted(again(homework)) == ["s1", "s2", "s3"]
    assert submitted(homework.grade(typed)) == ["s1"]


def test_a_remembered_switch_can_be_turned_off(homework):
    file = homework.hand_in({"s1": homework.keys()})
    sizes = []
    for arguments in ([file, "--solutions"], ["--no-feedback"], [], ["--no-solutions"]):
        assert run("grade", homework.folder, "--engine", "typst", *arguments) == 0
        sizes.append((homework.results / "feedback/s1.pdf").stat().st_size)
    assert sizes[0] == sizes[1] == sizes[2] > sizes[3]


def test_kept_downloads_are_graded_along_with_any_that_are_named(homework):
    kept = keep(homework, {"s1": homework.keys(), "nobody": {"1a": "1"}}, "form.csv")
    assert submitted(homework.grade({"s2": homework.keys("s2")})) == ["s1", "s2"]
    for result in (again(homework), homework.grade(kept), homework.grade(kept.parent)):
        assert [item.source for item in result.review] == ["handed-in/form.csv, row 3"]


def test_a_moved_course_is_graded_again_from_anywhere_with_the_same_places(homework, tmp_path, monkeypatch):
    homework.hand_in({"s1": homework.keys(), "nobody": {"1a": "1"}})
    monkeypatch.chdir(homework.folder.parent)
    first = varisheet.grade("out", "answers.csv", feedback=False)
    monkeypatch.chdir(tmp_path)
    moved = Homework(Path(shutil.move(homework.folder.parent, tmp_path / "moved")) / "out")
    assert [item.code for item in again(moved).review] == [item.code for item in first.review]
    (tmp_path / "moved/answers.csv").unlink()
    with pytest.raises(VarisheetError, match=r"answers\.csv: there is no such file"):
        again(moved)


def test_a_repeated_run_takes_the_same_overrides(homework):
    other = homework.override(("s2", "1a", "1", "")).rename(homework.folder.parent / "other.csv")
    homework.override(("s3", "1a", "1", ""))
    assert (
        submitted(homework.grade({"s1": homework.keys()}, overrides=other))
        == submitted(again(homework))
        == ["s1", "s2"]
    )


def test_a_deadline_of_the_terminal_gives_way_to_a_newer_one_of_the_sheet(homework):
    homework.grade({"s1": {"time": "2027-03-16 10:00", "1a": "1"}}, deadline="2027-03-10")
    assert again(homework).grades[0].submitted == "late"
    homework.set_marking(deadline="2027-03-20")
    assert again(homework).grades[0].submitted == "yes"
