import zipfile

import pytest

from varisheet.generator.base.messages import InputError
from varisheet.grader.course.moodle_files import export_moodle_files

from support.course_files import BLANK_WORKSHEET, CANVAS, graded_class

PARTICIPANTS = {"11": "00123", "12": "00456", "13": "A21B007", "14": "A21B008"}


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "worksheet.csv").write_bytes(BLANK_WORKSHEET.encode())
    return graded_class(tmp_path / "hw")


def delivered(folder, **options):
    """What each participant gets, by Moodle's rule for the names in the archive."""
    export = export_moodle_files(folder, folder.parent / "worksheet.csv", **options)
    files = {}
    with zipfile.ZipFile(export.path) as archive:
        for entry in archive.namelist():
            _, participant, kind, plugin, name = entry.split("_", 4)
            assert (kind, plugin) == ("assignsubmission", "file")
            files.setdefault(participant, {})[name] = archive.read(entry).decode()
    return files, export.warnings


def test_each_student_gets_their_own_sheet_and_form(folder):
    assert delivered(folder)[0] == {
        number: {f"{student}.pdf": f"sheet of {student}", f"{student}.csv": f"form of {student}"}
        for number, student in PARTICIPANTS.items()
    }


def test_feedback_does_not_replace_the_sheet_and_a_missing_one_is_named(folder):
    (folder / "teacher/results/feedback/A21B007.pdf").unlink()
    files, warnings = delivered(folder, what="feedback")
    assert files == {
        n: {f"{s}-feedback.pdf": f"feedback of {s}"} for n, s in PARTICIPANTS.items() if n != "13"
    }
    assert warnings[-1].endswith("left out: A21B007.")


def test_what_cannot_be_packed(folder):
    with pytest.raises(InputError, match="Did you mean 'sheets'"):
        delivered(folder, what="sheet")
    with pytest.raises(InputError, match="no PDFs"):
        delivered(folder, what="feedback", results=folder / "elsewhere")
    (folder / "students/00123.new.pdf").write_bytes(b"newer")
    with pytest.raises(InputError, match="out of date"):
        delivered(folder)
    (folder.parent / "worksheet.csv").write_bytes(CANVAS.encode())
    with pytest.raises(InputError, match="not a Moodle grading worksheet"):
        delivered(folder)
