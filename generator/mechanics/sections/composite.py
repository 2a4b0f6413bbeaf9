"""A section that is built of rectangles, circles and rolled sections, less any holes."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import combinations
from typing import Any

import sympy

from varisheet.generator.base.messages import InputError, Message
from varisheet.generator.mechanics.key_writer import KeyWriter
from varisheet.generator.mechanics.sections.rolled import Rolled, value_of
from varisheet.generator.mechanics.sections.shapes import Circle, Rectangle, Section, Tube
from varisheet.generator.model.values import as_formula, without_floats


@dataclass(frozen=True)
class Part:
    """A shape with its centre at `x`, `y`. `sign` is -1 for a hole."""

    shape: Rectangle | Circle | Rolled
    x: sympy.Expr
    y: sympy.Expr
    sign: int = 1

    @property
    def width(self) -> sympy.Expr:
        if isinstance(self.shape, Rolled):
            return value_of(self.shape, "b")
        return self.shape.width if isinstance(self.shape, Rectangle) else self.shape.diameter

    @property
    def left(self) -> sympy.Expr:
        return self.x - self.width / 2

    @property
    def right(self) -> sympy.Expr:
        return self.x + self.width / 2

    @property
    def bottom(self) -> sympy.Expr:
        return self.y - self.shape.height / 2

    @property
    def top(self) -> sympy.Expr:
        return self.y + self.shape.height / 2

    @property
    def area(self) -> sympy.Expr:
        return self.sign * self.shape.area


class Composite(Section):
    """A section made of `parts`, less the `holes`. Each is a Rectangle, a Circle, a Tube or a Rolled section.

    Parts that are given alone are stacked on the vertical axis, from the top down, and end at the height 0.
    `(part, x, y)` puts a part's centre at that place, as a hole's always must be.

    >>> from varisheet import Exercise
    >>> from varisheet.mechanics import Circle, Composite, Rectangle
    >>> a = Exercise("tee", title="Tee").given("a", 20, "mm")
    >>> tee = Composite(Rectangle(3 * a, a), Rectangle(a, 3 * a))
    >>> tee.area, tee.height, tee.centroid, tee.second_moment, tee.bending_modulus
    (6*a**2, 4*a, 5*a/2, 17*a**4/2, 17*a**3/5)
    >>> Composite(Rectangle(2 * a, 4 * a), holes=[(Circle(a), 0, 2 * a)]).second_moment_y
    -pi*a**4/64 + 8*a**4/3
    """

    def __init__(self, *parts: Any, holes: Sequence[tuple[Section, Any, Any]] = ()) -> None:
        placed, level = [], sympy.S.Zero
        for part in reversed(parts):
            if isinstance(part, Rectangle | Circle | Tube | Rolled):
                placed.append((part, 0, level + part.height / 2))
                level += part.height
            else:
                placed.append(part)
        if not placed or not isinstance(holes, list | tuple):
            raise InputError("mechanics.bad_part")
        self._parts = [one for part in reversed(placed) for one in _parts_of(part, 1)]
        self._parts += [one for hole in holes for one in _parts_of(hole, -1)]

    @property
    def area(self) -> sympy.Expr:
        return sympy.Add(*(part.area for part in self._parts))

    @cached_property
    def height(self) -> sympy.Expr:
        return _outermost([part.top for part in solid_parts(self)], 1) - bottom_of(self)

    @property
    def centroid(self) -> sympy.Expr:
        """Its height above the lowest fibre."""
        return self._mean("y") - bottom_of(self)

    @property
    def second_moment(self) -> sympy.Expr:
        axis = self._mean("y")
        return sympy.Add(*(p.sign * p.shape.second_moment + p.area * (p.y - axis) ** 2 for p in self._parts))

    @property
    def second_moment_y(self) -> sympy.Expr:
        axis = self._mean("x")
        return sympy.Add(
            *(p.sign * p.shape.second_moment_y + p.area * (p.x - axis) ** 2 for p in self._parts)
        )

    @property
    def bending_modulus(self) -> sympy.Expr:
        """The smaller of the two, which gives the greater stress."""
        return self.second_moment / _outermost([self.centroid, self.height - self.centroid], 1)

    def _mean(self, coordinate: str) -> sympy.Expr:
        return sympy.Add(*(part.area * getattr(part, coordinate) for part in self._parts)) / self.area


def built_up(section: Section) -> Composite:
    return section if isinstance(section, Composite) else Composite(section)


def parts_of(section: Composite) -> list[Part]:
    return section._parts


def solid_parts(section: Composite) -> list[Part]:
    return [part for part in section._parts if part.sign > 0]


def bottom_of(section: Composite) -> sympy.Expr:
    return _outermost([part.bottom for part in solid_parts(section)], -1)


def is_upright(section: Composite) -> bool:
    """Tell whether its vertical axis is principal, so that a beam of it bends in its plane."""
    axis = section._mean("x")
    return bool(sympy.cancel(sympy.Add(*(p.area * (p.x - axis) * p.y for p in section._parts))) == 0)


def require_layout(key: KeyWriter, section: Composite) -> None:
    """Check the parts' places for the example, and allow only variants that are laid out as well."""
    for part in section._parts:
        for size in (part.x, part.y, part.width, part.shape.height):
            key.formula(size, Message("mechanics.part_size"), "m")
    for number, demand in _demands(section):
        if not key.holds(demand):
            raise InputError("mechanics.misplaced_part", number=number)
        if demand is not sympy.true:
            key.ex.require(demand)


def _demands(section: Composite) -> Iterator[tuple[int, sympy.Basic]]:
    """Yield what must hold, with the number of the part: no two overlap, and each hole is inside one."""
    numbered = list(enumerate(section._parts, 1))
    for (_, one), (number, other) in combinations(numbered, 2):
        if one.sign == other.sign:
            yield number, _are_apart(one, other)
    for number, hole in numbered:
        if hole.sign < 0:
            yield number, sympy.Or(*(_is_inside(hole, part) for part in solid_parts(section)))


def _are_apart(one: Part, other: Part) -> sympy.Basic:
    gaps = [one.left - other.right, other.left - one.right, one.bottom - other.top, other.bottom - one.top]
    if isinstance(one.shape, Circle) and isinstance(other.shape, Circle):
        gaps.append(4 * (one.x - other.x) ** 2 + 4 * (one.y - other.y) ** 2 - (one.width + other.width) ** 2)
    return sympy.Or(*(gap >= 0 for gap in gaps))


def _is_inside(hole: Part, part: Part) -> sympy.Basic:
    dx, dy, radius = abs(hole.x - part.x), abs(hole.y - part.y), part.width / 2
    if isinstance(part.shape, Rectangle):
        margins = (
            hole.left - part.left,
            part.right - hole.right,
            hole.bottom - part.bottom,
            part.top - hole.top,
        )
        # A hole right across would move an outer fibre, or cut the section in two.
        return sympy.And(*(margin >= 0 for margin in margins), part.width - hole.width > 0)
    if isinstance(part.shape, Rolled):
        return sympy.false
    if isinstance(hole.shape, Circle):
        return radius - hole.width / 2 - sympy.sqrt(dx**2 + dy**2) >= 0
    return radius**2 - (dx + hole.width / 2) ** 2 - (dy + hole.shape.height / 2) ** 2 >= 0


def _outermost(values: Sequence[sympy.Expr], way: int) -> sympy.Expr:
    """Take the greatest (1) or the least (-1), leaving out those that can never be."""
    distinct = list(dict.fromkeys(values))
    kept = [one for one in distinct if not any((way * (other - one)).is_positive for other in distinct)]
    return kept[0] if len(kept) == 1 else (sympy.Max if way > 0 else sympy.Min)(*kept, evaluate=False)


def _parts_of(written: Any, sign: int) -> list[Part]:
    shapes = (Rectangle, Circle, Tube, Rolled) if sign > 0 else (Rectangle, Circle)
    if not (isinstance(written, tuple) and len(written) == 3 and isinstance(written[0], shapes)):
        raise InputError("mechanics.bad_part")
    shape, (x, y) = written[0], (without_floats(as_formula(place)) for place in written[1:])
    if isinstance(shape, Tube):
        return [Part(Circle(shape.diameter), x, y), Part(Circle(shape.bore), x, y, -1)]
    return [Part(shape, x, y, sign)]
