"""The simplest inline maths, such as σ_y = 235 MPa, as Typst text in the maths font.

Typst lays out every equation anew, and every block that holds one. Text is quicker, and a block of it that
many students share is laid out once.
"""

import unicodedata
from collections.abc import Iterator
from xml.etree.ElementTree import Element

from varisheet.generator.output.writers.embedded_typst import string
from varisheet.generator.output.writers.typst_maths import SLOT, TypstMaths

_SPACE, _THIN_SPACE = "\xa0", "\u202f"
_SIGNS = {"=": f"{_SPACE}={_SPACE}", **{sign: sign for sign in "/()[]∅"}}
_SCRIPTS = {"msub": "vs-sub", "msup": "vs-sup"}
_LEANING = dict.fromkeys("FHIJMNPTUVWYfτ", "#h(0.1em);")
"""These reach past their own width, which an equation makes up for."""
_ITALIC_NAMES = {"h": "PLANCK CONSTANT", "ϑ": "MATHEMATICAL ITALIC THETA SYMBOL"}


class _NotSimpleError(Exception):
    pass


class TypstSymbols(TypstMaths):
    """A converter to call with LaTeX. It returns "" for maths that has to be an equation."""

    def _written(self, root: Element) -> str:
        try:
            pieces = list(self._pieces(list(root[0])))
        except _NotSimpleError:
            return ""
        source, run = "", ""
        for piece in [*pieces, "#"]:
            if not piece.startswith("#"):
                run += piece
                continue
            source += (f"#vs-maths({string(run)});" if run else "") + piece
            run = ""
        return source.removesuffix("#")

    def _number(self, digits: str) -> str:
        return self._notation.number(digits, _THIN_SPACE, self._notation.decimal_mark)

    def _pieces(self, nodes: list[Element]) -> Iterator[str]:
        """Yield plain text, and calls that start with #."""
        for before, node in zip([None, *nodes], nodes, strict=False):
            if node.tag in _SCRIPTS:
                yield self._text(node[0])
                yield _LEANING.get(node[0].text or "", "") if node.tag == "msup" else ""
                yield f"#{_SCRIPTS[node.tag]}({string(self._text(node[1]))});"
            elif node.tag == "mo" and node.text == "−" and (before is None or before.text == "="):
                yield "−"
            elif node.tag == "mo":
                yield _SIGNS.get(node.text or "") or _refuse()
            else:
                yield self._text(node)
                yield _LEANING.get(node.text or "", "") if node.tag == "mi" else ""

    def _text(self, node: Element) -> str:
        text = node.text or ""
        if node.attrib.keys() - {"width"}:
            return _refuse()
        match node.tag:
            case "mrow" if [part.text for part in node] == ["·"]:
                return "⋅"
            case "mrow":
                return "".join("," if part.text == "," else self._text(part) for part in node)
            case "mn" if text.replace(".", "", 1).isdigit():
                return text if SLOT.fullmatch(text) else self._number(text)
            case "mtext" if "#" not in text:
                return text
            case "mspace" if node.get("width") == "0.167em":
                return _THIN_SPACE
            case "mi" if len(text) == 1:
                return _italic(text)
        return _refuse()


def _italic(letter: str) -> str:
    """Find a letter's form in maths. A Greek capital stays upright."""
    if "Α" <= letter <= "Ω":
        return letter
    name = unicodedata.name(letter, "").replace("LATIN ", "").replace("GREEK ", "").replace("LETTER ", "")
    try:
        return unicodedata.lookup(_ITALIC_NAMES.get(letter, f"MATHEMATICAL ITALIC {name}"))
    except KeyError:
        return _refuse()


def _refuse() -> str:
    raise _NotSimpleError
