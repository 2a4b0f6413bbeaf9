"""The index of the built-in exercises. It reads their files without running them, so it is quick."""

import ast
from dataclasses import dataclass
from functools import cache
from importlib.resources import files
from pathlib import Path

_TOPICS = ("torsion", "rotating", "bending")


@dataclass(frozen=True)
class LibraryEntry:
    id: str
    topic: str
    titles: dict[str, str]
    """By language."""
    path: Path


def library_files() -> dict[str, Path]:
    """Return the built-in exercises' files by id, which is the file's name with hyphens."""
    root = Path(str(files("varisheet.exercises")))

    def course_order(path: Path) -> tuple[int, Path]:
        return _TOPICS.index(path.parent.name) if path.parent.name in _TOPICS else len(_TOPICS), path

    return {path.stem.replace("_", "-"): path for path in sorted(root.glob("*/[!_]*.py"), key=course_order)}


@cache
def is_built_in(path: Path) -> bool:
    return path in library_files().values()


def list_exercises() -> list[LibraryEntry]:
    """List the built-in exercises, each with its `id`, `topic`, `titles` by language and `path`.

    >>> from varisheet import list_exercises
    >>> {entry.id: entry.topic for entry in list_exercises()}["disc-solid"]
    'rotating'
    """
    return [LibraryEntry(id, path.parent.name, _titles(path), path) for id, path in library_files().items()]


def _titles(path: Path) -> dict[str, str]:
    nodes = ast.walk(ast.parse(path.read_bytes()))
    title = next(node.value for node in nodes if isinstance(node, ast.keyword) and node.arg == "title")
    if isinstance(title, ast.Call):
        return {str(keyword.arg): ast.literal_eval(keyword.value) for keyword in title.keywords}
    return {"en": ast.literal_eval(title)}
