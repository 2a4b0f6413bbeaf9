"""Cutting a word such as `Fa2` or `σKW` into the problem's letters, functions and numbers."""

import re
from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

from varisheet.generator.answers.typed_formulas.choices import MAX_READINGS, PastLimit
from varisheet.generator.answers.typed_formulas.letters import Letter, any_name, spelling_patterns
from varisheet.generator.answers.typed_formulas.tree import EULER, PI, Given, Number, TypedFormula

Piece = TypedFormula | str
"""A letter, a constant or a number; or else a sign or the name of a function."""
Split = tuple[Piece, ...]

_ALIASES = {
    "tan": "tg",
    "cot": "cotg ctg",
    "asin": "arcsin",
    "acos": "arccos",
    "atan": "arctan arctg",
    "tanh": "tgh",
    "log10": "log_10 lg",
}
_NAMES = "sqrt cbrt abs sin cos tan cot asin acos atan sinh cosh tanh exp ln log log10"
FUNCTIONS = {typed: name for name in _NAMES.split() for typed in (name, *_ALIASES.get(name, "").split())}

# With the right letters, these would pass for products.
_PROSE = {"or", "and", "not", "no", "none", "nan", "idk", "is", "nebo", "ne", "nic", "nevim", "je", "asi"}
_UNKNOWN_FUNCTIONS = {"log2", "log_2", "max", "min"}
_DIGITS = re.compile(r"[0-9]+(?:[.,][0-9]+)?")
_NAME, _OTHER_SPELLING, _OTHER_CASE = range(3)


class _Cut(NamedTuple):
    pieces: Split
    has_other_case: bool
    numbers: int


class Vocabulary:
    def __init__(self, letters: tuple[Letter, ...]) -> None:
        patterns: list[tuple[Piece, str]] = [
            (Given((), one), pattern) for one in letters for pattern in spelling_patterns(one)
        ]
        patterns += [(PI, any_name("pi")), *((name, typed) for typed, name in FUNCTIONS.items())]
        self._spellings = [
            *((_NAME, Given((), one), re.compile(re.escape(one.name))) for one in letters),
            *((_OTHER_SPELLING, piece, re.compile(pattern)) for piece, pattern in patterns),
            *((_OTHER_CASE, piece, re.compile(pattern, re.IGNORECASE)) for piece, pattern in patterns),
        ]
        if not self.is_letter("e"):
            self._spellings.append((_OTHER_SPELLING, EULER, re.compile("e")))
        self.splits = lru_cache(maxsize=4096)(self._splits)

    def is_letter(self, word: str) -> bool:
        return any(isinstance(piece, Given) and rank != _OTHER_CASE for piece, rank in self._whole(word))

    def is_prose(self, word: str) -> bool:
        return word.lower() in _PROSE | _UNKNOWN_FUNCTIONS and not self.is_letter(word)

    def _splits(self, word: str) -> tuple[list[Split], list[Split]]:
        """List the likely ways to cut a word, and the less likely ones."""
        cuts = self._cuts(word)
        if not cuts:
            return [], []
        # A digit belongs to a name if it can: beside `d3`, a fallen power of `d` is less likely.
        fewest = min((cut.has_other_case, cut.numbers) for cut in cuts)[1]
        whole: dict[Split, int] = {(piece,): rank for piece, rank in self._whole(word)}
        ranks = {
            cut.pieces: (cut.has_other_case, cut.numbers > fewest, whole.get(cut.pieces, _OTHER_CASE + 1))
            for cut in cuts
            if cut.numbers <= fewest or not any(isinstance(piece, str) for piece in cut.pieces)
        }
        best = min(ranks.values())
        return [one for one in ranks if ranks[one] == best], [one for one in ranks if ranks[one] != best]

    def _cuts(self, word: str) -> list[_Cut]:
        rests = {len(word): [_Cut((), False, 0)]}
        for start in reversed(range(len(word))):
            rests[start] = [
                _Cut(
                    (piece, *rest.pieces),
                    rest.has_other_case or rank == _OTHER_CASE,
                    rest.numbers + isinstance(piece, Number),
                )
                for piece, rank, end in self._pieces(word, start)
                for rest in rests[end]
            ]
            if len(rests[start]) > MAX_READINGS:
                raise PastLimit
        return rests[0]

    def _whole(self, word: str) -> list[tuple[Piece, int]]:
        return [(piece, rank) for piece, rank, end in self._pieces(word, 0) if end == len(word)]

    def _pieces(self, word: str, start: int) -> Iterator[tuple[Piece, int, int]]:
        """Yield what may begin at `start`, with how well it is spelt and where it ends."""
        if digits := _DIGITS.match(word, start):
            yield number(digits[0]), _OTHER_SPELLING, digits.end()
            return
        if word[start] == ".":
            yield "*", _OTHER_SPELLING, start + 1
        found: dict[tuple[Piece, int], int] = {}
        for rank, piece, pattern in self._spellings:
            if match := pattern.match(word, start):
                found.setdefault((piece, match.end()), rank)
        taken = {
            end for (piece, end), rank in found.items() if rank != _OTHER_CASE and isinstance(piece, Given)
        }
        for (piece, end), rank in found.items():
            if rank != _OTHER_CASE or end not in taken:
                yield piece, rank, end


def number(digits: str) -> Number:
    whole, _, decimals = digits.replace(",", ".").partition(".")
    return Number((), (whole.lstrip("0") or "0") + (decimals and "." + decimals))
