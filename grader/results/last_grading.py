"""The files and options of a homework's last grading, so that the next need not name them again."""

import json
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from pydantic import BaseModel, ValidationError

from varisheet.generator.base.messages import InputError
from varisheet.generator.files.limits import read_file
from varisheet.generator.files.output_folder import replace_file
from varisheet.generator.record.schema import Location, Record
from varisheet.generator.record.store import find_location, remember_location
from varisheet.grader.marking.override_rows import default_overrides
from varisheet.grader.submissions.uploads import kept_files, kept_folder


class GradingChoices(BaseModel):
    """The options are those of `grade`."""

    submissions: dict[str, Location] = {}
    """By the path as it was named. The downloads that are kept with the homework are not among them."""
    overrides: Location | None = None
    attempt: str = "latest"
    solutions: bool = False
    keys_for_all: bool = False
    deadline: str | None = None
    sheets_deadline: str | None = None
    """The one that `deadline` took the place of."""
    timezone: str | None = None
    date_order: str | None = None
    encoding: str | None = None
    columns: dict[str, str] = {}
    aliases: dict[str, str] = {}

    def sources(self, folder: Path) -> dict[Path, str]:
        """List the files and folders to grade, with what messages and aliases call each."""
        kept = {kept_folder(folder): kept_folder(folder).name} if kept_files(folder) else {}
        return kept | {located(location, folder, name): name for name, location in self.submissions.items()}

    def overrides_files(self, folder: Path) -> list[Path]:
        return [located(self.overrides, folder)] if self.overrides else default_overrides(folder)


def settle_choices(
    folder: Path, record: Record, named: Sequence[Path] | None, given: Mapping[str, Any]
) -> GradingChoices:
    """Put the options that are `given` over the last run's. Naming files starts afresh."""
    if named is None:
        choices = load_choices(folder)
        if choices.sheets_deadline != record.marking.deadline:
            choices.deadline = None  # the sheet's is the teacher's later word
    else:
        kept = kept_folder(folder).resolve()
        others = [path for path in named if not (path.exists() and path.resolve().is_relative_to(kept))]
        choices = GradingChoices(submissions={str(path): remember_location(path, folder) for path in others})
    for name, value in given.items():
        if value is not None:
            setattr(
                choices, name, {**getattr(choices, name), **value} if isinstance(value, Mapping) else value
            )
    choices.sheets_deadline = record.marking.deadline
    return choices


def located(location: Location, folder: Path, as_named: str = "") -> Path:
    """Find a file, or else the place where it was last seen. Messages are plainest with it `as_named`."""
    found = find_location(location, folder) or Path(location.absolute)
    return Path(as_named) if as_named and Path(as_named).resolve() == found else found


def choices_path(folder: Path) -> Path:
    return folder / "teacher" / "last-grading.json"


def load_choices(folder: Path) -> GradingChoices:
    path = choices_path(folder)
    try:
        return GradingChoices.model_validate(json.loads(read_file(path)) if path.exists() else {})
    except (ValueError, ValidationError):
        raise InputError("results.choices_damaged", path=path) from None


def save_choices(folder: Path, choices: GradingChoices) -> None:
    replace_file(choices_path(folder), json.dumps(choices.model_dump(), indent=1).encode() + b"\n")
