"""Cutting a formula in plain notation into numbers, letters, functions and signs."""

import re
from typing import NamedTuple

from varisheet.generator.answers.typed_formulas.choices import Choices, DeadEnd
from varisheet.generator.answers.typed_formulas.tree import TypedFormula
from varisheet.generator.answers.typed_formulas.words import FUNCTIONS, Piece, Split, Vocabulary, number

BRACKETS = {"(": ")", "[": "]", "{": "}", "<|": "|>"}
"""The last pair stands for the bars of `|x|`, once it is known which is which."""

_WORD = re.compile(r"[^\W\d_] (?: [\w'] | (?<=[0-9])[.,](?=[0-9]) )*  # Fa2, σ_K, sin0.5", re.VERBOSE)
_NUMBER = re.compile(
    r"""(?P<grouped> [1-9][0-9]{0,2} (?:[ ][0-9]{3})+ (?:[.,][0-9]+)? (?![0-9]) )  # 1 000
    | [0-9]+ (?: (?![.]10[ ]?\^) [.,][0-9]+ )?  # 0,647; but in 2.10^3 the point multiplies
    | [.,][0-9]+""",
    re.VERBOSE,
)
_EXPONENT = re.compile(r"([eE])([-+]?)([0-9]+)(?![0-9]|[.,][0-9])")
_THOUSANDS_OR_DECIMAL = re.compile(r"[1-9][0-9]{0,2}([.,])[0-9]{3}")
_FALLEN_POWER = re.compile(r"(?<=[0-9]) ?[*.] ?10(-?[1-9])(?![0-9^]|[.,][0-9])")  # 2*10-3, 2*103
_POINT_AS_TIMES = re.compile(r"[^0-9 ] ?\.[^.]|\. ?[^0-9 ]")
_SIGN = re.compile(r"\\[A-Za-z]+|.")
_SIGNS: dict[str, Split] = {
    **{sign: (sign,) for sign in "+-*/^()[]{}°"},
    **{"\\" + typed: (name,) for typed, name in FUNCTIONS.items()},
    **{".": ("*",), ":": ("/",), "√": ("sqrt",), "∛": ("cbrt",), r"\frac": ("frac",)},
}


class Token(NamedTuple):
    piece: Piece
    is_spaced: bool
    """Whether a space comes before it."""


def ends_operand(piece: Piece) -> bool:
    return isinstance(piece, TypedFormula) or piece in (*BRACKETS.values(), "°")


class Scanner:
    def __init__(self, text: str, vocabulary: Vocabulary, choices: Choices) -> None:
        if _FALLEN_POWER.search(text) and choices.suppose("a power of ten has fallen"):
            text = _FALLEN_POWER.sub(r"*10^{\1}", text)
        self._text, self._vocabulary, self._choices = text, vocabulary, choices
        self._at = self._open_bars = 0

    def tokens(self) -> list[Token]:
        tokens: list[Token] = []
        while self._at < len(self._text):
            is_spaced = self._text[self._at] == " "
            self._at += is_spaced
            first, *later = self._next(bool(tokens) and ends_operand(tokens[-1].piece))
            tokens += [Token(first, is_spaced), *(Token(piece, False) for piece in later)]
        return tokens

    def _take(self, pattern: re.Pattern[str]) -> str:
        found = pattern.match(self._text, self._at)
        self._at = found.end() if found else self._at
        return found[0] if found else ""

    def _next(self, follows_operand: bool) -> Split:
        # The point in `a.2` multiplies, and the one in `a+.2` does not.
        if not (follows_operand and self._text[self._at] in ".,") and (digits := self._take(_NUMBER)):
            return self._with_exponent(self._number(digits.replace(" ", "")))
        if word := self._take(_WORD):
            return self._word(word)
        sign = self._take(_SIGN)
        if sign == "|":
            closes = follows_operand and self._open_bars > 0
            self._open_bars += -1 if closes else 1
            return ("|>" if closes else "<|",)
        if sign not in _SIGNS:
            raise DeadEnd
        return _SIGNS[sign]

    def _number(self, digits: str) -> Split:
        either = _THOUSANDS_OR_DECIMAL.fullmatch(digits)
        is_scaled = re.match(r"[eE][-+]?[0-9]| ?[*.] ?10 ?\^", self._text[self._at :])
        if either and not is_scaled and self._choices.suppose(("groups", either[1]), either[1] == ","):
            return (number(digits.replace(either[1], "")),)
        left, point, right = digits.partition(".")
        may_multiply = point and left.strip("0") and right[0] != "0" and _POINT_AS_TIMES.search(self._text)
        if may_multiply and self._choices.suppose(("multiplies", digits)):  # F.2.3.a
            return number(left), "*", number(right)
        return (number(digits),)

    def _with_exponent(self, mantissa: Split) -> Split:
        found = _EXPONENT.match(self._text, self._at)
        if found is None:
            return mantissa
        letter, sign, digits = found.groups()
        is_letter = self._vocabulary.is_letter(letter)
        may_be_letter = is_letter or self._vocabulary.is_letter(letter.swapcase())
        if may_be_letter and self._choices.suppose(("is a letter", letter), is_letter):
            return mantissa
        self._at = found.end()
        return ("(", *mantissa, "*", number("10"), "^", "(", sign or "+", number(digits), ")", ")")

    def _word(self, word: str) -> Split:
        if self._vocabulary.is_prose(word):
            raise DeadEnd
        likely, perhaps = self._vocabulary.splits(word)
        if not likely and self._text.startswith(" ", self._at):
            if self._text.endswith(" x", 0, self._at):  # 2 x a
                return ("*",)
            self._at += 1
            word += self._take(_WORD) or self._take(_NUMBER)  # `Δ T` or `tau max`
            likely, perhaps = self._vocabulary.splits(word)
        return self._choices.pick(("word", word), likely, perhaps)
