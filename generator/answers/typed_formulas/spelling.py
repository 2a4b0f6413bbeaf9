"""Writing a key as a student might type it, so that it reads back in just one likely way."""

from decimal import Decimal

import sympy

from varisheet.generator.answers.typed_formulas.letters import GREEK, Letter
from varisheet.generator.answers.typed_formulas.reader import FormulaReader
from varisheet.generator.answers.typed_formulas.tree import PI, Given
from varisheet.generator.answers.typed_formulas.words import FUNCTIONS, Piece, Vocabulary

_IN_LATIN = str.maketrans({names[0]: names[1] for names in GREEK.values()})
_RENAMED = {"Abs": "abs", "log": "ln"}


def spell_formula(formula: sympy.Expr, letters: tuple[Letter, ...]) -> str:
    """Write a formula like `176*m*a/(17*pi*d^3)`.

    Raises ValueError if no student could type it: the grammar lacks a function, or it is past a limit.
    """
    text = _Speller(letters).sum(formula)
    if len(FormulaReader(letters).read(text).likely) != 1:
        raise ValueError(f"{text} is past the limits of a typed formula")
    return text


class _Speller:
    def __init__(self, letters: tuple[Letter, ...]) -> None:
        self._letters = {letter.name: letter for letter in letters}
        self._vocabulary = Vocabulary(letters)

    def sum(self, formula: sympy.Expr) -> str:
        terms = sorted(formula.as_ordered_terms(), key=lambda term: term.could_extract_minus_sign())
        return " + ".join(map(self._term, terms)).replace(" + -", " - ")

    def _term(self, term: sympy.Expr) -> str:
        coefficient, rest = term.as_coeff_Mul()
        if not coefficient.is_finite:
            raise ValueError(f"a typed formula cannot hold {coefficient}")
        if coefficient.is_Rational:
            above, below = [str(abs(coefficient.p))], [str(coefficient.q)]
        else:
            above, below = [f"{Decimal(repr(abs(float(coefficient)))):f}"], []
        for factor in sorted(sympy.Mul.make_args(rest), key=self._place):
            base, exponent = factor.args if factor.is_Pow else (factor, sympy.S.One)
            if exponent.is_Number and exponent < 0:
                below.append(self._power(base, -exponent))
            else:
                above.append(self._power(base, exponent))
        above, below = ([factor for factor in side if factor != "1"] for side in (above, below))
        text = ("-" if coefficient < 0 else "") + ("*".join(above) or "1")
        if not below:
            return text
        return f"{text}/{below[0]}" if len(below) == 1 else f"{text}/({'*'.join(below)})"

    def _place(self, factor: sympy.Expr) -> tuple[int, ...]:
        """Order factors as on paper: constants, then letters as the problem lists them, then the rest."""
        base = factor.base if factor.is_Pow else factor
        if base.is_Symbol and base.name in self._letters:
            return 1, list(self._letters).index(base.name)
        return (0,) if factor.is_number else (2,)

    def _power(self, base: sympy.Expr, exponent: sympy.Expr) -> str:
        if exponent == 1:
            return self._operand(base)
        if exponent == sympy.S.Half:
            return f"{self._function('sqrt')}({self.sum(base)})"
        is_bare = exponent.is_Symbol or (exponent.is_Integer and exponent > 0)
        return f"{self._operand(base)}^{self.sum(exponent) if is_bare else f'({self.sum(exponent)})'}"

    def _operand(self, formula: sympy.Expr) -> str:
        if formula.is_Symbol and formula.name in self._letters:
            name, given = formula.name, Given((), self._letters[formula.name])
            return self._sure(given, name.translate(_IN_LATIN)) or name
        if formula == sympy.pi:
            if self._sure(PI, "pi"):
                return "pi"
            return r"\pi" if self._sure(PI, "π") else f"{self._function('acos')}(-1)"
        if formula == sympy.E:
            return f"{self._function('exp')}(1)"
        if formula.is_Integer and formula >= 0:
            return str(formula)
        if formula.is_Add or formula.is_Mul or formula.is_Pow or formula.is_Number:
            return f"({self.sum(formula)})"
        name = _RENAMED.get(formula.func.__name__, formula.func.__name__)
        if not formula.is_Function or name not in FUNCTIONS or len(formula.args) != 1:
            raise ValueError(
                f"a typed formula cannot hold {formula.func.__name__ if formula.args else formula}"
            )
        return f"{self._function(FUNCTIONS[name])}({self.sum(formula.args[0])})"

    def _function(self, name: str) -> str:
        return self._sure(name, name) or "\\" + name

    def _sure(self, piece: Piece, word: str) -> str:
        """Give back the word if that piece is its only likely meaning among these letters."""
        return word if self._vocabulary.splits(word)[0] == [(piece,)] else ""
