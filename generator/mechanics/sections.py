"""Cross-sections, and their properties as formulas in the exercise's givens."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import Any

import sympy

from varisheet.generator.base.errors import InputError, suggest
from varisheet.generator.model.values import as_formula, without_floats

_UPRIGHT_STRIPS = {
    "I": (False, True, False),
    "C": (False, True, False),
    "T": (False, True),
    "L": (True, False),
}


class Section(ABC):
    """Bending is about the horizontal axis. A property with no closed form is an error."""

    @property
    @abstractmethod
    def area(self) -> sympy.Expr: ...

    @property
    def height(self) -> sympy.Expr:
        """The overall size in the plane of bending."""
        raise self._lacks("height")

    @property
    def second_moment(self) -> sympy.Expr:
        """J, in the bending stiffness EJ."""
        raise self._lacks("bending stiffness")

    @property
    def bending_modulus(self) -> sympy.Expr:
        """W_o, in sigma = M/W_o."""
        return 2 * self.second_moment / self.height

    @property
    def torsion_constant(self) -> sympy.Expr:
        """J_p or J_k, in the torsional stiffness GJ."""
        raise self._lacks("torsional stiffness")

    @property
    def torsion_modulus(self) -> sympy.Expr:
        """W_k, in tau = M/W_k."""
        return 2 * self.torsion_constant / self.height

    def _lacks(self, what: str) -> InputError:
        return InputError(
            f"A {type(self).__name__} section has no formula for its {what}. "
            "Circle, Tube and Rectangle can be bent; Circle, Tube and Strips can be twisted."
        )


@dataclass(init=False, unsafe_hash=True)
class Circle(Section):
    """A solid round section."""

    diameter: sympy.Expr

    def __init__(self, diameter: Any) -> None:
        self.diameter = length(diameter, "A circle's diameter")

    @property
    def area(self) -> sympy.Expr:
        return sympy.pi * self.diameter**2 / 4

    @property
    def height(self) -> sympy.Expr:
        return self.diameter

    @property
    def second_moment(self) -> sympy.Expr:
        return sympy.pi * self.diameter**4 / 64

    @property
    def torsion_constant(self) -> sympy.Expr:
        return 2 * self.second_moment


@dataclass(init=False, unsafe_hash=True)
class Tube(Section):
    """A round section with a central bore."""

    diameter: sympy.Expr
    bore: sympy.Expr

    def __init__(self, diameter: Any, bore: Any) -> None:
        self.diameter, self.bore = length(diameter, "A tube's diameter"), length(bore, "A tube's bore")
        if (self.diameter - self.bore).is_nonpositive:
            raise InputError(f"A tube's bore {bore} must be smaller than its diameter {diameter}.")

    @property
    def area(self) -> sympy.Expr:
        return sympy.pi * (self.diameter**2 - self.bore**2) / 4

    @property
    def height(self) -> sympy.Expr:
        return self.diameter

    @property
    def second_moment(self) -> sympy.Expr:
        return sympy.pi * (self.diameter**4 - self.bore**4) / 64

    @property
    def torsion_constant(self) -> sympy.Expr:
        return 2 * self.second_moment


@dataclass(init=False, unsafe_hash=True)
class Rectangle(Section):
    """A solid rectangle, bent in the plane of its height."""

    width: sympy.Expr
    _height: sympy.Expr

    def __init__(self, width: Any, height: Any) -> None:
        self.width = length(width, "A rectangle's width")
        self._height = length(height, "A rectangle's height")

    @property
    def area(self) -> sympy.Expr:
        return self.width * self.height

    @property
    def height(self) -> sympy.Expr:
        return self._height

    @property
    def second_moment(self) -> sympy.Expr:
        return self.width * self.height**3 / 12


@dataclass(init=False, unsafe_hash=True)
class Strips(Section):
    """An open thin-walled section in free torsion. Each strip is `(length, thickness)`.

    With a `shape` ("I", "C", "T" or "L") and its strips listed from the top, it can be drawn.
    """

    strips: tuple[tuple[sympy.Expr, sympy.Expr], ...]
    shape: str | None

    def __init__(self, *strips: tuple[Any, Any], shape: str | None = None) -> None:
        if not strips or not all(isinstance(strip, tuple) and len(strip) == 2 for strip in strips):
            raise InputError("Give each strip as a pair, as in Strips((a1, t1), (a2, t2)).")
        if shape is not None and shape not in _UPRIGHT_STRIPS:
            raise InputError(f"There is no shape {shape!r}. {suggest(str(shape), _UPRIGHT_STRIPS)}")
        if shape and len(strips) != len(_UPRIGHT_STRIPS[shape]):
            raise InputError(
                f"The shape {shape} has {len(_UPRIGHT_STRIPS[shape])} strips, not {len(strips)}."
            )
        self.shape = shape
        self.strips = tuple(
            (length(long, "A strip's length"), length(thick, "A strip's thickness")) for long, thick in strips
        )

    @property
    def area(self) -> sympy.Expr:
        return sympy.Add(*(long * thick for long, thick in self.strips))

    @property
    def rectangles(self) -> list[tuple[sympy.Expr, sympy.Expr]]:
        """The width and height of each strip, from the top. A web stands between its flanges."""
        if self.shape is None:
            raise InputError('Strips are drawn only if they have a shape, as in Strips(..., shape="I").')
        pairs = zip(self.strips, _UPRIGHT_STRIPS[self.shape], strict=True)
        return [(thick, long) if upright else (long, thick) for (long, thick), upright in pairs]

    @property
    def height(self) -> sympy.Expr:
        return sympy.Add(*(height for _, height in self.rectangles))

    @property
    def torsion_constant(self) -> sympy.Expr:
        return sympy.Add(*(long * thick**3 for long, thick in self.strips)) / 3

    @property
    def torsion_modulus(self) -> sympy.Expr:
        return self.torsion_constant / sympy.Max(*(thick for _, thick in self.strips))


def length(written: Any, what: str) -> sympy.Expr:
    """A size that the author wrote. `what` names it in an error."""
    size = without_floats(as_formula(written))
    if not size.free_symbols:
        raise InputError(
            f"{what} is the bare number {written}, which has no unit. "
            f'Make it a given, as in ex.given("d", {written}, "mm").'
        )
    if size.is_nonpositive:
        raise InputError(f"{what} must be positive, but {written} is not.")
    return size
