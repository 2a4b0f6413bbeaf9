"""The zip for Moodle's "Upload multiple feedback files", which hands each student their own files."""

import io
import re
import zipfile
from collections.abc import Mapping
from pathlib import Path

from varisheet.generator.base.messages import InputError, Message, suggest
from varisheet.generator.files.limits import read_file
from varisheet.generator.record.schema import Student
from varisheet.generator.record.store import load_record
from varisheet.generator.tables.cells import first_filled
from varisheet.generator.tables.worksheet import find_worksheet, participant_number
from varisheet.grader.course.download import Download
from varisheet.grader.course.export_file import Export, output_path, write_export
from varisheet.grader.course.participants import match_participants
from varisheet.grader.results.result_folder import check_single_version, outdated_results, results_folder

_PACKED_ENDINGS = {"sheets": {".pdf": ".pdf", ".csv": ".csv"}, "feedback": {".pdf": "-feedback.pdf"}}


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
    if what not in _PACKED_ENDINGS:
        raise InputError("course.unknown_files", what=what, hint=suggest(what, _PACKED_ENDINGS))
    folder = Path(folder)
    record = load_record(folder)
    path = output_path(folder, out, f"moodle-{what}.zip")
    download = Download(Path(worksheet), record, encoding)
    if find_worksheet(table := download.table) is None:
        raise InputError("course.not_a_worksheet", source=table.source, header=table.describe_header())
    home = folder / "students" if what == "sheets" else results_folder(folder, results) / "feedback"
    warnings = [] if what == "sheets" else outdated_results(folder, home.parent, record)
    pairs = match_participants(download, download.table.rows, record, aliases, warnings)
    endings = _PACKED_ENDINGS[what]
    check_single_version([home / (student.file_stem + suffix) for _, student in pairs for suffix in endings])
    lacking = {student.id for _, student in pairs if not (home / f"{student.file_stem}.pdf").is_file()}
    if len(lacking) == len(pairs):
        raise InputError("course.no_sheets" if what == "sheets" else "course.no_feedback", folder=home)
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as archive:
        for row, student in pairs:
            for suffix, ending in endings.items() if student.id not in lacking else ():
                if (file := home / (student.file_stem + suffix)).is_file():
                    name = (
                        _prefix(student, participant_number(first_filled(row.cells)))
                        + student.file_stem
                        + ending
                    )
                    archive.writestr(zipfile.ZipInfo(name), read_file(file), zipfile.ZIP_DEFLATED)
                else:
                    warnings.append(Message("course.no_form", path=file, student=student.id))
    if lacking:
        warnings.append(Message("course.no_pdf", folder=home, students=sorted(lacking)))
    notes = [Message("course.zip_size", megabytes=packed.tell() / 1e6), Message("course.tick_later")]
    return write_export(path, packed.getvalue(), len(pairs) - len(lacking), notes, warnings)


def _prefix(student: Student, participant: str | None) -> str:
    """Start a file's name. Moodle cuts it at underscores, goes by the number alone, and drops the prefix."""
    name = " ".join(re.findall(r"[^\W_]+", student.name))[:40].strip()
    return f"{name or 'Student'}_{participant}_assignsubmission_file_"
