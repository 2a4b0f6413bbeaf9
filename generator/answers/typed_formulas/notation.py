"""Bringing Unicode and LaTeX down to the one notation that is cut into tokens."""

import re
import unicodedata

from varisheet.generator.answers.typed_formulas.letters import FONT, GREEK, with_named_accents
from varisheet.generator.answers.typed_numbers.spelling import plain_characters
from varisheet.generator.base.words import unscrambled

_RAISED = re.compile(r"\^?([⁰¹²³⁴-ⁿⁱʰ-ʸˡ-ˣᵃ-ᵑᵓ-ᵡᶜᶠᶻ]+)")
_VULGAR = re.compile(r"(?:(?<![0-9.,^])([0-9]+) ?)?([¼-¾⅐-⅞])")
_LATEX = [
    (re.compile(pattern), plain)
    for pattern, plain in (
        (r"^ ?(?:\$+|\\[(\[])(.*?)(?:\$+|\\[)\]])[ .]*$", r"\1"),
        # Brackets keep nested bars apart. A name before an equals sign does without them.
        (r"\\left ?\|(?!.*=)", "(|"),
        (r"\\right ?\|(?!.*=)", "|)"),
        (r"\\(?:left|right|[bB]igg?[lr]?|displaystyle)(?![A-Za-z])|\\!", ""),
        (r"\\[,;: ]|\\q?quad", " "),
        (FONT + r" ?(?:\{([^{}]*)\})?", r" \1"),
        (r"\\(?:cdot|times|ast)", "*"),
        (r"\*\*", "^"),
        (r"\\div", "/"),
        (r"\\(?:approx|doteq)|:=|=>", "="),
        (r"\\[lr]?vert", "|"),
        (r"\\ell", "l"),
        (r"\\log ?_", " log_"),
        (r"\\([{}])", r"\1"),
        (r"\^ ?(?:\\circ|\{ ?\\circ ?\})", "°"),
        (r"\{,\}", ","),
        (r"(sin|cos|tan|tg)-1(?![0-9.,])", r"\1^{-1}"),  # Moodle's downloads drop a raised -1 to the line
        (r"\\[dt]frac", r"\\frac"),
        (r"\\frac ?([0-9]) ?([0-9])", r"\\frac{\1}{\2}"),
    )
]
_ACCENTS = str.maketrans({"\u0304": "_bar", "\u0307": "_dot", "\u0302": "_hat", "\u0303": "_tilde"})
_COMMAND = re.compile(r"\\([A-Za-z]+)")
_SUBSCRIPT = re.compile(r"_ ?(?:\{([^{}]*)\}|\(([\w, ]*)\))")


def plain_notation(typed: str) -> str:
    # Left together, `√π` is also what a Mac's code page makes of `ù`.
    text = unscrambled(re.sub("√(?=[πµΩ∆])", "√ ", typed))
    # Braces keep the end of what was raised: `a³/2` is no `a^3/2`.
    text = _VULGAR.sub(_fraction, _RAISED.sub(r"^{\1}", text))
    text = _RAISED.sub(lambda raised: unicodedata.normalize("NFKC", raised[1]), text)
    text = unicodedata.normalize("NFC", unicodedata.normalize("NFD", text).translate(_ACCENTS))
    text = with_named_accents(" ".join(plain_characters(text).split()))
    for pattern, plain in _LATEX:
        text = pattern.sub(plain, text)
    text = _COMMAND.sub(lambda command: GREEK.get(command[1], [command[0]])[0], text)
    text = _SUBSCRIPT.sub(lambda index: f"_{re.sub('[ ,]', '', index[1] or index[2] or '')} ", text)
    return " ".join(text.replace("_ ", "_").split())


def _fraction(found: re.Match[str]) -> str:
    above, below = map(int, unicodedata.normalize("NFKC", found[2]).split("⁄"))
    return f"({int(found[1] or 0) * below + above}/{below})"
