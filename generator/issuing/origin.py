"""Which sheet file and rosters an output folder was made from, and whether that run came to its end."""

import json
from collections.abc import Mapping, Sequence
from pathlib import Path

from pydantic import BaseModel, ValidationError

from varisheet.generator.files.digests import digest, files_digest
from varisheet.generator.files.output_folder import OutputFolder, look_into
from varisheet.generator.record.store import record_path, remember_location

_ORIGIN, _FINISHED = "origin", "finished"


class Origin(BaseModel):
    """Paths start at the output folder."""

    sheet: str
    rosters: list[str] = []
    columns: dict[str, str] = {}
    encoding: str | None = None


def origin_of_run(
    folder: Path, sheet: Path, rosters: Sequence[Path], columns: Mapping[str, str], encoding: str | None
) -> Origin:
    """Describe a run. One with no rosters keeps those of the run before."""
    sheet_path, *paths = (remember_location(path, folder).relative for path in (sheet, *rosters))
    if not rosters and (earlier := read_origin(look_into(folder, "teacher"))):
        return earlier.model_copy(update={"sheet": sheet_path})
    return Origin(sheet=sheet_path, rosters=paths, columns=dict(columns), encoding=encoding)


def read_origin(output: OutputFolder) -> Origin | None:
    try:
        return Origin.model_validate(output.noted(_ORIGIN))
    except ValidationError:  # no run has noted one
        return None


def note_start(output: OutputFolder, origin: Origin) -> None:
    output.note(_ORIGIN, origin.model_dump())


def note_end(output: OutputFolder, settings: BaseModel) -> None:
    output.note(_FINISHED, _state(output.root, settings))


def is_finished(output: OutputFolder, settings: BaseModel) -> bool:
    """Tell whether a run with these settings of the sheet file has made all the files of this record."""
    return output.noted(_ORIGIN) is None or output.noted(_FINISHED) == _state(output.root, settings)


def _state(folder: Path, settings: BaseModel) -> str:
    written = json.dumps(settings.model_dump(exclude_defaults=True), default=str, sort_keys=True)
    return digest(written, files_digest([record_path(folder)]))
