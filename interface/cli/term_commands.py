"""The commands for a whole term: `totals`, and `ui`."""

import gc
from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from varisheet.cli.console import say, tell
from varisheet.cli.options import parse_ids, parse_pass_mark, parse_weights


def totals(
    folders: Annotated[list[Path], Argument(metavar="DIR...", help="The graded homeworks' folders.")],
    out: Annotated[Path, Option(metavar="FILE.csv", help="Where to write. A workbook goes beside it.")],
    weight: Annotated[
        list[str] | None, Option(metavar="DIR=NUMBER", help="Multiply this homework's points.")
    ] = None,
    drop_lowest: Annotated[int, Option(metavar="N", help="Leave out each student's N lowest results.")] = 0,
    pass_mark: Annotated[str | None, Option(metavar="PERCENT", help="The least total that passes.")] = None,
    gradebook: Annotated[
        Path | None,
        Option(metavar="FILE", help="A Moodle grading worksheet or a Canvas gradebook to fill in."),
    ] = None,
    assignment: Annotated[str | None, Option(help="The Canvas assignment's title or number.")] = None,
    alias: Annotated[
        list[str] | None, Option(metavar="OLD=NEW", help="These two ids are one student's.")
    ] = None,
) -> None:
    """Add up the grades of several homeworks."""
    from varisheet.grader.term import totals as term

    result = term.totals(
        folders,
        out=out,
        weights=parse_weights(weight),
        drop_lowest=drop_lowest,
        pass_mark=parse_pass_mark(pass_mark),
        gradebook=gradebook,
        assignment=assignment,
        aliases=parse_ids("--alias", "OLD=NEW", alias),
    )
    tell(result.notes, result.warnings)
    passed = "" if pass_mark is None else f" {sum(bool(row.passed) for row in result.students)} of them pass."
    say(f"Added up {len(folders)} homework(s) for {len(result.students)} student(s).{passed}")
    say(f"Wrote {', '.join(str(path) for path in (result.table, result.workbook, result.gradebook) if path)}")


def ui(
    folder: Annotated[Path, Argument(metavar="[FOLDER]", help="The course folder.")] = Path(),
    port: Annotated[int, Option(metavar="N", min=0, max=65535, help="By default, any free one.")] = 0,
    no_open: Annotated[bool, Option("--no-open", help="Only print the address.")] = False,
) -> None:
    """Run a course from a web page: compose, hand out, grade, review and return."""
    import webbrowser

    from varisheet.ui.server import serving

    with serving(folder, port) as server:
        gc.freeze()  # or the collector would hold up a page, to search a term's records for cycles
        print(f"Varisheet is at {server.address}", flush=True)
        print("The address opens keys and grades, so keep it to yourself. Ctrl+C stops the page.", flush=True)
        if not no_open:
            webbrowser.open(server.address)
        server.wait()
