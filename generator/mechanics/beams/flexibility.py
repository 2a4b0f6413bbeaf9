"""How far the released structure gives under unit loads: the integrals of Castigliano's theorem."""

import math
from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import lru_cache
from itertools import groupby, product

import sympy

from varisheet.generator.base.units import join_unit, split_unit
from varisheet.generator.documents.ordered_sum import ordered_sum
from varisheet.generator.mechanics.beams.bending_properties import BendingProperties
from varisheet.generator.mechanics.beams.coordinate import Coordinate, Term
from varisheet.generator.mechanics.beams.equilibrium import Equilibrium, Reaction
from varisheet.generator.mechanics.beams.structure import LoadKind, Member, Pattern
from varisheet.generator.mechanics.key_writer import KeyWriter
from varisheet.generator.model.symbols import latex_name

_UNITS = ("1/(N*mm)", "1/N", "mm/N", "mm^2/N", "mm^3/N")
# One of two moments is linear, so these rules are exact if the other is at most quadratic, or cubic.
_SIMPSON, _BOOLE = (1, 4, 1), (7, 32, 12, 32, 7)


@dataclass(frozen=True)
class _Share:
    """One term of a flexibility coefficient. A spring's has no integral and belongs to no beam."""

    value: sympy.Expr
    member: Member | None = None
    integrand: sympy.Expr | None = None
    limits: tuple[sympy.Expr, ...] = ()

    def unworked(self, factor: sympy.Expr) -> sympy.Expr:
        if self.integrand is None:
            return factor * self.value
        number, rest = (factor * self.integrand).as_coeff_Mul()
        return sympy.sign(number) * sympy.Integral(abs(number) * rest, self.limits)


class Flexibility:
    def __init__(
        self,
        statics: Equilibrium,
        properties: BendingProperties,
        coordinates: Mapping[Member, Coordinate],
        key: KeyWriter,
    ) -> None:
        self._statics, self._properties, self._coordinates, self._key = statics, properties, coordinates, key
        self._reactions: dict[Pattern, dict[Reaction, sympy.Expr]] = {}
        self._parts: dict[tuple[Pattern, Pattern], list[_Share]] = {}
        self._labels: dict[Pattern, str] = {}
        self._named: dict[frozenset[Pattern], sympy.Expr] = {}
        self._closed: dict[frozenset[Pattern], sympy.Expr] = {}

    def unfactored(self, one: Pattern, other: Pattern) -> sympy.Expr:
        """Sum, integral by integral, the displacement that one unit load causes at the other's place."""
        return ordered_sum(*(share.value for share in self._shares(one, other)))

    def closed(self, one: Pattern, other: Pattern) -> sympy.Expr:
        """Return the coefficient as a formula, with one product for each beam of uniform stiffness."""
        pair = frozenset((one, other))
        if pair not in self._closed:
            parts = []
            for member, shares in groupby(self._shares(one, other), lambda share: share.member):
                values = [share.value for share in shares]
                worth_factoring = member and member.is_uniform and len(values) > 1
                parts.append(_factored(sympy.Add(*values)) if worth_factoring else sympy.Add(*values))
            self._closed[pair] = ordered_sum(*parts)
        return self._closed[pair]

    def named(self, one: Pattern, other: Pattern) -> sympy.Expr:
        """Write the coefficient as a step of the key. By Maxwell's theorem one step serves both orders."""
        pair = frozenset((one, other))
        if pair not in self._named:
            value = self.unfactored(one, other)
            if value != 0:
                symbol = self.declare(one, other)
                value = self._key.define(symbol, value, origin=self.integrals(one, other))
            self._named[pair] = value
        return self._named[pair]

    def declare(self, one: Pattern, other: Pattern, stage: int = 0) -> sympy.Symbol:
        """Make a coefficient's symbol. `stage` counts the unknowns that have been eliminated."""
        labels = self.label(one), self.label(other)
        joint = "" if all(len(label) == 1 for label in labels) else r"\,"
        latex = rf"\delta_{{{joint.join(map(latex_name, labels))}}}"
        name = "_".join(["delta", *labels])
        if stage:
            name, latex = f"{name}_e{stage}", f"{latex}^{{({stage})}}"
        return self._key.declare(name, self.unit(_UNITS[one[0].kind + other[0].kind]), latex=latex)

    def unit(self, usual: str) -> str:
        """Give the unit of a displacement, which is multiplied by EJ on a beam of unknown stiffness."""
        if self._statics.structure.has_stiffness:
            return usual
        powers = Counter({"N": 1, "mm": 2})
        powers.update({name: power for name, power in split_unit(usual) if name != "rad"})
        return join_unit(tuple(powers.items()))

    def integrals(self, one: Pattern, other: Pattern, factor: sympy.Expr = sympy.S.One) -> sympy.Expr:
        return ordered_sum(*(share.unworked(factor) for share in self._shares(one, other)))

    def settlement(self, pattern: Pattern) -> sympy.Expr:
        """Find how far the place of a unit load moves because the supports that stay are displaced."""
        moved = [reaction for reaction in self._statics.kept if reaction.support.displacement != 0]
        return sympy.Add(*(-r.sense * self._caused_by(pattern)[r] * r.support.displacement for r in moved))

    def label(self, pattern: Pattern) -> str:
        """Name a unit load: a force by its point, a couple by M and its point, and a spread load by q."""
        if pattern not in self._labels:
            kind, name = pattern[0].kind, pattern[0].start.name
            label = {LoadKind.FORCE: name, LoadKind.COUPLE: f"M_{name}", LoadKind.SPREAD: "q"}[kind]
            free, number = label, 1
            while free in self._labels.values():
                number += 1
                free = f"{label}{number}"
            self._labels[pattern] = free
        return self._labels[pattern]

    def _caused_by(self, pattern: Pattern) -> dict[Reaction, sympy.Expr]:
        if pattern not in self._reactions:
            self._reactions[pattern] = self._statics.reactions_to(pattern)
        return self._reactions[pattern]

    def _terms(self, pattern: Pattern, coordinate: Coordinate) -> list[Term]:
        if all(reaction.support.point is coordinate.points[-1] for reaction in self._statics.kept):
            return coordinate.terms(pattern)  # A clamp at the far end adds nothing to the moment.
        caused = self._caused_by(pattern).items()
        held = [action.times(r.sense * value) for r, value in caused for action in r.pattern]
        return coordinate.terms([*pattern, *held])

    def _shares(self, one: Pattern, other: Pattern) -> list[_Share]:
        if (one, other) not in self._parts:
            self._parts[one, other] = list(self._find_shares(one, other))
        return self._parts[one, other]

    def _find_shares(self, one: Pattern, other: Pattern) -> Iterator[_Share]:
        for coordinate in self._coordinates.values():
            first, second = self._terms(one, coordinate), self._terms(other, coordinate)
            if self._statics.keeps_clamp(coordinate.points[-1]):
                for pair in product(first, second):
                    yield from self._of_terms(coordinate, *sorted(pair, key=lambda term: term.start))
            else:
                yield from self._by_stretches(coordinate, first, second)
        for reaction in self._statics.kept:
            compliance = self._properties.compliances[reaction.support]
            if compliance == 0:
                continue
            if (share := compliance * self._caused_by(one)[reaction] * self._caused_by(other)[reaction]) != 0:
                yield _Share(share)

    def _by_stretches(
        self, coordinate: Coordinate, first: list[Term], second: list[Term]
    ) -> Iterator[_Share]:
        """Integrate stretch by stretch, adding a moment's terms first: between supports most cancel."""
        x, place = coordinate.x, coordinate.place

        def make_up(number: int) -> tuple[sympy.Expr, ...]:
            moments = (coordinate.moment(t for t in terms if t.start <= number) for terms in (first, second))
            return *map(_factored, moments), 1 / self._properties.stiffness(coordinate.segments[number])

        for factors, run in groupby(range(len(coordinate.segments)), make_up):
            numbers = list(run)
            low, high = place(numbers[0]), place(numbers[-1] + 1)
            if (integrand := sympy.Mul(*factors)) != 0:
                constant, varying = integrand.as_independent(x, as_Add=False)
                weights = _BOOLE if any(term.power > 2 for term in (*first, *second)) else _SIMPSON
                places = (
                    low + (high - low) * sympy.Rational(n, len(weights) - 1) for n in range(len(weights))
                )
                total = sum(
                    weight * varying.xreplace({x: at}) for weight, at in zip(weights, places, strict=True)
                )
                value = constant * (high - low) * _factored(total / sum(weights))
                yield _Share(value, coordinate.member, integrand, (x, low, high))

    def _of_terms(self, coordinate: Coordinate, early: Term, late: Term) -> Iterator[_Share]:
        """Integrate the product of two terms from a free end to a clamp, where each is one power."""
        x, place, span = coordinate.x, coordinate.place, coordinate.span
        arms = [(x - place(term.start)) ** term.power for term in (early, late)]
        along = range(late.start, len(coordinate.segments))
        for stiffness, run in groupby(along, lambda n: self._properties.stiffness(coordinate.segments[n])):
            numbers = list(run)
            low, high = numbers[0], numbers[-1] + 1
            factor = early.factor * late.factor / stiffness
            # A reader can check powers of the limits themselves, unless the bracket starts at the lower one.
            other, origin = (late, early) if early.start == 0 and low != late.start else (early, late)
            lead = span(early.start, late.start) * (1 if origin is late else -1)
            ends = span(origin.start, low), span(origin.start, high)
            value = sympy.Mul(factor, *_integral(other.power, origin.power, lead, *ends))
            yield _Share(value, coordinate.member, sympy.Mul(factor, *arms), (x, place(low), place(high)))


@lru_cache(maxsize=512)
def _factored(formula: sympy.Expr) -> sympy.Expr:
    return sympy.factor(formula) if formula.has(sympy.Add) else formula


def _integral(m: int, n: int, lead: sympy.Expr, low: sympy.Expr, high: sympy.Expr) -> tuple[sympy.Expr, ...]:
    """Return the factors of the integral of `(u + lead)**m * u**n` from `low` to `high`."""
    # The binomial expansion: after integration, u**power has the factor weight / denominator.
    ks = range(m, -1, -1) if lead != 0 else [m]
    denominator = math.lcm(*(k + n + 1 for k in ks))
    weights = {k + n + 1: math.comb(m, k) * denominator // (k + n + 1) * lead ** (m - k) for k in ks}
    share, least = sympy.Rational(1, denominator), min(weights)
    if low == 0:
        bracket = sympy.Add(*(weight * high ** (power - least) for power, weight in weights.items()))
        return share, high**least, bracket
    integrals = [_times(weight, high**power - low**power) for power, weight in weights.items()]
    return share, ordered_sum(*integrals)


def _times(factor: sympy.Expr, difference: sympy.Expr) -> sympy.Expr:
    """Multiply, but keep a number outside the bracket, where SymPy would multiply it in."""
    is_spread = factor.is_Number and factor != 1 and difference.is_Add
    return sympy.Mul(factor, difference, evaluate=False) if is_spread else factor * difference
