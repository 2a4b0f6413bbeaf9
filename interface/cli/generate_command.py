"""The `generate` command."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from varisheet.cli.console import progress_bars, say, tell
from varisheet.cli.options import Encoding, EngineOption, parse_columns, parse_ids


def generate(
    sheet: Annotated[Path, Argument(metavar="SHEET.toml", help="The sheet file.")],
    out: Annotated[Path, Option(metavar="DIR", help="Where to write. Use it again to add students.")],
    roster: Annotated[
        list[Path] | None, Option(metavar="FILE", help="The class list. Repeat it for each section.")
    ] = None,
    count: Annotated[
        int | None, Option(metavar="N", help="Make N numbered sheets, with no class list.")
    ] = None,
    engine: EngineOption = "auto",
    redraw: Annotated[
        list[str] | None, Option(metavar="ID", help="Give this student a fresh variant.")
    ] = None,
    rename: Annotated[
        list[str] | None, Option(metavar="OLD=NEW", help="This student has a new id, and keeps their sheet.")
    ] = None,
    recompute_keys: Annotated[
        bool,
        Option("--recompute-keys", help="After a formula was corrected: new keys for the issued givens."),
    ] = False,
    column: Annotated[
        list[str] | None,
        Option(metavar="ROLE=HEADER", help="Take this column for the id, name, section, ..."),
    ] = None,
    encoding: Encoding = None,
) -> None:
    """Write a different sheet, and its worked key, for each student."""
    from varisheet.generator import generate as generating

    with progress_bars() as progress:
        result = generating.generate(
            sheet,
            out=out,
            roster=roster or None,
            count=count,
            engine=engine,
            redraw=redraw or (),
            rename=parse_ids("--rename", "OLD=NEW", rename),
            recompute_keys=recompute_keys,
            encoding=encoding,
            columns=parse_columns(column),
            progress=progress,
        )
    tell(result.notes, result.warnings)
    everyone = len(result.students)
    new = "" if len(result.added) == everyone else f", {len(result.added)} of them new"
    say(f"{out} has sheets for {everyone} student(s){new}.")
    if result.engine == "none":
        say(f"No PDFs were made. The LaTeX sources are in {out / 'teacher' / 'tex'}.")
        return
    name = "Typst (built in)" if result.engine == "typst" else f"LaTeX ({result.engine})"
    say(f"Typeset {result.typeset} document(s) with {name}.")
    say(f"  To hand out:  {out / 'students'}, or {out / 'print' / 'sheets.pdf'} to print")
    if any((out / "print" / "sections").glob("*.pdf")):
        say(f"  By section:   {out / 'print' / 'sections'}")
    say(f"  For you only: {out / 'teacher'} (keys.pdf, answer-table.pdf, record.json)")
