"""LaTeX maths, the one notation that all output formats start from."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from decimal import Decimal
from functools import lru_cache
from xml.etree.ElementTree import Element

from varisheet.generator.base.messages import InputError
from varisheet.generator.base.rounding import latex_number
from varisheet.generator.base.units import latex_unit
from varisheet.generator.wording import Wording

LIST_SEPARATOR = r",\;"

_NUMBER = re.compile(
    r"""(?=[\\\d]) (?: (\\text\{[^{}]*\})   # text is passed over: \text{room 12}
      | (?<![\^_a-zA-Z\d.]) (?<!frac[ ])    # not part of a name, nor a lone digit: S235, x^2, \frac 12
        (\d+(?:\.\d+)?)
        (?![\d.]*(?:[cm]m|pt|e[mx])\b) )    # not a length: \hspace{1.5em}""",
    re.VERBOSE,
)
_TOKEN = re.compile(r"\\[a-zA-Z]+|\\.|\S")
_ZEROS = str.maketrans("123456789", "000000000")
_FRACTIONS = (r"\frac", r"\dfrac", r"\tfrac")
_WIDTHS_EM = {
    **dict.fromkeys([r"\mathrm", r"\text", r"\operatorname", r"\mathit", r"\mathbf", r"\displaystyle"], 0.0),
    **dict.fromkeys([r"\left", r"\right", r"\,", r"\bigl", r"\bigr"], 0.17),
    **dict.fromkeys(["=", "<", ">", r"\approx", r"\le", r"\ge", r"\leq", r"\geq"], 1.34),
    **dict.fromkeys([r"\max", r"\min", r"\sin", r"\cos", r"\tan", r"\exp"], 1.9),
    **{"+": 1.23, "-": 1.23, r"\cdot": 0.73, "|": 0.33, "(": 0.42, ")": 0.42},
    **{"0": 0.51, ".": 0.28, ",": 0.45},
    **{r"\;": 0.28, "\\ ": 0.34, r"\quad": 1.0, r"\qquad": 2.0, r"\sqrt": 1.0, r"\int": 1.0, r"\arctan": 3.0},
    **{r"\%": 0.85, r"\Omega": 0.75, r"\Delta": 0.85, "w": 0.75, "m": 0.88, "M": 1.05, "W": 1.05},
}


@dataclass(frozen=True)
class Math:
    """LaTeX maths, with decimal points: the writer gives it the language's notation."""

    latex: str


def with_unit(number: Decimal | str, unit: str) -> str:
    shown = number if isinstance(number, str) else latex_number(number)
    if not unit:
        return shown
    return shown + ("" if unit in ("deg", "°") else r"\ ") + latex_unit(unit)


class Notation:
    """A language's way of writing numbers and function names."""

    def __init__(self, wording: Wording) -> None:
        self.decimal_mark = wording("format.decimal_mark")
        self._changes = re.compile(r"\d{5}" if self.decimal_mark == "." else r"\d(?:\d{4}|\.\d)")
        self._latex_number = lru_cache(maxsize=4096)(self._in_latex)
        self._names = wording.section("notation")
        alternatives = [
            re.escape(name) + ("(?![a-zA-Z])" if name[-1].isalpha() else "") for name in self._names
        ]
        self._pattern = re.compile("|".join(alternatives)) if alternatives else None

    def renamed(self, latex: str) -> str:
        return self._pattern.sub(lambda found: self._names[found[0]], latex) if self._pattern else latex

    def number(self, digits: str, gap: str, mark: str) -> str:
        """Write a number with the decimal `mark`, and from five digits on with a `gap` between threes."""
        whole, point, fraction = digits.partition(".")
        if len(whole) > 4:
            whole = f"{int(whole):,}".replace(",", gap)
        return whole + (point and mark) + fraction

    def latex(self, latex: str) -> str:
        latex = self.renamed(latex)
        return replace_numbers(latex, self._latex_number) if self._changes.search(latex) else latex

    def _in_latex(self, digits: str) -> str:
        return self.number(digits, r"\,", "." if self.decimal_mark == "." else f"{{{self.decimal_mark}}}")


def replace_numbers(latex: str, replacement: Callable[[str], str]) -> str:
    pieces = _NUMBER.split(latex)
    pieces[2::3] = [digits and replacement(digits) for digits in pieces[2::3]]
    return "".join(filter(None, pieces))


def to_mathml(latex: str) -> Element:
    """Parse maths, and refuse what is more than maths, such as a command that reads a file."""
    from latex2mathml.converter import convert_to_element

    # The converter forgets that a single letter is upright.
    source = re.sub(r"\\mathrm\{([A-Za-z~]+)\}", lambda word: rf"\text{{{word[1].replace('~', ' ')}}}", latex)
    # It would print the gap of `\\[2pt]` as text.
    source = re.sub(r"(?<=\\\\)\[-?[\d.]+ ?[a-z]{2}\]", "", source).replace("{aligned}", "{align*}")
    unescaped = re.sub(r"\\[^a-zA-Z]", "", latex)
    if "^^" in latex or re.search(r"[%#$]|\\(def|newcommand|href|style|class)\b", unescaped):
        raise InputError("documents.not_only_maths", latex=latex)
    if unescaped.count("{") != unescaped.count("}"):
        raise InputError("documents.unpaired_braces", latex=latex)
    try:
        root = convert_to_element(source)
    except Exception as error:  # the converter has no common base for its errors
        kind = re.sub(r"(?<!^)(?=[A-Z])", " ", type(error).__name__.removesuffix("Error")).lower()
        raise InputError("documents.unreadable_maths", latex=latex, cause=str(error) or kind) from None
    for node in root.iter():
        if node.text:
            node.text = re.sub(r"&#x([0-9A-Fa-f]+);", lambda code: chr(int(code[1], 16)), node.text)
            if node.tag == "mtext":
                node.text = re.sub(r"\\([%#$&_])", r"\1", node.text)
            if unknown := re.search(r"\\[a-zA-Z]+", node.text):
                raise InputError("documents.unknown_command", latex=latex, command=unknown[0])
    return root


@lru_cache(maxsize=4096)
def width_em(latex: str) -> float:
    """Estimate the typeset width, a little generously, and alike for both engines."""
    return _width_of_shape(latex.translate(_ZEROS))


@lru_cache(maxsize=20_000)
def _width_of_shape(latex: str) -> float:
    return _group_width(iter(_TOKEN.findall(latex)))


def _group_width(tokens: Iterator[str]) -> float:
    width = 0.0
    for token in tokens:
        if token == "}":
            break
        width += _token_width(token, tokens)
    return width


def _token_width(token: str, tokens: Iterator[str]) -> float:
    def argument() -> float:
        return _token_width(next(tokens, " "), tokens)

    if token == "{":
        return _group_width(tokens)
    if token in _FRACTIONS:
        return max(argument(), argument()) + 0.25
    if token in "^_":
        return 0.76 * argument() + 0.05
    return _WIDTHS_EM.get(token, 0.8 if token.isupper() else 0.56)
