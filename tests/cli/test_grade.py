from support.engines import run
from support.homework import Homework, write_csv


def test_the_summary_names_the_columns_taken_and_all_that_needs_review(tmp_path, capsys):
    homework = Homework.issue(tmp_path, size=4)
    rows = [
        ("Timestamp", "Student ID", "Area", "1b) Stress [MPa]"),
        ("2026-04-20 10:00", "s1", homework.keys()["1a"], "[bold]dunno"),
        ("2026-04-22 10:00", "s2", "1", "1"),
        ("2026-04-20 10:00", "x3", "1", "1"),
        ("2026-04-20 10:00", "zz", homework.keys("s4")["1a"], ""),
    ]
    form = write_csv(tmp_path / "form.csv", rows)
    options = ["--column", "1a=Area", "--alias", "zz=s4", "--deadline", "2026-04-21 12:00", "--no-feedback"]
    assert run("grade", homework.folder, form, *options) == 0
    said = capsys.readouterr().out
    for phrase in ("'Student ID'", "'Area'", "3 of 4 students", "work to review (1): s3", "Late (1): s2"):
        assert phrase in said
    assert "s1 1b '[bold]dunno'" in said
    assert "'x3' is not on the roster" in said
    assert [row["points"] for row in homework.table("grades")] == ["1", "0", "0", "1"]
    assert not (homework.results / "feedback").exists()


def test_grade_warns_on_the_error_stream(tmp_path, capsys):
    homework = Homework.issue(tmp_path, size=1)
    arguments = "grade", homework.folder, homework.hand_in({"s1": {"1a": "1", "1b": "2"}}), "--no-feedback"
    assert run(*arguments) == 0
    assert capsys.readouterr().err == ""
    (tmp_path / "bar.py").unlink()
    assert run(*arguments) == 0
    printed = capsys.readouterr()
    assert printed.err.startswith("Warning: ") and "follow-through" in printed.err
    assert "follow-through" not in printed.out


def test_bad_input_exits_with_2_and_writes_nothing(tmp_path, capsys):
    homework = Homework.issue(tmp_path, size=1)
    answers = homework.hand_in({"s1": {"1a": "1"}})
    for arguments, message in (
        ((homework.folder, tmp_path / "absent.csv"), "absent.csv"),
        ((tmp_path, answers), "no teacher/record.json"),
        ((homework.folder, answers, "--column", "Area"), "ROLE=HEADER"),
    ):
        assert run("grade", *arguments) == 2
        assert message in capsys.readouterr().err
    assert not homework.results.exists()


def test_the_demo_names_files_that_exist(tmp_path, capsys):
    assert run("demo", "--out", tmp_path, "--engine", "none") == 0
    printed = capsys.readouterr()
    assert printed.err == ""
    listed, _, last = printed.out.partition("Files to open:\n")[2].partition("\n\n")
    assert last.endswith(f"varisheet ui {tmp_path}\n")
    paths = [tmp_path / line.partition(str(tmp_path))[2][1:] for line in listed.splitlines()]
    assert {path.name for path in paths if path.is_file()} >= {"report.html", "grades.csv"}
    assert all(path.is_file() for path in paths)
