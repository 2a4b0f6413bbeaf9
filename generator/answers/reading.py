"""What a typed answer says, before anyone asks whether it is right."""

from dataclasses import dataclass
from fractions import Fraction
from typing import Literal, NamedTuple

DecimalMark = Literal[",", "."]
Kind = Literal["blank", "number", "ambiguous", "unreadable", "dimension", "options", "formula", "text"]


@dataclass(frozen=True, slots=True)
class Reading:
    typed: str
    kind: Kind
    values: tuple[Fraction, ...] = ()
    """In the question's unit: one for a number, and two if ambiguous. For `dimension`, the bare number."""
    digits: int | None = None
    """The significant digits typed, trailing zeros included. None for a fraction."""
    has_unit: bool = False
    """Whether the student typed a unit."""
    also: tuple[Fraction, ...] = ()
    """Other meanings that are just as natural. If one of them is right, so is the answer."""
    perhaps: tuple[Fraction, ...] = ()
    """Less likely meanings. If only one of them is right, the teacher decides."""
    is_sure: bool = True
    """False if the value rests on a rare unit, so that a miss may be our misreading."""


class Setting(NamedTuple):
    """What the rest of a submission tells about one answer."""

    habit: DecimalMark | None = None
    """The decimal mark that the student's other answers prove."""
    expects_commas: bool = False
    """Whether the sheet's language or the file's separator goes with decimal commas."""
    column_unit: str = ""


NO_SETTING = Setting()
BLANK = Reading("", "blank")
