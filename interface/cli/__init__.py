"""The command line. Commands import what they need when they run, so that `--help` is quick."""

import gc
import io
import sys
from typing import Annotated

import typer

from varisheet.cli import exercise_commands, export_commands, generate_command, grade_commands
from varisheet.generator.base.messages import VarisheetError

app = typer.Typer(
    no_args_is_help=True, add_completion=False, pretty_exceptions_enable=False, rich_markup_mode=None
)
export = typer.Typer(no_args_is_help=True, rich_markup_mode=None, help="Prepare files for Moodle or Canvas.")

app.command()(grade_commands.demo)
app.command("list")(exercise_commands.list_library)
app.command()(generate_command.generate)
app.command()(grade_commands.grade)
app.command()(exercise_commands.solve)
app.command()(exercise_commands.new)
app.command()(exercise_commands.check)
app.command()(exercise_commands.preview)
app.add_typer(export, name="export")
export.command()(export_commands.moodle)
export.command()(export_commands.gradebook)
export.command()(export_commands.moodle_files)


def _show_version(wanted: bool) -> None:
    if wanted:
        from importlib.metadata import version

        print(f"varisheet {version('varisheet')}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[
        bool, typer.Option("--version", callback=_show_version, help="Show the version.")
    ] = False,
) -> None:
    """A different exercise sheet for every student, with worked keys and automatic grading.

    Start with `varisheet demo`.
    """


def main(arguments: list[str] | None = None) -> None:
    for stream in (sys.stdout, sys.stderr):
        # A console in a legacy code page must not end a run over one student's name.
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    # Jobs make millions of small objects and few cycles, so frequent collections only cost time.
    gc.set_threshold(100_000)
    try:
        app(arguments, prog_name="varisheet")
    except VarisheetError as error:
        print(f"Error: {error}", file=sys.stderr)
        sys.exit(error.exit_status)
