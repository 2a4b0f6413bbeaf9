"""Reading and writing `record.json`."""

import codecs
import hashlib
import json
import os
import re
from pathlib import Path

from pydantic import ValidationError

from varisheet.generator.base.messages import InputError, Message
from varisheet.generator.files.output_folder import replace_file
from varisheet.generator.record.schema import FORMAT_VERSION, Location, Record


def record_path(folder: Path) -> Path:
    return folder / "teacher" / "record.json"


def load_record(folder: Path) -> Record:
    return _load(record_path(folder))


def later_record(folder: Path, record: Record) -> tuple[Path, list[str]] | None:
    """If an older record was put back, return the newest and the students whose sheets only that has."""
    history = _history(record_path(folder))
    if not history or _is_copy(history[-1], record_path(folder).read_bytes()):
        return None
    try:
        newest = _load(history[-1])
    except InputError:
        return None
    known = {code for student in record.students for code in student.codes}
    lacking = [student.id for student in newest.students if student.code not in known]
    return (history[-1], lacking) if lacking else None


def _load(path: Path) -> Record:
    try:
        data = path.read_bytes()
        stored = json.loads(data)
    except (FileNotFoundError, NotADirectoryError):
        raise InputError("record.missing", folder=path.parents[1]) from None
    except OSError as error:
        raise InputError("record.unreadable", path=path, cause=error.strerror) from None
    except (ValueError, RecursionError) as error:
        raise _damaged(path, Message("record.not_json", cause=str(error))) from None
    version = stored.get("format_version") if isinstance(stored, dict) else None
    if not isinstance(version, int) or version < 1:
        raise _damaged(path, Message("record.no_version"))
    if version > FORMAT_VERSION:
        raise InputError("record.too_new", path=path, version=version, known=FORMAT_VERSION)
    checksum = stored.pop("checksum", None)
    try:
        record = Record.model_validate(stored)
    except ValidationError as error:
        first = error.errors()[0]
        place = ".".join(map(str, first["loc"])) or "contents"
        place = place.replace(".alternatives.0", "") if version == 1 else place
        raise _damaged(path, Message("base.at", place=place, cause=first["msg"])) from None
    if not isinstance(checksum, str) or checksum != _checksum(data.replace(checksum.encode(), b"", 1)):
        raise _damaged(path, Message("record.wrong_checksum"))
    return record


def save_record(folder: Path, record: Record) -> Path | None:
    """Write the record whole or not at all, and a copy of it. Returns where the one it replaces is kept."""
    path = record_path(folder)
    stored = record.model_dump(mode="json", exclude_none=True)
    students = ",\n".join(json.dumps(student, ensure_ascii=False) for student in stored["students"])
    head = {"checksum": ""} | {key: value for key, value in stored.items() if key != "students"}
    # A line for each student keeps a large record small and its differences readable.
    opening = json.dumps(head, ensure_ascii=False, indent=1).removesuffix("\n}")
    data = f'{opening},\n "students": [\n{students}\n]}}\n'.encode()
    data = data.replace(b'"checksum": ""', f'"checksum": "{_checksum(data)}"'.encode(), 1)
    earlier = path.read_bytes() if path.exists() else data
    kept = None if _checksum(earlier) == _checksum(data) else _keep(path, earlier)
    if kept or not path.exists():
        replace_file(path, data, durable=True)
    _keep(path, data)
    return kept


def remember_location(target: Path, folder: Path) -> Location:
    absolute = target.resolve()
    try:
        relative = Path(os.path.relpath(absolute, folder.resolve()))
    except ValueError:  # on another Windows drive
        relative = absolute
    return Location(relative=relative.as_posix(), absolute=absolute.as_posix())


def find_location(location: Location | None, folder: Path) -> Path | None:
    if location is None:
        return None
    candidates = (folder.resolve() / location.relative, Path(location.absolute))
    return next((path.resolve() for path in candidates if path.exists()), None)


def own_exercise_files(record: Record, folder: Path) -> list[Path | None]:
    """Find the teacher's exercises that a homework was made from. None stands for one that is gone."""
    sources = [problem.source for problem in record.problems.values() if problem.source]
    return list(dict.fromkeys(find_location(source, folder) for source in sources))


def _history(path: Path) -> list[Path]:
    """List the copies of a record, the oldest first."""
    found = (path.parent / "history").glob("record-*.json")
    return sorted((copy for copy in found if re.fullmatch("record-[0-9]+", copy.stem)), key=_number_of)


def _number_of(copy: Path) -> int:
    return int(copy.stem.removeprefix("record-"))


def _is_copy(copy: Path, data: bytes) -> bool:
    return _checksum(copy.read_bytes()) == _checksum(data)


def _keep(path: Path, data: bytes) -> Path:
    """Add a record to the history, unless it is the newest there already."""
    history = _history(path)
    if history and _is_copy(history[-1], data):
        return history[-1]
    copy = path.parent / "history" / f"record-{_number_of(history[-1]) + 1 if history else 1:03}.json"
    replace_file(copy, data, durable=True)
    return copy


def _checksum(data: bytes) -> str:
    """Hash all but white space, so that a copy with other line ends still opens."""
    return hashlib.sha256(data.removeprefix(codecs.BOM_UTF8).translate(None, b" \t\r\n")).hexdigest()


def _damaged(path: Path, cause: Message) -> InputError:
    if earlier := [copy for copy in _history(path) if copy != path]:
        return InputError("record.damaged_with_history", path=path, cause=cause, earlier=earlier[-1])
    return InputError("record.damaged", path=path, cause=cause)
