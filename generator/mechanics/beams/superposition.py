"""Deformation conditions and displacements as the sum of what each load causes alone."""

import sympy

from varisheet.generator.documents.ordered_sum import ordered_sum
from varisheet.generator.mechanics.beams.method import Method
from varisheet.generator.mechanics.beams.structure import Action, LoadKind, Node
from varisheet.generator.model.text import Phrase


class Superposition(Method):
    is_released = True
    _has_principle = False

    def write_conditions(self) -> None:
        key, redundant = self.key, self.statics.redundant
        key.heading("condition" if len(redundant) == 1 else "conditions")
        self._write_principle()
        if not self.is_closed:
            key.say_once(key.phrase("sum.coefficients"), again=key.phrase("coefficients_again"))
        # Naming the coefficients writes their steps, which must precede the first condition.
        for reaction, side in [(one, self.displacement(one.pattern)) for one in redundant]:
            point, is_contact = reaction.support.point.name, bool(reaction.support.carrier)
            letter = r"\varphi" if reaction.kind is LoadKind.COUPLE else "w"
            moved = self.times_stiffness((r"\Delta " if is_contact else "") + f"‹{letter}›_{{{point}}}")
            condition = key.chain(moved, side, reaction.sense * self.allowed(reaction))
            key.say(
                "sum.contact" if is_contact else f"condition.{reaction.condition}", condition, point=point
            )

    def write_displacement(self, symbol: sympy.Symbol, point: Node, kind: LoadKind) -> None:
        key, unit = self.key, (Action(kind, point, point),)
        self._write_principle()
        is_slope = kind is LoadKind.COUPLE
        effects = [
            (cause[0].times(size), size * self.flexibility.closed(unit, cause)) for cause, size in self.causes
        ]
        parts = [(self._cause(load), effect) for load, effect in effects if effect != 0]
        if (moved := self.flexibility.settlement(unit)) != 0:
            parts.append((key.phrase("sum.supports"), moved))
        what = key.phrase("sum.slope" if is_slope else "sum.deflection", point=point.name)
        if len(parts) < 2:
            cause, effect = parts[0] if parts else (key.phrase("sum.loads"), sympy.S.Zero)
            key.define(symbol, effect, key.phrase("sum.only", what=what, cause=cause))
            return
        steps = []
        for number, (cause, effect) in enumerate(parts, 1):
            name = f"{'phi' if is_slope else 'w'}_{point.name}_{number}"
            why = key.phrase("sum.first" if number == 1 else "sum.next", what=what, cause=cause)
            step = key.step(name, effect, "rad" if is_slope else "mm", why, positive=False)
            steps.append(key.signed(step, "clockwise" if is_slope else "downwards"))
        key.define(symbol, ordered_sum(*steps), key.phrase("sum.total"))

    def _cause(self, load: Action) -> Phrase:
        size = self.key.inline(-load.size if load.size.could_extract_minus_sign() else load.size)
        values = {"size": size, "first": load.start.name, "last": load.end.name}
        return self.key.phrase(f"sum.{load.kind.name.lower()}", **values)

    def _write_principle(self) -> None:
        if not self._has_principle:
            self._has_principle = True
            self.properties.write_stiffnesses()
            self.key.say_once(self.key.phrase("sum.principle"))
