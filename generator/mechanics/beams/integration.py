"""The elastic line by integrating EJ w'' = -M, with boundary and continuity conditions."""

from functools import cached_property
from itertools import pairwise

import sympy

from varisheet.generator.base.messages import InputError
from varisheet.generator.documents.ordered_sum import ordered_sum
from varisheet.generator.mechanics.beams.coordinate import Coordinate, Field
from varisheet.generator.mechanics.beams.equilibrium import Reaction
from varisheet.generator.mechanics.beams.method import Method
from varisheet.generator.mechanics.beams.structure import LoadKind, Node, Structure
from varisheet.generator.mechanics.key_writer import KeyWriter
from varisheet.generator.mechanics.linear import one_by_one
from varisheet.generator.model.text import Words


class Integration(Method):
    """The method of integration. Brackets stay whole, so the constants are the same in every field."""

    is_released = False
    _has_line = False
    _has_constants = False

    def __init__(self, structure: Structure, key: KeyWriter) -> None:
        if len(structure.members) > 1 or structure.hinges or not structure.members[0].is_uniform:
            raise InputError("beams.not_uniform")
        super().__init__(structure, key)

    def write_conditions(self) -> None:
        self.key.heading("line")
        self._write_line()
        sides = [self.displacement(r.pattern) for r in self.statics.redundant]
        equations = [
            sympy.Eq(side, r.sense * self.allowed(r), evaluate=False)
            for side, r in zip(sides, self.statics.redundant, strict=True)
        ]
        gone = [r.symbol for r in self.statics.kept] + [c for c in self._constants if c != 0]
        self.key.say("line.eliminated", *equations, unknowns=self.key.inline(*gone))

    def write_displacement(self, symbol: sympy.Symbol, point: Node, kind: LoadKind) -> None:
        self.write_constants()
        name, field = self._field_at(point)
        case = "line.slope" if kind is LoadKind.COUPLE else "line.deflection"
        why = self.key.phrase(case, point=point.name, field=name)
        self.key.define(symbol, self.curve(field, kind, point.index) / self.stiffness, why)

    @property
    def along(self) -> Coordinate:
        return self.coordinates[self.structure.members[0]]

    @cached_property
    def _fields(self) -> list[tuple[str, Field]]:
        return self.fields(self.along.member)

    @property
    def stiffness(self) -> sympy.Expr:
        return self.properties.stiffness(self.along.segments[0])

    @cached_property
    def _constants(self) -> tuple[sympy.Expr, sympy.Expr]:
        if self.statics.keeps_clamp(self.along.points[0]):
            return sympy.S.Zero, sympy.S.Zero
        return self.key.declare("C_1", "N*mm^2"), self.key.declare("C_2", "N*mm^3")

    def _field_at(self, point: Node) -> tuple[str, Field]:
        return next((name, field) for name, field in self._fields if field.end >= point.index)

    def curve(
        self,
        field: Field,
        kind: LoadKind,
        at: int | None = None,
        constants: tuple[sympy.Expr, ...] = (),
        x: sympy.Expr | None = None,
    ) -> sympy.Expr:
        """Return EJ times the slope (for a couple) or deflection (for a force), at x or at one place."""
        along = self.along.with_variable(x) if x else self.along
        first, second = constants or self._constants
        bent = along.moment(field.terms, 1 + kind, -1, at)
        if kind is LoadKind.COUPLE:
            return ordered_sum(bent, first)
        return ordered_sum(bent, first * (along.x if at is None else along.place(at)), second)

    def name_of(self, field: str, kind: LoadKind, at: int | None = None) -> str:
        """Print the symbol of a field's slope or deflection, anywhere or at one place."""
        name = ("‹w›'" if kind is LoadKind.COUPLE else "‹w›") + rf"_{{\mathrm{{{field}}}}}"
        return name if at is None else f"{name}({self.key.latex(self.along.place(at))})"

    def _write_line(self) -> None:
        self._has_line = True
        key = self.key
        self.properties.write_stiffnesses()
        stiffness = key.latex(self.stiffness) if self.structure.has_stiffness else r"E\,J"
        constants = sympy.symbols(f"C_1:{2 * len(self._fields) + 1}")
        if self._constants[0] != 0:
            constants = (*self._constants, *constants[2:])
        lines = []
        pairs = zip(constants[::2], constants[1::2], strict=True)
        for (name, field), own in zip(self._fields, pairs, strict=True):
            for kind in (LoadKind.COUPLE, LoadKind.FORCE):
                left = rf"{stiffness}\,{self.name_of(name, kind)}"
                lines.append(key.chain(left, self.curve(field, kind, constants=own)))
        key.say("line.integrate", *lines, stiffness=stiffness)
        if len(self._fields) > 1:
            joints = [
                f"${self.name_of(name, kind, field.end)} = {self.name_of(following, kind, field.end)}$"
                for (name, field), (following, _) in pairwise(self._fields)
                for kind in (LoadKind.FORCE, LoadKind.COUPLE)
            ]
            odd, even = (" = ".join(map(key.latex, constants[first::2])) for first in (0, 1))
            key.say("line.continuity", conditions=", ".join(joints), odd=f"${odd}$", even=f"${even}$")
        key.explain(self._boundary_text(), *(self._boundary(r, stiffness) for r in self._unmet_conditions()))

    def _boundary_text(self) -> Words:
        if self._constants[0] != 0:
            return self.key.phrase("line.boundary")
        name = self._fields[0][0]
        held = f"${self.name_of(name, LoadKind.FORCE, 0)} = {self.name_of(name, LoadKind.COUPLE, 0)} = 0$"
        case = "line.clamp_and_others" if self.statics.redundant else "line.clamp"
        return self.key.phrase(case, conditions=held)

    def _unmet_conditions(self) -> list[Reaction]:
        return self.statics.redundant if self._constants[0] == 0 else self.statics.reactions

    def _boundary_sides(self, reaction: Reaction) -> tuple[sympy.Expr, sympy.Expr]:
        point = reaction.support.point
        held = self.stiffness * reaction.sense * self.allowed(reaction)
        return self.curve(self._field_at(point)[1], reaction.kind, point.index), held

    def _boundary(self, reaction: Reaction, stiffness: str) -> object:
        point = reaction.support.point
        name = self.name_of(self._field_at(point)[0], reaction.kind, point.index)
        return self.key.chain(rf"{stiffness}\,{name}", *self._boundary_sides(reaction))

    def write_constants(self) -> None:
        if not self._has_line:
            self._write_line()
        if self._has_constants or self._constants[0] == 0:
            return
        self._has_constants = True
        zeros = [line - held for line, held in map(self._boundary_sides, self.statics.kept)]
        self.key.introduce(self.key.phrase("line.constants"))
        for symbol, formula in one_by_one(zeros, self._constants):
            self.key.define(symbol, formula)
