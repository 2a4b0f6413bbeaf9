"""Saving paper: what is narrow stands side by side."""

import re
from collections.abc import Iterable, Sequence

from varisheet.generator.documents.blocks import Beside, Block, Formula, Math, Paragraph, Picture
from varisheet.generator.documents.formula_rows import LINE_EM
from varisheet.generator.documents.sizes import (
    FORMULA_INDENT_EM,
    TEXT_WIDTH_MM,
    block_width_em,
    line_width_em,
    size_mm,
)

KEY_EM_MM, SHEET_EM_MM = 3.52, 3.86
"""The size of the type."""
_LEAST_GAP_MM = 5
_BETWEEN, _BETWEEN_EM = r" \qquad\quad ", 3
_TALL = re.compile(r"\\(frac|int|sum|left\(|begin)")


def beside(picture: Picture, content: Sequence[Block], em_mm: float = KEY_EM_MM) -> Beside | None:
    """Put formulas and tables on the right of a picture. Returns None unless all of them fit there."""
    needed = max(map(block_width_em, content)) * em_mm
    spare = TEXT_WIDTH_MM - size_mm(picture.figure)[0] - needed
    if spare < _LEAST_GAP_MM:
        return None
    return Beside(picture, tuple(content), round((needed + (spare - _LEAST_GAP_MM) / 3) / TEXT_WIDTH_MM, 2))


def beside_if_room(content: Sequence[Block]) -> list[Block]:
    """Arrange what is shown under one sentence of a key."""
    first, others = content[0] if content else None, content[1:]
    pair = beside(first, others) if isinstance(first, Picture) and first.shared and others else None
    return [pair] if pair else list(content)


def sharing_lines(content: Iterable[Block]) -> list[Block]:
    """Let two short formulas share a line, and a low one finish the sentence that leads to it."""
    paired: list[Block] = []
    for block in content:
        before = paired[-1] if paired else None
        if isinstance(before, Formula) and isinstance(block, Formula) and (both := _pair(before, block)):
            paired[-1] = both
        else:
            paired.append(block)
    lines: list[Block] = []
    for block, after in zip(paired, [*paired[1:], None], strict=False):
        before = lines[-1] if lines else None
        is_lone = isinstance(block, Formula) and not isinstance(after, Formula)
        if is_lone and isinstance(before, Paragraph) and (sentence := _run_in(before, block)):
            lines[-1] = sentence
        else:
            lines.append(block)
    return lines


def _pair(first: Formula, second: Formula) -> Formula | None:
    are_steps = all(one.left and len(one.rows) == 1 for one in (first, second))
    if not are_steps or _BETWEEN in first.rows[0]:
        return None
    if block_width_em(first) + block_width_em(second) + _BETWEEN_EM - 2 * FORMULA_INDENT_EM > LINE_EM:
        return None
    return Formula(first.left, (f"{first.rows[0]}{_BETWEEN}{second.left} {second.rows[0]}",), False)


def _run_in(sentence: Paragraph, formula: Block) -> Paragraph | None:
    if not (isinstance(formula, Formula) and sentence.leads and len(formula.rows) == 1):
        return None
    last = sentence.content[-1] if sentence.content else ""
    if not (isinstance(last, str) and last.endswith(":")) or _TALL.search(formula.left + formula.rows[0]):
        return None
    if line_width_em(sentence.content) + block_width_em(formula) > LINE_EM:
        return None
    return Paragraph((*sentence.content, " ", Math(rf"\quad {formula.left} {formula.rows[0]}")))
