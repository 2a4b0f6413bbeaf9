"""The dangerous sections, their stresses, and the safety against yield."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace

import sympy

from varisheet.generator.errors import InputError
from varisheet.generator.mechanics.beams.key import in_a_row, phrase
from varisheet.generator.mechanics.beams.solution import Solution
from varisheet.generator.mechanics.beams.structure import Kind, Member, Point, Support
from varisheet.generator.mechanics.sections import Section
from varisheet.generator.model.text import Phrase


@dataclass(frozen=True)
class _Cut:
    """A section to be checked. `label` is the subscript of its moment."""

    label: str
    moment: sympy.Expr
    section: Section
    yield_stresses: tuple[sympy.Expr | None, ...]
    where: Phrase = field(compare=False)
    point: Point | None = None
    side: str = ""


class Strength:
    """Each result is written into the key when it is first asked for."""

    def __init__(self, solution: Solution) -> None:
        self._solution, self._statics, self._key = solution, solution.statics, solution.key
        self._moments: dict[tuple[Point | str, sympy.Expr], sympy.Expr] = {}
        self._stresses: dict[_Cut | Support, sympy.Symbol] = {}
        self._greatest: dict[tuple[sympy.Expr, ...], sympy.Symbol] = {}
        self._dangerous: list[_Cut] | None = None
        self._has_formula = False

    def moment(self, point: Point) -> sympy.Symbol:
        """Signed; where a couple makes it jump, the greater magnitude."""
        self._key.heading("stresses")
        moments = list(dict.fromkeys(self._moment_of(cut) for cut in self._bent_cuts_at(point)))
        if len(moments) == 1:
            return moments[0]
        return self._worst(
            [abs(m) for m in moments], f"M_{point.name}_max", self._key.moment_unit, "greater_side"
        )

    def stress(self, point: Point, name: str | None = None) -> sympy.Symbol:
        self._key.heading("stresses")
        cuts = self._bent_cuts_at(point)
        stresses = self._stresses_of(cuts, name if len(cuts) == 1 else None)
        return self._worst(stresses, f"sigma_{point.name}", "MPa", "greater_side", name)

    def tie_stress(self, support: Support) -> sympy.Symbol:
        if support not in self._stresses:
            self._key.heading("stresses")
            force = next(
                reaction.symbol for reaction in self._statics.reactions if reaction.support is support
            )
            name, tension = support.point.name, abs(force) / self._solution.properties.areas[support]
            why = phrase("tie_stress", point=name)
            self._stresses[support] = self._key.step(f"sigma_t_{name}", tension, "MPa", why, positive=True)
        return self._stresses[support]

    def greatest_moment(self) -> sympy.Symbol:
        moments = dict.fromkeys(abs(self._moment_of(cut)) for cut in self._dangerous_cuts())
        return self._worst(list(moments), "M_max", self._key.moment_unit, "greatest_moment")

    def greatest_stress(self) -> sympy.Symbol:
        stresses = self._stresses_of(self._dangerous_cuts())
        return self._worst(stresses, "sigma_max", "MPa", "greatest_stress")

    def safety(self) -> sympy.Symbol:
        key, cuts = self._key, self._dangerous_cuts()
        checks = [
            (limit, stress, cut.where)
            for cut, stress in zip(cuts, self._stresses_of(cuts), strict=True)
            for limit in cut.yield_stresses
        ]
        ties = [(support, support.tie) for support in self._statics.structure.supports if support.tie]
        checks += [
            (t.yield_stress, self.tie_stress(s), phrase("where.tie", point=s.point.name)) for s, t in ties
        ]
        limits = {limit for limit, _, _ in checks}
        if None in limits:
            raise InputError(
                "The safety needs the yield stress of every segment. Give the Beam its sigma_K=..."
            )
        if len(limits) == 1 and not ties:
            formula, why = limits.pop() / self.greatest_stress(), phrase("safety")
        else:
            formula = sympy.Min(*(limit / stress for limit, stress, _ in checks), evaluate=False)
            why = phrase("least_safety")
        safety = key.step("k", formula, "", why, positive=True)
        key.heading("conclusion")
        no_earlier = sympy.true
        for limit, stress, where in checks:
            governs = sympy.Eq(safety * stress, limit, evaluate=False)
            text = phrase("conclusion", where=where, stress=key.value(stress), safety=key.value(safety))
            key.say(text, when=no_earlier & governs)
            no_earlier &= sympy.Ne(safety * stress, limit, evaluate=False)
        key.say(phrase("yields"), when=safety < 1)
        return safety

    def _worst(
        self, values: Sequence[sympy.Expr], name: str, unit: str, why: str, chosen: str | None = None
    ) -> sympy.Symbol:
        if len(values) == 1 and values[0].is_Symbol and chosen in (None, values[0].name):
            return values[0]
        known = self._greatest.get(tuple(values))
        if known is None or chosen not in (None, known.name):
            formula = sympy.Max(*values, evaluate=False)
            known = self._key.step(name, formula, unit, phrase(why), chosen=chosen, positive=True)
            self._greatest[tuple(values)] = known
        return known

    def _dangerous_cuts(self) -> list[_Cut]:
        self._key.heading("stresses")
        if self._dangerous is None:
            points = [point for point in self._statics.structure.points if self._can_peak(point)]
            cuts = [cut for point in points for cut in self._cuts_at(point)]
            if cuts:
                names = ", ".join(dict.fromkeys(cut.point.name for cut in cuts if cut.point))
                self._key.say(phrase("dangerous", points=names))
            for cut in cuts:
                self._moment_of(cut)
            self._dangerous = cuts + [
                cut for member in self._solution.coordinates for cut in self._cuts_within(member)
            ]
            if not self._dangerous:
                raise InputError("Nothing bends this beam: every load stands right over a support.")
        return self._dangerous

    def _can_peak(self, point: Point) -> bool:
        if point.notch or len({replace(point.member.segments[side], length=0) for side in point.sides}) > 1:
            return True
        return any(point in (action.start, action.end) for action in self._statics.actions)

    def _bent_cuts_at(self, point: Point) -> list[_Cut]:
        if cuts := self._cuts_at(point):
            return cuts
        raise InputError(f"The bending moment at {point.name} is always zero. Choose another point.")

    def _cuts_at(self, point: Point) -> list[_Cut]:
        segments = [point.member.segments[side] for side in point.sides]
        moments = [self._statics.moment(point, side) for side in point.sides]
        if not any(a.kind is Kind.COUPLE and a.start is point for a in self._statics.actions):
            moments = moments[:1] * len(moments)
        sections = [segment.section for segment in segments]
        if point.notch:
            sections = [point.notch.root or self._thinner(sections)] * len(sections)
        limits = [segment.yield_stress for segment in segments]
        if len(set(zip(moments, sections, strict=True))) == 1:
            where = phrase("where.at", point=point.name)
            cuts = [_Cut(point.name, moments[0], sections[0], tuple(dict.fromkeys(limits)), where, point)]
        else:
            jumps = moments[0] != moments[1]
            cuts = [
                _Cut(
                    point.name + jumps * f"_{side}",
                    moment,
                    section,
                    (limit,),
                    phrase(f"where.{side}", point=point.name),
                    point,
                    side,
                )
                for side, moment, section, limit in zip(
                    ("left", "right"), moments, sections, limits, strict=True
                )
            ]
        return [cut for cut in cuts if cut.moment != 0]

    def _thinner(self, sections: list[Section]) -> Section:
        """A shoulder's notch is on the side that the figure shows thinner, so no variant may turn it round."""
        thin, thick = sorted(sections, key=lambda section: self._key.sketch.size(section.bending_modulus))
        sizes = [(s.height if thin.height != thick.height else s.bending_modulus) for s in (thin, thick)]
        self._key.require(sizes[0] < sizes[1])
        return thin

    def _cuts_within(self, member: Member) -> Iterator[_Cut]:
        """Under a spread load the moment peaks where the shear changes sign."""
        along, key = self._solution.coordinates[member], self._key
        for name, stretch in self._solution.fields(member):
            for number in range(stretch.start, stretch.end):
                ends = along.points[number : number + 2]
                index = min(point.index for point in ends)
                if self._statics.spread_load(member, index) == 0 or any(
                    self._statics.shear(p, index) == 0 for p in ends
                ):
                    continue
                label = name if stretch.end - stretch.start == 1 else f"{name}_{number - stretch.start + 1}"
                shear = sympy.Add(*sympy.Add.make_args(along.shear(stretch.terms)))
                root = sympy.factor_terms(-shear.xreplace({along.x: 0}) / shear.diff(along.x))
                at_ends = sympy.Mul(*(along.shear(stretch.terms, at) for at in (number, number + 1)))
                crosses = sympy.Lt(at_ends, 0, evaluate=False)
                names = dict(zip(("first", "last"), (p.name for p in ends), strict=True))
                key.say(phrase("peak", **names), when=crosses)
                key.say(phrase("no_peak", **names), when=~crosses)
                formula = sympy.Piecewise((root, crosses), (along.place(number), True))
                place = key.step(
                    f"{along.x}_{label}", formula, key.length_unit(along.segments[number].length)
                )
                segment = member.segments[index]
                moment = along.with_variable(place).moment(stretch.terms)
                cut = _Cut(
                    label, moment, segment.section, (segment.yield_stress,), phrase("where.between", **names)
                )
                self._moment_of(cut)
                yield cut

    def _moment_of(self, cut: _Cut) -> sympy.Symbol:
        place = cut.point or cut.label
        if (place, cut.moment) not in self._moments:
            clamps = [
                r.symbol
                for r in self._statics.reactions
                if r.kind is Kind.COUPLE and r.support.point is place
            ]
            latex = _subscripted("M", cut) if cut.label.endswith(("_left", "_right")) else None
            self._moments[place, cut.moment] = (
                clamps[0]
                if clamps
                else self._key.step(f"M_{cut.label}", cut.moment, self._key.moment_unit, latex=latex)
            )
        return self._moments[place, cut.moment]

    def _stresses_of(self, cuts: Sequence[_Cut], name: str | None = None) -> list[sympy.Symbol]:
        key, moduli = self._key, self._solution.properties.moduli
        new = [cut for cut in cuts if cut not in self._stresses]
        moments = [self._moment_of(cut) for cut in new]
        key.need(*(moduli[cut.section] for cut in new))
        for cut, moment in zip(new, moments, strict=True):
            notch = cut.point.notch if cut.point else None
            sentences = [] if self._has_formula else [phrase("stress")]
            if notch and cut.point and cut.side != "right":
                kind = "groove" if notch.root else "shoulder"
                sentences.append(phrase(kind, point=cut.point.name, alpha=key.sketch.label(notch.alpha)))
            if cut.point and cut.side == "left":
                sentences.append(phrase("both_sides", point=cut.point.name))
            self._has_formula = True
            nominal = abs(moment) / moduli[cut.section]
            label = f"{cut.point.name}_{cut.side}" if cut.point and cut.side else cut.label
            stress = self._stresses[cut] = key.step(
                f"sigma_{label}",
                notch.alpha * nominal if notch else nominal,
                "MPa",
                in_a_row(*sentences) if sentences else "",
                chosen=name,
                latex=_subscripted(r"\sigma", cut) if cut.side else None,
                positive=True,
            )
            if notch:
                key.mistake(stress, "alpha_forgotten", nominal)
        return [self._stresses[cut] for cut in cuts]


def _subscripted(letter: str, cut: _Cut) -> str:
    assert cut.point
    return f"{letter}_{{{cut.point.name}{'-' if cut.side == 'left' else '+'}}}"
