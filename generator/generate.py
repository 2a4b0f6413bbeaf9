"""`generate`: from a sheet file and a roster to an output folder."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from os import PathLike
from pathlib import Path

from varisheet.generator.base.memory import cycle_search_seldom
from varisheet.generator.base.messages import BuildError, InputError, Message
from varisheet.generator.base.progress import Progress, silent
from varisheet.generator.files.output_folder import open_folder
from varisheet.generator.issuing import changes, enrolment, recognition
from varisheet.generator.issuing.dealing import deal
from varisheet.generator.issuing.folder_state import issued_record, refuse_occupied, remove_renamed_files
from varisheet.generator.issuing.lists import FORM_QUESTIONS, csv_files, form_questions, key_changes_csv
from varisheet.generator.issuing.page_files import PageFiles
from varisheet.generator.output.pdf.press import Press, check_engine
from varisheet.generator.pages.homework import Homework
from varisheet.generator.record.schema import Person, Record, Student
from varisheet.generator.record.store import save_record
from varisheet.generator.roster import read_roster
from varisheet.generator.sheet.plan import Plan, plan_homework


@dataclass
class GenerateResult:
    folder: Path
    engine: str = "none"
    """"pdflatex", "lualatex", "xelatex", "typst" or "none"."""
    students: list[str] = field(default_factory=list)
    """The ids of everyone who has a sheet."""
    added: list[str] = field(default_factory=list)
    typeset: int = 0
    """How many sheets, keys and tables this run has typeset."""
    notes: list[Message] = field(default_factory=list)
    warnings: list[Message] = field(default_factory=list)


@cycle_search_seldom()
def generate(
    sheet: str | Path,
    *,
    out: str | Path,
    roster: str | Path | Iterable[str | Path] | None = None,
    count: int | None = None,
    engine: str = "auto",
    redraw: str | Iterable[str] = (),
    rename: Mapping[str, str] | None = None,
    recompute_keys: bool = False,
    encoding: str | None = None,
    columns: Mapping[str, str] | None = None,
    progress: Progress = silent,
) -> GenerateResult:
    r"""Write a sheet and a key for each student of the class list `roster`, or for `count` numbered ones.

    `sheet` is the sheet file, and `out` the folder to write. `roster` may be several lists, one a section.
    A second run on that folder adds the new students and keeps everyone else's numbers, except for the ids in
    `redraw`. `rename`, such as {"A101": "B900"}, gives students new ids. `recompute_keys` accepts the keys of
    a corrected exercise. `engine` is "auto", "latex", "typst" or "none". `encoding` and `columns`, such as
    {"id": "Login"}, say how to read the roster. `progress(stage, done, total)` is called on the way.

    >>> import pathlib, varisheet
    >>> _ = pathlib.Path("hw.toml").write_text('title = "Discs"\nproblem = [{exercise = "disc-solid"}]')
    >>> varisheet.generate("hw.toml", out="hw", count=2, engine="none").students
    ['001', '002']
    >>> varisheet.generate("hw.toml", out="hw", count=3, engine="none").added
    ['003']
    """
    folder = Path(out)
    result = GenerateResult(folder)
    check_engine(engine)
    issued = issued_record(folder)
    if (roster is not None and count is not None) or (roster is None and count is None and not issued):
        raise InputError("issuing.roster_or_count")
    before = issued.students if issued else []
    enrolment.check_class_size(count or 0, len(before))
    plan = plan_homework(Path(sheet), issued)
    people = None if count is None else enrolment.numbered_people(count)
    if roster is not None:
        paths = map(Path, [roster] if isinstance(roster, str | PathLike) else roster)
        read = read_roster(*paths, language=plan.style.wording.language, encoding=encoding, columns=columns)
        people = read.people
        enrolment.check_class_size(len(people), len(before))
        result.notes += read.notes
    known = _under_new_ids(issued, rename or {}, people, result)
    redrawn = enrolment.find_students(
        [redraw] if isinstance(redraw, str) else redraw, known.students if known else []
    )
    record, changed_keys = _next_record(plan, known, people, redrawn, recompute_keys, result)

    press = None if engine == "none" else Press(plan.style, engine)
    pages = PageFiles(record, Homework(record, plan), plan.style, press)
    lists = dict(csv_files(record)) | {FORM_QUESTIONS: form_questions(record, plan.style.wording)}
    if not issued:
        refuse_occupied(folder, [*lists, *pages.names()])
    pages.rehearse()
    with open_folder(folder, private="teacher") as output:
        if issued_record(folder) != issued:
            raise BuildError("issuing.changed_meanwhile", folder=folder)
        if changed_keys:
            output.write(changes.CHANGED_KEYS, key_changes_csv(changed_keys))
        # The record comes first: no sheet may exist that it does not account for.
        if kept := save_record(folder, record):
            result.notes.append(Message("issuing.record_kept", path=kept))
        remove_renamed_files(output, record)
        for name, data in lists.items():
            output.write(name, data)
        pages.write(output, progress)

    result.students, result.typeset = [student.id for student in record.students], pages.typeset
    result.warnings += [*plan.warnings(), *pages.warnings, *output.warnings]
    if press:
        result.engine = press.engine_name
        result.notes += press.notes
    if pages.without_box:
        result.notes.append(Message("issuing.no_boxes", labels=list(pages.without_box)))
    if pages.removed:
        result.notes.append(Message("issuing.removed_pdfs", count=pages.removed))
    return result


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
    plan: Plan,
    issued: Record | None,
    people: list[Person] | None,
    redrawn: set[str],
    recompute_keys: bool,
    result: GenerateResult,
) -> tuple[Record, list[changes.KeyChange]]:
    """Work out the record that this run leaves, and the keys that it changes. Notes go into `result`."""
    folder, record = result.folder, plan.empty_record(result.folder)
    students: list[Student] = []
    changed_keys: list[changes.KeyChange] = []
    if issued:
        issued = changes.with_new_constants(plan, issued) if recompute_keys else issued
        changes.refuse_other_numbers(plan, issued, folder, redrawn)
        students, changed_keys = changes.with_current_keys(plan, issued)
        result.notes += changes.accept_key_changes(changed_keys, recompute_keys, folder)
        result.notes += [*changes.marking_notes(issued, record), *changes.notation_notes(plan)]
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
