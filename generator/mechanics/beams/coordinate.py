"""The coordinate along one beam, and the internal forces as functions of it."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from copy import copy
from dataclasses import dataclass
from itertools import pairwise

import sympy

from varisheet.generator.documents.blocks import Formula, Line, Math, Table
from varisheet.generator.documents.formula_rows import broken_into_rows
from varisheet.generator.documents.maths import width_em
from varisheet.generator.documents.ordered_sum import ordered_sum
from varisheet.generator.mechanics.beams.equilibrium import Reaction
from varisheet.generator.mechanics.beams.structure import Action, BeamSegment, LoadKind, Member, Node
from varisheet.generator.mechanics.key_writer import KeyWriter, X
from varisheet.generator.wording import Wording

_TABLE_EM = 42
_LONGEST_UNNAMED = 2


@dataclass(frozen=True)
class Term:
    """`factor * (x - place)**power` in the moment, from the point number `start` along x onwards."""

    start: int
    power: int
    factor: sympy.Expr
    offset: sympy.Expr = sympy.S.Zero
    """How far past that point it acts, if it is the resultant of a spread load."""


@dataclass(frozen=True)
class Field:
    """A stretch along which the moment has one formula."""

    start: int
    end: int
    terms: tuple[Term, ...]


class Coordinate:
    """The axis x along one beam. Points are counted here in its direction, from 0."""

    def __init__(self, member: Member, from_right: bool) -> None:
        self.member, self.x = member, X
        self.direction = -1 if from_right else 1
        self.points = member.points[:: self.direction]
        self.segments: list[BeamSegment] = member.segments[:: self.direction]
        self._names: dict[int, sympy.Symbol] = {}

    def with_variable(self, x: sympy.Symbol) -> "Coordinate":
        """Copy the coordinate, for formulas at the place `x`."""
        other = copy(self)
        other.x = x
        return other

    def number(self, point: Node) -> int:
        return self.points.index(point)

    def place(self, number: int) -> sympy.Expr:
        return self._names.get(number) or self.member.distance(self.points[0], self.points[number])

    def span(self, start: int, end: int) -> sympy.Expr:
        """Return the distance between two points, in whichever way takes fewer terms to write."""
        added = self.member.distance(self.points[start], self.points[end])
        return min(added, self.place(end) - self.place(start), key=_terms_in) if end in self._names else added

    def name_far_places(self, key: KeyWriter) -> None:
        for number, point in enumerate(self.points):
            if _terms_in(place := self.place(number)) > _LONGEST_UNNAMED:
                why = "" if self._names else key.phrase("places")
                unit = key.length_unit(place)
                self._names[number] = key.step(f"x_{point.name}", place, unit, why, positive=True)

    def terms(self, actions: Iterable[Action]) -> list[Term]:
        factors: defaultdict[tuple[int, int], sympy.Expr] = defaultdict(lambda: sympy.S.Zero)
        for action in actions:
            if action.start.member is not self.member:
                continue
            near, far = sorted((self.number(action.start), self.number(action.end)))
            if action.kind is LoadKind.SPREAD:
                # It goes on for ever, and from its far end an opposite load does too.
                first, last = action.profile[:: self.direction]
                for at, sign, share in ((near, -1, first), (far, 1, last)):
                    factors[at, 2] += sign * share * action.size / 2
                    factors[at, 3] += sign * (last - first) * action.size / (6 * action.length)
            else:
                factors[near, action.kind] += action.size * (
                    self.direction if action.kind is LoadKind.COUPLE else -1
                )
        return [Term(start, int(power), f) for (start, power), f in sorted(factors.items()) if f != 0]

    def fields(self, actions: Sequence[Action], by_resultants: bool = False) -> list[Field]:
        """Cut the beam wherever a term begins. `by_resultants`, a spread load that has ended is one force."""
        own = [action for action in actions if action.start.member is self.member]
        cuts = {0, len(self.segments), *(term.start for term in self.terms(own))}
        spread = [action for action in own if action.kind is LoadKind.SPREAD and by_resultants]
        spans = {action: sorted((self.number(action.start), self.number(action.end))) for action in spread}
        fields = []
        for start, end in pairwise(sorted(cuts.union(*spans.values()))):
            ended = [action for action, (_, far) in spans.items() if far <= start]
            terms = [
                term for term in self.terms(one for one in own if one not in ended) if term.start <= start
            ]
            terms += [Term(spans[one][0], 1, -one.resultant, one.arm(self.direction)) for one in ended]
            fields.append(Field(start, end, tuple(sorted(terms, key=lambda term: term.start))))
        return fields

    def moment(
        self, terms: Iterable[Term], integrations: int = 0, sign: int = 1, at: int | None = None
    ) -> sympy.Expr:
        """Return `sign` times the moment, integrated that often (-1 differentiates), at x or at a point."""
        parts = []
        for term in terms:
            if (power := term.power + integrations) >= 0:
                arm = self.x - self.place(term.start) if at is None else self.span(term.start, at)
                arm -= term.offset
                share = sign * sympy.factorial(term.power) / sympy.factorial(power)
                parts.append(sympy.Mul(share, term.factor, arm**power))
        return ordered_sum(*parts)

    def shear(self, terms: Iterable[Term]) -> sympy.Expr:
        """Return the shear force, in which a spread load that has ended leaves only its resultant."""
        shear = sympy.Add(*sympy.Add.make_args(self.moment(terms, -1, self.direction)))
        return min(shear, sympy.expand(shear), key=sympy.count_ops)


def _terms_in(total: sympy.Expr) -> int:
    return len(sympy.Add.make_args(total))


def internal_forces(
    along: Coordinate,
    fields: Sequence[tuple[str, Field]],
    ties: Sequence[Reaction],
    key: KeyWriter,
    wording: Wording,
) -> Table | Formula:
    """Show T and M field by field, and N in each tie: in a table or, if that is too wide, line by line."""
    rows = []
    for name, field in fields:
        bounds = along.place(field.start), along.x, along.place(field.end)
        low, x, high = (key.label(at).strip("$") for at in bounds)
        internal = along.shear(field.terms), along.moment(field.terms)
        forces = [key.pieces(force, slashes=True) for force in internal]
        rows.append((rf"\mathrm{{{name}}}", rf"{low} \le {x} \le {high}", forces))
    letters = [key.settled(letter) for letter in ("‹T›", "‹M_o›")]
    tensions = {tie.support.point.name: key.settled(f"‹N› = {key.latex(tie.symbol)}") for tie in ties}
    cells = [(name, span, *map(" ".join, forces)) for name, span, forces in rows]
    if sum(max(map(width_em, column)) for column in zip(*cells, strict=True)) <= _TABLE_EM:
        header: tuple[Line, ...] = ((), (), *((Math(name),) for name in letters))
        body: list[tuple[Line, ...]] = [tuple((Math(cell),) for cell in row) for row in cells]
        for point, tension in tensions.items():
            body.append(
                ((), (wording("beam.tie_row", point=point), Math(tension)), (Math("0"),), (Math("0"),))
            )
        return Table("llll", tuple(body), header)
    lines = []
    for name, span, forces in rows:
        lines.append(rf"{name}:\quad {span}")
        for letter, pieces in zip(letters, forces, strict=True):
            lines += broken_into_rows("", [(rf"\quad {letter} =", pieces)]).rows
    lines += [rf"\mathrm{{{point}}}:\quad {tension}" for point, tension in tensions.items()]
    return Formula("", tuple(lines))
