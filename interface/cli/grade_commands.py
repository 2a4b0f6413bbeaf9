"""The commands that grade: `grade`, and `demo`, which also makes something to grade."""

import gc
import os
import shutil
import sys
from collections import Counter
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from typer import Argument, Option

from varisheet.cli.console import progress_bars, say, tell
from varisheet.cli.options import Aliases, Encoding, EngineOption, Folder, parse_aliases, parse_columns
from varisheet.generator.base.memory import cycle_search_paused
from varisheet.generator.base.messages import Message
from varisheet.generator.base.words import shorten

if TYPE_CHECKING:
    from varisheet.grader.grading import GradeResult
    from varisheet.grader.marking.review import ReviewItem

_MOST_LISTED = 10


def grade(
    folder: Folder,
    submissions: Annotated[
        list[Path] | None,
        Argument(
            help="Filled sheets, tables, folders or zips of answers. By default, those of the last run."
        ),
    ] = None,
    out: Annotated[Path | None, Option(help="Where to write. By default, DIR/teacher/results.")] = None,
    no_feedback: Annotated[bool, Option("--no-feedback", help="Write no feedback PDFs.")] = False,
    solutions: Annotated[bool | None, Option(help="Add worked solutions to the feedback.")] = None,
    keys_for_all: Annotated[
        bool | None, Option(help="Show the keys also to those who handed in nothing.")
    ] = None,
    attempt: Annotated[
        str | None,
        Option(metavar="latest|first|best", help="Which submission counts. By default, the latest."),
    ] = None,
    overrides: Annotated[
        Path | None, Option(help="Your own marks. By default, DIR/teacher/overrides.csv.")
    ] = None,
    deadline: Annotated[
        str | None, Option(help='In place of the sheet\'s deadline: "2026-04-01 23:59".')
    ] = None,
    timezone: Annotated[str | None, Option(help="The deadline's zone, such as Europe/Prague.")] = None,
    date_order: Annotated[
        str | None, Option(metavar="dmy|mdy", help="How to read a date such as 4/1/2026.")
    ] = None,
    column: Annotated[
        list[str] | None,
        Option(metavar="ROLE=HEADER", help="Take this column for a question (1a), or the id, name, ..."),
    ] = None,
    alias: Aliases = None,
    encoding: Encoding = None,
    engine: EngineOption = "auto",
) -> None:
    """Mark the submissions, and write the grades, a report and each student's feedback."""
    from varisheet.grader import grading

    with progress_bars() as progress, cycle_search_paused():
        result = grading.grade(
            folder,
            submissions or None,
            out=out,
            feedback=not no_feedback,
            solutions=solutions,
            keys_for_all=keys_for_all,
            attempt=attempt,
            overrides=overrides,
            engine=engine,
            deadline=deadline,
            timezone=timezone,
            date_order=date_order,
            columns=parse_columns(column),
            aliases=parse_aliases(alias),
            encoding=encoding,
            progress=progress,
        )
        gc.freeze()  # the process is about to end, which frees a large class sooner than the collector would
    tell(result.notes)
    say()
    _summarise(result)
    _list_review(result, overrides or folder / "teacher" / "overrides.csv")
    tell(warnings=result.warnings)
    say()
    say(f"Open {result.report}")
    say(f"Beside it: grades.csv, grades.xlsx, details.csv{', feedback/' if result.feedback else ''}.")


def demo(
    out: Annotated[Path, Option(metavar="DIR", help="Where to write.")] = Path("varisheet-demo"),
    engine: EngineOption = "auto",
) -> None:
    """Generate sheets for a sample class, simulate its answers, and grade them."""
    from varisheet.grader import demo as sample

    with progress_bars() as progress:
        result = sample.demo(out, engine=engine, progress=progress)
    say(f"Made sheets for {len(result.grading.grades)} sample students (PDF engine: {result.engine}).")
    _summarise(result.grading)
    tell(warnings=result.warnings)
    say()
    say("Files to open:")
    width = max(map(len, result.files))
    for what, path in result.files.items():
        say(f"  {what:<{width}}  {path}")
    say()
    say("To go through this class on a web page, and settle what is left to review:")
    say(f"  {_as_typed(out)}")


def _as_typed(folder: Path) -> str:
    """Spell the command for the page so that it works in this terminal, as after `make demo`."""
    script = Path(sys.argv[0])
    is_elsewhere = script.stem == "varisheet" and not shutil.which("varisheet")
    words = [os.path.relpath(script) if is_elsewhere and os.name != "nt" else "varisheet", "ui", str(folder)]
    return " ".join(f'"{word}"' if " " in word else word for word in words)


def _summarise(result: "GradeResult") -> None:
    from varisheet.grader.marking.review import possible_owners

    handed_in = [one for one in result.grades if one.submitted != "no"]
    absent = [one.student_id for one in result.grades if one.submitted == "no" and one.on_roster]
    summary = f"Graded the answers of {len(handed_in)} of {len(handed_in) + len(absent)} students"
    if handed_in:
        points = sum(float(one.points) for one in handed_in) / len(handed_in)
        percent = sum(float(one.percent) for one in handed_in) / len(handed_in)
        summary += f": a mean of {points:.1f} out of {float(result.max_points):g} points ({percent:.0f} %)"
    say(summary + ".")
    listed = possible_owners(result.review)
    groups = {
        "No marks yet, but work to review": [id for id in absent if id in listed],
        "Nothing submitted": [id for id in absent if id not in listed],
        "Late": [one.student_id for one in handed_in if one.submitted == "late"],
        "No longer on the roster, and not counted": [
            one.student_id for one in result.grades if one.submitted == "no" and not one.on_roster
        ],
    }
    for heading, ids in groups.items():
        if ids:
            say(Message("commands.students", heading=heading, count=len(ids), students=ids))
    if ids := list(dict.fromkeys(found.student_id for found in result.similar)):
        say(Message("commands.similar", count=len(ids), students=ids))


def _list_review(result: "GradeResult", overrides: Path) -> None:
    say()
    if not result.review:
        say("Nothing needs review.")
        return
    say(f"To review ({len(result.review)}):")
    doubts = [item for item in result.review if item.kind != "hand"]
    for label, count in Counter(item.question for item in result.review if item.kind == "hand").items():
        say(f"  {label} is marked by hand: {count} student(s) wait for your points.")
    for item in doubts[:_MOST_LISTED]:
        say(f"  {_subject(item)}: {item.message}")
    if len(doubts) > _MOST_LISTED:
        say(f"  ... and {len(doubts) - _MOST_LISTED} more, all in review.csv.")
    if any(item.needs_points for item in result.review):
        say(f"Such answers have 0 points until you decide. Copy their rows from review.csv to {overrides},")
        say("with its header; fill in the points, and grade again.")


def _subject(item: "ReviewItem") -> str:
    if item.kind == "submission":
        return item.source
    typed = f"'{shorten(item.typed, 40)}'" if item.typed else ""
    return " ".join(filter(None, (item.student_id, item.question, typed)))
