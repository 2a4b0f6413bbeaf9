"""Stresses, the safety against yield, and which section governs."""

from collections import defaultdict
from collections.abc import Sequence
from functools import cached_property
from string import ascii_uppercase
from typing import Any, NamedTuple

import sympy

from varisheet.generator.base.messages import InputError
from varisheet.generator.mechanics.beams.cuts import Cut, Cuts
from varisheet.generator.mechanics.beams.method import Method
from varisheet.generator.mechanics.beams.structure import Node, Support
from varisheet.generator.mechanics.key_writer import RADIUS, in_a_row
from varisheet.generator.model.symbols import latex_name, with_index
from varisheet.generator.model.text import Phrase, Words


class _Check(NamedTuple):
    """A stress, the yield stress that it must stay under, and the section or the tie that has it."""

    limit: Any
    stress: sympy.Symbol
    place: Cut | Support


class Strength:
    """A structure's moments, stresses and safety, each written into the key when first called for."""

    def __init__(self, solution: Method) -> None:
        self._statics, self._properties, self._key = solution.statics, solution.properties, solution.key
        self._cuts, self._moment_unit = Cuts(solution), solution.structure.moment_unit
        self._stresses: dict[Cut | Support, sympy.Symbol] = {}

    def moment(self, point: Node, called: str | None) -> sympy.Symbol:
        cuts = self._cuts.at(point)
        if len({cut.moment for cut in cuts}) == 1:
            self._cuts.moment(cuts[0], called)
        moments = list(dict.fromkeys(map(self._cuts.moment, cuts)))
        if len(moments) == 1:
            return moments[0]
        sizes = [abs(moment) for moment in moments]
        return self._worst(sizes, f"M_{point.name}", self._moment_unit, "worse_side", called)

    def stress(self, point: Node, latex: str | None, called: str | None) -> sympy.Symbol:
        cuts = self._cuts.at(point)
        self._cuts.dangerous()
        stresses = self._stresses_of(cuts, called, latex) if len(cuts) == 1 else self._stresses_of(cuts)
        return self._worst(stresses, f"sigma_{point.name}", "MPa", "worse_side", None)

    def tie_stress(self, support: Support, called: str | None = None) -> sympy.Symbol:
        if support not in self._stresses:
            tension = abs(self._statics.force_at(support).symbol) / self._properties.areas[support]
            name = f"sigma_t_{support.point.name}"
            why = self._key.phrase("tie_stress", point=support.point.name)
            self._stresses[support] = self._key.step(name, tension, "MPa", why, called=called, positive=True)
        return self._stresses[support]

    def greatest_moment(self, called: str | None) -> sympy.Symbol:
        moments = dict.fromkeys(abs(self._cuts.moment(cut)) for cut in self._cuts.dangerous())
        return self._worst(list(moments), "M_max", self._moment_unit, "greatest_moment", called)

    def place_of_greatest_moment(self, called: str | None) -> sympy.Symbol:
        """Find its distance from the left end; of several such places, the first that the key has."""
        key, greatest, cases = self._key, self.greatest_moment(None), []
        for cut in self._cuts.dangerous():
            member = cut.point.member if cut.point else None
            place = member.distance(member.points[0], cut.point) if member and cut.point else cut.place
            cases.append((place, sympy.Eq(abs(self._cuts.moment(cut)), greatest, evaluate=False)))
        formula = sympy.Piecewise(*cases[:-1], (cases[-1][0], True), evaluate=False)
        unit, why = key.length_unit(self._statics.structure.segments[0].length), key.phrase("place_of_moment")
        return key.step(
            "x_M_max", formula, unit, why, called=called, latex=None if called else "x_M", positive=False
        )

    def extreme_stress(self, sign: int, called: str | None) -> sympy.Symbol:
        """Find the greatest tension (1) or compression (-1), with its sign."""
        key, stresses = self._key, self._fibre_stresses
        extreme, name, why = (
            (sympy.Max, "sigma_t", "tension") if sign > 0 else (sympy.Min, "sigma_c", "compression")
        )
        formula = extreme(*stresses, evaluate=False)
        latex = None if called else rf"\sigma_{{\{'max' if sign > 0 else 'min'}}}"
        step = key.step(
            name, formula, "MPa", key.phrase(f"greatest_{why}"), called=called, latex=latex, positive=sign > 0
        )
        return key.signed(step, "tension")

    @cached_property
    def _fibre_stresses(self) -> list[sympy.Symbol]:
        """Write the stresses in the top and the bottom fibre of each dangerous section."""
        key, stresses = self._key, list[sympy.Symbol]()
        for cut in self._cuts.dangerous():
            moment = (cut.notch.alpha if cut.notch else 1) * self._cuts.moment(cut)
            for number, (fibre, sign) in enumerate((("top", -1), ("bottom", 1)), 1):
                formula = sign * moment / self._properties.modulus(cut.section, fibre)
                name, latex = cut.naming("sigma", r"\sigma")
                latex = with_index(latex or latex_name(name), str(number))
                why = "" if stresses else key.phrase("fibres")
                stresses.append(
                    key.signed(key.step(f"{name}_{fibre}", formula, "MPa", why, latex=latex), "tension")
                )
                key.matters_only_if(stresses[-1], cut.matters_if)
        return stresses

    def greatest_stress(self, called: str | None = None) -> sympy.Symbol:
        stresses = self._stresses_of(self._cuts.dangerous())
        return self._worst(stresses, "sigma_max", "MPa", "greatest_stress", called)

    def safety(self, called: str | None = None) -> sympy.Symbol:
        """Find the least safety, material by material, so that a stress that is zero divides nothing."""
        by_limit: defaultdict[sympy.Expr, list[sympy.Symbol]] = defaultdict(list)
        for limit, stress, _ in self._checks:
            by_limit[limit].append(stress)
        if len(by_limit) == 1:
            ties = list(map(self.tie_stress, self._properties.areas))
            formula = next(iter(by_limit)) / sympy.Max(self.greatest_stress(), *ties, evaluate=False)
            why = self._key.phrase("safety_with_tie" if ties else "safety")
        else:
            ratios = [limit / sympy.Max(*stresses, evaluate=False) for limit, stresses in by_limit.items()]
            formula, why = sympy.Min(*ratios, evaluate=False), self._key.phrase("least_safety")
        return self._key.step("k", formula, "", why, called=called, positive=True)

    def conclude(self) -> None:
        """Name the section with the least safety or, if no yield stress is given, the greatest stress."""
        key, cuts, cases = self._key, self._cuts.dangerous(), []
        if not self._has_limits:
            has_sections = self._statics.structure.has_sections
            greatest = self.greatest_stress() if has_sections else self.greatest_moment(None)
            for cut, stress in zip(cuts, self._demands(cuts), strict=True):
                words = "most_stressed" if has_sections else "most_bent"
                sentence = key.phrase(words, where=cut.where, stress=key.with_value(greatest))
                cases.append((stress, greatest, sentence))
            self._say_the_first(cases)
            return
        k = self.safety()
        for limit, stress, place in self._checks:
            where = place.where if isinstance(place, Cut) else key.phrase("where.tie", point=place.point.name)
            values = {"stress": key.with_value(stress), "k": key.with_value(k)}
            sentence = key.phrase("least_safe", where=where, **values)
            cases.append((k * stress, limit, sentence))
        self._say_the_first(cases)
        key.say("yields", when=k - 1 < 0)  # In k < 1, the 1 would be in the unit of k, which may be %.

    def options(self) -> dict[Words, sympy.Expr]:
        """List the places that a student chooses from, each with a quantity. The greatest one governs."""
        names = sorted({point.name for point in self._statics.structure.points})
        if names != list(ascii_uppercase[: len(names)]):
            raise InputError("beams.points_not_in_order", points=names)
        cuts = self._cuts.dangerous()
        stresses = zip(cuts, self._demands(cuts), strict=True)
        checks = self._checks if self._has_limits else [_Check(None, stress, cut) for cut, stress in stresses]
        is_one_material = len({check.limit for check in checks}) == 1
        demands: dict[str, list[sympy.Expr]] = {name: [] for name in names}
        for limit, stress, place in checks:
            demand = stress if is_one_material else stress / limit
            if isinstance(place, Support):
                demands.setdefault("tie", []).append(demand)
            elif place.point:
                demands[place.point.name].append(demand)
            else:  # A cut that stands at a point must not rival that point.
                demands.setdefault("span", []).append(demand * place.inside)
        phrase = self._key.phrase
        return {
            phrase("option.point", point=name) if name in names else phrase(f"option.{name}"): (
                sympy.Max(*values, evaluate=False) if values else sympy.S.Zero
            )
            for name, values in demands.items()
        }

    def _demands(self, cuts: Sequence[Cut]) -> list[sympy.Expr]:
        """Return what decides between sections: their stresses or, with no section given, their moments."""
        if self._statics.structure.has_sections:
            return self._stresses_of(cuts)
        return [abs(self._cuts.moment(cut)) for cut in cuts]

    def _say_the_first(self, cases: Sequence[tuple[sympy.Expr, sympy.Expr, Phrase]]) -> None:
        """Write the conclusion: for each student, the first sentence whose two quantities are equal."""
        self._key.heading("conclusion")
        numbered = [(n, sympy.Eq(one, other, evaluate=False)) for n, (one, other, _) in enumerate(cases)]
        first = sympy.Piecewise(*numbered, (-1, True), evaluate=False)
        for number, (_, _, sentence) in enumerate(cases):
            self._key.explain(sentence, when=sympy.Eq(first, number, evaluate=False))

    @property
    def _has_limits(self) -> bool:
        return any(cut.yield_stresses != (None,) for cut in self._cuts.dangerous())

    @cached_property
    def _checks(self) -> list[_Check]:
        cuts = self._cuts.dangerous()
        pairs = zip(cuts, self._stresses_of(cuts), strict=True)
        checks = [_Check(limit, stress, cut) for cut, stress in pairs for limit in cut.yield_stresses]
        for support in self._statics.structure.supports:
            if support.tie:
                checks.append(_Check(support.tie.yield_stress, self.tie_stress(support), support))
        if any(check.limit is None for check in checks):
            raise InputError("beams.no_yield_stress")
        return checks

    def _worst(
        self, values: Sequence[sympy.Expr], name: str, unit: str, why: str, called: str | None
    ) -> sympy.Symbol:
        if len(values) == 1 and values[0].is_Symbol:
            return values[0]
        greatest = sympy.Max(*values, evaluate=False)
        return self._key.step(name, greatest, unit, self._key.phrase(why), called=called, positive=True)

    def _stresses_of(
        self, cuts: Sequence[Cut], called: str | None = None, printed: str | None = None
    ) -> list[sympy.Symbol]:
        key, moduli = self._key, self._properties.moduli
        moments = {cut: self._cuts.moment(cut) for cut in cuts if cut not in self._stresses}
        key.need(*filter(key.can_give, moduli.values()))
        # Notches and jumps come last, so that no plain section stands under their sentences.
        for cut, moment in sorted(moments.items(), key=lambda pair: bool(pair[0].notch or pair[0].side)):
            nominal = abs(moment) / self._properties.modulus(cut.section)
            formula = cut.notch.alpha * nominal if cut.notch else nominal
            name, latex = cut.naming("sigma", r"\sigma")
            why = in_a_row(*self._remarks(cut))
            self._stresses[cut] = key.step(
                name, formula, "MPa", why, called=called, latex=printed or latex, positive=True
            )
            key.matters_only_if(self._stresses[cut], cut.matters_if)
            if cut.notch:
                key.mistake(self._stresses[cut], "alpha_forgotten", nominal)
        return [self._stresses[cut] for cut in cuts]

    def _remarks(self, cut: Cut) -> list[Phrase]:
        is_first = not any(isinstance(done, Cut) for done in self._stresses)
        remarks = [self._key.phrase("stress")] if is_first else []
        if cut.side == "left":
            remarks.append(self._key.phrase("both_sides", point=cut.label))
        if cut.notch:
            alpha = self._key.inline(cut.notch.alpha)
            notch = "groove" if cut.notch.root else "shoulder"
            remarks.append(self._key.phrase(notch, point=cut.label, alpha=alpha))
            remarks.append(self._source_of_alpha(cut, alpha))
        return remarks

    def _source_of_alpha(self, cut: Cut, alpha: str) -> Phrase:
        """Say by which ratios a chart gives a notch's factor."""
        key, point = self._key, cut.point
        assert point
        thick = max((point.member.segments[side].section.height for side in point.sides), key=key.size)
        thin = cut.section.height
        radius = key.inline(RADIUS / thin)
        return key.phrase("notch_chart", alpha=alpha, sizes=key.inline(thick / thin), radius=radius, r="‹r›")
