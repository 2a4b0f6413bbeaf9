"""Rough sizes of blocks, so that both engines make the same choices about page breaks and columns."""

import math
from collections.abc import Iterable
from functools import lru_cache

from varisheet.generator.documents import blocks
from varisheet.generator.documents.blocks import Block, Line, Math, Styled
from varisheet.generator.documents.figures.figure import Figure, bounds
from varisheet.generator.documents.maths import width_em

TEXT_WIDTH_MM = 162
FORMULA_INDENT_EM, CELL_GAP_EM = 1.5, 1.2
_LETTERS_EM = dict.fromkeys("mw@%·−", 0.8) | dict.fromkeys(" .,()ilt", 0.35)
_LINE_MM, _LINE_EM, _ROOM_MM = 4.8, 41, 185


def fits_on_a_page(content: Iterable[Block]) -> bool:
    """Tell whether it fits under a page's head, with room to spare for the error of the estimate."""
    return sum(map(_height_mm, content)) < _ROOM_MM


def column_widths_em(table: blocks.Table) -> list[float]:
    """Estimate the width of each column. One that wraps counts as 0."""
    if table.widths_em:
        return list(table.widths_em)
    columns = zip(*filter(None, (table.header, *table.rows)), strict=True)
    return [
        0.0 if kind == "p" else max(map(line_width_em, cells))
        for kind, cells in zip(table.columns, columns, strict=False)
    ]


@lru_cache(maxsize=256)
def size_mm(figure: Figure) -> tuple[float, float]:
    """Measure the width and the height of a figure that is finished."""
    left, bottom, right, top = bounds(figure)
    return right - left, top - bottom


def block_width_em(block: Block) -> float:
    """Estimate the width that a formula or a table needs. Any other block needs a whole line."""
    if isinstance(block, blocks.Formula):
        return FORMULA_INDENT_EM + width_em(block.left) + max(map(width_em, block.rows))
    if isinstance(block, blocks.Table) and "p" not in block.columns:
        return sum(column_widths_em(block)) + CELL_GAP_EM * (len(block.columns) - 1)
    return math.inf


@lru_cache(maxsize=4096)
def line_width_em(line: Line) -> float:
    return sum(map(_span_width_em, line))


def _span_width_em(span: str | Math | Styled) -> float:
    if isinstance(span, Math):
        return width_em(span.latex)
    if isinstance(span, Styled):
        return 1.15 * line_width_em(span.content)
    return sum(_LETTERS_EM.get(letter, 0.75 if letter.isupper() else 0.5) for letter in span)


def _height_mm(block: Block) -> float:
    match block:
        case blocks.Paragraph():
            return 2 + _LINE_MM * (1 + line_width_em(block.content) // _LINE_EM)
        case blocks.AnswerBox():
            return 9.5 + _LINE_MM * (
                len(block.options)
                + sum(line_width_em(line) // (_LINE_EM / 2) for line in (block.text, *block.options))
            )
        case blocks.Table():
            return 6 + sum(_LINE_MM * (1 + sum(map(line_width_em, row)) // _LINE_EM) for row in block.rows)
        case blocks.Picture():
            return 5 + size_mm(block.figure)[1]
        case blocks.Beside():
            return max(_height_mm(block.picture), sum(map(_height_mm, block.blocks)))
        case blocks.NewPage():
            return 0
        case blocks.Bullets():
            return sum(_height_mm(inner) for item in block.items for inner in item)
        case blocks.Together():
            return sum(map(_height_mm, block.blocks))
        case blocks.Formula():
            return 12 * len(block.rows)
        case blocks.Heading():
            return 12
        case blocks.Image():
            return 1.5 * block.width_mm
