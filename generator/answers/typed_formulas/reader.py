"""Reading a typed formula. The text is parsed by a grammar of the problem's letters, and never evaluated."""

import re
from typing import NamedTuple

from varisheet.generator.answers.typed_formulas.choices import Choices, PastLimit, every_way
from varisheet.generator.answers.typed_formulas.grammar import Parser
from varisheet.generator.answers.typed_formulas.letters import Letter, spelling_patterns
from varisheet.generator.answers.typed_formulas.notation import plain_notation
from varisheet.generator.answers.typed_formulas.tokens import Scanner
from varisheet.generator.answers.typed_formulas.tree import TypedFormula
from varisheet.generator.answers.typed_formulas.words import Vocabulary
from varisheet.generator.answers.typed_numbers.conversion import conversion
from varisheet.generator.answers.typed_numbers.reader import MAX_ANSWER_LENGTH, read_answer
from varisheet.generator.base.units import parse_unit
from varisheet.generator.tables.cells import DateCell, OverlongCell

_LABEL = re.compile(
    r"""(?: [0-9]{1,2}[a-z]? | [a-z] ) \) [ ]?           # 1a)
    | [0-9]{1,2}[a-z] (?: [.:][ ] | [ ]?=[ ]? )          # 1a: or 1a =
    | (?P<may_be_factor> \([0-9]{0,2}[a-z]\)[ ] )        # (2a)""",
    re.VERBOSE,
)
_NAME = re.compile(
    r"""\|? [^\W\d_] [\w,.']*           # M_A, τmax, |M_A|
    (?: [ ]?\([\w,/. ]{1,12}\) )?       # w(l/2)
    [ ]?\|? (?: [ ]?\[[^\[\]]*\] )?     # M [kN m]""",
    re.VERBOSE,
)
_EQUALS = re.compile(r"=(?![^()]*\))")  # but not that of w(x=l)
_BRACKETED_UNIT = re.compile(r"(?<=[^-+*/^:. ]) ?\[([^\[\]]+)\]$")


class Meanings(NamedTuple):
    """Both are empty if the text is unreadable."""

    likely: tuple[TypedFormula, ...]
    """Equally natural readings."""
    perhaps: tuple[TypedFormula, ...]
    """Less likely ones."""


UNREADABLE = Meanings((), ())


class FormulaReader:
    """A reader for one problem. It remembers how it has cut words, so keep it for the whole class."""

    def __init__(self, letters: tuple[Letter, ...]) -> None:
        self._vocabulary = Vocabulary(letters)

    def read(self, typed: str, result: Letter | None = None) -> Meanings:
        """Find every meaning of an answer to the question that asks for `result`."""
        if len(typed) > MAX_ANSWER_LENGTH or isinstance(typed, DateCell | OverlongCell):
            return UNREADABLE
        # A spreadsheet's apostrophe goes, and so does the end of a sentence.
        text = plain_notation(typed).lstrip("'~ ").rstrip(".,; ")
        try:
            whole, label = self._chain(text, result), _LABEL.match(text)
            if label is None:
                return whole
            rest = self._chain(text[label.end() :], result)
        except PastLimit:
            return UNREADABLE
        return _preferring(whole, rest) if label["may_be_factor"] else _preferring(rest, whole)

    def _chain(self, text: str, result: Letter | None) -> Meanings:
        """Read `M_A = 11ma/17 = 0,647ma = 64.7 Nm`."""
        unit = result.unit if result else ""
        asked = rf"\|?(?:{'|'.join(spelling_patterns(result))})\|?" if result else "(?!)"
        texts = [side.strip() for side in _EQUALS.split(re.sub(rf"^({asked}) ?: ", r"\1=", text))]
        if len(texts) > 1 and re.fullmatch(asked, texts[-1]) and not self._formula(texts[-1]).likely:
            texts.pop()
        elif len(texts) > 1 and (not texts[0] or re.fullmatch(asked, texts[0].replace(" ", ""))):
            del texts[0]
        elif len(texts) > 1 and _is_name(texts[0]):
            rest = self._sides(texts[1:], unit)
            is_number = rest.likely and not rest.likely[0].names  # in `ma = 64.7`, the name is the answer
            return _preferring(rest, self._formula(texts[0])) if is_number else rest
        return self._sides(texts, unit)

    def _sides(self, texts: list[str], unit: str) -> Meanings:
        *earlier, last = (self._side(text, unit) for text in texts)
        # A further name, as in `M = M_max = ma`, is no formula in these letters.
        earlier = [one for one, text in zip(earlier, texts, strict=False) if one.likely or not _is_name(text)]
        if not all(side.likely for side in earlier):
            return UNREADABLE
        if earlier and _is_quantity(texts[-1], last, unit):
            return _preferring(_merged(*earlier), last)
        return _merged(*earlier, last) if last.likely else UNREADABLE

    def _side(self, text: str, unit: str) -> Meanings:
        """Read a formula that may end in a unit. Where `m` is a letter, `[m]` and `mm` are either."""
        whole = self._formula(text)
        if bracketed := _BRACKETED_UNIT.search(text):
            fault = conversion(bracketed[1], unit).fault
            shorter = UNREADABLE if fault == "unreadable" else self._formula(text[: bracketed.start()])
            return _preferring(whole, shorter) if fault and unit else _preferring(shorter, whole)
        formula, _, last_word = text.rpartition(" ")
        if unit and formula and last_word[0].isalpha() and not _has_dimension(whole, unit):
            shorter = self._formula(formula)
            if _has_dimension(shorter, unit) and not conversion(last_word, unit).fault:
                return _preferring(whole, shorter)
        return whole

    def _formula(self, text: str) -> Meanings:
        def read(choices: Choices) -> TypedFormula:
            return Parser(Scanner(text, self._vocabulary, choices).tokens(), choices).formula()

        found = list(every_way(read))
        fewest = min((doubts for _, doubts in found), default=0)
        likely = tuple(formula for formula, doubts in found if doubts == fewest)
        return _merged(Meanings(likely, tuple(formula for formula, _ in found)))


def _is_name(side: str) -> bool:
    return bool(_NAME.fullmatch(side.replace("=", "")))


def _has_dimension(meanings: Meanings, unit: str) -> bool:
    return any(formula.dimension == parse_unit(unit).dimension for formula in meanings.likely)


def _is_quantity(text: str, as_formula: Meanings, unit: str) -> bool:
    """Tell whether the end of a chain is just what the student's own numbers give."""
    if _has_dimension(as_formula, unit):
        return False
    kind = read_answer(text, unit).kind
    return kind in ("number", "ambiguous") or (kind == "dimension" and not as_formula.likely)


def _preferring(first: Meanings, second: Meanings) -> Meanings:
    """Make the second's readings less likely ones, unless the first has none."""
    return _merged(first, Meanings((), second.likely + second.perhaps)) if first.likely else second


def _merged(*all_meanings: Meanings) -> Meanings:
    likely = dict.fromkeys(formula for meanings in all_meanings for formula in meanings.likely)
    perhaps = dict.fromkeys(formula for meanings in all_meanings for formula in meanings.perhaps)
    return Meanings(tuple(likely), tuple(formula for formula in perhaps if formula not in likely))
