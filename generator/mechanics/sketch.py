"""A figure for a problem that no body of the kit draws."""

from collections.abc import Sequence

from varisheet.generator.base.messages import InputError, suggest
from varisheet.generator.documents.figures.figure import Figure, Point, checked_point, relabelled
from varisheet.generator.mechanics import drafting
from varisheet.generator.mechanics.synonyms import IN_ANY_SKETCH
from varisheet.generator.model.exercise import Exercise, definition_of
from varisheet.generator.model.text import Words


class Sketch(Figure):
    """A `Figure` on the sheet of `ex`, with the conventions of a technical drawing. It is not to scale.

    As with a body, the exercise's Czech symbols then follow the sheet's notation. A `side` is "left",
    "right", "above" or "below".

    >>> from varisheet import Exercise, mechanics
    >>> sketch = mechanics.Sketch(Exercise("rod", title="Rod"))
    >>> sketch.wall((0, 0), 14, "left"); sketch.support((40, -2), rolls=True)
    >>> sketch.rectangle((0, -2), (40, 2)); sketch.hatch((30, -2), (40, -2), (40, 2), (30, 2))
    >>> sketch.arc((40, 0), 6, -60, 60, arrow=True); sketch.torque((20, 0), 2, "$M$")
    >>> sketch.lengths([(0, -7), (30, -2), (40, -11)], -16, ["$a$", "$b$"])
    >>> sketch.height((10, -2), (10, 2), 10, "$d$")
    >>> sketch.wall((0, 0), 14, "rigth")
    Traceback (most recent call last):
    varisheet.generator.base.messages.InputError: There is no side 'rigth'. Did you mean 'right'?
    """

    def __init__(self, ex: Exercise) -> None:
        super().__init__()
        definition_of(ex).lettering.synonyms |= dict.fromkeys(IN_ANY_SKETCH)
        ex.figure(lambda: drafting.not_to_scale(relabelled(self, str)))

    def wall(self, middle: Point, length: float, side: str) -> None:
        """Draw a rigid face, hatched on that `side`."""
        drafting.wall(self, _point(middle), length, checked_side(side))

    def support(self, at: Point, side: str = "below", *, rolls: bool = False) -> None:
        """Draw a pin or a roller on that `side` of the point."""
        drafting.pin(self, _point(at), rolls, side=checked_side(side))

    def hatch(self, *outline: Point, mirrored: bool = False) -> None:
        """Draw a face that is cut through."""
        drafting.hatch(self, list(map(_point, outline)), mirrored=mirrored)
        self.polygon(*outline)

    def arc(
        self,
        centre: Point,
        radius: float,
        first: float,
        last: float,
        *,
        style: str = "thin",
        arrow: bool = False,
    ) -> None:
        """Draw an arc from the angle `first` to `last`, in degrees anticlockwise from the right."""
        draw = self.arrow if arrow else self.line
        draw(*drafting.arc(_point(centre), (radius, radius), first, last), style=style)

    def torque(self, centre: Point, radius: float, text: Words, sense: int = 1) -> None:
        """Draw a torque round a horizontal bar of that `radius`. With `sense` 1 its vector points right."""
        drafting.turning_arrow(self, _point(centre), radius, 4.5, sense, "thick")
        self.label((centre[0], centre[1] + radius + 5), text, "above")

    def lengths(self, points: Sequence[Point], level: float, texts: Sequence[str]) -> None:
        """Dimension the horizontal lengths between neighbouring `points`, at the height `level`."""
        drafting.dimension_chain(self, list(map(_point, points)), level, texts)

    def height(self, low: Point, high: Point, x: float, text: str) -> None:
        """Dimension the height between two points, on the vertical at `x`."""
        drafting.height_dimension(self, _point(low), _point(high), x, text)


def _point(written: Point) -> Point:
    x, y, *_ = checked_point(written)
    return x, y


def checked_side(side: str) -> str:
    if side not in drafting.SIDES:
        raise InputError("mechanics.unknown_side", side=repr(side), hint=suggest(side, drafting.SIDES))
    return side
