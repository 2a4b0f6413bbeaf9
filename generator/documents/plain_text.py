"""A line of a document as plain text, for places that can show no formulas."""

import unicodedata
from functools import lru_cache
from itertools import pairwise
from xml.etree.ElementTree import Element

from varisheet.generator.documents.blocks import Line, Math
from varisheet.generator.documents.maths import to_mathml

_SHAPES = {
    "msub": "{}_{}",
    "msup": "{}^{}",
    "msubsup": "{}_{}^{}",
    "mfrac": "{}/{}",
    "mroot": "{}^(1/{})",
}


def plain_text(line: Line) -> str:
    """Drop the styles, and spell maths as people type it: `σ_max`, `(a+b)/2`."""
    return " ".join(_joined(line).split())


def _joined(line: Line) -> str:
    return "".join(
        span
        if isinstance(span, str)
        else _maths(span.latex)
        if isinstance(span, Math)
        else _joined(span.content)
        for span in line
    )


@lru_cache(maxsize=1024)
def _maths(latex: str) -> str:
    return unicodedata.normalize("NFKC", _spelt(to_mathml(latex)))


def _spelt(node: Element) -> str:
    parts = list(map(_spelt, node))
    if node.tag == "mfrac" and len(node[1]) > 1:
        return f"{_as_one(parts[0])}/({parts[1]})"
    # Without brackets, a factor after a fraction would seem to be under its line.
    for at, (part, following) in enumerate(pairwise(node)):
        if node.tag == "mrow" and part.tag == "mfrac" and following.tag not in ("mo", "mspace"):
            parts[at] = f"({parts[at]})"
    if node.tag in _SHAPES:
        return _SHAPES[node.tag].format(*map(_as_one, parts))
    if node.tag == "msqrt":
        return "√" + _as_one("".join(parts))
    return " " if node.tag == "mspace" else (node.text or "") + "".join(parts)


def _as_one(text: str) -> str:
    return f"({text})" if any(sign in text.strip() for sign in "+−-/·⋅ ") and text[0] != "(" else text
