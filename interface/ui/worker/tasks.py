"""The page's jobs, which are the commands' own. Paths start at the course folder.

Each imports what it needs, since a process does only one of them.
"""

from collections.abc import Callable
from pathlib import Path
from typing import Any

import varisheet
from varisheet.generator.base.messages import InputError, Message
from varisheet.generator.base.progress import Progress
from varisheet.ui.course import Homework
from varisheet.ui.results import Results
from varisheet.ui.worker.replies import Reply, reply


def sample(progress: Progress, language: str) -> Reply:
    from varisheet.grader.demo import sample_class

    return reply(warnings=sample_class(Path(), language, "auto", progress).warnings)


def generate(progress: Progress, **options: Any) -> Reply:
    result = varisheet.generate(progress=progress, **options)
    # The page shows how the class list is read, and the history of the record needs no mention.
    notes = [note for note in result.notes if not note.code.startswith(("roster.", "issuing.record_kept"))]
    return reply(
        [Message("ui.generated", count=len(result.students), added=len(result.added)), *notes],
        result.warnings,
    )


def grade(progress: Progress, folder: str) -> Reply:
    varisheet.grade(folder, feedback=False, progress=progress)
    return reply()


def feedback(progress: Progress, folder: str, solutions: bool, keys_for_all: bool) -> Reply:
    varisheet.grade(folder, solutions=solutions, keys_for_all=keys_for_all, progress=progress)
    return reply()


def gradebook(progress: Progress, folder: str, file: str, **options: Any) -> Reply:
    from varisheet.grader.course.gradebook import export_gradebook
    from varisheet.grader.course.moodle_files import export_moodle_files

    _bring_up_to_date(folder, progress)
    exports = [export_gradebook(folder, file, **options)]
    is_moodle = any(note.code == "course.tick" for note in exports[0].notes)
    if is_moodle and Results(Homework(Path(folder), None)).feedback:
        exports.append(export_moodle_files(folder, file, what="feedback"))
    notes = [note for export in exports for note in export.notes if note.code != "course.tick_later"]
    return reply(
        notes, (warning for export in exports for warning in export.warnings), (one.path for one in exports)
    )


def moodle_sheets(progress: Progress, folder: str, file: str) -> Reply:
    from varisheet.grader.course.moodle_files import export_moodle_files

    export = export_moodle_files(folder, file)
    return reply(export.notes, export.warnings, [export.path])


def question_bank(progress: Progress, folder: str) -> Reply:
    from varisheet.grader.course.question_bank import export_moodle

    export = export_moodle(folder, progress=progress)
    return reply(export.notes, export.warnings, [export.path])


def totals(progress: Progress, folders: list[str], **options: Any) -> Reply:
    for folder in folders:
        try:
            _bring_up_to_date(folder, progress)
        except InputError as error:
            raise InputError("base.at", place=folder, cause=error.message) from None
    result = varisheet.totals(folders, **options)
    return reply(result.notes, result.warnings, filter(None, [result.gradebook]))


def describe(progress: Progress, **options: Any) -> Reply:
    from varisheet.ui.worker.previews import describe_exercise

    return reply(facts=describe_exercise(**options).model_dump())


def preview(progress: Progress, **options: Any) -> Reply:
    from varisheet.ui.worker.previews import preview_sheet

    pages, warnings = preview_sheet(**options)
    return reply(warnings=warnings, facts=pages)


def _bring_up_to_date(folder: str, progress: Progress) -> None:
    results = Results(Homework(Path(folder), None))
    if results.has_work and not results.are_current:
        grade(progress, folder)


_ALL = sample, generate, grade, feedback, gradebook, moodle_sheets, question_bank, totals, describe, preview
TASKS: dict[str, Callable[..., Reply]] = {task.__name__: task for task in _ALL}
