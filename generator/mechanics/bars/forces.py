"""A bar's reactions, normal forces, stresses and displacements, as steps of the key."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property, partial
from itertools import permutations

import sympy
from sympy import Symbol

from varisheet.generator.base.messages import InputError
from varisheet.generator.documents.figures.diagram import Curve, Diagram
from varisheet.generator.documents.ordered_sum import ordered_sum
from varisheet.generator.mechanics.bars.layout import BarLayout, BarSegment
from varisheet.generator.mechanics.bars.side_view import draw_free_body
from varisheet.generator.mechanics.chain import of_the_greatest
from varisheet.generator.mechanics.key_writer import KeyWriter, Name, Routes, X
from varisheet.generator.mechanics.sections.steps import Areas

_FAULTS = {
    "no_length": "bars.no_length",
    "inner_clamp": "shafts.inner_clamp",
    "load_at_clamp": "bars.force_at_clamp",
}


class Forces:
    """Making it writes the key as far as the reactions. Any other step is written when first called for."""

    def __init__(self, layout: BarLayout, key: KeyWriter, areas: Areas) -> None:
        self._layout, self._key, self._areas = layout, key, areas
        self._load = sympy.expand(sum(layout.loads()))
        self._check()
        self.reactions = {
            at: key.signed(key.declare(f"F_{name}", "kN"), "rightwards") for at, name in layout.clamps.items()
        }
        self._steps: dict[tuple[str, int], Symbol] = {}
        left, right = (self.reactions.get(joint, sympy.S.Zero) for joint in (0, layout.last))
        key.heading("equilibrium")
        key.say_once(key.phrase("convention"))
        balance = rf"\Sigma F = {key.sum_of([left, *layout.loads(), right])} = 0"
        key.say("free_body", partial(draw_free_body, layout, key, self.reactions), balance)
        # Seen from its right end, the bar needs no reaction that is still to be found by equilibrium.
        self._internal = layout.internal(-self._load - right if 0 in layout.clamps else left)
        if len(layout.clamps) == 2:
            self._write_compatibility()
            key.define(left, -self._load - right, key.phrase("other_reaction"), closed_form=False)
        elif layout.clamps:
            key.define(left + right, -self._load, key.phrase("one_clamp"))
        for segment in layout.segments:
            if layout.point_loads and segment.warming.is_Symbol:
                key.mistake(segment.warming, "warmth_forgotten", sympy.S.Zero)

    def normal_force(self, segment: BarSegment, called: Name = None) -> Symbol:
        return self._step("N", segment, self._internal[segment.index], "kN", called)

    def stress(self, segment: BarSegment, called: Name = None) -> Symbol:
        force = self.normal_force(segment)
        return self._step("sigma", segment, force / self._with_area(segment).area, "MPa", called)

    def elongation(self, segment: BarSegment, called: Name = None) -> Symbol:
        force = self.normal_force(segment)
        formula = ordered_sum(self._with_area(segment).give(force), segment.expansion)
        return self._step("dl", segment, formula, "mm", called)

    @cached_property
    def stresses(self) -> list[Symbol]:
        for segment in self._layout.segments:
            self.normal_force(segment)
        return list(map(self.stress, self._layout.segments))

    def greatest_stress(self, called: Name = None) -> Symbol:
        if ("max", 0) not in self._steps:
            key, formula = self._key, self._of_the_most_stressed(self.stresses)
            key.heading("sigma")
            step = key.step(
                "sigma_max", formula, "MPa", key.phrase("greatest"), called=called, positive=False
            )
            self._steps["max", 0] = key.signed(step, "tension")
        return self._steps["max", 0]

    def displacement(self, joint: int, called: Name = None) -> Symbol:
        layout, key = self._layout, self._key
        if ("u", joint) not in self._steps:
            from_right = list(layout.clamps) == [layout.last]
            between = layout.segments[joint:] if from_right else layout.segments[:joint]
            changes = ordered_sum(*((-1 if from_right else 1) * self.elongation(one) for one in between))
            name, origin = layout.names[joint], layout.names.get(layout.last if from_right else 0)
            key.heading("dl")
            why = key.phrase(
                "displacement" if origin else "displacement_of_free_bar", point=name, origin=origin or ""
            )
            step = key.step(f"u_{name}", changes, "mm", why, called=called, positive=False, closed_form=False)
            self._steps["u", joint] = key.signed(step, "rightwards")
        return self._steps["u", joint]

    def conclude(self) -> None:
        key, segments = self._key, self._layout.segments
        governing = self._of_the_most_stressed([sympy.Integer(segment.index) for segment in segments])
        key.heading("conclusion")
        for segment, stress in zip(segments, self.stresses, strict=True):
            values = {"segment": segment.numeral, "stress": key.with_value(stress)}
            suffix = "" if len(segments) > 1 else "_all_along"
            cases = {
                f"tension{suffix}": stress > 0,
                f"compression{suffix}": stress < 0,
                "unstressed": sympy.Eq(stress, 0),
            }
            governs = sympy.Eq(governing, segment.index, evaluate=len(segments) == 1)
            for case, holds in cases.items():
                key.say(f"conclusion.{case}", when=governs & holds, **values)

    def diagram(self) -> Diagram:
        layout, rows = self._layout, []
        changes = [
            s.give(force) + s.expansion for s, force in zip(layout.segments, self._internal, strict=True)
        ]
        moved = -sum(changes) if list(layout.clamps) == [layout.last] else sympy.S.Zero
        for segment, force, change in zip(layout.segments, self._internal, changes, strict=True):
            formulas = force, force / segment.area, moved + change * (X - segment.start) / segment.length
            rows.append([(segment.start, segment.end, formula) for formula in formulas])
            moved += change
        names = (("N", "kN"), (r"\sigma", "MPa"), ("u", "mm"))
        curves = [Curve(*name, pieces) for name, pieces in zip(names, zip(*rows, strict=True), strict=True)]
        places = [sympy.S.Zero, *(segment.end for segment in layout.segments)]
        return self._key.diagram(curves, [(places[joint], name) for joint, name in layout.names.items()])

    def routes(self) -> Routes:
        """Find a force from any other by equilibrium, and a displacement from the stresses or the far end."""
        layout, steps = self._layout, self._steps
        forces = {
            steps["N", s.index]: self._internal[s.index] for s in layout.segments if ("N", s.index) in steps
        }
        if len(layout.clamps) == 2:
            left, right = self.reactions.values()
            forces |= {right: right}
            for one, other in permutations(forces, 2):
                yield one, other + forces[one] - forces[other]
            for force, formula in forces.items():
                yield force, formula.xreplace({right: -self._load - left})
                yield left, -self._load - (force - formula + right)
        by_stress = []
        for s in layout.segments:
            stress = steps.get(("sigma", s.index), self._internal[s.index] / s.area)
            by_stress.append(stress * s.length / s.E + s.expansion)
        by_force = [
            s.give(steps.get(("N", s.index), self._internal[s.index])) + s.expansion for s in layout.segments
        ]
        for (kind, joint), step in steps.items():
            for changes in (by_stress, by_force) if kind == "u" else ():
                yield step, sympy.Add(*changes[:joint])
                yield step, layout.gap - sympy.Add(*changes[joint:])

    def _of_the_most_stressed(self, values: Sequence[sympy.Expr]) -> sympy.Expr:
        """Pick, of one value for each segment, that of the first whose stress has the greatest magnitude."""
        return of_the_greatest(values, list(map(abs, self.stresses)))

    def _check(self) -> None:
        layout = self._layout
        if fault := layout.fault():
            raise InputError(_FAULTS[fault[0]], clamp=fault[1])
        if not layout.point_loads and all(segment.expansion == 0 for segment in layout.segments):
            raise InputError("bars.no_load")
        if layout.gap != 0 and len(layout.clamps) < 2:
            raise InputError("bars.bad_gap")
        if not layout.clamps and self._key.sign(self._load) != 0:
            raise InputError("bars.unbalanced", total=str(self._load))

    def _with_area(self, segment: BarSegment) -> BarSegment:
        """Give a segment the step for its area, which is written with all others."""
        self._areas.write({one.numeral: one.area for one in self._layout.segments})
        return replace(segment, area=self._areas[segment.area])

    def _write_compatibility(self) -> None:
        layout, key, gap = self._layout, self._key, self._layout.gap
        wall, name = self.reactions[layout.last], layout.clamps[layout.last]
        key.say("indeterminate" if gap == 0 else "may_touch", wall=name)
        key.heading("compatibility")
        segments = list(map(self._with_area, layout.segments))
        by_loads, by_unit_force = layout.compatibility(-self._load, segments)
        warmth = [segment.expansion for segment in segments]
        why = key.phrase("released_warmed" if any(warmth) else "released", wall=name)
        step = partial(key.step, closed_form=False)
        free = step("delta_0", ordered_sum(*by_loads, *warmth), "mm", why, positive=False)
        self.free_movement = key.signed(free, "rightwards")
        flexibility = step("c_N", ordered_sum(*by_unit_force), "mm/N", key.phrase("flexibility"))
        condition = f"${key.sum_of([free, flexibility * wall])} = {key.latex(gap)}$"
        if gap == 0:
            key.define(
                wall,
                -free / flexibility,
                key.phrase("held", wall=name, condition=condition),
                closed_form=False,
            )
        else:
            sizes = {"free": key.inline(free), "gap": key.inline(gap), "wall": name, "condition": condition}
            key.say("closes", when=free > gap, **sizes)
            key.say("stays_open", when=free <= gap, **sizes)
            key.define(wall, sympy.Piecewise((-(free - gap) / flexibility, free > gap), (0, True)))
            key.mistake(wall, "gap_ignored", -free / flexibility)
        if (
            gap == 0
            and layout.point_loads
            and len({one.E * one.area for one in segments}) > 1
            and not any(warmth)
        ):
            uniform = layout.compatibility(-self._load, [replace(s, E=1, area=1) for s in segments])
            key.mistake(wall, "equal_stiffness", -sum(uniform[0]) / sum(uniform[1]))

    def _step(self, kind: str, segment: BarSegment, formula: sympy.Expr, unit: str, called: Name) -> Symbol:
        """Write one of a segment's steps. The first of its kind gets the sentence that serves them all."""
        key, steps = self._key, self._steps
        if (kind, segment.index) not in steps:
            key.heading(kind)
            is_first = not any(done == kind for done, _ in steps)
            is_warmed = kind == "dl" and any(one.expansion != 0 for one in self._layout.segments)
            why = key.phrase(f"why.{kind}_warmed" if is_warmed else f"why.{kind}") if is_first else ""
            index = f"_{segment.numeral}" if self._layout.last > 1 else ""
            latex = (
                r"\Delta l" + (rf"_{{\mathrm{{{segment.numeral}}}}}" if index else "")
                if kind == "dl"
                else None
            )
            step = key.step(kind + index, formula, unit, why, called=called, latex=latex, closed_form=False)
            steps[kind, segment.index] = key.signed(step, "extension" if kind == "dl" else "tension")
        return steps[kind, segment.index]
