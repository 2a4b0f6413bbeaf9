"""Reading which options a student has picked, by their letters or by their words."""

import re
import unicodedata
from collections.abc import Sequence
from itertools import dropwhile, takewhile
from typing import NamedTuple

from varisheet.generator.answers.typed_numbers.spelling import plain_spelling
from varisheet.generator.base.words import header_key
from varisheet.generator.documents.markup import parse_line
from varisheet.generator.documents.plain_text import plain_text

Spelling = tuple[str, ...]

_LONGEST = 1000
_VOWELS = "aeiouy"
_ALPHABETS = ("ABCDEFGHJK", "PQRSTUVWXY", "JKLMNPQRST")
_TOKEN = re.compile(
    r"""(?: \d+ (?:[.,]\d+)? | (?<![\w)])[.,]\d+ )     # 12,5 and .5
      | [^\W\d_]+                                     # a word
      | (?<!\w) - (?= \w | [ ]?[.,]?\d )              # a minus, but not a hyphen or a dash
      | [^\s\w()\[\].,;:'"„-]                         # any sign but punctuation: the < of `k < 1`""",
    re.VERBOSE,
)
_LEAD = re.compile(
    r"""(?: \(? [0-9]{1,2}[a-z] (?: [):] | [.]?[ ] ) [ ]? )?                                    # 1c)
        (?: (?:answer|option|letter|odpověď|možnost|písmeno)s? (?: [ ]?[:=] | [ ] ) [ ]? )?     # Answer:""",
    re.VERBOSE | re.IGNORECASE,
)
_FILLERS = {"and", "+", "the", "at", "in", "point", "v", "ve", "bod", "bode"}
# A point's name, as in "at the clamp A". In "A spring" it is an article.
_CAPITAL = re.compile(r"(?!^A [a-z])(?<![\w'’])[A-Z](?![\w'’])")


class Picks(NamedTuple):
    """A student may give both, as in `B) the spring`."""

    letters: frozenset[int]
    """Places in the student's own order."""
    named: frozenset[int]
    """Places in the author's order."""


def letters_for(texts: Sequence[str], shuffled: bool) -> str:
    """Letter the options A, B, C, unless an answer "B" could then mean another option's section B."""
    plain = [plain_text(parse_line(text)) for text in texts]
    mentioned = [set(_CAPITAL.findall(text)) for text in plain]
    for spelling, places in _spellings(plain).items():
        for place in places if len(spelling) == 1 else ():
            mentioned[place].add(spelling[0].upper())
    for alphabet in _ALPHABETS:
        own = zip(alphabet, mentioned, strict=False)
        if not any(
            any(letter in one for one in mentioned) and (shuffled or letter not in said)
            for letter, said in own
        ):
            return alphabet[: len(texts)]
    return ""


class OptionReader:
    def __init__(self, texts: Sequence[str], letters: str, several: bool) -> None:
        self._letters, self._several = letters.lower(), several
        self._plain = [plain_spelling(plain_text(parse_line(text))) for text in texts]
        self._spellings = _spellings(self._plain)
        words = [set(_tokens(text)) for text in self._plain]
        self._fillers = _FILLERS | set.intersection(*words)
        self._known = set.union(*words) | _FILLERS

    def read(self, typed: str) -> Picks | None:
        """Return None if anything in the text is neither a letter nor an option's words."""
        if len(typed) > _LONGEST:
            return None
        text = plain_spelling(typed).lstrip("'")
        if self._plain.count(text) == 1:  # also tells `d` from `D`
            return Picks(frozenset(), frozenset([self._plain.index(text)]))
        lead = _LEAD.match(text)
        return self._picks(text) or (self._picks(text[lead.end() :]) if lead else None)

    def _picks(self, text: str) -> Picks | None:
        tokens = tuple(map(self._undeclined, _tokens(text)))
        as_typed = _TOKEN.findall(unicodedata.normalize("NFC", text))
        letters: set[int] = set()
        named: set[int] = set()
        at = 0
        while at < len(tokens):
            token, rest = tokens[at], tokens[at:]
            spelling = max((one for one in self._spellings if rest[: len(one)] == one), key=len, default=())
            is_letter = len(token) == 1 and token in self._letters
            # Czech joins with "a", which is also the first letter: only "B a C" leaves no doubt.
            is_between = (
                as_typed[at] == "a" and 0 < at < len(tokens) - 1 and not re.search(r"[,;] ?a\b", text)
            )
            if len(spelling) > 1 or (spelling and not is_letter and not is_between):
                if len(self._spellings[spelling]) > 1:
                    return None
                named |= self._spellings[spelling]
                at += len(spelling) - 1
            elif is_between:
                if text.islower() and not named:
                    return None
            elif is_letter or (self._several and self._is_run_of_letters(as_typed[at])):
                letters.update(map(self._letters.index, token))
            elif token not in self._fillers:
                return None
            at += 1
        if len(letters) > 1 and re.search(r"\w ?(?:-|\.\.) ?\w", text):  # `A-C` may or may not take in B
            return None
        return Picks(frozenset(letters), frozenset(named)) if letters or named else None

    def _undeclined(self, token: str) -> str:
        """Take `úseku` for `úsek` and `táhle` for `táhlo`: a long word whose last vowel alone differs."""
        stem = token.rstrip(_VOWELS)
        alike = [word for word in self._known if len(stem) > 3 and word.rstrip(_VOWELS) == stem]
        return alike[0] if len(alike) == 1 else token

    def _is_run_of_letters(self, token: str) -> bool:
        """Tell `abd` and `BDA` from a word such as `bad`, by their order or their capitals."""
        in_order = [letter for letter in self._letters if letter in token.lower()]
        return in_order == (sorted(token.lower()) if token.isupper() else list(token.lower()))


def _tokens(text: str) -> Spelling:
    """Split into words with no capitals or accents, numbers with a decimal point, and signs."""
    found = _TOKEN.findall(unicodedata.normalize("NFC", text))
    return tuple(
        header_key(token) if token[0].isalpha() else re.sub(r"^\.", "0.", token.replace(",", "."))
        for token in found
    )


def _spellings(plain: Sequence[str]) -> dict[Spelling, set[int]]:
    """Find the options that each spelling may mean.

    An option may be cut to what sets it apart ("II" for "Segment II"), to what comes before a comma ("Yes"
    for "Yes, it holds"), or to its one capital letter. Any other part of it could lack a "not".
    """
    whole = [_tokens(plain_spelling(text)) for text in plain]
    start, end = _shared_start(whole), _shared_start([one[::-1] for one in whole])
    short: dict[Spelling, set[int]] = {}
    exact: dict[Spelling, set[int]] = {}
    for place, (text, tokens) in enumerate(zip(plain, whole, strict=True)):
        exact.setdefault(tokens, set()).add(place)
        capitals = _CAPITAL.findall(text)
        cuts = [tokens[start:], tokens[start : len(tokens) - end], _tokens(re.split(r"[,:;] ", text)[0])]
        cuts.append(tuple(dropwhile(_FILLERS.__contains__, tokens)))
        for spelling in [*cuts, _tokens(capitals[0]) if len(capitals) == 1 else ()]:
            short.setdefault(spelling, set()).add(place)
    return {spelling: places for spelling, places in (short | exact).items() if spelling}


def _shared_start(spellings: Sequence[Spelling]) -> int:
    return len(list(takewhile(lambda tokens: len(set(tokens)) == 1, zip(*spellings, strict=False))))
