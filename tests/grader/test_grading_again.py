"""Grading again reuses what still holds, and nothing else."""

import subprocess
import sys

import pytest

from varisheet.generator.output.pdf.press import Press
from varisheet.grader.marking.follow_through import search

from support.engines import pdf_text
from support.homework import Homework

FEEDBACK = {"feedback": True, "engine": "typst"}


@pytest.fixture
def homework(tmp_path):
    return Homework.issue(tmp_path, size=4)


def carried(homework, factor=1.37):
    """A wrong area, and the stress that follows from it."""
    keys = homework.keys()
    return {"s1": {"1a": keys["1a"] * factor, "1b": keys["1b"] / 1.37}, "s2": homework.keys("s2")}


@pytest.fixture
def typeset(monkeypatch):
    ids, work = [], Press.typeset

    def noting(press, documents):
        documents = list(documents)
        ids.extend(document.student_id for document in documents)
        return work(press, documents)

    monkeypatch.setattr(Press, "typeset", noting)
    return ids


def test_after_an_override_only_that_feedback_is_typeset_and_nothing_is_searched(
    homework, typeset, monkeypatch
):
    homework.grade(carried(homework), **FEEDBACK)
    before = homework.details()
    homework.override(("s2", "1a", "0.25", "Unit?"))
    typeset.clear()
    monkeypatch.delattr(search, "follow_through")
    homework.grade(carried(homework), **FEEDBACK)
    assert typeset == ["s2"] and "Unit?" in pdf_text(homework.results / "feedback/s2.pdf")
    assert homework.details() == before and before["1b"]["status"] == "follow_through"


def test_other_answers_or_another_exercise_are_searched_again(homework):
    homework.grade(carried(homework))
    homework.grade(carried(homework, factor=1.61))
    assert homework.details()["1b"]["status"] == "wrong"
    homework.grade(carried(homework))
    path = homework.folder.parent / "bar.py"
    path.write_text(path.read_text("utf-8").replace("F / A", "2 * F / A"), "utf-8")
    for _ in range(2):
        assert "follow-through" in "".join(homework.grade(carried(homework)).warnings).lower()
        assert homework.details()["1b"]["status"] == "wrong"


def test_feedback_is_remade_for_a_new_name_and_for_solutions(homework, typeset):
    homework.grade(carried(homework), **FEEDBACK)
    record = homework.record
    record.students[2].name = "Sample Renamed"
    homework.save(record)
    typeset.clear()
    homework.grade(carried(homework), **FEEDBACK)
    assert typeset == ["s3"]
    path = homework.folder.parent / "bar.py"
    for shape in ("a rectangle", "an oblong"):
        path.write_text(path.read_text("utf-8").replace("a rectangle", shape), "utf-8")
        homework.grade(carried(homework), solutions=True, **FEEDBACK)
        assert shape.replace(" ", "") in pdf_text(homework.results / "feedback/s1.pdf")


def test_grading_again_needs_no_sympy(homework):
    answers = homework.hand_in(carried(homework))
    job = (
        "import sys, varisheet; varisheet.grade(*sys.argv[1:], engine='typst'); print('sympy' in sys.modules)"
    )
    command = [sys.executable, "-c", job, homework.folder, answers]
    runs = [subprocess.run(command, capture_output=True, text=True, check=True) for _ in range(2)]
    assert [run.stdout.strip() for run in runs] == ["True", "False"]
