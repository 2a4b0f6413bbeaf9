import shutil

import pytest

from support.homework import Homework


@pytest.fixture(scope="session")
def issued_once(tmp_path_factory):
    root = tmp_path_factory.mktemp("issued")
    Homework.issue(root)
    return root


@pytest.fixture
def homework(issued_once, tmp_path):
    """Twelve students' sheets of a bar in tension: area, stress, safety, energy and second moment."""
    shutil.copytree(issued_once, tmp_path / "course", ignore=shutil.ignore_patterns("tex"))
    return Homework(tmp_path / "course" / "out")
