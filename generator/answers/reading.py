"""What a typed answer says, before anyone asks whether it is right."""

from dataclasses import dataclass
from fractions import Fraction
from typing import Literal

Kind = Literal["blank", "number", "ambiguous", "unreadable", "dimension"]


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


BLANK = Reading("", "blank")
