"""Running an exercise file. It is code, and is trusted like any script."""

import warnings
from pathlib import Path
from typing import Any

from varisheet.generator.base.messages import InputError, Message, suggest
from varisheet.generator.files.decoding import read_text
from varisheet.generator.model.advice import explained
from varisheet.generator.model.calculation import Calculation
from varisheet.generator.model.conversions import conversion_faults, temperature_faults
from varisheet.generator.model.definition import Definition
from varisheet.generator.model.dimensions import dimension_faults
from varisheet.generator.model.exercise import Exercise, definition_of
from varisheet.generator.model.library import library_files


def find_exercise(reference: str | Path, base: Path = Path()) -> Path:
    """Find the file of a built-in id, or of a path that starts at `base`."""
    library = library_files()
    if str(reference) in library:
        return library[str(reference)]
    path = base / str(reference).replace("\\", "/")
    if path.suffix == ".py" and path.is_file():
        return path
    neighbours = [str(Path(reference).parent / file.name) for file in path.parent.glob("*.py")]
    if path.suffix == ".py":
        raise InputError("model.no_file", path=path, hint=suggest(str(reference), neighbours))
    hint = suggest(str(reference), [*library, *neighbours])
    raise InputError("model.no_exercise", reference=reference, hint=hint)


def load_exercise(reference: str | Path, base: Path = Path()) -> Calculation:
    """Run an exercise's file and check its units."""
    calculation = Calculation(run_exercise_file(find_exercise(reference, base)))
    if faults := unit_faults(calculation):
        raise InputError("base.lines", lines=faults)
    return calculation


def unit_faults(calculation: Calculation) -> list[Message]:
    faults = list(dimension_faults(calculation.definition))
    return faults or [*temperature_faults(calculation), *conversion_faults(calculation.definition)]


def run_exercise_file(path: Path) -> Definition:
    namespace: dict[str, Any] = {"__name__": "__exercise__", "__file__": str(path)}
    source = read_text(path)
    try:
        # Python warns of LaTeX such as "\sigma" outside r"...", which works as meant.
        with warnings.catch_warnings(action="ignore"):
            code = compile(source, str(path), "exec", dont_inherit=True)
        exec(code, namespace)
    except (Exception, SystemExit) as error:
        raise InputError(explained(error, path, source)) from None
    found = {value for value in namespace.values() if isinstance(value, Exercise)}
    if len(found) != 1:
        raise InputError("model.not_one_exercise", path=path, count=len(found))
    definition = definition_of(found.pop())
    definition.folder = path.parent
    if not definition.asks:
        raise InputError("model.asks_nothing", path=path)
    if not definition.axes:
        raise InputError("model.no_givens", path=path)
    if unsolved := [name for name in definition.quantities if not definition.has_value(name)]:
        raise InputError("model.unsolved", path=path, name=unsolved[0])
    return definition
