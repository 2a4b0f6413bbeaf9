"""Finding the files that earlier jobs wrote, and placing the one that an export writes."""

import re
from dataclasses import dataclass
from pathlib import Path

from varisheet.generator.errors import InputError
from varisheet.generator.record.folder import LEDGER_NAME, OutputFolder, digest, open_folder
from varisheet.generator.record.schema import Record


@dataclass(frozen=True)
class Export:
    path: Path
    count: int
    """How many students got a grade or files, or how many questions were written."""
    notes: list[str]
    warnings: list[str]


def results_folder(folder: Path, results: str | Path | None) -> Path:
    return Path(results) if results else folder / "teacher" / "results"


def marking_fingerprint(record: Record) -> str:
    """Changes with whatever in the record can change a mark."""
    rules = [(q.label, q.points, q.signed, q.tolerance.model_dump()) for q in record.questions]
    keys = sorted(f"{s.id} {[v.answers for v in s.variants]}" for s in record.students)
    return digest(repr(rules), record.marking.model_dump_json(), *keys)


def outdated_results(results: Path, record: Record) -> list[str]:
    """A warning, if the results were made from other keys or rules than the record has now."""
    made_from = OutputFolder(results, results / LEDGER_NAME).last_source("details.csv")
    if made_from in (None, marking_fingerprint(record)):
        return []
    return [
        f"The keys, points or students have changed since {results} was written. Run `varisheet grade` again."
    ]


def check_single_version(paths: list[Path]) -> None:
    """A file that the teacher changed is left alone, and ours goes beside it. Only they know which counts."""
    wanted = set(paths)
    for folder in sorted({path.parent for path in paths}):
        for newer in sorted(folder.glob("*.new*")):
            original = newer.with_stem(re.sub(r"\.new[0-9]*$", "", newer.stem))
            if original != newer and original in wanted:
                raise InputError(
                    f"{newer}: this was written because {original.name} had been changed by hand, so one of "
                    f"the two is out of date. Keep the right one as {original.name}, and move the other away."
                )


def output_path(folder: Path, out: str | Path | None, name: str) -> Path:
    path = Path(out) if out else folder / "teacher" / "upload" / name
    if out and (path.is_dir() or not path.suffix):
        path /= name
    check_private(folder, path)
    return path


def check_private(folder: Path, path: Path) -> None:
    """Refuse a file or folder among the handouts."""
    real = path.resolve()
    for public in ("students", "print"):
        place = (folder / public).resolve()
        if any(str(parent).casefold() == str(place).casefold() for parent in (real, *real.parents)):
            raise InputError(
                f"{path}: {folder / public} is for handing out to students. Choose another --out."
            )


def write_export(path: Path, data: bytes, count: int, notes: list[str], warnings: list[str]) -> Export:
    with open_folder(path.parent) as output:
        written = output.write(path.name, data)
    if written.read_bytes() != data:
        warnings = [*warnings, f"{written} has been changed since it was written, and is left as it is."]
    return Export(written, count, notes, warnings + output.warnings)
