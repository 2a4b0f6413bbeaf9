"""Some network drives answer `flock` with "not implemented"."""

import errno

import pytest

import varisheet
from varisheet import VarisheetError
from varisheet.generator.files.output_folder import open_folder

fcntl = pytest.importorskip("fcntl", reason="Windows has no flock")


@pytest.fixture(autouse=True)
def without_flock(monkeypatch):
    refused = []

    def flock(file, operation):
        refused.append(operation)
        raise OSError(errno.ENOSYS, "Function not implemented")

    monkeypatch.setattr(fcntl, "flock", flock)
    yield
    assert refused, "the lock no longer uses flock, so these tests simulate nothing"


@pytest.mark.filterwarnings("error")
def test_one_run_follows_another(desk):
    assert desk.generate("ab").added == ["a", "b"]
    assert desk.generate("abc").added == ["c"]
    assert len(varisheet.grade(desk.out, desk.out / "teacher/submissions.csv", feedback=False).grades) == 3


def test_two_runs_still_cannot_write_at_once(desk):
    desk.generate()
    with open_folder(desk.out, "teacher"), pytest.raises(VarisheetError, match=r"delete .*\.lock"):
        desk.generate("abcd")
    assert desk.generate("abcd").added == ["d"]
