"""N, T and M field by field, as the key shows them."""

from collections.abc import Sequence

from varisheet.generator.documents.blocks import Formula, Line, Math, Table
from varisheet.generator.documents.formula_rows import broken_into_rows
from varisheet.generator.documents.maths import width_em
from varisheet.generator.mechanics.beams.coordinate import Coordinate, Field
from varisheet.generator.mechanics.beams.key import Key

_TABLE_EM = 42


def internal_forces(along: Coordinate, fields: Sequence[tuple[str, Field]], key: Key) -> Table | Formula:
    """A table, or if that would not fit the page, one formula under another."""
    inline = key.inline()
    x, rows = inline.doprint(along.x), []
    for name, field in fields:
        low, high = (inline.doprint(along.place(end)) for end in (field.start, field.end))
        forces = [inline.pieces(force) for force in (along.shear(field.terms), along.moment(field.terms))]
        rows.append((rf"\mathrm{{{name}}}", rf"{low} \le {x} \le {high}", forces))
    cells = [(name, span, "0", *map(" ".join, forces)) for name, span, forces in rows]
    if sum(max(map(width_em, column)) for column in zip(*cells, strict=True)) <= _TABLE_EM:
        header: tuple[Line, ...] = ((), (), *((Math(name),) for name in ("N", "T", "M_o")))
        return Table("lllll", tuple(tuple((Math(cell),) for cell in row) for row in cells), header)
    lines = []
    for name, span, forces in rows:
        lines.append(rf"{name}:\quad {span}")
        for letter, pieces in zip(("T", "M_o"), forces, strict=True):
            lines += broken_into_rows("", [(rf"\quad {letter} =", pieces)]).rows
    return Formula("", tuple(lines))
