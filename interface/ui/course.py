"""A course folder: sheet files, and beside them the output folders that were made from them."""

import codecs
import os
import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from itertools import count
from pathlib import Path

from varisheet.generator.base.messages import InputError
from varisheet.generator.base.words import natural_order, plain_words
from varisheet.generator.files.decoding import read_text
from varisheet.generator.files.output_folder import LEDGER_NAME, OutputFolder, look_into
from varisheet.generator.issuing.origin import Origin, is_finished, read_origin
from varisheet.generator.record.schema import Record
from varisheet.generator.record.store import load_record, record_path
from varisheet.generator.roster import file_stem
from varisheet.generator.sheet.file import read_sheet_file
from varisheet.ui.file_cache import cached
from varisheet.ui.sheet_text import SheetText

ROSTERS, EXERCISES, TOTALS, PUT_AWAY = _OUR_FOLDERS = "rosters", "exercises", "totals", "put-away"
_SHEET_LINE = re.compile(r"(?m)^\s*(title\s*=|\[\[\s*problem)")
_EXERCISE = re.compile(rb"(?ms)^(from|import) varisheet\b.*\bExercise\(")


@dataclass
class Homework:
    folder: Path
    """The output folder, which is not there until the sheets are made."""
    sheet: Path | None
    """None if no sheet file in the course folder is known to be its own."""

    @property
    def name(self) -> str:
        return self.folder.name

    @cached_property
    def is_issued(self) -> bool:
        return record_path(self.folder).is_file()

    @property
    def record(self) -> Record:
        return cached(load_record, self.folder, record_path(self.folder))

    @property
    def origin(self) -> Origin | None:
        return read_origin(self._output)

    @cached_property
    def title(self) -> str:
        with suppress(InputError):
            return (_title_in(self.sheet) if self.sheet else self.record.title) or self.name
        return self.name

    @cached_property
    def is_up_to_date(self) -> bool:
        """Whether the sheets are all there, and are what the sheet file now says."""
        if not (self.is_issued and self.sheet):
            return self.is_issued
        try:
            return is_finished(self._output, cached(read_sheet_file, self.sheet).entries)
        except InputError:
            return False

    @property
    def _output(self) -> OutputFolder:
        return cached(_read_ledger, self.folder, self.folder / "teacher" / LEDGER_NAME)


class Course:
    def __init__(self, folder: Path) -> None:
        try:
            folder.mkdir(parents=True, exist_ok=True)
        except OSError as error:
            raise InputError("files.folder_unwritable", folder=folder, reason=error.strerror) from None
        self.root = folder.resolve()
        if record_path(self.root).exists():
            raise InputError("commands.not_a_course", folder=folder, course=self.root.parent)

    def holds(self, path: Path) -> bool:
        """Tell whether a path stays inside the course folder, wherever its links lead."""
        return path.resolve().is_relative_to(self.root)

    def relative(self, path: Path) -> str:
        return Path(os.path.relpath(path, self.root)).as_posix()

    def homeworks(self) -> dict[str, Homework]:
        """List them by name, in the order in which one counts: `hw2` before `hw10`."""
        entries = [path for path in sorted(self.root.iterdir()) if self.holds(path)]
        sheets = [path for path in entries if path.suffix == ".toml" and cached(_is_sheet_file, path)]
        found = {path.name: Homework(path, None) for path in entries if _is_output_folder(path)}
        for homework in found.values():
            homework.sheet = self._sheet_of(homework, sheets)
        used = {homework.sheet for homework in found.values()}
        for sheet in (sheet for sheet in sheets if sheet not in used):
            name = next(name for name in _numbered(sheet.stem) if name not in (*found, *_OUR_FOLDERS))
            found[name] = Homework(self.root / name, sheet)
        return {name: found[name] for name in sorted(found, key=natural_order)}

    def is_sample(self, path: Path | None) -> bool:
        """Tell whether a file is the sample class's, and so has no part in the teacher's own term."""
        return path is not None and self.relative(path) in cached(
            _sample_files, self.root, self.root / LEDGER_NAME
        )

    def put_away(self, homework: Homework) -> None:
        """Move a homework out of the course, into a folder from which it can be moved back."""
        home = next(
            path for name in _numbered(homework.name) if not (path := self.root / PUT_AWAY / name).exists()
        )
        home.mkdir(parents=True)
        is_shared = sum(one.sheet == homework.sheet for one in self.homeworks().values()) > 1
        if _is_output_folder(homework.folder):
            homework.folder.rename(home / homework.name)
        if homework.sheet and not is_shared:
            homework.sheet.rename(home / homework.sheet.name)

    def own_exercises(self) -> list[str]:
        """List the teacher's exercise files. Other scripts are left alone, as to show a file is to run it."""
        paths = sorted([*self.root.glob("*.py"), *(self.root / EXERCISES).rglob("*.py")])
        return [self.relative(path) for path in paths if self.holds(path) and cached(_is_exercise_file, path)]

    def new_sheet_path(self, title: str) -> Path:
        stem = file_stem("-".join(plain_words(title))[:40].strip("-") or "homework", set())
        taken = {path.name.casefold().removesuffix(".toml") for path in self.root.iterdir()}
        taken |= set(_OUR_FOLDERS)
        return self.root / f"{next(name for name in _numbered(stem) if name not in taken)}.toml"

    def _sheet_of(self, homework: Homework, sheets: list[Path]) -> Path | None:
        """Find an output folder's sheet file: the one last used, or else one of its name or its title."""
        with suppress(InputError):
            if origin := homework.origin:
                last_used = (homework.folder / origin.sheet).resolve()
                if last_used.is_file() and self.holds(last_used):
                    return last_used
        if namesake := next((sheet for sheet in sheets if sheet.stem == homework.name), None):
            return namesake
        with suppress(InputError):
            alike = [sheet for sheet in sheets if _title_in(sheet) == homework.record.title]
            return alike[0] if len(alike) == 1 else None
        return None


def _read_ledger(folder: Path) -> OutputFolder:
    return look_into(folder, "teacher")


def _sample_files(root: Path) -> list[str]:
    """List the demo's inputs, which it has noted in a ledger."""
    return look_into(root).names()


def _is_output_folder(path: Path) -> bool:
    with suppress(OSError):
        return record_path(path).exists() or (path / "teacher" / "history").exists()
    return False


def _is_sheet_file(path: Path) -> bool:
    try:
        return bool(_SHEET_LINE.search(read_text(path)))
    except InputError:
        return False


def _is_exercise_file(path: Path) -> bool:
    with suppress(OSError):
        return bool(_EXERCISE.search(path.read_bytes().removeprefix(codecs.BOM_UTF8)))
    return False


def _title_in(sheet: Path) -> str:
    with suppress(InputError):
        return str(cached(SheetText.read, sheet).settings.get("title", ""))
    return ""


def _numbered(stem: str) -> Iterator[str]:
    yield stem
    yield from (f"{stem}-{number}" for number in count(2))
