"""Breaking a long formula into rows that fit a line of the key."""

from collections.abc import Sequence

from varisheet.generator.documents.blocks import Formula
from varisheet.generator.documents.maths import width_em

LINE_EM = 44.0
_RUN_ON = r"\qquad {}"


def broken_into_rows(left: str, parts: Sequence[tuple[str, Sequence[str]]]) -> Formula:
    """Lay out parts, each a relation and its pieces. Rows break before a relation, or else between pieces."""
    room = LINE_EM - width_em(left)
    rows, used, widest = [""], 0.0, 0.0
    for relation, pieces in parts:
        texts = [f"{relation} {pieces[0]}".lstrip(), *pieces[1:]]
        widths = [width_em(text) for text in texts]
        is_run_on = bool(relation) and rows[-1].startswith(_RUN_ON)
        if is_run_on or (used and used + sum(widths) > room):
            rows.append("")
            used = 0
        for index, (text, width) in enumerate(zip(texts, widths, strict=True)):
            if index and used + width > room:
                rows.append(_RUN_ON)
                used = 2
            rows[-1] += " " + text
            used += width
            widest = max(widest, used)
    return Formula(left, tuple(row.strip() for row in rows), may_be_too_wide=widest > room)
