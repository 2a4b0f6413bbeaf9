"""Where results go, and whether those found there still hold."""

import re
from functools import lru_cache
from pathlib import Path

from varisheet.generator.base.messages import InputError, Message
from varisheet.generator.files.digests import digest, files_digest
from varisheet.generator.files.output_folder import look_into
from varisheet.generator.record.schema import Record
from varisheet.generator.record.store import own_exercise_files
from varisheet.grader.results.last_grading import GradingChoices, load_choices
from varisheet.grader.submissions.uploads import files_in, kept_files, kept_folder

INPUTS = "inputs"
"""The topic under which the ledger of the results has their `inputs_fingerprints`."""
UNFIT_EXERCISES = "unfit exercises"
"""The topic for the `exercises_fingerprint` of a run in which one could not give follow-through marks."""
_LARGEST_READ = 5_000_000


def results_folder(folder: Path, results: str | Path | None) -> Path:
    return Path(results) if results else folder / "teacher" / "results"


def marking_fingerprint(record: Record) -> str:
    """Fingerprint whatever in the record can change a mark."""
    rules: list[object] = [(q.label, q.points, q.signed, q.tolerance.model_dump()) for q in record.questions]
    rules += [(q.label, q.period) for q in record.questions if q.period]
    keys = sorted(f"{s.id} {[v.answers for v in s.variants]}" for s in record.students)
    return digest(repr(rules), record.marking.model_dump_json(exclude_none=True), *keys)


def inputs_fingerprints(folder: Path, choices: GradingChoices) -> dict[str, str]:
    """Fingerprint a run's overrides and downloads. Named ones that have been deleted since are left out."""
    kept = kept_folder(folder)
    named = {name: path for path, name in choices.sources(folder).items() if path != kept and path.exists()}
    files = {name: files_in(path) for name, path in named.items()}
    files[""] = [*choices.overrides_files(folder), *kept_files(folder)]
    return {name: digest(*map(_fingerprint, paths)) for name, paths in files.items()}


def exercises_fingerprint(record: Record, folder: Path) -> str:
    return digest(*(_fingerprint(path) for path in own_exercise_files(record, folder) if path))


def _fingerprint(path: Path) -> str:
    try:
        status = path.stat()
    except OSError:
        return ""
    return _file_fingerprint(path, status.st_size, status.st_mtime_ns)


@lru_cache(maxsize=16_384)
def _file_fingerprint(path: Path, size: int, changed: int) -> str:
    """A date would not survive a copy of the folder, and so only says when to read the file again."""
    return files_digest([path]) if size < _LARGEST_READ else f"{path.name!a} {size}"


def outdated_results(folder: Path, results: Path, record: Record) -> list[Message]:
    """Warn if the results were made from other keys, rules, overrides or downloads than there are now."""
    output = look_into(results)
    if output.last_source("details.csv") not in (None, marking_fingerprint(record)):
        return [Message("results.outdated", folder=results)]
    # Any other edit to an exercise leaves the results good: grading again could only lose follow-through.
    if (unfit := output.noted(UNFIT_EXERCISES)) and unfit != exercises_fingerprint(record, folder):
        return [Message("results.other_exercises", folder=results)]
    # Results that were written elsewhere have had files and overrides of their own.
    if results.resolve() == results_folder(folder, None).resolve() and isinstance(
        then := output.noted(INPUTS), dict
    ):
        now = inputs_fingerprints(folder, load_choices(folder))
        if any(then.get(name) != fingerprint for name, fingerprint in now.items()):
            return [Message("results.other_inputs", folder=results)]
    return []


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
