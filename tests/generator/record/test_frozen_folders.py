"""Folders that a release wrote must work for ever.

Each folder in tests/data/frozen holds `issued/`, which is never written again, the `sheet.toml` and any
`roster.csv` that it came from, `answers.csv`, and the release's marks for those in `expected.csv`.
One with a deadline also has their sums, in `grades.csv`.
"""

import json
import shutil
from pathlib import Path

import pytest

import varisheet
from varisheet.generator.record.schema import FORMAT_VERSION

from support.homework import read_csv

FROZEN = sorted(path for path in (Path(__file__).parents[2] / "data" / "frozen").iterdir() if path.is_dir())


@pytest.fixture(params=FROZEN, ids=lambda path: path.name)
def root(request, tmp_path):
    return Path(shutil.copytree(request.param, tmp_path / "moved"))


def stored(root):
    return json.loads((root / "issued/teacher/record.json").read_bytes())


def assert_marked_as_by_the_release(root, **options):
    result = varisheet.grade(root / "issued", root / "answers.csv", **options)
    assert result.warnings == []
    expected = read_csv(root / "expected.csv")
    assert {"correct", "wrong", "follow_through"} <= {row["status"] for row in expected}
    students = {row["student_id"] for row in expected}
    details = [row for row in read_csv(result.folder / "details.csv") if row["student_id"] in students]
    for row, then in zip(details, expected, strict=True):
        now = {column: row[column] for column in then}
        # Follow-through may find more than that release did. No other mark may change.
        if (then["status"], now["status"]) == ("wrong", "follow_through"):
            assert float(now["points"]) >= float(then["points"])
            now |= {column: then[column] for column in ("status", "reason", "points", "follows")}
        assert now == then
    if (root / "grades.csv").exists():
        for row, then in zip(
            read_csv(result.folder / "grades.csv"), read_csv(root / "grades.csv"), strict=False
        ):
            assert row.items() >= then.items()
    return result


def add_a_student(root):
    """Run `generate` with one student more, and return their id with the result."""
    roster = root / "roster.csv"
    if roster.exists():
        roster.write_bytes(roster.read_bytes() + b"late,Sample Late\n")
        late, students = "late", {"roster": roster}
    else:
        count = len(stored(root)["students"]) + 1
        late, students = f"{count:03}", {"count": count}
    return late, varisheet.generate(root / "sheet.toml", out=root / "issued", engine="none", **students)


def as_far_as_in(old, new):
    """Leave out the fields that a later format has added."""
    if isinstance(old, dict):
        return {key: as_far_as_in(old[key], new[key]) for key in old}
    return [as_far_as_in(*pair) for pair in zip(old, new, strict=True)] if isinstance(old, list) else new


def test_every_format_has_a_frozen_folder():
    assert {stored(root)["format_version"] for root in FROZEN} == set(range(1, FORMAT_VERSION + 1))


def test_a_frozen_folder_grades_whole(root):
    result = assert_marked_as_by_the_release(root, engine="typst")
    students = stored(root)["students"]
    assert [grade.student_id for grade in result.grades] == [student["id"] for student in students]
    assert len(list(result.folder.glob("feedback/*.pdf"))) == len(students)


def test_a_frozen_folder_takes_a_late_student(root):
    before = stored(root)["students"]
    late, result = add_a_student(root)
    assert (result.added, result.warnings) == ([late], [])
    after = {student["id"]: student for student in stored(root)["students"]}
    assert [as_far_as_in(student, after[student["id"]]) for student in before] == before
    assert stored(root)["format_version"] == FORMAT_VERSION
    assert after[late]["code"] not in {student["code"] for student in before}
    assert (root / f"issued/teacher/tex/{late}-sheet.tex").is_file()
    assert_marked_as_by_the_release(root, feedback=False)
