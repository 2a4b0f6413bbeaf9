import pytest

import varisheet
from varisheet.grader import demo as sample

from support.homework import Homework, read_csv


def test_the_demo_ends_with_pdfs_and_grades_of_every_kind(tmp_path):
    result = varisheet.demo(tmp_path / "demo", engine="typst")
    assert [path.read_bytes()[:4] for path in result.files.values() if path.suffix == ".pdf"] == [b"%PDF"] * 3
    assert result.warnings == []
    details = read_csv(result.grading.folder / "details.csv")
    assert {row["status"] for row in details} == {"correct", "follow_through", "wrong", "blank", "review"}
    shown = result.files["That student's feedback"].stem
    statuses = {row["status"] for row in details if row["student_id"] == shown}
    assert statuses == {"correct", "follow_through", "wrong"}
    assert len(result.grading.similar) == 1


def test_it_runs_again_and_spares_the_users_edits(tmp_path):
    first = varisheet.demo(str(tmp_path), engine="none")
    for name in ("sheet.toml", "submissions.csv"):
        (tmp_path / name).write_text("my own", encoding="utf-8")
    again = varisheet.demo(tmp_path, engine="none")
    assert again.grading.grades == first.grading.grades
    assert [(tmp_path / name).read_text(encoding="utf-8") for name in ("sheet.toml", "submissions.csv")] == [
        "my own"
    ] * 2


def test_it_runs_where_an_earlier_release_set_other_problems(tmp_path, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr(sample, "_SHEET", sample._SHEET.replace("i-section-torsion", "disc-solid"))
        before = varisheet.demo(tmp_path, engine="none").grading
    after = varisheet.demo(tmp_path, engine="none").grading
    assert after.folder != before.folder and (before.folder / "grades.csv").exists()


def test_it_asks_nothing_that_the_course_makes_easy(tmp_path):
    varisheet.demo(tmp_path, engine="none")
    names = {row["name"] for row in read_csv(tmp_path / "homework/teacher/answers.csv")}
    assert "tau_max" in names and names.isdisjoint({"x_max", "q_max"})


def test_it_keeps_out_of_a_real_homework(tmp_path):
    Homework.issue(tmp_path, size=1).folder.rename(tmp_path / "homework")
    with pytest.raises(varisheet.VarisheetError, match="not the demo's own"):
        varisheet.demo(tmp_path, engine="none")
