"""The coordinate along one beam, and the bending moment as a function of it."""

from collections import defaultdict
from collections.abc import Iterable
from copy import copy
from dataclasses import dataclass
from itertools import pairwise

import sympy

from varisheet.generator.documents.ordered_sum import ordered_sum
from varisheet.generator.mechanics.beams.key import Key, phrase
from varisheet.generator.mechanics.beams.structure import Action, Kind, Member, Point, Segment

_LONGEST_UNNAMED = 2
_FROM_THE_LEFT = {Kind.COUPLE: sympy.S.One, Kind.FORCE: -sympy.S.One, Kind.SPREAD: -sympy.S.Half}
_NUMERALS = ((10, "X"), (9, "IX"), (5, "V"), (4, "IV"), (1, "I"))


@dataclass(frozen=True)
class Term:
    """`factor * (x - place)**power` in the moment, from the point number `start` along x onwards."""

    start: int
    power: int
    factor: sympy.Expr


@dataclass(frozen=True)
class Field:
    """A stretch along which the moment has one formula."""

    start: int
    end: int
    terms: tuple[Term, ...]


class Coordinate:
    """Points are counted here in the direction of x, from 0."""

    def __init__(self, member: Member, x: sympy.Symbol, from_right: bool) -> None:
        self.member, self.x = member, x
        self.direction = -1 if from_right else 1
        self.points = member.points[:: self.direction]
        self.segments: list[Segment] = member.segments[:: self.direction]
        self._names: dict[int, sympy.Symbol] = {}

    def with_variable(self, x: sympy.Symbol) -> "Coordinate":
        """The same coordinate, for formulas at the place `x`."""
        other = copy(self)
        other.x = x
        return other

    def number(self, point: Point) -> int:
        return self.points.index(point)

    def place(self, number: int) -> sympy.Expr:
        return self._names.get(number) or self.member.distance(self.points[0], self.points[number])

    def span(self, start: int, end: int) -> sympy.Expr:
        """The distance between two points, in whichever way takes fewer terms to write."""
        added = self.member.distance(self.points[start], self.points[end])
        return min(added, self.place(end) - self.place(start), key=_terms_in) if end in self._names else added

    def name_far_places(self, key: Key) -> None:
        for number, point in enumerate(self.points):
            if _terms_in(place := self.place(number)) > _LONGEST_UNNAMED:
                why = "" if self._names else phrase("places")
                unit = key.length_unit(place)
                self._names[number] = key.step(f"{self.x}_{point.name}", place, unit, why, positive=True)

    def terms(self, actions: Iterable[Action]) -> list[Term]:
        factors: defaultdict[tuple[int, int], sympy.Expr] = defaultdict(lambda: sympy.S.Zero)
        for action in actions:
            if action.start.member is not self.member:
                continue
            near, far = sorted((self.number(action.start), self.number(action.end)))
            factor = _FROM_THE_LEFT[action.kind] * action.size
            factors[near, action.kind] += factor * self.direction if action.kind is Kind.COUPLE else factor
            if action.kind is Kind.SPREAD:
                factors[far, action.kind] -= factor
        return [Term(start, int(power), f) for (start, power), f in sorted(factors.items()) if f != 0]

    def fields(self, actions: Iterable[Action]) -> list[Field]:
        terms = self.terms(actions)
        cuts = sorted({0, len(self.segments), *(term.start for term in terms)})
        return [Field(a, b, tuple(term for term in terms if term.start <= a)) for a, b in pairwise(cuts)]

    def moment(
        self, terms: Iterable[Term], integrations: int = 0, sign: int = 1, at: int | None = None
    ) -> sympy.Expr:
        """The moment times `sign`, integrated that often along x (-1 differentiates), at x or at a point."""
        parts = []
        for term in terms:
            if (power := term.power + integrations) >= 0:
                arm = self.x - self.place(term.start) if at is None else self.span(term.start, at)
                share = sign * sympy.factorial(term.power) / sympy.factorial(power)
                parts.append(sympy.Mul(share, term.factor, arm**power))
        return ordered_sum(*parts)

    def shear(self, terms: Iterable[Term]) -> sympy.Expr:
        """What is left of a spread load that has ended is its resultant."""
        shear = sympy.Add(*sympy.Add.make_args(self.moment(terms, -1, self.direction)))
        return min(shear, sympy.expand(shear), key=sympy.count_ops)


def numeral(number: int) -> str:
    """Fields are known by Roman numerals."""
    written = ""
    for value, letters in _NUMERALS:
        count, number = divmod(number, value)
        written += count * letters
    return written


def _terms_in(total: sympy.Expr) -> int:
    return len(sympy.Add.make_args(total))
