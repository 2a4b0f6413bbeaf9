"""Deformation conditions and displacements by Castigliano's theorem."""

import sympy

from varisheet.generator.documents.ordered_sum import ordered_sum
from varisheet.generator.mechanics.beams.method import Method
from varisheet.generator.mechanics.beams.structure import Action, LoadKind, Node, Pattern
from varisheet.generator.model.text import Phrase

_DERIVATIVE = r"\frac{\partial ‹U›}{\partial ‹X›}"
_INTEGRAL = r"\int \frac{‹M_o›}{E\,J}\,\frac{\partial ‹M_o›}{\partial ‹X›}\,\mathrm{d}‹x›"


class Castigliano(Method):
    is_released = True
    _has_theorem = False

    def write_conditions(self) -> None:
        self.key.heading("condition" if len(self.statics.redundant) == 1 else "conditions")
        self._write_theorem()
        # Naming the coefficients writes their steps, which must precede the first condition.
        sides = {r: self.displacement(r.pattern, r.sense) for r in self.statics.redundant}
        for reaction, side in sides.items():
            derivative = rf"\frac{{\partial ‹U›}}{{\partial {self.key.latex(reaction.symbol)}}}"
            integrals = [self._integrals(reaction.pattern, reaction.sense)] if self.is_closed else []
            condition = self.key.chain(
                self.times_stiffness(derivative), *integrals, side, self.allowed(reaction)
            )
            self.key.say(f"condition.{reaction.condition}", condition, point=reaction.support.point.name)

    def write_displacement(self, symbol: sympy.Symbol, point: Node, kind: LoadKind) -> None:
        self._write_theorem()
        pattern = (Action(kind, point, point),)
        why = self._how(pattern[0])
        if self.is_closed:
            self.key.define(symbol, self.displacement(pattern), why, self._integrals(pattern))
        else:
            self.key.introduce(why)
            self.key.define(symbol, self.displacement(pattern))

    def _how(self, unit: Action) -> Phrase:
        point, causes = unit.start, [cause for cause, _ in self.causes]
        case = "slope" if unit.kind is LoadKind.COUPLE else "deflection"
        if (unit,) not in causes:
            is_contact = any(action.unit == (unit,) for cause in causes for action in cause)
            case += "_at_contact" if is_contact else "_by_dummy"
        elif dict(self.causes)[unit,].could_extract_minus_sign():  # The load there points the other way.
            case += "_by_dummy"
        return self.key.phrase(case, point=point.name, **point.member.ends)

    def _write_theorem(self) -> None:
        if self._has_theorem:
            return
        self._has_theorem = True
        self.properties.write_stiffnesses()
        key, kept = self.key, [reaction.support for reaction in self.statics.kept]
        loaded = [action.start.member for cause, _ in self.causes for action in cause]
        remarks = {
            "springs_store_energy": any(self.properties.compliances[support] != 0 for support in kept),
            "supports_move": any(support.displacement != 0 for support in kept),
            "redundants_are_loads": bool(self.statics.redundant),
            "coefficients": not self.is_closed,
            "load_by_load": self.is_closed and len(loaded) > len(set(loaded)),
        }
        key.say_once(key.phrase("theorem"), key.chain(_DERIVATIVE, _INTEGRAL))
        for name in (name for name, applies in remarks.items() if applies):
            key.say_once(
                key.phrase(name), again=key.phrase("coefficients_again") if name == "coefficients" else ""
            )

    def _integrals(self, pattern: Pattern, sign: int = 1) -> sympy.Expr:
        causes = self.causes_in_order(sign)
        parts = [self.flexibility.integrals(pattern, cause, sign * size) for cause, size in causes]
        return ordered_sum(*parts, sign * self.flexibility.settlement(pattern))
