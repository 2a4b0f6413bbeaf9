"""The zip for Moodle's "Upload multiple feedback files", which hands each student their own files."""

import io
import re
import zipfile
from collections.abc import Mapping
from pathlib import Path

from varisheet.generator.base.errors import InputError, suggest
from varisheet.generator.base.words import some_of
from varisheet.generator.files.limits import read_file
from varisheet.generator.record.schema import Student
from varisheet.generator.record.store import load_record
from varisheet.grader.course.download import Download
from varisheet.grader.course.export_file import Export, output_path, write_export
from varisheet.grader.course.participants import match_participants
from varisheet.grader.course.systems import check_worksheet, participant_number
from varisheet.grader.results.result_folder import check_single_version, outdated_results, results_folder

_HOW_TO_MAKE = {
    "sheets": "Run `varisheet generate` with a PDF engine.",
    "feedback": "Run `varisheet grade` without --no-feedback, or name its folder with --results.",
}


def export_moodle_files(
    folder: str | Path,
    worksheet: str | Path,
    *,
    what: str = "sheets",
    out: str | Path | None = None,
    results: str | Path | None = None,
    aliases: Mapping[str, str] | None = None,
    encoding: str | None = None,
) -> Export:
    """Pack each student's sheet and answer form, or with `what="feedback"` their feedback."""
    if what not in _HOW_TO_MAKE:
        raise InputError(f"--what {what}: there are no such files. {suggest(what, _HOW_TO_MAKE)}")
    folder = Path(folder)
    record = load_record(folder)
    path = output_path(folder, out, f"moodle-{what}.zip")
    download = Download(Path(worksheet), record, encoding)
    check_worksheet(download.table)
    home = folder / "students" if what == "sheets" else results_folder(folder, results) / "feedback"
    warnings = [] if what == "sheets" else outdated_results(home.parent, record)
    pairs = match_participants(download, download.table.rows, record, aliases, warnings)
    endings = {".pdf": ".pdf", ".csv": ".csv"} if what == "sheets" else {".pdf": "-feedback.pdf"}
    check_single_version([home / (student.file_stem + suffix) for _, student in pairs for suffix in endings])
    lacking = {student.id for _, student in pairs if not (home / f"{student.file_stem}.pdf").is_file()}
    if len(lacking) == len(pairs):
        raise InputError(f"{home}: there are no PDFs for these students. {_HOW_TO_MAKE[what]}")
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as archive:
        for row, student in pairs:
            for suffix, ending in endings.items() if student.id not in lacking else ():
                if (file := home / (student.file_stem + suffix)).is_file():
                    name = _prefix(student, participant_number(row)) + student.file_stem + ending
                    archive.writestr(zipfile.ZipInfo(name), read_file(file), zipfile.ZIP_DEFLATED)
                else:
                    warnings.append(f"{file} is missing, so {student.id} gets no answer form.")
    if lacking:
        warnings.append(f"No PDF in {home}, so left out: {some_of(sorted(lacking))}.")
    notes = [f"The zip takes {packed.tell() / 1e6:.1f} MB, which the course's upload limit has to allow."]
    return write_export(path, packed.getvalue(), len(pairs) - len(lacking), notes, warnings)


def _prefix(student: Student, participant: str | None) -> str:
    """Moodle cuts the name at underscores, goes by the number alone, and drops all of this prefix."""
    name = " ".join(re.findall(r"[^\W_]+", student.name))[:40].strip()
    return f"{name or 'Student'}_{participant}_assignsubmission_file_"
