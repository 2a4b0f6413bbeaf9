"""Stresses, the safety against yield, and which section governs."""

from collections import defaultdict
from collections.abc import Sequence
from functools import cached_property

import sympy

from varisheet.generator.base.errors import InputError
from varisheet.generator.mechanics.beams.cuts import Cut, Cuts
from varisheet.generator.mechanics.beams.key import in_a_row, phrase
from varisheet.generator.mechanics.beams.solution import Solution
from varisheet.generator.mechanics.beams.structure import Point, Support
from varisheet.generator.model.text import Phrase


class Strength:
    """Each result is written into the key when it is first asked for."""

    def __init__(self, solution: Solution) -> None:
        self._statics, self._properties, self._key = solution.statics, solution.properties, solution.key
        self._cuts = Cuts(solution)
        self._stresses: dict[Cut | Support, sympy.Symbol] = {}

    def moment(self, point: Point) -> sympy.Symbol:
        moments = list(dict.fromkeys(map(self._cuts.moment, self._cuts.at(point))))
        if len(moments) == 1:
            return moments[0]
        return self._worst([abs(m) for m in moments], f"M_{point.name}", self._key.moment_unit, "worse_side")

    def stress(self, point: Point, name: str | None, latex: str | None) -> sympy.Symbol:
        cuts = self._cuts.at(point)
        self._cuts.dangerous()
        stresses = self._stresses_of(cuts, name, latex) if len(cuts) == 1 else self._stresses_of(cuts)
        worst = self._worst(stresses, f"sigma_{point.name}", "MPa", "worse_side")
        return self._key.also_called(name, worst, latex)

    def tie_stress(self, support: Support) -> sympy.Symbol:
        if support not in self._stresses:
            tension = abs(self._statics.force_at(support).symbol) / self._properties.areas[support]
            name, why = f"sigma_t_{support.point.name}", phrase("tie_stress", point=support.point.name)
            self._stresses[support] = self._key.step(name, tension, "MPa", why, positive=True)
        return self._stresses[support]

    def greatest_moment(self) -> sympy.Symbol:
        moments = dict.fromkeys(abs(self._cuts.moment(cut)) for cut in self._cuts.dangerous())
        return self._worst(list(moments), "M_max", self._key.moment_unit, "greatest_moment")

    def greatest_stress(self) -> sympy.Symbol:
        return self._worst(self._stresses_of(self._cuts.dangerous()), "sigma_max", "MPa", "greatest_stress")

    @cached_property
    def safety(self) -> sympy.Symbol:
        """The stresses are grouped by material, so that one which happens to be zero divides nothing."""
        by_limit: defaultdict[sympy.Expr, list[sympy.Symbol]] = defaultdict(list)
        for limit, stress, _ in self._checks:
            by_limit[limit].append(stress)
        if len(by_limit) == 1 and not self._properties.areas:
            formula, why = next(iter(by_limit)) / self.greatest_stress(), phrase("safety")
        else:
            ratios = [limit / sympy.Max(*stresses, evaluate=False) for limit, stresses in by_limit.items()]
            formula, why = sympy.Min(*ratios, evaluate=False), phrase("least_safety")
        return self._key.step("k", formula, "", why, positive=True)

    def conclude(self) -> None:
        """Name the section with the least safety or, if no yield stress is given, the greatest stress."""
        key = self._key
        if all(cut.yield_stresses == (None,) for cut in self._cuts.dangerous()):
            greatest, cuts = self.greatest_stress(), self._cuts.dangerous()
            cases = [
                (stress, greatest, phrase("most_stressed", where=cut.where, stress=key.value(greatest)))
                for cut, stress in zip(cuts, self._stresses_of(cuts), strict=True)
            ]
            self._say_the_first(cases)
            return
        safety = self.safety
        cases = [
            (
                safety * stress,
                limit,
                phrase("least_safe", where=where, stress=key.value(stress), k=key.value(safety)),
            )
            for limit, stress, where in self._checks
        ]
        self._say_the_first(cases)
        key.say(phrase("yields"), when=safety < 1)

    def _say_the_first(self, cases: Sequence[tuple[sympy.Expr, sympy.Expr, Phrase]]) -> None:
        """The first sentence whose two quantities are equal."""
        self._key.heading("conclusion")
        no_earlier = sympy.true
        for one, other, sentence in cases:
            self._key.say(sentence, when=no_earlier & sympy.Eq(one, other, evaluate=False))
            no_earlier &= sympy.Ne(one, other, evaluate=False)

    @cached_property
    def _checks(self) -> list[tuple[sympy.Expr, sympy.Symbol, Phrase]]:
        """Each stress with the yield stress that it must stay under, and its place."""
        cuts = self._cuts.dangerous()
        pairs = zip(cuts, self._stresses_of(cuts), strict=True)
        checks = [(limit, stress, cut.where) for cut, stress in pairs for limit in cut.yield_stresses]
        for support in self._statics.structure.supports:
            if support.tie:
                where = phrase("where.tie", point=support.point.name)
                checks.append((support.tie.yield_stress, self.tie_stress(support), where))
        if any(limit is None for limit, _, _ in checks):
            raise InputError(
                "The safety needs a yield stress for every part. Give sigma_K to the Beam, "
                "and to each segment or tie that has its own E."
            )
        return checks

    def _worst(self, values: Sequence[sympy.Expr], name: str, unit: str, why: str) -> sympy.Symbol:
        if len(values) == 1 and values[0].is_Symbol:
            return values[0]
        return self._key.step(name, sympy.Max(*values, evaluate=False), unit, phrase(why), positive=True)

    def _stresses_of(
        self, cuts: Sequence[Cut], chosen: str | None = None, printed: str | None = None
    ) -> list[sympy.Symbol]:
        key, moduli = self._key, self._properties.moduli
        moments = {cut: self._cuts.moment(cut) for cut in cuts if cut not in self._stresses}
        key.need(*filter(key.can_give, moduli.values()))
        # Notches and jumps come last, so that no plain section stands under their sentences.
        for cut, moment in sorted(moments.items(), key=lambda pair: bool(pair[0].notch or pair[0].side)):
            nominal = abs(moment) / moduli[cut.section]
            formula = cut.notch.alpha * nominal if cut.notch else nominal
            name, latex = cut.naming("sigma", r"\sigma")
            why = in_a_row(*self._remarks(cut))
            self._stresses[cut] = key.step(
                name, formula, "MPa", why, chosen=chosen, latex=printed or latex, positive=True
            )
            if cut.notch:
                key.mistake(self._stresses[cut], "alpha_forgotten", nominal)
        return [self._stresses[cut] for cut in cuts]

    def _remarks(self, cut: Cut) -> list[Phrase]:
        remarks = [] if any(isinstance(done, Cut) for done in self._stresses) else [phrase("stress")]
        if cut.side == "left":
            remarks.append(phrase("both_sides", point=cut.label))
        if cut.notch:
            alpha = self._key.sketch.label(cut.notch.alpha)
            remarks.append(phrase("groove" if cut.notch.root else "shoulder", point=cut.label, alpha=alpha))
        return remarks
