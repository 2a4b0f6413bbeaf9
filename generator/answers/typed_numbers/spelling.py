"""Bringing the many ways of typing a sign, a space or a power down to one each."""

import re
import unicodedata

from varisheet.generator.base.words import unscrambled

_SAME = {
    "-": "−–—‒‐‑―﹣－˗➖⁃─ー",
    "*": "×·⋅∙•∗✕✖⨯･",
    "/": "⁄∕÷",
    "'": "’‘′´`ʼ",
    '"': "″”“",
    "°": "º˚ᵒ∘",
    ".": "٫",
    "Δ": "∆",
    "=>": "→⇒⟶⟹",
    "=": "≈≐≅≃≒",
    "": "\u200b\u200c\u200d\u200e\u200f\u2060\ufeff\u00ad\u202a\u202b\u202c",
}
_LOOKALIKES = str.maketrans({letter: plain for plain, letters in _SAME.items() for letter in letters})
_RAISED = re.compile(r"\^?([⁺⁻]?[⁰¹²³⁴⁵⁶⁷⁸⁹]+)")
_LOWERED = re.compile(r"[₀-₉]+")
_VULGAR = re.compile(r"[¼-¾⅐-⅞]")
_OTHER_DIGIT = re.compile(r"[^\D0-9]")
_LATEX = (
    (r"^\$(.*)\$$|^\\\((.*)\\\)$", r"\1\2"),
    (r"\\(?:mathrm|text|rm)\s*\{([^{}]*)\}", r" \1"),
    (r"\\d?frac\{([^{}]*)\}\{([^{}]*)\}", r"\1/\2"),
    (r"\^\{?\\circ\}?", "°"),
    (r"\\(?:cdot|times)", "*"),
    (r"\\approx", "="),
    (r"\\mu\s*", "μ"),
    (r"\\pi", "π"),
    (r"\\[,;: ]", " "),
    (r"\\%", "%"),
    (r"\{,\}", ","),
)


def plain_characters(text: str) -> str:
    if text.isascii():
        return text
    # Unicode's own normalisation would turn 10² into 102, and 1½ into 11/2.
    text = _RAISED.sub(r"^\1", text.translate(_LOOKALIKES))
    text = _VULGAR.sub(r" \g<0>", _LOWERED.sub(r"_\g<0>", text))
    text = unicodedata.normalize("NFKC", text).translate(_LOOKALIKES)
    return _OTHER_DIGIT.sub(lambda digit: str(int(digit[0])), text)


def plain_spelling(text: str) -> str:
    if not text.isascii():
        text = plain_characters(unscrambled(text))
    if "\\" in text or "{" in text or text.endswith("$"):
        for pattern, plain in _LATEX:
            text = re.sub(pattern, plain, text)
    return " ".join(text.replace("**", "^").split())
