"""The elastic line by integrating EJ w'' = -M, with boundary and continuity conditions."""

from functools import cached_property
from itertools import pairwise

import sympy

from varisheet.generator.base.errors import InputError
from varisheet.generator.documents.ordered_sum import ordered_sum
from varisheet.generator.mechanics.beams.coordinate import Coordinate, Field
from varisheet.generator.mechanics.beams.key import Key, phrase
from varisheet.generator.mechanics.beams.linear import one_by_one
from varisheet.generator.mechanics.beams.solution import Solution
from varisheet.generator.mechanics.beams.statics import Reaction
from varisheet.generator.mechanics.beams.structure import Kind, Point, Structure
from varisheet.generator.model.text import Words


class Integration(Solution):
    """Brackets are integrated whole, so continuity makes the constants the same in every field."""

    is_released = False
    _has_line = False
    _has_constants = False

    def __init__(self, structure: Structure, key: Key) -> None:
        if len(structure.members) > 1 or not structure.members[0].is_uniform:
            raise InputError(
                'The method "integration" takes one beam of one section and material. Use "castigliano".'
            )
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
        self.key.say(phrase("line.eliminated", unknowns=self.key.listed(gone)), *equations)

    def write_displacement(self, symbol: sympy.Symbol, point: Point, kind: Kind) -> None:
        self.write_constants()
        name, field = self._field_at(point)
        why = phrase("line.slope" if kind is Kind.COUPLE else "line.deflection", point=point.name, field=name)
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

    def _field_at(self, point: Point) -> tuple[str, Field]:
        return next((name, field) for name, field in self._fields if field.end >= point.index)

    def curve(
        self,
        field: Field,
        kind: Kind,
        at: int | None = None,
        constants: tuple[sympy.Expr, ...] = (),
        x: sympy.Expr | None = None,
    ) -> sympy.Expr:
        """EJ times the slope (for a couple) or the deflection (for a force), anywhere or at one place."""
        along = self.along.with_variable(x) if x else self.along
        first, second = constants or self._constants
        bent = along.moment(field.terms, 1 + kind, -1, at)
        if kind is Kind.COUPLE:
            return ordered_sum(bent, first)
        return ordered_sum(bent, first * (along.x if at is None else along.place(at)), second)

    def name_of(self, field: str, kind: Kind, at: int | None = None) -> str:
        """LaTeX for a field's slope or deflection, anywhere or at one place."""
        name = ("w'" if kind is Kind.COUPLE else "w") + rf"_{{\mathrm{{{field}}}}}"
        return name if at is None else f"{name}({self.key.sketch.latex(self.along.place(at))})"

    def _write_line(self) -> None:
        self._has_line = True
        key = self.key
        self.properties.write_stiffnesses()
        stiffness = key.sketch.latex(self.stiffness)
        constants = sympy.symbols(f"C_1:{2 * len(self._fields) + 1}")
        lines = [
            key.chain(
                rf"{stiffness}\,{self.name_of(name, kind)}",
                self.curve(field, kind, None, constants[2 * n :][:2]),
            )
            for n, (name, field) in enumerate(self._fields)
            for kind in (Kind.COUPLE, Kind.FORCE)
        ]
        key.say(phrase("line.integrate", stiffness=stiffness), *lines)
        if len(self._fields) > 1:
            joints = [
                f"${self.name_of(name, kind, field.end)} = {self.name_of(following, kind, field.end)}$"
                for (name, field), (following, _) in pairwise(self._fields)
                for kind in (Kind.FORCE, Kind.COUPLE)
            ]
            odd, even = (" = ".join(map(key.sketch.latex, constants[first::2])) for first in (0, 1))
            key.say(phrase("line.continuity", conditions=", ".join(joints), odd=f"${odd}$", even=f"${even}$"))
        key.say(self._boundary_text(), *(self._boundary(r, stiffness) for r in self._unmet_conditions()))

    def _boundary_text(self) -> Words:
        if self._constants[0] != 0:
            return phrase("line.boundary")
        name = self._fields[0][0]
        held = f"${self.name_of(name, Kind.FORCE, 0)} = {self.name_of(name, Kind.COUPLE, 0)} = 0$"
        return phrase("line.clamp_and_others" if self.statics.redundant else "line.clamp", conditions=held)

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
        self.key.introduce(phrase("line.constants"))
        for symbol, formula in one_by_one(zeros, self._constants):
            self.key.define(symbol, formula)
