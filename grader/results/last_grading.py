"""The files and options of a homework's last grading, so that the next need not name them again."""

import json
from pathlib import Path

from pydantic import BaseModel, ValidationError

from varisheet.generator.base.messages import InputError
from varisheet.generator.files.limits import read_file
from varisheet.generator.files.output_folder import replace_file
from varisheet.generator.record.schema import Location
from varisheet.generator.record.store import find_location


class GradingChoices(BaseModel):
    """The options are those of `grade`."""

    submissions: dict[str, Location] = {}
    """By the path as it was named. The downloads that are kept with the homework are not among them."""
    overrides: Location | None = None
    attempt: str = "latest"
    solutions: bool = False
    keys_for_all: bool = False
    deadline: str | None = None
    timezone: str | None = None
    date_order: str | None = None
    encoding: str | None = None
    columns: dict[str, str] = {}
    aliases: dict[str, str] = {}


def located(location: Location, folder: Path) -> Path:
    """Find a file, or else the place where it was last seen."""
    return find_location(location, folder) or Path(location.absolute)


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
