"""The sections at which a beam must be checked, and the bending moment in each."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace

import sympy

from varisheet.generator.base.messages import InputError
from varisheet.generator.documents.ordered_sum import ordered_sum
from varisheet.generator.mechanics.beams.coordinate import Coordinate, Field
from varisheet.generator.mechanics.beams.method import Method
from varisheet.generator.mechanics.beams.structure import LoadKind, Node, Notch
from varisheet.generator.mechanics.sections.shapes import Section
from varisheet.generator.model.text import Phrase

_SIGNS = {"left": "-", "right": "+"}


@dataclass(frozen=True)
class Cut:
    """A section at a `point`, on one `side` of it, or inside a segment. `label` is its subscript."""

    label: str
    moment: sympy.Expr
    section: Section
    yield_stresses: tuple[sympy.Expr | None, ...]
    where: Phrase = field(compare=False)
    point: Node | None = None
    side: str = ""
    notch: Notch | None = None
    inside: sympy.Expr = sympy.S.Zero
    """1 where the cut is inside its segment, and 0 where the moment has no peak and it stands at a point."""
    matters_if: sympy.Basic = sympy.true
    place: sympy.Expr = sympy.S.Zero
    """For a cut inside a segment, its distance from the left end."""

    def naming(self, name: str, letter: str) -> tuple[str, str | None]:
        """Return the name of a quantity here, and its LaTeX if that does not follow from the name."""
        if not self.side:
            return f"{name}_{self.label}", None
        return f"{name}_{self.label}_{self.side}", f"{letter}_{{{self.label}{_SIGNS[self.side]}}}"


class Cuts:
    def __init__(self, solution: Method) -> None:
        self._solution, self._statics, self._key = solution, solution.statics, solution.key
        self._dangerous: list[Cut] = []
        self._at: dict[Node, list[Cut]] = {}

    def dangerous(self) -> list[Cut]:
        """Find every section that can govern for some values of the givens, and write their moments."""
        self._dangerous = self._dangerous or self._find_dangerous()
        return self._dangerous

    def _find_dangerous(self) -> list[Cut]:
        points = [p for p in self._statics.structure.points if self._can_peak(p) and self._cuts_at(p)]
        if points:
            names = ", ".join(dict.fromkeys(point.name for point in points))
            self._key.say_once(self._key.phrase("dangerous", points=names))
            self._key.introduce(self._key.phrase("points_to_check", points=names))
        cuts = [cut for point in points for cut in self._cuts_at(point)]
        for cut in cuts:
            self.moment(cut)
        for member, along in self._solution.coordinates.items():
            for name, stretch in self._solution.fields(member):
                cuts += self._cuts_within(along, name, stretch)
        if not cuts:
            raise InputError("beams.not_bent")
        return cuts

    def at(self, point: Node) -> list[Cut]:
        if cuts := self._cuts_at(point):
            return cuts
        raise InputError("beams.zero_moment", point=point.name)

    def moment(self, cut: Cut, called: str | None = None) -> sympy.Symbol:
        """Write the moment in a cut as a step. At a clamp, return the reaction itself."""
        for reaction in self._statics.reactions:
            if reaction.kind is LoadKind.COUPLE and reaction.support.point is cut.point:
                return reaction.symbol
        jumps = cut.point and self._statics.structure.has_couple(cut.point)
        name, latex = (cut if jumps else replace(cut, side="")).naming("M", "M")
        unit = self._statics.structure.moment_unit
        printed = None if called else latex
        step = self._key.step(name, cut.moment, unit, called=called, latex=printed, positive=False)
        return self._key.signed(step, "sagging")

    def _can_peak(self, point: Node) -> bool:
        changes = len({replace(point.member.segments[side], length=0) for side in point.sides}) > 1
        return changes or self._statics.is_loaded(point) or point.notch is not None

    def _cuts_at(self, point: Node) -> list[Cut]:
        if point not in self._at:
            self._at[point] = [cut for cut in self._sides(point) if cut.moment != 0]
        return self._at[point]

    def _sides(self, point: Node) -> list[Cut]:
        """Make the cuts on both sides of a point, or one cut wherever it can stand for both."""
        notch, where = point.notch, self._key.phrase("where.at", point=point.name)
        cuts = []
        for side in point.sides:
            segment = point.member.segments[side]
            jumps = self._statics.structure.has_couple(point)
            moment = self._statics.moment(point, side if jumps else point.sides[0])
            section = notch.root if notch and notch.root else segment.section
            cuts.append(Cut(point.name, moment, section, (segment.yield_stress,), where, point, "", notch))
        if len(cuts) == 1 or point.is_hinge:
            return [] if point.is_hinge else cuts
        left, right = cuts
        if notch and not notch.root:
            thin, thick = self._thinner_first(cuts)
            if (thin.moment, thin.yield_stresses) == (thick.moment, thick.yield_stresses):
                return [thin]
            left, right = (cut if cut is thin else replace(cut, notch=None) for cut in cuts)
        if (left.moment, left.section) == (right.moment, right.section):
            limits = dict.fromkeys(left.yield_stresses + right.yield_stresses)
            return [replace(left, yield_stresses=tuple(limits))]
        return [
            replace(cut, side=side, where=self._key.phrase(f"where.{side}", point=point.name))
            for side, cut in zip(_SIGNS, (left, right), strict=True)
        ]

    def _thinner_first(self, cuts: list[Cut]) -> tuple[Cut, Cut]:
        """Order a shoulder's sides as the figure shows them, and require that order of every variant."""
        thin, thick = sorted(cuts, key=lambda cut: self._key.size(cut.section.bending_modulus))
        self._key.ex.require(sympy.Lt(thin.section.bending_modulus, thick.section.bending_modulus))
        return thin, thick

    def _cuts_within(self, along: Coordinate, name: str, stretch: Field) -> Iterator[Cut]:
        """Yield a cut in each segment under a spread load, where the shear changes sign."""
        key, statics = self._key, self._statics
        for number in range(stretch.start, stretch.end):
            first, last = sorted(along.points[number : number + 2], key=lambda point: point.index)
            shears = [statics.shear(point, first.index) for point in (first, last)]
            loads = statics.intensities(along.member, first.index)
            if loads == (0, 0) or 0 in shears:
                continue
            label = name if stretch.end - stretch.start == 1 else f"{name}_{number - stretch.start + 1}"
            if loads[0] == loads[1]:
                shear = along.shear(stretch.terms)
                root = sympy.factor_terms(-shear.xreplace({along.x: sympy.S.Zero}) / shear.diff(along.x))
            else:
                end, away = _zero_under_ramp(shears, loads, along.segments[number].length)
                root = ordered_sum(along.place(along.number((first, last)[end])), along.direction * away)
            crosses = sympy.Lt(sympy.Mul(*shears), 0, evaluate=False)
            key.say("peak", first=first.name, last=last.name, when=crosses)
            key.say("no_peak", first=first.name, last=last.name, when=~crosses)
            segment = along.segments[number]
            formula = sympy.Piecewise((root, crosses), (along.place(number), True))
            place = key.step(f"x_{label}", formula, key.length_unit(segment.length), positive=False)
            moment = along.with_variable(place).moment(stretch.terms)
            where = key.phrase("where.between", first=first.name, last=last.name)
            inside = sympy.sign(place - along.place(number), evaluate=False)
            cut = Cut(
                label,
                moment,
                segment.section,
                (segment.yield_stress,),
                where,
                inside=inside,
                matters_if=crosses,
                place=place if along.direction > 0 else along.place(len(along.segments)) - place,
            )
            for step in (place, self.moment(cut)):
                key.matters_only_if(step, crosses)
            yield cut


def _zero_under_ramp(
    shears: Sequence[sympy.Expr], loads: Sequence[sympy.Expr], length: sympy.Expr
) -> tuple[int, sympy.Expr]:
    """Find where a segment's shear is zero, from `shears` and `loads` of one sign at its two ends.

    Returns the end to measure from, 0 for the left and 1 for the right, and the distance to the right.
    """
    (first, last), (left, right) = shears, loads
    if left == 0:
        return 0, sympy.sqrt(2 * first * length / right, evaluate=False)
    if right == 0:
        return 1, -sympy.sqrt(-2 * last * length / left, evaluate=False)
    # This form of the quadratic's root also holds where the two loads happen to be equal.
    return 0, 2 * first / (left * (1 + sympy.sqrt(1 + 2 * first * (right - left) / (left**2 * length))))
