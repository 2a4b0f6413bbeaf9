"""A beam's shear forces and shear stress, as steps of the key."""

import sympy

from varisheet.generator.base.messages import InputError
from varisheet.generator.mechanics.beams.method import Method
from varisheet.generator.mechanics.beams.structure import LoadKind, Node
from varisheet.generator.mechanics.key_writer import Name
from varisheet.generator.mechanics.sections.composite import built_up
from varisheet.generator.mechanics.sections.parts_key import PartsKey


class Shear:
    def __init__(self, solution: Method) -> None:
        self._solution, self._statics, self._key = solution, solution.statics, solution.key
        self._section: PartsKey | None = None
        self._greatest: sympy.Symbol | None = None

    def beside(self, point: Node, side: Name, called: Name = None) -> sympy.Symbol:
        """Write the shear force just "left" or "right" of a point, which matters only where it jumps."""
        sides = {"left" if segment < point.index else "right": segment for segment in point.sides}
        jumps = len(sides) > 1 and self._jumps(point)
        if side not in sides and (side is not None or jumps):
            raise InputError("beams.which_side", point=point.name, sides=list(map(repr, sides)))
        formula = self._statics.shear(point, sides[side] if jumps and side else point.sides[0])
        name, latex = f"T_{point.name}", f"T_{{{point.name}}}"
        if jumps:
            name, latex = f"{name}_{side}", f"T_{{{point.name}{'-' if side == 'left' else '+'}}}"
        self._key.heading("shear_force")
        unit = self._statics.structure.force_unit
        step = self._key.step(
            name, formula, unit, called=called, latex=None if called else latex, positive=False
        )
        return self._key.signed(step, "shear_force")

    def greatest(self, called: Name = None) -> sympy.Symbol:
        key, statics, steps = self._key, self._statics, []
        if self._greatest is not None:
            return self._greatest
        key.heading("shear_force")
        key.introduce(key.phrase("shear_ends"))
        for point in statics.structure.points:
            member, index = point.member, point.index
            ends_a_load = index > 0 and statics.intensities(member, index - 1) != (0, 0)
            begins_anew = index < len(member.segments) and (not index or self._jumps(point))
            for side, segment, counts in (("left", index - 1, ends_a_load), ("right", index, begins_anew)):
                if counts and statics.shear(point, segment) != 0:
                    steps.append(self.beside(point, side))
        if not steps:
            raise InputError("beams.no_shear")
        formula, unit = sympy.Max(*map(abs, steps), evaluate=False), statics.structure.force_unit
        self._greatest = key.step(
            "T_max", formula, unit, key.phrase("greatest_shear"), called=called, positive=True
        )
        return self._greatest

    def stress(self, height: sympy.Expr | None, is_above: bool, called: Name) -> sympy.Symbol:
        """Find the shear stress in the section where the shear force is greatest."""
        properties = self._solution.properties
        section, force = properties.only_section, self.greatest()
        self._section = (
            self._section or properties.built_up.get(section) or PartsKey(self._key, built_up(section))
        )
        return self._section.shear_stress(force, height, is_above, called)

    def _jumps(self, point: Node) -> bool:
        return any(one.kind is LoadKind.FORCE and one.start is point for one in self._statics.actions)
