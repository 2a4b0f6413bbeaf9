"""The index of the built-in exercises. It reads their files without running them, so it is quick."""

import ast
import tomllib
from dataclasses import dataclass
from functools import cache
from importlib.resources import files
from pathlib import Path


@dataclass(frozen=True)
class LibraryEntry:
    id: str
    topic: str
    titles: dict[str, str]
    """By language."""
    path: Path
    difficulty: int
    """From 1, for a formula or two, to 3."""


@cache
def _contents() -> dict[str, tuple[Path, int]]:
    root = Path(str(files("varisheet.exercises")))
    topics = tomllib.loads((root / "contents.toml").read_text(encoding="utf-8"))
    return {
        id: (root / topic / f"{id.replace('-', '_')}.py", difficulty)
        for topic, exercises in topics.items()
        for id, difficulty in exercises.items()
    }


def library_files() -> dict[str, Path]:
    """Return the built-in exercises' files in teaching order. An id is the file's name with hyphens."""
    return {id: path for id, (path, _) in _contents().items()}


def figure_file(id: str) -> Path:
    """Return the figure of a built-in exercise, as docs/draw_figures.py has drawn it."""
    return library_files()[id].parents[1] / "figures" / f"{id}.svg"


@cache
def is_built_in(path: Path) -> bool:
    return path in library_files().values()


def list_exercises() -> list[LibraryEntry]:
    """List the built-in exercises in teaching order, with `id`, `topic`, `titles`, `path` and `difficulty`.

    >>> from varisheet import list_exercises
    >>> {entry.id: entry.topic for entry in list_exercises()}["disc-solid"]
    'rotating'
    """
    return [
        LibraryEntry(id, path.parent.name, dict(_titles(path)), path, level)
        for id, (path, level) in _contents().items()
    ]


@cache
def _titles(path: Path) -> dict[str, str]:
    nodes = ast.walk(ast.parse(path.read_bytes()))
    title = next(node.value for node in nodes if isinstance(node, ast.keyword) and node.arg == "title")
    if isinstance(title, ast.Call):
        return {str(keyword.arg): ast.literal_eval(keyword.value) for keyword in title.keywords}
    return {"en": ast.literal_eval(title)}
