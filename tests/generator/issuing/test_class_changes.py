"""Sections, new ids and restored records never cost a student their numbers."""

import os
import shutil
from pathlib import Path

import pytest

from varisheet import VarisheetError
from varisheet.generator.files import output_folder
from varisheet.generator.issuing import enrolment, issue

from support.engines import run
from support.homework import Homework, write_csv

ALICE, BOB = ("A101", "Alice Brown", "alice@example.edu"), ("A102", "Bob Green", "bob@example.edu")


def roster(desk, *people, name="class.csv"):
    return write_csv(desk.root / name, [("student_id", "name", "email")[: len(people[0])], *people])


def generate(desk, *people, **options):
    return desk.generate(None, roster=roster(desk, *people), **options)


def command(desk, *options):
    return run("generate", desk.root / "sheet.toml", "--out", desk.out, "--engine", "none", *options)


def test_the_same_address_under_a_new_id_keeps_the_sheet_and_answers_to_both_ids(desk):
    generate(desk, ALICE, BOB)
    before = desk.variants()
    for _ in range(2):
        result = generate(desk, ("B900", *ALICE[1:]), BOB)
        assert (result.added, desk.variants()) == ([], {"B900": before["A101"], "A102": before["A102"]})
    assert [name for name in desk.files() if "A101" in name] == []
    homework = Homework(desk.out)
    for id in ("A101", "B900"):
        result = homework.grade({id: homework.keys("B900")})
        assert (result.grades[0].points, result.review, result.similar) == (2, [], [])


def test_the_same_name_alone_stops_the_run_until_the_teacher_says(desk, capsys):
    generate(desk, ALICE[:2], BOB[:2])
    before, files, new = desk.variants(), desk.files(), roster(desk, ("B900", "BROWN Alice"), BOB[:2])
    assert command(desk, "--roster", new) == 2
    assert ('--rename "A101=B900"' in capsys.readouterr().err, desk.files()) == (True, files)
    assert [command(desk, "--roster", new, "--rename", "A101=B900") for _ in range(2)] == [0, 0]
    assert desk.variants() == {"B900": before["A101"], "A102": before["A102"]}


def test_a_namesake_who_joins_is_a_newcomer(desk):
    generate(desk, ALICE, BOB)
    assert generate(desk, ALICE, BOB, ("B900", ALICE[1], "other@example.edu")).added == ["B900"]


@pytest.mark.parametrize(
    ("rename", "cause"),
    [
        ({"A109": "B900"}, "no sheet was issued to 'A109'"),
        ({"A101": "A102"}, "already has a sheet"),
        ({"A101": "B900"}, "the roster must list 'B900'"),
    ],
)
def test_a_rename_that_cannot_be_meant(desk, rename, cause):
    generate(desk, ALICE, BOB)
    with pytest.raises(VarisheetError, match=cause):
        generate(desk, ALICE, BOB, rename=rename)


def test_each_roster_is_a_section_of_one_class(desk, capsys):
    first, second = roster(desk, ALICE, BOB), roster(desk, ("B1", "P One"), BOB[:2], name="b.csv")
    assert command(desk, "--roster", first, "--roster", second) == 0
    assert list(desk.variants()) == ["A101", "A102", "B1"]
    for clash, cause in (
        (("A101", "P One", ""), "duplicate student"),
        (("B9", *ALICE[1:]), "a second sheet"),
    ):
        assert command(desk, "--roster", first, "--roster", roster(desk, clash, name="b.csv")) == 2
        assert cause in capsys.readouterr().err


@pytest.mark.parametrize(
    "options",
    [
        ("--count", "2", "--count", "3"),
        ("--count", "2", "--engine=typst"),
        ("--count", "2", "--column", "id=A", "--column", "id=B"),
    ],
)
def test_no_repeated_option_is_dropped(desk, capsys, options):
    assert command(desk, *options) == 2
    assert ("is given twice" in capsys.readouterr().err, desk.out.exists()) == (True, False)


def test_a_first_run_says_what_a_seed_means_and_no_example_sets_one(desk):
    assert [[note.code for note in desk.generate(3).notes] for _ in range(2)] == [["issuing.seed_set"], []]
    examples = list((Path(__file__).parents[3] / "examples").glob("*.toml"))
    assert examples and not [path for path in examples if "seed" in path.read_text("utf-8")]


@pytest.mark.parametrize("change", [{"students": "abcd"}, {"students": "abc", "redraw": "a"}])
def test_an_older_record_put_back_stops_the_run_and_the_newest_is_in_the_history(desk, change):
    desk.generate("abc")
    desk.generate(**change)
    issued, teacher = desk.variants(), desk.out / "teacher"
    shutil.copy(teacher / "history/record-001.json", teacher / "record.json")
    with pytest.raises(VarisheetError, match=r"is older than .*record-002\.json"):
        desk.generate("eabcd")
    assert "is older than" in Homework(desk.out).grade({"b": {"1a": "1"}}).warnings[0]
    shutil.copy(teacher / "history/record-002.json", teacher / "record.json")
    desk.generate("eabcd")
    assert {id: desk.variants()[id] for id in issued} == issued


def test_a_sheet_that_the_record_lacks_stops_the_run_even_with_no_history(desk):
    desk.generate("abc")
    desk.generate("abcd")
    shutil.copy(desk.out / "teacher/history/record-001.json", desk.out / "teacher/record.json")
    shutil.rmtree(desk.out / "teacher/history")
    with pytest.raises(VarisheetError, match=r"lacks the students who were given .*d\.csv"):
        desk.generate("eabcd")


@pytest.mark.parametrize("line_end", [b"\n", b"\r\n"])
def test_other_line_ends_are_no_edit(desk, line_end):
    desk.generate("ab")
    homework = Homework(desk.out)
    homework.grade({"a": {"1a": "1"}})
    for name, data in desk.files().items():
        if not name.endswith(".xlsx"):
            (desk.out / name).write_bytes(data.replace(b"\r\n", b"\n").replace(b"\n", line_end))
    assert desk.generate("abc").warnings == homework.grade({"a": homework.keys("a")}).warnings == []
    assert ([name for name in desk.files() if ".new" in name], homework.table("grades")[0]["points"]) == (
        [],
        "2",
    )


def test_those_who_left_with_no_work_are_marked_and_not_counted(desk, capsys):
    desk.generate(6)
    desk.generate(3)
    homework = Homework(desk.out)
    answers = homework.hand_in({id: homework.keys(id) for id in ("001", "004")})
    assert run("grade", desk.out, answers, "--engine", "typst") == 0
    said = capsys.readouterr().out
    assert all(
        part in said for part in ("2 of 4 students", "Nothing submitted (2): 002, 003.", "counted (2): 005")
    )
    assert [row["on_roster"] for row in homework.table("grades")] == ["yes"] * 3 + ["no"] * 3
    assert sorted(path.stem for path in homework.results.glob("feedback/*")) == ["001", "002", "003", "004"]


def test_a_class_past_the_limit_is_refused_at_once(desk, monkeypatch):
    with pytest.raises(VarisheetError, match="100,000 students are more than the limit of 10,000"):
        desk.generate(100_000)
    desk.generate("abcd")
    monkeypatch.setattr(enrolment, "MOST_STUDENTS", 3)
    assert desk.generate("abcde").added == ["e"]
    with pytest.raises(VarisheetError, match="limit of 3"):
        desk.generate("abcd", out=desk.root / "other")


def test_a_folder_that_may_not_be_entered_is_an_error_and_no_endless_search(desk, monkeypatch):
    desk.generate("ab")
    read, lstat = Path.read_bytes, os.lstat

    def refusing(allowed):
        def call(path, **options):
            if Path(path).parent.name == "students":
                raise PermissionError(13, "Permission denied", str(path))
            return allowed(path, **options)

        return call

    monkeypatch.setattr(Path, "read_bytes", refusing(read))
    monkeypatch.setattr(os, "lstat", refusing(lstat))
    with pytest.raises(VarisheetError, match="students: you may not open this folder"):
        desk.generate("abc")


def test_of_two_first_runs_at_once_the_slower_is_told_so(desk):
    plan = issue.plan_homework

    def overtaken(sheet, issued):
        issue.plan_homework = plan
        desk.generate("ab")
        return plan(sheet, issued)

    with pytest.MonkeyPatch.context() as patch, pytest.raises(VarisheetError, match="another run has just"):
        patch.setattr(issue, "plan_homework", overtaken)
        desk.generate("ab")


def test_a_brief_lock_is_waited_out(desk, monkeypatch):
    replace, refused = Path.replace, set()

    def held_at_first(path, target):
        if target.name not in refused:
            refused.add(target.name)
            raise PermissionError(13, "The file is being scanned")
        return replace(path, target)

    monkeypatch.setattr(Path, "replace", held_at_first)
    monkeypatch.setattr(output_folder, "_PAUSES_SECONDS", (0,))
    assert (desk.generate("ab").added, "record.json" in refused) == (["a", "b"], True)


def test_the_questions_for_a_web_form_come_back_as_headers_that_grade_reads(tmp_path):
    for language in ("en", "cs"):
        (root := tmp_path / language).mkdir()
        homework = Homework.issue(
            root, ["shaft-clamped-stepped", "beam-on-spring"], size=2, language=language
        )
        titles = (homework.folder / "teacher/form-questions.txt").read_text("utf-8").splitlines()
        assert titles[3].startswith("1a) ") and titles[3].endswith(
            f"{'T' if language == 'en' else 'M'}_A [N·m]"
        )
        student = homework.record.students[1]
        row = ["", "", student.code, *(f"{key:.6g}" for key in homework.keys("s2").values())]
        result = homework.grade(write_csv(root / "form.csv", [titles, row]))
        assert ([one.points for one in result.grades], result.review) == ([0, 10], [])
        assert "not used" not in " ".join(result.notes)


@pytest.mark.parametrize("fields", [2, 3])
def test_a_renumbered_class_is_refused(desk, fields):
    generate(desk, ALICE[:fields], BOB[:fields])
    files, newcomer = desk.files(), ("A102", "Ann New", "ann@example.edu")
    with pytest.raises(VarisheetError, match=r"Bob Green has a sheet as A102, .* lists them as A103"):
        generate(desk, ALICE[:fields], newcomer[:fields], ("A103", *BOB[1:])[:fields])
    assert desk.files() == files
