"""The commands about exercises: `list`, `solve`, `new`, `check` and `preview`."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Exit, Option

from varisheet.cli.console import progress_bars, say, tell
from varisheet.cli.options import EngineOption
from varisheet.generator.base.messages import InputError

Exercises = Annotated[list[str] | None, Argument(metavar="EXERCISE...", help="Built-in ids or .py files.")]
Everything = Annotated[bool, Option("--all", help="Take every built-in exercise.")]
Language = Annotated[str, Option(help="The language of the text: en or cs.")]


def list_library(language: Language = "en") -> None:
    """List the built-in exercises in teaching order, with one to three stars for their difficulty."""
    from varisheet.generator.model.library import list_exercises

    entries = list_exercises()
    languages = sorted({code for entry in entries for code in entry.titles})
    if language not in languages:
        raise InputError("commands.unknown_language", language=language, known=languages)
    width = max(len(entry.id) for entry in entries)
    for entry in entries:
        say(f"{entry.id:<{width}}  {entry.topic:<10}  {'*' * entry.difficulty:<3}  {entry.titles[language]}")


def solve(
    exercise: Annotated[str, Argument(metavar="EXERCISE", help="A built-in id or a .py file.")],
    values: Annotated[
        list[str] | None, Argument(metavar="[NAME=VALUE]...", help="Givens to change: L=2 or L=2000mm.")
    ] = None,
    as_json: Annotated[bool, Option("--json", help="Print JSON.")] = False,
) -> None:
    """Work out an exercise's answers, for its example values or your own."""
    import json
    from dataclasses import asdict
    from fractions import Fraction

    from varisheet.generator.authoring import solve as solving
    from varisheet.generator.base.rounding import decimal_text

    givens: dict[str, str] = {}
    for assignment in values or ():
        name, equals, value = (part.strip() for part in assignment.partition("="))
        if not equals or name in givens:
            raise InputError("commands.bad_assignment", text=assignment)
        givens[name] = value
    solution = solving.solve(exercise, **givens)
    tell(warnings=solution.warnings)
    if as_json:
        parts = ("structure", "givens", "answers") if solution.structure else ("givens", "answers")
        say(json.dumps({part: asdict(solution)[part] for part in parts}, indent=2))
        return
    width = max(map(len, solution.givens | solution.answers | solution.optional))
    if solution.structure:
        say(f"Structure\n  {solution.structure}")
    say("Givens")
    for name, given in solution.givens.items():
        say(f"  {name:<{width}} = {given.value:.12g} {given.unit}".rstrip())
    for name, options in solution.options.items():
        say(f"  ({name} can be: {', '.join(options)})")
    for heading, answers in (
        ("Answers", solution.answers),
        ("Answers that `ask` can add", solution.optional),
    ):
        if answers:
            say(heading)
        for name, answer in answers.items():
            if isinstance(answer.value, str):
                say(f"  {name:<{width}} = {answer.value}   ({answer.exact})")
                continue
            rounded = decimal_text(Fraction(repr(answer.value)), 7)
            # A value that was found numerically has a decimal point, and is not exact.
            adds_something = answer.exact != rounded and len(answer.exact) <= 60 and "." not in answer.exact
            exact = f"   (exactly {answer.exact})" if adds_something else ""
            say(f"  {name:<{width}} = {rounded} {answer.unit}".rstrip() + exact)


def new(name: Annotated[str, Argument(metavar="NAME", help="Such as ohms-law.")]) -> None:
    """Write a small working exercise, and a sheet file that uses it, to start from."""
    from varisheet.generator.authoring.new import write_starter

    exercise, sheet = write_starter(name)
    say(f"Wrote {exercise} and {sheet}. Edit the exercise in any text editor, then:")
    say(f"  varisheet check {exercise}")
    say(f"  varisheet preview {exercise}")
    say(f"  varisheet generate {sheet} --count 5 --out {sheet.with_suffix('')}-sheets")


def check(
    exercises: Exercises = None,
    everything: Everything = False,
    engine: EngineOption = "auto",
    class_size: Annotated[
        int | None, Option(metavar="N", min=1, help="Fail if an exercise cannot serve N students.")
    ] = None,
) -> None:
    """Try hundreds of variants of each exercise, and report what would go wrong in a class."""
    from varisheet.generator.authoring import check as checking
    from varisheet.generator.model.loading import find_exercise

    references = _chosen(exercises, everything)
    for reference in references:
        find_exercise(reference)
    failed = []
    for reference in references:
        report = checking.check(reference, engine=engine, class_size=class_size)
        say(f"{reference}: {'FAILED' if report.faults else 'passed'}")
        warnings = [f"Warning: {warning}" for warning in report.warnings]
        faults = [f"Fault: {fault}" for fault in report.faults]
        for line in (*report.notes, *warnings, *faults):
            say("  " + line.replace("\n", "\n  "))
        if report.faults:
            failed.append(reference)
    if len(references) > 1:
        tally = f"{len(references) - len(failed)} of {len(references)} passed."
        say(f"{tally} Failed: {', '.join(failed)}." if failed else tally)
    raise Exit(1 if failed else 0)


def preview(
    exercises: Exercises = None,
    everything: Everything = False,
    language: Language = "en",
    variants: Annotated[
        int | None, Option(metavar="N", min=1, max=50, help="How many to show: 3, or 1 with --all.")
    ] = None,
    out: Annotated[Path, Option(metavar="FILE", help="Where to write.")] = Path("varisheet-preview.html"),
    no_open: Annotated[bool, Option("--no-open", help="Do not open a browser.")] = False,
) -> None:
    """Show exercises' sheets and keys in the browser."""
    import sys
    import webbrowser

    from varisheet.generator.authoring.preview import write_preview

    with progress_bars() as progress:
        count = variants or (1 if everything else 3)
        write_preview(_chosen(exercises, everything), out, language, count, progress)
    say(f"Wrote {out}")
    if not no_open and sys.stdout.isatty():
        webbrowser.open(out.resolve().as_uri())


def _chosen(exercises: list[str] | None, everything: bool) -> list[str]:
    from varisheet.generator.model.library import library_files

    if not (exercises or everything):
        raise InputError("commands.no_exercise")
    return list(dict.fromkeys([*(exercises or ()), *(library_files() if everything else ())]))
