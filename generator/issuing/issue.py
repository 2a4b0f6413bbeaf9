"""A run of `generate` that has work to do: the next record, and the files that follow from it."""

from collections.abc import Mapping
from pathlib import Path
from typing import NamedTuple

from varisheet.generator.base.messages import BuildError, Message
from varisheet.generator.base.progress import Progress
from varisheet.generator.files.output_folder import open_folder
from varisheet.generator.issuing import changes, enrolment, recognition
from varisheet.generator.issuing.dealing import deal
from varisheet.generator.issuing.folder_state import issued_record, refuse_occupied, remove_renamed_files
from varisheet.generator.issuing.last_run import remember_run
from varisheet.generator.issuing.lists import FORM_QUESTIONS, csv_files, form_questions, key_changes_csv
from varisheet.generator.issuing.origin import Origin, note_end, note_start
from varisheet.generator.issuing.page_files import PageFiles
from varisheet.generator.issuing.result import GenerateResult
from varisheet.generator.output.pdf.press import Press
from varisheet.generator.record.schema import Person, Record, Student
from varisheet.generator.record.store import save_record
from varisheet.generator.sheet.plan import Plan, plan_homework


class Request(NamedTuple):
    """What the teacher asks for. `people` is None where the class stays as it is."""

    sheet: Path
    origin: Origin
    people: list[Person] | None
    engine: str
    redraw: list[str]
    rename: Mapping[str, str]
    recompute_keys: bool
    has_same_inputs: bool
    """Whether the last run had this sheet file and these exercises, and so has checked the issued keys."""


def issue(
    request: Request, issued: Record | None, press: Press | None, result: GenerateResult, progress: Progress
) -> None:
    """Bring `result.folder` up to date, and fill in the rest of `result`."""
    folder, plan = result.folder, plan_homework(request.sheet, issued)
    known = _under_new_ids(issued, request.rename, request.people, result)
    redrawn = enrolment.find_students(request.redraw, known.students if known else [])
    record, changed_keys = _next_record(plan, known, request, redrawn, result)

    pages = PageFiles(record, plan, press)
    lists = dict(csv_files(record)) | {FORM_QUESTIONS: form_questions(record, plan.style.wording)}
    if not issued:
        refuse_occupied(folder, [*lists, *pages.names()])
    pages.rehearse(folder)
    result.engine = press.engine_name if press else "none"
    warnings, notes = list(plan.warnings()), [*changes.notation_notes(plan), *(press.notes if press else ())]
    with open_folder(folder, private="teacher") as output:
        if issued_record(folder) != issued:
            raise BuildError("issuing.changed_meanwhile", folder=folder)
        note_start(output, request.origin)
        if changed_keys:
            output.write(changes.CHANGED_KEYS, key_changes_csv(changed_keys))
        # The record comes first: no sheet may exist that it does not account for.
        if kept := save_record(folder, record):
            result.notes.append(Message("issuing.record_kept", path=kept))
        remove_renamed_files(output, record)
        for name, data in lists.items():
            output.write(name, data)
        pages.write(output, progress)
        if not output.locked:
            note_end(output, plan.file.entries)
        # A run that has something to say must say it next time too, and so cannot be passed over.
        if pages.input_files and not (warnings or notes or output.warnings or output.locked):
            remember_run(output, pages.input_files, pages.files_digest, request.engine, result.engine)

    result.students, result.typeset = [student.id for student in record.students], pages.typeset
    result.warnings += [*warnings, *pages.maker.warnings, *output.warnings]
    result.notes += notes
    if pages.maker.without_box:
        result.notes.append(Message("issuing.no_boxes", labels=list(pages.maker.without_box)))
    if pages.removed:
        result.notes.append(Message("issuing.removed_pdfs", count=pages.removed))


def _under_new_ids(
    issued: Record | None, rename: Mapping[str, str], people: list[Person] | None, result: GenerateResult
) -> Record | None:
    """Give their new ids to the students whom the teacher renames, or the roster lists under another."""
    students = issued.students if issued else []
    renames = recognition.check_renames(rename, students, people)
    if people is not None:
        renames |= recognition.find_renames(people, recognition.renamed(students, renames))
    if not (issued and renames):
        return issued
    pairs = [Message("issuing.new_id", old=old, new=new) for old, new in renames.items()]
    result.notes.append(Message("issuing.renamed", count=len(pairs), students=pairs))
    return issued.model_copy(update={"students": recognition.renamed(students, renames)})


def _next_record(
    plan: Plan, issued: Record | None, request: Request, redrawn: set[str], result: GenerateResult
) -> tuple[Record, list[changes.KeyChange]]:
    """Work out the record that this run leaves, and the keys that it changes. Notes go into `result`."""
    folder, record = result.folder, plan.empty_record(result.folder)
    students: list[Student] = []
    changed_keys: list[changes.KeyChange] = []
    people, recompute_keys = request.people, request.recompute_keys
    if issued and request.has_same_inputs and not recompute_keys:
        students = [student.model_copy() for student in issued.students]
    elif issued:
        issued = changes.with_new_constants(plan, issued) if recompute_keys else issued
        changes.refuse_other_numbers(plan, issued, folder, redrawn)
        students, changed_keys = changes.with_current_keys(plan, issued)
        result.notes += changes.accept_key_changes(changed_keys, recompute_keys, folder)
        result.notes += changes.marking_notes(issued, record)
    elif plan.file.entries.seed is not None:
        result.notes.append(Message("issuing.seed_set", place=plan.file.place("seed"), seed=plan.seed))
    before = {student.id for student in students if student.on_roster}
    students = students if people is None else enrolment.enrolled(people, students)
    result.added = [student.id for student in students if not student.variants]
    if left := [student.id for student in students if student.id in before and not student.on_roster]:
        result.notes.append(Message("issuing.left_the_roster", count=len(left), students=left))
    record.students = [enrolment.withdrawn(s) if s.id in redrawn else s for s in students]
    result.warnings += deal(plan, record.students)
    fresh = [student for student in record.students if student.id in redrawn]
    result.notes += [Message("issuing.redrawn", student=student.id, code=student.code) for student in fresh]
    return record, changed_keys
