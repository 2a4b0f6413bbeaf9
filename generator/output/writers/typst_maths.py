"""LaTeX maths as Typst maths, by way of MathML."""

import re
from functools import lru_cache
from xml.etree.ElementTree import Element

from varisheet.generator.documents.maths import Notation, replace_numbers, to_mathml
from varisheet.generator.output.writers.embedded_typst import string

# It stands in for the numbers of a formula: 73190000 for the first, 73190001 for the second.
SLOT = re.compile(r"7319\d{4}")
_SPACES = {"0.167em": "thin", "0.222em": "med", "0.278em": "thick", "1em": "quad", "2em": "wide"}
_ACCENTS = {"¯": "macron", "^": "hat", "~": "tilde", "ˇ": "caron", "˙": "dot", "¨": "dot.double"}
_OVERS = _ACCENTS | {"→": "arrow", "―": "overline", "⏞": "overbrace"}
_UNDERS = {"―": "underline", "⏟": "underbrace"}
_SIGNS = {"·": "dot.op", "′": "prime", "″": "prime.double", "‴": "prime.triple", "+": "+", "=": "="}
_LIMITS = ("lim", "max", "min", "sup", "inf")
_OPENING, _CLOSING = "([{|‖", ")]}|‖"


class TypstMaths:
    """A converter to call with LaTeX. Formulas that differ only in their numbers are converted once."""

    def __init__(self, notation: Notation) -> None:
        self._notation = notation
        self._template = lru_cache(maxsize=8192)(self._converted)
        self._remembered = lru_cache(maxsize=4096)(self._with_numbers)
        self._printed = lru_cache(maxsize=4096)(self._number)

    def __call__(self, latex: str) -> str:
        return self._remembered(latex)

    def _with_numbers(self, latex: str) -> str:
        numbers: list[str] = []

        def slot(digits: str) -> str:
            numbers.append(digits)
            return f"7319{len(numbers) - 1:04}"

        template = self._template(replace_numbers(latex, slot), len(numbers))
        if template is None:
            return self._written(to_mathml(self._notation.renamed(latex)))
        return template.format(*map(self._printed, numbers))

    def _converted(self, latex: str, slots: int) -> str | None:
        r"""Make a format string of a formula. None if a slot does not stay a number, as in `\frac 1 2`."""
        root = to_mathml(self._notation.renamed(latex))
        source = self._written(root)
        if not source:
            return source
        whole = [node for node in root.iter("mn") if SLOT.fullmatch(node.text or "")]
        if not len(whole) == len(SLOT.findall(source)) == slots:
            return None
        return SLOT.sub(
            lambda found: f"{{{int(found[0][4:])}}}", source.replace("{", "{{").replace("}", "}}")
        )

    def _written(self, root: Element) -> str:
        return self._node(root)

    def _number(self, digits: str) -> str:
        mark = self._notation.decimal_mark
        number = self._notation.number(digits, "\u2009", mark)
        return digits if number == digits else string(number)

    def _row(self, parts: list[Element]) -> str:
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

    def _argument(self, *nodes: Element) -> str:
        return self._row(list(nodes)) or '""'

    def _node(self, node: Element) -> str:
        children = list(node)
        match node.tag:
            case "mi" | "mo":
                return _token(node)
            case "mn":
                text = node.text or ""
                if SLOT.fullmatch(text):
                    return text
                return self._number(text) if re.fullmatch(r"\d+(\.\d+)?", text) else string(text)
            case "mtext":
                return _text(node)
            case "mspace":
                width = node.get("width", "")
                is_length = re.fullmatch(r"-?[\d.]+(em|pt|mm|cm)", width)
                return _SPACES.get(width, f"#h({width});" if is_length else "")
            case "mfrac":
                start = "vec(delim:#none," if node.get("linethickness") == "0" else "frac("
                return f"{start}{self._argument(children[0])},{self._argument(children[1])})"
            case "msqrt":
                return f"sqrt({self._argument(*children)})"
            case "mroot":
                return f"root({self._argument(children[1])},{self._argument(children[0])})"
            case "msub" | "msup" | "msubsup" | "munder" | "mover" | "munderover":
                return self._attached(node.tag, children)
            case "mtable":
                return self._table(children)
            case "mphantom":
                return f"std.hide({self._argument(*children)})"
            case "menclose" if "strike" in node.get("notation", ""):
                return f"cancel({self._argument(*children)})"
            case "menclose":
                return f"#box(stroke:0.4pt,inset:3pt,baseline:3pt,$display({self._argument(*children)})$);"
            case "mstyle" if node.get("displaystyle") and children:
                size = "display" if node.get("displaystyle") == "true" else "inline"
                return f"{size}({self._row(children)})"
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
        if tag in ("mover", "munder") and sign in (marks := _OVERS if tag == "mover" else _UNDERS):
            return f"{marks[sign]}({base})"
        sides = {"msub": "b", "munder": "b", "msup": "t", "mover": "t"}.get(tag, "bt")
        if tag in ("munder", "mover", "munderover"):
            base = f"limits({base})"
        placed = zip(sides, scripts, strict=True)
        if re.fullmatch(r"\w|\d+", base):
            return base + "".join(f"{'_' if side == 'b' else '^'}({script})" for side, script in placed)
        return f"attach({base},{','.join(f'{side}:{script}' for side, script in placed)})"

    def _table(self, rows: list[Element]) -> str:
        aligns = [cell.get("columnalign", "center") for cell in rows[0]] if rows else []
        if aligns[:2] == ["right", "left"]:
            lines = ("&".join(f"display({self._argument(cell)})" for cell in row) for row in rows)
            return f"vec(delim:#none,gap:#0.6em,{','.join(lines)})"
        cells = ";".join(",".join(map(self._argument, row)) for row in rows)
        return f"mat(delim:#none,column-gap:#1em,align:#{(aligns or ['center'])[0]},{cells})"


def _is_tall_bracketed(trio: list[Element]) -> bool:
    """Tell whether these are a matrix or a binomial and its brackets, which the converter leaves unmarked."""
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
