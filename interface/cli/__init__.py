"""The command line. Commands import what they need when they run, so that `--help` is quick."""

import atexit
import gc
import io
import sys
from collections import Counter
from functools import partial
from typing import Annotated, Any

import typer
from typer.core import TyperCommand

from varisheet.cli import exercise_commands, export_commands, generate_command, grade_commands, term_commands
from varisheet.generator.base.messages import InputError, Message, VarisheetError

app = typer.Typer(
    no_args_is_help=True, add_completion=False, pretty_exceptions_enable=False, rich_markup_mode=None
)
export = typer.Typer(no_args_is_help=True, rich_markup_mode=None, help="Prepare files for Moodle or Canvas.")


class _Command(TyperCommand):
    """Refuses an option that takes one value and is given twice, of which only the last would count."""

    def parse_args(self, ctx: Any, args: list[str]) -> list[str]:
        _, _, given = self.make_parser(ctx).parse_args(list(args))
        for option, times in Counter(given).items():
            if times > 1 and not (option.multiple or getattr(option, "is_flag", False)):
                raise InputError("commands.option_twice", option=option.opts[0])
        return super().parse_args(ctx, args)


_command, _export_command = (partial(group.command, cls=_Command) for group in (app, export))
_command()(grade_commands.demo)
_command()(term_commands.ui)
_command("list")(exercise_commands.list_library)
_command()(generate_command.generate)
_command()(grade_commands.grade)
_command()(term_commands.totals)
_command()(exercise_commands.solve)
_command()(exercise_commands.new)
_command()(exercise_commands.check)
_command()(exercise_commands.preview)
app.add_typer(export, name="export")
_export_command()(export_commands.moodle)
_export_command()(export_commands.gradebook)
_export_command()(export_commands.moodle_files)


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

    Start with `varisheet ui`, or with `varisheet demo`.
    """


def main(arguments: list[str] | None = None) -> None:
    for stream in (sys.stdout, sys.stderr):
        # A console in a legacy code page must not end a run over one student's name.
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    # Jobs make millions of small objects and few cycles, so frequent collections only cost time.
    gc.set_threshold(100_000)
    atexit.register(gc.freeze)  # nor need the last one search what the end of the process frees anyway
    try:
        app(arguments, prog_name="varisheet")
    except VarisheetError as error:
        print(f"Error: {error}", file=sys.stderr)
        sys.exit(error.exit_status)
    except PermissionError as error:  # any path may lead through a folder that is closed to this user
        print(f"Error: {Message('commands.no_permission', path=error.filename)}", file=sys.stderr)
        sys.exit(InputError.exit_status)
