import shutil

import pytest

import varisheet
from varisheet.ui.server import serving

from support.homework import Homework
from support.web_page import Client


@pytest.fixture(scope="session")
def graded_once(tmp_path_factory):
    homework = Homework.issue(tmp_path_factory.mktemp("graded"), size=4)
    (kept := homework.folder / "teacher/handed-in").mkdir()
    typed = {"s1": homework.keys() | {"1b": "12 or 13"}, "s22": homework.keys("s2"), "s3": {"1a": "?!"}}
    homework.hand_in(typed).rename(kept / "answers.csv")
    varisheet.grade(homework.folder, feedback=False)
    return homework.folder.parent


@pytest.fixture
def course(graded_once, tmp_path):
    """A course folder with the homework `out`: a row under a mistyped id and two answers wait for review."""
    return shutil.copytree(graded_once, tmp_path / "course")


@pytest.fixture
def homework(course):
    return Homework(course / "out")


@pytest.fixture
def client(course):
    with serving(course) as server:
        yield Client(server.address)
