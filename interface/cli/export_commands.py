"""The commands that prepare uploads for Moodle and Canvas."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from typer import Argument, Option

from varisheet.cli.console import progress_bars, say, tell
from varisheet.cli.options import Aliases, Encoding, Folder, parse_aliases

if TYPE_CHECKING:
    from varisheet.grader.course.export_file import Export

Out = Annotated[Path | None, Option(help="Where to write. By default, in DIR/teacher/upload.")]
Results = Annotated[Path | None, Option(help="The folder that `grade` wrote, if not the default.")]


def moodle(
    folder: Folder,
    out: Out = None,
    variants: Annotated[
        int | None, Option(metavar="N", help="At most this many of each problem. By default, all.")
    ] = None,
) -> None:
    """Write a Moodle question bank: a cloze question for each variant of each problem."""
    from varisheet.grader.course.question_bank import export_moodle

    with progress_bars() as progress:
        export = export_moodle(folder, out=out, variants=variants, progress=progress)
    _report(export, f"{export.count} question(s)")


def gradebook(
    folder: Folder,
    file: Annotated[Path, Argument(help="A Moodle grading worksheet or a Canvas gradebook.")],
    out: Out = None,
    results: Results = None,
    assignment: Annotated[
        str | None,
        Option(help="The Canvas assignment's title or number. By default, the sheet's title."),
    ] = None,
    skip_missing: Annotated[
        bool, Option("--skip-missing", help="Give no grade, instead of 0, for handing in nothing.")
    ] = False,
    keep_existing: Annotated[bool, Option("--keep-existing", help="Fill only empty cells.")] = False,
    alias: Aliases = None,
    encoding: Encoding = None,
) -> None:
    """Fill the grades into a copy of a Moodle grading worksheet or a Canvas gradebook."""
    from varisheet.grader.course.gradebook import export_gradebook

    export = export_gradebook(
        folder,
        file,
        out=out,
        results=results,
        assignment=assignment,
        skip_missing=skip_missing,
        keep_existing=keep_existing,
        aliases=parse_aliases(alias),
        encoding=encoding,
    )
    _report(export, f"the grades of {export.count} student(s)")


def moodle_files(
    folder: Folder,
    worksheet: Annotated[Path, Argument(help="The assignment's grading worksheet.")],
    what: Annotated[str, Option(metavar="sheets|feedback", help="What each student gets.")] = "sheets",
    out: Out = None,
    results: Results = None,
    alias: Aliases = None,
    encoding: Encoding = None,
) -> None:
    """Pack each student's sheet or feedback for Moodle's "Upload multiple feedback files"."""
    from varisheet.grader.course.moodle_files import export_moodle_files

    export = export_moodle_files(
        folder,
        worksheet,
        what=what,
        out=out,
        results=results,
        aliases=parse_aliases(alias),
        encoding=encoding,
    )
    _report(export, f"the {what} of {export.count} student(s)")


def _report(export: "Export", what: str) -> None:
    tell(export.notes, export.warnings)
    say(f"Wrote {what} to {export.path}")
