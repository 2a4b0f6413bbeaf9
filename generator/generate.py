"""`generate`: from a sheet file and a roster to an output folder."""

from collections.abc import Iterable, Mapping
from os import PathLike
from pathlib import Path

from varisheet.generator.base.memory import cycle_search_seldom
from varisheet.generator.base.messages import InputError
from varisheet.generator.base.progress import Progress, silent
from varisheet.generator.issuing import enrolment
from varisheet.generator.issuing.folder_state import issued_record
from varisheet.generator.issuing.last_run import engine_if_unchanged
from varisheet.generator.issuing.origin import origin_of_run
from varisheet.generator.issuing.result import GenerateResult
from varisheet.generator.output.pdf.press import Press, check_engine
from varisheet.generator.roster import read_roster
from varisheet.generator.sheet.file import read_sheet_file
from varisheet.generator.sheet.look import sheet_style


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
    style = sheet_style(read_sheet_file(Path(sheet)))
    people = None if count is None else enrolment.numbered_people(count)
    paths = list(map(Path, [roster] if isinstance(roster, str | PathLike) else roster or ()))
    if roster is not None:
        read = read_roster(*paths, language=style.wording.language, encoding=encoding, columns=columns)
        people = read.people
        enrolment.check_class_size(len(people), len(before))
        result.notes += read.notes
    redrawn = [redraw] if isinstance(redraw, str) else list(redraw)
    last_engine = engine_if_unchanged(folder, Path(sheet), engine)
    is_same_class = people is None or enrolment.are_enrolled(people, before)
    if last_engine and is_same_class and not (redrawn or rename or recompute_keys):
        result.engine, result.students = last_engine, [student.id for student in before]
        return result

    press = None if engine == "none" else Press(style, last_engine or engine)
    # SymPy takes longer to import than a run with nothing to do takes in all.
    from varisheet.generator.issuing.issue import Request, issue

    origin = origin_of_run(folder, Path(sheet), paths, columns or {}, encoding)
    request = Request(
        Path(sheet), origin, people, engine, redrawn, rename or {}, recompute_keys, bool(last_engine)
    )
    issue(request, issued, press, result, progress)
    return result
