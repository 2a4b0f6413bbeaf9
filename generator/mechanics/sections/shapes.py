"""Cross-sections, and their properties as formulas in the exercise's givens."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import sympy

from varisheet.generator.base.messages import InputError, Message, suggest
from varisheet.generator.model.values import as_formula, without_floats

_UPRIGHT_STRIPS = {
    "I": (False, True, False),
    "C": (False, True, False),
    "T": (False, True),
    "L": (True, False),
}


class Section(ABC):
    """A cross-section, bent about its horizontal axis. A property with no closed form is an error."""

    @property
    @abstractmethod
    def area(self) -> sympy.Expr: ...

    @property
    def height(self) -> sympy.Expr:
        """The overall size in the plane of bending."""
        raise self._lacks(Message("mechanics.height"))

    @property
    def second_moment(self) -> sympy.Expr:
        """J, in the bending stiffness EJ."""
        raise self._lacks(Message("mechanics.bending_stiffness"))

    @property
    def second_moment_y(self) -> sympy.Expr:
        """The second moment of area about the vertical axis through the centroid."""
        raise self._lacks(Message("mechanics.bending_stiffness"))

    @property
    def bending_modulus(self) -> sympy.Expr:
        """W_o, in sigma = M/W_o."""
        return 2 * self.second_moment / self.height

    @property
    def torsion_constant(self) -> sympy.Expr:
        """J_p or J_k, in the torsional stiffness GJ."""
        raise self._lacks(Message("mechanics.torsional_stiffness"))

    @property
    def torsion_modulus(self) -> sympy.Expr:
        """W_k, in tau = M/W_k."""
        return 2 * self.torsion_constant / self.height

    def _lacks(self, what: Message) -> InputError:
        return InputError("mechanics.no_formula", section=type(self).__name__, what=what)


@lru_cache(maxsize=256)  # a shaft's key asks for it a hundred times
def _round_moment(diameter: sympy.Expr, bore: sympy.Expr) -> sympy.Expr:
    return sympy.pi * (diameter**4 - bore**4) / 64


class _Round(Section):
    diameter: sympy.Expr

    @property
    def area(self) -> sympy.Expr:
        return sympy.pi * (self.diameter**2 - bore_of(self) ** 2) / 4

    @property
    def height(self) -> sympy.Expr:
        return self.diameter

    @property
    def second_moment(self) -> sympy.Expr:
        return _round_moment(self.diameter, bore_of(self))

    @property
    def second_moment_y(self) -> sympy.Expr:
        return self.second_moment

    @property
    def torsion_constant(self) -> sympy.Expr:
        return 2 * self.second_moment


@dataclass(init=False, unsafe_hash=True)
class Circle(_Round):
    """A solid round section. `diameter` is a given, or a formula in givens.

    >>> from varisheet import Exercise, mechanics
    >>> circle = mechanics.Circle(Exercise("rod", title="Rod").given("d", 20, "mm"))
    >>> circle.area, circle.height, circle.second_moment, circle.bending_modulus
    (pi*d**2/4, d, pi*d**4/64, pi*d**3/32)
    >>> circle.torsion_constant, circle.torsion_modulus
    (pi*d**4/32, pi*d**3/16)
    """

    diameter: sympy.Expr

    def __init__(self, diameter: Any) -> None:
        self.diameter = length(diameter, Message("mechanics.circle_diameter"))


@dataclass(init=False, unsafe_hash=True)
class Tube(_Round):
    """A round section of the outer `diameter`, with a central hole of the diameter `bore`.

    >>> from varisheet import Exercise, mechanics
    >>> d = Exercise("pipe", title="Pipe").given("d", 20, "mm")
    >>> mechanics.Tube(2 * d, d).torsion_constant
    15*pi*d**4/32
    """

    diameter: sympy.Expr
    bore: sympy.Expr

    def __init__(self, diameter: Any, bore: Any) -> None:
        self.diameter = length(diameter, Message("mechanics.tube_diameter"))
        self.bore = length(bore, Message("mechanics.tube_bore"))
        if (self.diameter - self.bore).is_nonpositive:
            raise InputError("mechanics.bore_too_large", bore=str(bore), diameter=str(diameter))


@dataclass(init=False, unsafe_hash=True)
class Rectangle(Section):
    """A solid rectangle of that `width` and `height`, bent in the plane of its height.

    >>> from varisheet import Exercise, mechanics
    >>> b = Exercise("bar", title="Bar").given("b", 20, "mm")
    >>> mechanics.Rectangle(b, 3 * b).bending_modulus
    3*b**3/2
    """

    width: sympy.Expr
    _height: sympy.Expr

    def __init__(self, width: Any, height: Any) -> None:
        self.width = length(width, Message("mechanics.rectangle_width"))
        self._height = length(height, Message("mechanics.rectangle_height"))

    @property
    def area(self) -> sympy.Expr:
        return self.width * self.height

    @property
    def height(self) -> sympy.Expr:
        return self._height

    @property
    def second_moment(self) -> sympy.Expr:
        return self.width * self.height**3 / 12

    @property
    def second_moment_y(self) -> sympy.Expr:
        return self.height * self.width**3 / 12


@dataclass(init=False, unsafe_hash=True)
class Strips(Section):
    """An open thin-walled section in free torsion. Each strip is `(length, thickness)`.

    With a `shape` ("I", "C", "T" or "L") and its strips listed from the top, it can be drawn.

    >>> from varisheet import Exercise, mechanics
    >>> t = Exercise("tee", title="Tee").given("t", 5, "mm")
    >>> tee = mechanics.Strips((10 * t, t), (8 * t, t), shape="T")
    >>> tee.rectangles, tee.torsion_constant
    ([(10*t, t), (t, 8*t)], 6*t**4)
    """

    strips: tuple[tuple[sympy.Expr, sympy.Expr], ...]
    shape: str | None

    def __init__(self, *strips: tuple[Any, Any], shape: str | None = None) -> None:
        if not strips or not all(isinstance(strip, tuple) and len(strip) == 2 for strip in strips):
            raise InputError("mechanics.strip_not_a_pair")
        if shape is not None and shape not in _UPRIGHT_STRIPS:
            hint = suggest(str(shape), _UPRIGHT_STRIPS)
            raise InputError("mechanics.unknown_shape", shape=repr(shape), hint=hint)
        if shape and len(strips) != len(_UPRIGHT_STRIPS[shape]):
            needed = len(_UPRIGHT_STRIPS[shape])
            raise InputError("mechanics.strip_count", shape=shape, needed=needed, found=len(strips))
        self.shape = shape
        long_side, short_side = Message("mechanics.strip_length"), Message("mechanics.strip_thickness")
        self.strips = tuple((length(long, long_side), length(thick, short_side)) for long, thick in strips)

    @property
    def area(self) -> sympy.Expr:
        return sympy.Add(*(long * thick for long, thick in self.strips))

    @property
    def rectangles(self) -> list[tuple[sympy.Expr, sympy.Expr]]:
        """The width and height of each strip, from the top. A web stands between its flanges."""
        if self.shape is None:
            raise InputError("mechanics.no_shape")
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


def bore_of(section: Section) -> sympy.Expr:
    return section.bore if isinstance(section, Tube) else sympy.S.Zero


def length(written: Any, what: Message) -> sympy.Expr:
    """Make a size that the author wrote exact, and check it. `what` names it in an error."""
    size = without_floats(as_formula(written))
    if not size.free_symbols:
        raise InputError("mechanics.bare_number", what=what, written=str(written))
    if size.is_nonpositive:
        raise InputError("mechanics.not_positive", what=what, written=str(written))
    return size
