"""Whether an output folder and its record agree on what has been issued."""

from pathlib import Path

from varisheet.generator.base.messages import BuildError, InputError
from varisheet.generator.files.output_folder import OutputFolder, look_into
from varisheet.generator.record.schema import Record
from varisheet.generator.record.store import later_record, load_record, record_path
from varisheet.generator.roster import file_stem


def issued_record(folder: Path) -> Record | None:
    """Load the folder's record, if it has one. Refuse one that lacks a sheet which was handed out."""
    output = look_into(folder, "teacher")
    if folder.is_file():
        raise InputError("issuing.folder_is_a_file", folder=folder)
    if not record_path(folder).exists():
        if output.names():
            raise InputError("issuing.record_lost", path=record_path(folder))
        return None
    record = load_record(folder)
    if later := later_record(folder, record):
        raise InputError(
            "issuing.record_outdated", path=record_path(folder), newest=later[0], students=later[1]
        )
    stems = {student.file_stem for student in record.students} | _former_stems(record)
    forms = (folder / name for name in output.names() if name.startswith("students/"))
    if unknown := [path for path in forms if path.stem not in stems and path.exists()]:
        raise InputError("issuing.sheet_not_in_record", path=record_path(folder), sheets=unknown)
    return record


def refuse_occupied(folder: Path, names: list[str]) -> None:
    """Stop a first run that would meet somebody else's file."""
    if present := next((folder / name for name in names if (folder / name).exists()), None):
        if record_path(folder).exists():  # another first run writes its record before all else
            raise BuildError("issuing.changed_meanwhile", folder=folder)
        raise InputError("issuing.folder_occupied", path=present)


def remove_renamed_files(output: OutputFolder, record: Record) -> None:
    """Delete our files that are named after a student's former id."""
    written = set(output.names())
    for stem in _former_stems(record) - {student.file_stem for student in record.students}:
        names = {f"students/{stem}.csv", f"students/{stem}.pdf", f"teacher/keys/{stem}.pdf"}
        names |= {f"teacher/tex/{stem}-{kind}.tex" for kind in ("sheet", "key")}
        for name in names & written:
            output.remove(name)


def _former_stems(record: Record) -> set[str]:
    """Find what a renamed student's files may have been called, with or without a mark against a clash."""
    ids = {text for student in record.students for text in (student.email, *student.other_ids) if text}
    return {file_stem(text, taken) for text in ids for taken in (set(), {text.casefold()})}
