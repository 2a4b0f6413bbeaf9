"""Where results go, and whether those found there still hold."""

import re
from pathlib import Path

from varisheet.generator.base.messages import InputError, Message
from varisheet.generator.files.digests import digest
from varisheet.generator.files.output_folder import look_into
from varisheet.generator.record.schema import Record


def results_folder(folder: Path, results: str | Path | None) -> Path:
    return Path(results) if results else folder / "teacher" / "results"


def marking_fingerprint(record: Record) -> str:
    """Fingerprint whatever in the record can change a mark."""
    rules: list[object] = [(q.label, q.points, q.signed, q.tolerance.model_dump()) for q in record.questions]
    rules += [(q.label, q.period) for q in record.questions if q.period]
    keys = sorted(f"{s.id} {[v.answers for v in s.variants]}" for s in record.students)
    return digest(repr(rules), record.marking.model_dump_json(), *keys)


def outdated_results(results: Path, record: Record) -> list[Message]:
    """Warn if the results were made from other keys or rules than the record has now."""
    made_from = look_into(results).last_source("details.csv")
    if made_from in (None, marking_fingerprint(record)):
        return []
    return [Message("results.outdated", folder=results)]


def check_single_version(paths: list[Path]) -> None:
    """Refuse a file that has a `.new` twin: only the teacher, who edited it, knows which one counts."""
    wanted = set(paths)
    for folder in sorted({path.parent for path in paths}):
        for newer in sorted(folder.glob("*.new*")):
            original = newer.with_stem(re.sub(r"\.new[0-9]*$", "", newer.stem))
            if original != newer and original in wanted:
                raise InputError("results.two_versions", newer=newer, original=original.name)


def check_private(folder: Path, path: Path) -> None:
    """Refuse a file or folder among the handouts."""
    real = path.resolve()
    for public in ("students", "print"):
        place = (folder / public).resolve()
        if any(str(parent).casefold() == str(place).casefold() for parent in (real, *real.parents)):
            raise InputError("results.among_handouts", path=path, public=folder / public)
