"""The parts that an exercise is made of."""

import sys
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from pathlib import Path
from types import FrameType
from typing import Any

import sympy

from varisheet.generator.base.messages import Message
from varisheet.generator.base.tolerance import Tolerance
from varisheet.generator.base.units import Unit
from varisheet.generator.model.text import Words
from varisheet.generator.wording import Wording


def authors_line() -> Message:
    """Name the file and line of the exercise that is calling us."""
    frame: FrameType | None = sys._getframe(1)
    while frame and frame.f_globals.get("__name__", "").startswith(("varisheet.generator", "functools")):
        frame = frame.f_back
    if not frame:
        return Message("model.unknown_line")
    return Message("model.line", path=Path(frame.f_code.co_filename), line=frame.f_lineno)


@dataclass(frozen=True)
class Quantity:
    """A given or a computed value."""

    symbol: sympy.Symbol
    unit: Unit
    latex: str
    about: Words = ""
    is_listed: bool = True
    """For a given, whether the sheet lists it even if the student has it from the statement or by heart."""
    sign: Words = ""
    """The sentence that says which sense is positive, for a sheet that asks for it with its sign."""


@dataclass(frozen=True)
class Axis:
    """Givens that are drawn together: one given's grid, or a choice with a label for each row."""

    name: str
    givens: tuple[str, ...]
    rows: tuple[tuple[Fraction, ...], ...]
    labels: tuple[Words, ...] = ()


@dataclass(frozen=True)
class Step:
    """A named formula in givens and earlier steps. `written` keeps the author's decimals."""

    name: str
    formula: sympy.Expr
    written: sympy.Expr
    why: Words
    origin: str | sympy.Expr
    closed_form: bool
    is_auxiliary: bool = False
    """Whether its number is of no interest, unless it is asked for or another step needs it."""
    matters_if: sympy.Basic = sympy.true
    """Where this does not hold, the key leaves it out: of its own line, and of each maximum that has it."""
    is_tabulated: bool = False
    """Whether a table of the key shows it, so that it needs no line."""
    is_early: bool = False
    """Whether it rests on an unknown that is still to be found. Its number then comes in a later line."""
    place: Message = field(default_factory=authors_line)


@dataclass(frozen=True)
class Explanation:
    """Text in the key, followed by equations, LaTeX maths or figures."""

    text: Words
    shown: tuple[Any, ...]
    when: sympy.Basic
    again: Words | None = None
    """What stands in its place, perhaps nothing, if the document has said the same for an earlier problem."""
    place: Message = field(default_factory=authors_line)


@dataclass(frozen=True)
class Worded:
    """Something to show in a key that has words in it, and so is made once the language is known."""

    make: Callable[[Wording], Any]


@dataclass(frozen=True)
class OwnFigure:
    """A figure to each student's scale. `draw` takes their values, as floats in SI units."""

    draw: Callable[[Mapping[str, Any]], Any]


@dataclass(frozen=True)
class SolutionHeading:
    text: Words


@dataclass(frozen=True)
class Ask:
    name: str
    step: str
    text: Words
    signed: bool
    tolerance: Tolerance | None
    optional: bool = False
    """Asked only where a sheet file names it."""
    place: Message = field(default_factory=authors_line)
    period: Fraction | None = None
    """Answers that differ by a whole number of these, in the step's unit, are the same."""


@dataclass(frozen=True)
class ChoiceAsk:
    """A question with options. Each is right in the variants where its condition holds."""

    name: str
    text: Words
    options: tuple[Words, ...]
    conditions: tuple[sympy.Basic, ...]
    several: bool
    shuffled: bool
    optional: bool = False
    place: Message = field(default_factory=authors_line)

    @property
    def uses(self) -> set[str]:
        """The names of the quantities that its conditions compare."""
        return {symbol.name for condition in self.conditions for symbol in condition.free_symbols}


@dataclass(frozen=True)
class Constraint:
    condition: sympy.Basic
    text: str
    place: Message = field(default_factory=authors_line)


@dataclass(frozen=True)
class Route:
    """Another formula for a step. It counts in the variants where it gives the step's size."""

    step: str
    formula: sympy.Expr
    place: Message | None = field(default=None, compare=False)
    """The author's line. None for the kit's routes, some of which hold in only some variants."""


@dataclass
class Mistake:
    """Wrong formulas for some quantities. In each, the quantity's own symbol is its right value."""

    hint: Words
    place: Message = field(default_factory=authors_line)
    formulas: dict[str, sympy.Expr] = field(default_factory=dict)
