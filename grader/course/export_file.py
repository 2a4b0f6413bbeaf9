"""Placing and writing the one file that an export makes."""

from dataclasses import dataclass
from pathlib import Path

from varisheet.generator.base.messages import Message
from varisheet.generator.files.output_folder import open_folder
from varisheet.grader.results.result_folder import check_private


@dataclass(frozen=True)
class Export:
    path: Path
    count: int
    """How many students got a grade or files, or how many questions were written."""
    notes: list[Message]
    warnings: list[Message]


def output_path(folder: Path, out: str | Path | None, name: str) -> Path:
    path = Path(out) if out else folder / "teacher" / "upload" / name
    if out and (path.is_dir() or not path.suffix):
        path /= name
    check_private(folder, path)
    return path


def write_export(
    path: Path, data: bytes, count: int, notes: list[Message], warnings: list[Message]
) -> Export:
    with open_folder(path.parent) as output:
        written = output.write(path.name, data)
    if written.read_bytes() != data:
        warnings = [*warnings, Message("course.edited_since", path=written)]
    return Export(written, count, notes, warnings + output.warnings)
