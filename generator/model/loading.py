"""Running an exercise file. It is code, and is trusted like any script."""

import math
import warnings
from collections.abc import Iterator, Mapping, Sequence
from contextlib import AbstractContextManager, contextmanager, nullcontext
from itertools import islice
from pathlib import Path
from typing import Any

from varisheet.generator.base.messages import InputError, Message, at, suggest
from varisheet.generator.files.decoding import read_text
from varisheet.generator.files.digests import digest
from varisheet.generator.model.advice import explained, failing_line
from varisheet.generator.model.calculation import Calculation
from varisheet.generator.model.conversions import conversion_faults, temperature_faults
from varisheet.generator.model.definition import Definition
from varisheet.generator.model.dimensions import dimension_faults
from varisheet.generator.model.exercise import Exercise, definition_of
from varisheet.generator.model.family import Family
from varisheet.generator.model.library import is_built_in, library_files
from varisheet.generator.model.pounds import POUND, pounds_as
from varisheet.generator.model.structure_names import options_of
from varisheet.generator.model.watching import watched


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


class ExerciseFile:
    """A file that has been run. It holds a family, or one exercise, whose structure is then ""."""

    def __init__(self, path: Path) -> None:
        self.path, self._source = path, read_text(path)
        if not POUND.search(self._source):
            self._run(pound_is_force=False)
            return
        errors = []
        for pound_is_force in (False, True):
            try:
                self._run(pound_is_force)
                next(self.members(self.structures()))
                return
            except InputError as error:
                errors.append(error)
        # The wrong meaning stops the file sooner, or else adds faults.
        raise max(errors, key=lambda one: (failing_line(one.__context__, path) or math.inf, -len(str(one))))

    def _run(self, pound_is_force: bool) -> None:
        path, self._pound_is_force = self.path, pound_is_force
        namespace: dict[str, Any] = {"__name__": "__exercise__", "__file__": str(path)}
        with self._explaining():
            # Python warns of LaTeX such as "\sigma" outside r"...", which works as meant.
            with warnings.catch_warnings(action="ignore"):
                code = compile(self._source, str(path), "exec", dont_inherit=True)
            exec(code, namespace)
        found = {value for value in namespace.values() if isinstance(value, Exercise | Family)}
        if len(found) != 1:
            raise InputError("model.not_one_exercise", path=path, count=len(found))
        (self._made,) = found
        self.family = self._made if isinstance(self._made, Family) else None
        self._members: dict[str, Calculation | None] = {}
        self._id = ""

    def structures(self, wanted: Mapping[str, Any] | None = None) -> list[str]:
        """List the structures that have the `wanted` options. The family may yet leave some of them out."""
        return self.family.structures(wanted or {}) if self.family else [""]

    def members(self, structures: Sequence[str]) -> Iterator[Calculation]:
        """Build these members one by one, passing over those that the family leaves out."""
        is_empty = True
        for calculation in filter(None, map(self.member, structures)):
            is_empty = False
            yield calculation
        if is_empty:
            is_narrowed = len(structures) < len(self.structures())
            raise InputError("family.left_out" if is_narrowed else "family.no_member", path=self.path)

    def sample(self, most: int, key: str, structures: Sequence[str] | None = None) -> list[Calculation]:
        """Build at most so many members, picked at random by `key`, and list them in the author's order."""
        places = {structure: at for at, structure in enumerate(structures or self.structures())}
        drawn = islice(self.members(sorted(places, key=lambda structure: digest(key, structure))), most)
        return sorted(drawn, key=lambda member: places[member.definition.structure])

    def member(self, structure: str) -> Calculation | None:
        """Build one member and check its units. Returns None if there is no such member."""
        if structure not in self._members:
            with in_structure(structure):
                definition = self._definition(structure)
                calculation = Calculation(definition) if definition else None
                if calculation and (faults := unit_faults(calculation)):
                    raise InputError("base.lines", lines=faults)
            self._members[structure] = calculation
        return self._members[structure]

    def _definition(self, structure: str) -> Definition | None:
        path = self.path
        with self._explaining():
            made = self.family.build(structure) if self.family else None if structure else self._made
        if made is None:
            return None
        if not isinstance(made, Exercise):
            raise InputError("family.not_an_exercise", path=path, written=repr(made))
        definition = definition_of(made)
        definition.folder, definition.structure = path.parent, structure
        self._id = self._id or definition.id
        if definition.id != self._id:
            raise InputError("family.other_id", path=path, first=self._id, other=definition.id)
        taken = {"structure", *definition.example, *(axis.name for axis in definition.axes)}
        if clash := next((name for name in options_of(structure) if name in taken), None):
            raise InputError("family.name_taken", path=path, name=clash)
        if all(ask.optional for ask in definition.questions.values()):
            raise InputError("model.asks_nothing", path=path)
        if not definition.axes and (definition.quantities or definition.asks):
            raise InputError("model.no_givens", path=path)
        if unsolved := [name for name in definition.quantities if not definition.has_value(name)]:
            raise InputError("model.unsolved", path=path, name=unsolved[0])
        return definition

    @contextmanager
    def _explaining(self) -> Iterator[None]:
        """Run the author's code."""
        slow_lines = nullcontext() if is_built_in(self.path) else watched(self.path, self._source)
        try:
            with slow_lines, pounds_as(self._pound_is_force):
                yield
        except (Exception, SystemExit) as error:
            raise InputError(explained(error, self.path, self._source)) from None


def in_structure(structure: str) -> AbstractContextManager[None]:
    """Name a family's member before the message of any input error."""
    return at(Message("family.member", structure=structure)) if structure else nullcontext()


def load_exercise(reference: str | Path, base: Path = Path()) -> Calculation:
    """Run an exercise's file and check its units. Of a family, this gives the first member."""
    file = ExerciseFile(find_exercise(reference, base))
    return next(file.members(file.structures()))


def unit_faults(calculation: Calculation) -> list[Message]:
    faults = list(dimension_faults(calculation.definition))
    return faults or [*temperature_faults(calculation), *conversion_faults(calculation.definition)]
