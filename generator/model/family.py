"""An exercise whose structure is drawn, as well as its numbers."""

import inspect
import itertools
import math
import re
from collections.abc import Callable, Iterable, Mapping
from typing import Any

from varisheet.generator.base.messages import InputError, suggest
from varisheet.generator.model.definition import check_name
from varisheet.generator.model.exercise import Exercise
from varisheet.generator.model.structure_names import option_name, options_of

Build = Callable[..., Exercise | None]
_MOST_COMBINATIONS = 10_000


def family(**choices: Iterable[str | int | bool]) -> Callable[[Build], "Family"]:
    """Make a family of exercises from a function that builds one of them.

    Each keyword is a structural choice with its options: words, whole numbers, or True and False. The
    function gets one option of each, and returns that member's `Exercise`, or None to leave it out.

    >>> from pathlib import Path
    >>> from varisheet import solve
    >>> _ = Path("resistors.py").write_text('''
    ... from varisheet import Exercise, family, grid
    ... @family(joined=["series", "parallel"], count=[2, 3])
    ... def resistors(joined, count):
    ...     ex = Exercise("resistors", title="Resistors", statement=f"{count} resistors are in {joined}.")
    ...     parts = [ex.given(f"R{n + 1}", grid(10, 90, 10), "ohm", example=60) for n in range(count)]
    ...     total = sum(parts) if joined == "series" else 1 / sum(1 / part for part in parts)
    ...     ex.step("R", total, "ohm", ask="The total resistance")
    ...     return ex
    ... ''')
    >>> solve("resistors.py", joined="parallel", count=3).answers["R"].value
    20.0
    """
    return lambda build: Family(build, choices)


class Family:
    """A member is named by its *structure*, such as `joined=parallel count=3`."""

    def __init__(self, build: Build, choices: Mapping[str, Any]) -> None:
        if not choices:
            raise InputError("family.no_choices")
        self._build = build
        self._values = {name: _by_name(name, options) for name, options in choices.items()}
        self.options = {name: list(values) for name, values in self._values.items()}
        """The names of each choice's options."""
        if math.prod(map(len, self.options.values())) > _MOST_COMBINATIONS:
            raise InputError("family.too_many", most=_MOST_COMBINATIONS)
        try:
            inspect.signature(build).bind(**choices)
        except TypeError:
            raise InputError("family.bad_parameters", names=list(choices)) from None

    def structures(self, wanted: Mapping[str, Any]) -> list[str]:
        """List the combinations that have the `wanted` option, or one of a list of them, for some choices."""
        options = dict(self.options)
        for choice, written in wanted.items():
            if choice not in options:
                raise InputError("family.unknown_choice", name=choice, hint=suggest(choice, options))
            names = list(map(option_name, written if isinstance(written, list) else [written]))
            for name in names or [""]:
                if name not in options[choice]:
                    hint = suggest(name, options[choice])
                    raise InputError("sheet.unknown_option", choice=choice, option=name, hint=hint)
            options[choice] = [name for name in options[choice] if name in names]
        pairs = [[f"{choice}={name}" for name in names] for choice, names in options.items()]
        return list(map(" ".join, itertools.product(*pairs)))

    def build(self, structure: str) -> Any:
        """Call the author's function. Returns None for a structure that the family does not have."""
        picked = options_of(structure)
        if picked.keys() != self._values.keys() or any(picked[c] not in self._values[c] for c in picked):
            return None
        return self._build(**{choice: self._values[choice][name] for choice, name in picked.items()})


def _by_name(choice: str, options: Any) -> dict[str, Any]:
    check_name(choice)
    # A set has another order in every run.
    is_listed = isinstance(options, Iterable) and not isinstance(options, str | set)
    values = list(options) if is_listed else []
    named = {option_name(value): value for value in values if isinstance(value, str | int)}
    if not values or len(named) < len(values) or not all(re.fullmatch(r"[\w.+-]+", name) for name in named):
        raise InputError("family.bad_options", name=choice)
    return named
