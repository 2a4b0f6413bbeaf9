"""A truss's forces by the method of joints, and its displacements by a unit load, as steps of the key."""

from collections.abc import Mapping
from functools import cached_property, partial

import sympy
from sympy import Symbol

from varisheet.generator.documents.ordered_sum import ordered_sum
from varisheet.generator.mechanics.drafting import SIDES
from varisheet.generator.mechanics.key_writer import KeyWriter, Name, Routes
from varisheet.generator.mechanics.linear import one_by_one, zero_of
from varisheet.generator.mechanics.sections.steps import Areas
from varisheet.generator.mechanics.trusses.framework import Framework, Loads, Member, Stage, Statics
from varisheet.generator.mechanics.trusses.picture import draw_free_body, draw_joint

DIRECTIONS = {"down": SIDES["below"], "up": SIDES["above"], "left": SIDES["left"], "right": SIDES["right"]}


class Joints:
    """Making it writes the key as far as every bar's force."""

    def __init__(self, frame: Framework, key: KeyWriter, areas: Areas) -> None:
        self._frame, self._key, self._areas = frame, key, areas
        self._displacements: dict[tuple[str, str], Symbol] = {}
        self.forces = {
            bar: key.signed(key.declare(f"N_{bar.number}", "kN"), "tension") for bar in frame.members
        }
        self.reactions = {
            (joint, axis): key.signed(
                key.declare(f"F_{joint}{'xy'[axis]}", "kN", f"F_{{{joint}{'xy'[axis]}}}"), "reactions"
            )
            for joint, bearing in frame.bearings.items()
            for axis in bearing.axes
        }
        key.heading("statics")
        self._lengths = self._write_lengths()
        self._statics = statics = Statics(frame, key, self.forces, self._lengths, self.reactions)
        counts = {"bars": len(frame.members), "reactions": len(self.reactions), "joints": len(frame.joints)}
        free_body = partial(draw_free_body, frame, key, self.reactions)
        key.say(
            "indeterminate" if statics.redundant else "determinate",
            free_body,
            **{n: str(c) for n, c in counts.items()},
        )
        if statics.redundant:
            self._write_redundant(statics.redundant)
        for stage in statics.stages:
            self._write_stage(stage)

    @cached_property
    def stresses(self) -> dict[Member, Symbol]:
        key = self._key
        key.heading("stresses")
        steps = {
            bar: key.tabulated(f"sigma_{bar.number}", force / self._area(bar), "MPa")
            for bar, force in self.forces.items()
        }
        rows = [
            [str(bar.number), key.with_value(self.forces[bar]), key.worked(step)]
            for bar, step in steps.items()
        ]
        key.table(key.phrase("stress_table"), rows)
        return {bar: key.signed(step, "tension") for bar, step in steps.items()}

    def greatest_stress(self, called: Name = None) -> Symbol:
        key, formula = self._key, sympy.Max(*map(abs, self.stresses.values()), evaluate=False)
        key.heading("stresses")
        return key.step("sigma_max", formula, "MPa", key.phrase("greatest"), called=called, positive=True)

    def displacement(self, joint: str, direction: str, called: Name = None) -> Symbol:
        if (joint, direction) in self._displacements:
            return self._displacements[joint, direction]
        key, is_vertical = self._key, direction in ("up", "down")
        key.heading("displacement")
        areas, mark = {bar: self._area(bar) for bar in self.forces}, "'" * len(self._displacements)
        unit = self._forces_under({joint: tuple(map(sympy.Integer, DIRECTIONS[direction]))}, sympy.S.Zero)
        name, rows, shares = f"{'w' if is_vertical else 'u'}_{joint}", [], []
        for bar in (bar for bar in self.forces if unit[bar] != 0):
            latex = f"{{%s{mark}}}_{{{bar.number}}}" if mark else f"%s_{{{bar.number}}}"
            n = key.tabulated(f"n_{name}_{bar.number}", unit[bar], "", latex % "n")
            share = self.forces[bar] * n * self._lengths[bar] / (bar.E * areas[bar])
            shares.append(key.tabulated(f"delta_{name}_{bar.number}", share, "mm", latex % r"\delta"))
            rows.append(
                [
                    str(bar.number),
                    key.with_value(self.forces[bar]),
                    key.inline(self._lengths[bar]),
                    key.worked(n),
                    key.with_value(shares[-1]),
                ]
            )
        way = key.phrase(f"direction.{direction}")
        key.say_once(key.phrase("unit_load"))
        key.table(key.phrase("unit_load_table", joint=joint, direction=way), rows)
        step = key.step(name, ordered_sum(*shares), "mm", called=called, positive=False, closed_form=False)
        self._displacements[joint, direction] = key.signed(step, "towards", joint=joint, direction=way)
        return step

    def conclude(self) -> None:
        key, greatest = self._key, self.greatest_stress()
        key.heading("conclusion")
        for bar, stress in self.stresses.items():
            for kind, sign in (("tension", 1), ("compression", -1)):
                governs = sympy.Eq(sign * stress, greatest, evaluate=False)
                key.say(
                    f"conclusion.{kind}", when=governs, bar=str(bar.number), stress=key.with_value(stress)
                )

    def routes(self) -> Routes:
        """Find a bar's force from the shortest equation of a free joint. More routes let guesses fit."""
        free = [joint for joint in self._frame.joints if joint not in self._frame.bearings]
        sums = self._statics.sums(free, self._frame.loads) if free else []
        for force in self.forces.values():
            if own := [total for total in sums if total.has(force)]:
                yield force, zero_of(min(own, key=lambda total: len(total.args)), force)

    def _write_lengths(self) -> dict[Member, sympy.Expr]:
        """Return each bar's length. Those of the sloping ones are steps."""
        key, lengths, steps = self._key, {}, dict[sympy.Expr, Symbol]()
        for bar in self._frame.members:
            runs = [run for run in self._frame.run(bar, bar.ends[0]) if run != 0]
            if len(runs) == 1:
                lengths[bar] = key.magnitude(runs[0])
                continue
            formula = sympy.sqrt(
                sympy.Add(*((-run if run.could_extract_minus_sign() else run) ** 2 for run in runs))
            )
            if formula not in steps:
                why = "" if steps else key.phrase("lengths")
                steps[formula] = key.step(
                    f"l_{bar.number}", formula, key.length_unit(formula), why, positive=True
                )
            lengths[bar] = steps[formula]
        return lengths

    def _area(self, bar: Member) -> sympy.Expr:
        self._areas.write({str(member.number): member.area for member in self._frame.members})
        return self._areas[bar.area]

    def _forces_under(self, loads: Loads, redundant: sympy.Expr) -> Mapping[Member, sympy.Expr]:
        """Find the bars' forces as formulas, with that force in the redundant bar if there is one."""
        statics, known = self._statics, dict[Symbol, sympy.Expr]()
        if statics.redundant:
            known[self.forces[statics.redundant]] = redundant
        for joints, unknowns in statics.stages:
            for symbol, formula in one_by_one(
                [total.xreplace(known) for total in statics.sums(joints, loads)], unknowns
            ):
                known[symbol] = sympy.factor(formula.xreplace(known))
        return {bar: known[force] for bar, force in self.forces.items()}

    def _write_redundant(self, cut: Member) -> None:
        key, rows, gap, flexibility = self._key, [], [], []
        key.heading("compatibility")
        areas = {bar: self._area(bar) for bar in self.forces}
        loaded, unit = (
            self._forces_under(self._frame.loads, sympy.S.Zero),
            self._forces_under({}, sympy.S.One),
        )
        for bar in (bar for bar in self.forces if unit[bar] != 0):
            by_loads = key.tabulated(f"N_0_{bar.number}", loaded[bar], "kN")
            by_unit = key.tabulated(f"n_0_{bar.number}", unit[bar], "")
            rows.append([str(bar.number), key.worked(by_loads), key.worked(by_unit)])
            give = self._lengths[bar] / (bar.E * areas[bar])
            gap += [by_loads * by_unit * give] if loaded[bar] != 0 else []
            flexibility.append(by_unit**2 * give)
        key.table(key.phrase("cut_table", bar=str(cut.number)), rows)
        step = partial(key.step, closed_form=False)
        opening = step("delta_0", ordered_sum(*gap), "mm", key.phrase("overlap"), positive=False)
        per_force = step("c", ordered_sum(*flexibility), "mm/N", positive=True)
        key.define(self.forces[cut], -opening / per_force, key.phrase("redundant"), closed_form=False)

    def _write_stage(self, stage: Stage) -> None:
        key, sums = self._key, self._statics.sums(stage.joints, self._frame.loads)
        lefts = [r"\Sigma F_x", r"\Sigma F_y"] * len(stage.joints) or [
            r"\Sigma F_x",
            r"\Sigma F_y",
            r"\Sigma M",
        ]
        lines = [
            key.chain(left, total, "0")
            for left, total in zip(lefts, sums, strict=True)
            if total.has(*stage.unknowns)
        ]
        if not stage.joints:
            key.say("whole", *lines, pivot=self._statics.pivot)
        else:
            key.heading("joints")
            if stage is next(one for one in self._statics.stages if one.joints):
                key.say_once(key.phrase("method"))
            figures = [partial(draw_joint, self._frame, key, stage.joints[0], self.forces, self.reactions)]
            is_one = len(stage.joints) == 1
            key.say(
                "joint" if is_one else "joints",
                *(figures if is_one else ()),
                *lines,
                joint=", ".join(stage.joints),
            )
        for symbol, formula in one_by_one(sorted(sums, key=sympy.count_ops), stage.unknowns):
            key.define(symbol, formula, closed_form=False)
