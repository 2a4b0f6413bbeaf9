"""LaTeX maths as Typst maths, by way of MathML."""

import re
from collections.abc import Iterable
from functools import lru_cache
from xml.etree.ElementTree import Element

from varisheet.generator.documents.maths import Notation, replace_numbers, to_mathml
from varisheet.generator.output.writers.embedded_typst import string

_SLOT = re.compile(r"7319\d{4}")
_SPACES = {"0.167em": "thin", "0.222em": "med", "0.278em": "thick", "1em": "quad", "2em": "wide"}
_ACCENTS = {
    "¯": "macron",
    "→": "arrow",
    "^": "hat",
    "~": "tilde",
    "˙": "dot",
    "¨": "dot.double",
    "ˇ": "caron",
}
_ACCENTS |= {"―": "overline", "⏞": "overbrace"}
_UNDERS = {"―": "underline", "⏟": "underbrace"}
_SIGNS = {"·": "dot.op", "′": "prime", "″": "prime.double", "‴": "prime.triple", "+": "+", "=": "="}
_LIMITS = ("lim", "max", "min", "sup", "inf")
_OPENING, _CLOSING = "([{|‖", ")]}|‖"


class TypstMaths:
    """Formulas that differ only in their numbers are converted once."""

    def __init__(self, notation: Notation) -> None:
        self._notation = notation
        self._template = lru_cache(maxsize=8192)(self._converted)

    def __call__(self, latex: str) -> str:
        numbers: list[str] = []

        def slot(digits: str) -> str:
            numbers.append(digits)
            return f"7319{len(numbers) - 1:04}"

        pieces, order = self._template(replace_numbers(latex, slot))
        return pieces[0] + "".join(
            [self._number(numbers[at]) + piece for at, piece in zip(order, pieces[1:], strict=True)]
        )

    def _converted(self, latex: str) -> tuple[list[str], list[int]]:
        source = self._node(to_mathml(self._notation.renamed(latex)))
        return _SLOT.split(source), [int(slot[4:]) for slot in _SLOT.findall(source)]

    def _number(self, digits: str) -> str:
        mark = self._notation.decimal_mark
        number = self._notation.number(digits, "\u2009", mark)
        return digits if number == digits else string(number)

    def _row(self, nodes: Iterable[Element]) -> str:
        parts = list(nodes)
        source, at = "", 0
        while at < len(parts):
            trio = parts[at : at + 3]
            if len(trio) == 3 and _is_tall_bracketed(trio):
                piece, at = self._fenced(trio), at + 3
            else:
                piece, at = self._node(parts[at]), at + 1
            # Typst would print a space that stands beside text, so there is one only where names would join.
            source += " " + piece if source[-1:].isalnum() and piece[:1].isalnum() else piece
        return source

    def _fenced(self, nodes: list[Element]) -> str:
        return f"lr({self._node(nodes[0])}{self._row(nodes[1:-1])}{self._node(nodes[-1])})"

    def _argument(self, node: Element) -> str:
        return self._node(node) or '""'

    def _node(self, node: Element) -> str:
        children = list(node)
        match node.tag:
            case "mi" | "mo":
                return _token(node)
            case "mn":
                text = node.text or ""
                is_plain = _SLOT.fullmatch(text) or not re.fullmatch(r"\d+(\.\d+)?", text)
                return (text if _SLOT.fullmatch(text) else string(text)) if is_plain else self._number(text)
            case "mtext":
                return _text(node)
            case "mspace":
                width = node.get("width", "")
                return _SPACES.get(width) or (
                    f"#h({width});" if re.fullmatch(r"-?[\d.]+(em|pt|mm|cm)", width) else ""
                )
            case "mfrac":
                top, bottom = map(self._argument, children)
                return (
                    f"vec(delim:#none,{top},{bottom})"
                    if node.get("linethickness") == "0"
                    else f"frac({top},{bottom})"
                )
            case "msqrt":
                return f"sqrt({self._row(children) or string('')})"
            case "mroot":
                return f"root({self._argument(children[1])},{self._argument(children[0])})"
            case "msub" | "msup" | "msubsup" | "munder" | "mover" | "munderover":
                return self._attached(node.tag, children)
            case "mtable":
                return self._table(children)
            case "mphantom":
                return f"std.hide({self._row(children) or string('')})"
            case "menclose":
                inner = self._row(children) or '""'
                return (
                    f"cancel({inner})"
                    if "strike" in node.get("notation", "")
                    else f"#box(stroke:0.4pt,inset:3pt,baseline:3pt,$display({inner})$);"
                )
            case "mstyle" if node.get("displaystyle") and children:
                return (
                    f"{'display' if node.get('displaystyle') == 'true' else 'inline'}({self._row(children)})"
                )
            case "mrow" if children and children[0].get("form") == "prefix" and children[0].get("fence"):
                return self._fenced(children) if children[-1].get("fence") else f"lr({self._row(children)})"
            case "mrow" if not children:
                return 'class("normal",zws)'
            case "mrow" if len(children) == 1 and children[0].tag == "mo":
                return f'class("normal",{self._argument(children[0])})'
        return self._row(children)

    def _attached(self, tag: str, children: list[Element]) -> str:
        base, *scripts = map(self._argument, children)
        sign = children[1].text or ""
        if tag in ("mover", "munder") and sign in (marks := _ACCENTS if tag == "mover" else _UNDERS):
            return f"{marks[sign]}({base})"
        sides = {"msub": "b", "munder": "b", "msup": "t", "mover": "t"}.get(tag, "bt")
        if "u" in tag[:2] or tag == "mover":
            base = f"limits({base})"
        if re.fullmatch(r"\w|\d+", base):
            return base + "".join(
                f"{'_' if side == 'b' else '^'}({s})" for side, s in zip(sides, scripts, strict=True)
            )
        return f"attach({base},{','.join(f'{side}:{s}' for side, s in zip(sides, scripts, strict=True))})"

    def _table(self, rows: list[Element]) -> str:
        aligns = [cell.get("columnalign", "center") for cell in rows[0]] if rows else []
        if aligns[:2] == ["right", "left"]:
            lines = ("&".join(f"display({self._argument(cell)})" for cell in row) for row in rows)
            return f"vec(delim:#none,gap:#0.6em,{','.join(lines)})"
        cells = ";".join(",".join(map(self._argument, row)) for row in rows)
        return f"mat(delim:#none,column-gap:#1em,align:#{(aligns or ['center'])[0]},{cells})"


def _is_tall_bracketed(trio: list[Element]) -> bool:
    """A matrix or a binomial, whose brackets the converter leaves unmarked."""
    is_tall = trio[1].tag == "mtable" or trio[1].get("linethickness") == "0"
    return is_tall and (trio[0].text or "?") in _OPENING and (trio[2].text or "?") in _CLOSING


def _token(node: Element) -> str:
    text = node.text or ""
    if len(text) > 1 and text.isalpha():
        return f"op({string(text)}{',limits:#true' if text in _LIMITS else ''})"
    if len(text) != 1:
        return string(text) if text else ""
    if node.tag == "mo" and text.isascii() and text.isalpha():
        return f"op({string(text)})"
    source = _SIGNS.get(text) or (text if text.isalnum() or not text.isascii() else "\\" + text)
    variant = node.get("mathvariant", "")
    return f"upright({source})" if variant == "normal" else f"bold({source})" if "bold" in variant else source


def _text(node: Element) -> str:
    text = node.text or ""
    if text == "\xa0":
        return "#h(0.33em);"
    if len(text) == 1 and text.isascii() and text.isalpha():
        return f"upright({text})"
    variant = node.get("mathvariant", "")
    return f"{variant}({string(text)})" if variant in ("bold", "italic") else string(text)
