import errno
import json
import subprocess
import sys
from pathlib import Path

import pytest

import varisheet
from varisheet import VarisheetError
from varisheet.generator.files.output_folder import open_folder

from support.engines import pdf_text

LEDGER = "teacher/varisheet-files.log"
KILLED_RUN = """
import os, pathlib, sys, varisheet
left, replace = int(sys.argv[1]), pathlib.Path.replace
def dying(path, target):
    global left
    if (left := left - 1) < 0:
        os._exit(9)
    return replace(path, target)
pathlib.Path.replace = dying
varisheet.generate("sheet.toml", count=3, out="out", engine="typst")
"""


def outputs(desk):
    """The contents of each file, but for the history and the ledger, which tell how the runs went."""
    return {name: data for name, data in desk.files().items() if "history" not in name and name != LEDGER}


def failing_replace(monkeypatch, error, when):
    replace = Path.replace

    def failing(path, target):
        if when(Path(target)):
            raise error
        return replace(path, target)

    monkeypatch.setattr(Path, "replace", failing)


@pytest.mark.parametrize("writes", [0, 1, 2, 4, 9, 12])
def test_the_next_run_finishes_a_killed_one(desk, writes):
    desk.generate(2, engine="typst")
    before = desk.variants()
    killed = subprocess.run([sys.executable, "-c", KILLED_RUN, str(writes)], cwd=desk.root, check=False)
    assert killed.returncode == 9
    assert {id: desk.variants()[id] for id in before} == before
    assert desk.generate(3, engine="typst").warnings == []
    finished, codes = outputs(desk), [student.code for student in desk.record.students]
    assert all(code in pdf_text(desk.out / "teacher/keys.pdf") for code in codes)
    assert desk.generate(3, engine="typst").warnings == []  # the ledger knows every file for ours
    desk.out = desk.root / "undisturbed"
    desk.generate(2, engine="typst")
    desk.generate(3, engine="typst")
    undisturbed = outputs(desk)
    assert finished.keys() == undisturbed.keys()
    assert [name for name in finished if finished[name] != undisturbed[name]] == []


@pytest.mark.parametrize("name", ["record.json", "d.csv", "d.pdf", "keys.pdf"])
def test_a_full_disk_leaves_the_record_whole(desk, monkeypatch, name):
    desk.generate(engine="typst")
    before = desk.variants()
    with monkeypatch.context() as patch:
        failing_replace(
            patch, OSError(errno.ENOSPC, "No space left on device"), lambda path: path.name == name
        )
        with pytest.raises(VarisheetError, match=r"No space left.*same command again") as error:
            desk.generate("abcd", engine="typst")
    assert error.value.exit_status == 1
    assert {id: desk.variants()[id] for id in before} == before
    assert not [name for name in desk.files() if "partial" in name]
    desk.generate("abcd", engine="typst")
    assert "SampleD" in pdf_text(desk.out / "teacher/keys.pdf")


def test_a_pdf_locked_by_a_viewer_holds_up_nothing_else(desk, monkeypatch):
    desk.generate(engine="typst")
    locked = desk.out / "students" / "a.pdf"
    with monkeypatch.context() as patch:
        failing_replace(patch, PermissionError(errno.EACCES, "in use"), lambda path: path == locked)
        with pytest.raises(VarisheetError, match=r"a\.pdf: cannot be replaced\. Close"):
            desk.generate(redraw="a", engine="typst")
    code = desk.record.students[0].code
    assert code in pdf_text(desk.out / "print/sheets.pdf") and code not in pdf_text(locked)
    assert desk.generate(engine="typst").typeset == 1
    assert code in pdf_text(locked)


def test_files_that_are_not_ours_are_never_touched(desk):
    desk.generate(engine="typst")
    theirs = dict.fromkeys(
        ("teacher/submissions.csv", "students/a.pdf", "students/d.pdf", "notes.txt"), b"the teacher's work"
    )
    for name, data in theirs.items():
        (desk.out / name).write_bytes(data)
    warnings = desk.generate("abcd", engine="typst", redraw="a").warnings
    assert len(warnings) == 3 and all("left alone" in warning for warning in warnings)
    assert "SampleD" in pdf_text(desk.out / "students/d.new.pdf")
    assert desk.record.students[0].code in pdf_text(desk.out / "print/sheets.pdf")
    desk.generate("abcd", redraw=["a", "d"])
    assert {name: desk.files()[name] for name in theirs} == theirs


def test_a_first_run_refuses_a_folder_with_files_in_its_way(desk):
    (desk.out / "students").mkdir(parents=True)
    (desk.out / "students/b.pdf").write_bytes(b"a scan")
    with pytest.raises(VarisheetError, match="did not write it"):
        desk.generate()
    assert desk.files() == {"students/b.pdf": b"a scan"}


def test_two_runs_cannot_write_at_once(desk):
    desk.generate()
    with open_folder(desk.out, "teacher"), pytest.raises(VarisheetError, match="another Varisheet run"):
        desk.generate("abcd")


def edited(data, **changes):
    return json.dumps(json.loads(data) | changes).encode()


@pytest.mark.parametrize(
    ("damage", "message"),
    [
        (lambda data: data[: len(data) // 2], "damaged"),
        (lambda data: b"", "damaged"),
        (lambda data: b"[]", "damaged"),
        (lambda data: data.replace(b'"E": "', b'"E": "1', 2), "damaged"),
        (lambda data: edited(data, students=[{"id": "a"}]), "damaged"),
        (lambda data: edited(data, format_version=99), "newer Varisheet"),
    ],
)
def test_a_damaged_or_newer_record_gets_a_clear_message(desk, damage, message):
    desk.generate()
    path = desk.out / "teacher/record.json"
    path.write_bytes(damage(path.read_bytes()))
    before = desk.files()
    for job in (desk.generate, lambda: varisheet.grade(desk.out, desk.out / "teacher/submissions.csv")):
        with pytest.raises(VarisheetError, match=rf"record\.json.*{message}"):
            job()
    assert desk.files() == before


def test_a_lost_record_does_not_lead_to_new_numbers(desk):
    desk.generate()
    (desk.out / "teacher/record.json").unlink()
    with pytest.raises(VarisheetError, match="is missing"):
        desk.generate()


def test_a_record_that_windows_has_copied_as_text_still_opens(desk):
    desk.generate()
    before, path = desk.record, desk.out / "teacher/record.json"
    path.write_bytes(b"\xef\xbb\xbf" + path.read_bytes().replace(b"\n", b"\r\n"))
    assert desk.record == before
