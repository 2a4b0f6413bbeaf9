"""From tokens to a tree.

    sum     = term {("+" | "-") term}
    term    = [sign] factor {["*" | "/"] factor}
    factor  = [sign] operand ["°"] ["^" factor]
    operand = number | letter | bracketed sum | "frac" operand operand | function ["^" factor] factor

This leaves open how many factors a slash, a `^` or a function takes, as in `F/2a`, `e^2x` and `√2a`.
Each such doubt is put to `Choices`.
"""

from itertools import pairwise
from typing import NamedTuple

from varisheet.generator.answers.typed_formulas.choices import Choices, DeadEnd, PastLimit
from varisheet.generator.answers.typed_formulas.tokens import BRACKETS, Token
from varisheet.generator.answers.typed_formulas.tree import (
    EULER,
    Absolute,
    Call,
    Degrees,
    Negative,
    Number,
    Power,
    Product,
    Quotient,
    Root,
    Sum,
    TypedFormula,
    joined,
)
from varisheet.generator.answers.typed_formulas.words import FUNCTIONS, Piece
from varisheet.generator.base.units import DIMENSIONLESS

MAX_DEPTH = 16
MAX_POWER = 100

_ROOTS = {"sqrt": 2, "cbrt": 3}
_INVERSES = {"sin": "asin", "cos": "acos", "tan": "atan"}
_ONE = Number((), "1")


class _Stretch(NamedTuple):
    """A formula, and the place of the token after it."""

    formula: TypedFormula
    end: int


class Parser:
    def __init__(self, tokens: list[Token], choices: Choices) -> None:
        self._tokens, self._choices = [*tokens, Token("end", True)], choices
        self._at = self._depth = 0
        self._factors: dict[int, _Stretch] = {}

    def formula(self) -> TypedFormula:
        return self._sum_until("end")

    def _piece(self, at: int) -> Piece:
        return self._tokens[min(at, len(self._tokens) - 1)].piece

    def _take(self, *signs: str) -> str:
        piece = self._piece(self._at)
        if not isinstance(piece, str) or piece not in signs:
            return ""
        self._at += 1
        return piece

    def _starts_operand(self, at: int) -> bool:
        piece = self._piece(at)
        return isinstance(piece, TypedFormula) or piece in BRACKETS or piece in FUNCTIONS or piece == "frac"

    def _is_glued(self, at: int) -> bool:
        """Tell whether a factor starts here, with no sign or space before it."""
        return self._starts_operand(at) and not self._tokens[at].is_spaced

    def _digits(self, at: int) -> str:
        piece = self._piece(at)
        return piece.digits if isinstance(piece, Number) else ""

    def _sum_until(self, closing: str) -> TypedFormula:
        terms = [self._term()]
        while sign := self._take("+", "-"):
            terms.append(Negative((self._term(),)) if sign == "-" else self._term())
        if not self._take(closing):
            raise DeadEnd
        return joined(Sum, *terms)

    def _term(self) -> TypedFormula:
        is_negative = self._take("+", "-") == "-"
        factors = [self._factor()]
        while True:
            if self._take("/"):
                factors = _divided(factors, self._divisor())
            elif self._take("*") or self._starts_operand(self._at):
                factors.append(self._factor())
            else:
                return Negative((joined(Product, *factors),)) if is_negative else joined(Product, *factors)

    def _factor(self) -> TypedFormula:
        start = self._at
        if start not in self._factors:  # looking ahead comes to a factor more than once
            self._depth += 1
            if self._depth > MAX_DEPTH:
                raise PastLimit
            is_negative = self._take("+", "-") == "-"
            factor = self._raised(self._operand())
            self._factors[start] = _Stretch(Negative((factor,)) if is_negative else factor, self._at)
            self._depth -= 1
        factor, self._at = self._factors[start]
        return factor

    def _stretches(self, stops_at_function: bool = False) -> list[_Stretch]:
        """Look ahead at the product that starts here: its first factor, its first two, and so on."""
        found = [_Stretch(self._factor(), self._at)]
        while not (stops_at_function and self._piece(self._at) in FUNCTIONS):
            if not (self._starts_operand(self._at) or (not stops_at_function and self._take("*"))):
                break
            found.append(_Stretch(joined(Product, found[-1].formula, self._factor()), self._at))
        return found

    def _settle(
        self, topic: str, start: int, likely: list[_Stretch], perhaps: list[_Stretch]
    ) -> TypedFormula:
        by_end = {one.end: one for one in likely}
        others = {one.end: one for one in perhaps if one.end not in by_end}
        formula, self._at = self._choices.pick((topic, start), [*by_end.values()], [*others.values()])
        return formula

    def _divisor(self) -> TypedFormula:
        start = self._at
        stretches = self._stretches()
        first, whole = stretches[0], stretches[-1]
        implicit = next(one for one in stretches if not self._starts_operand(one.end))
        # Those who write `11/17 m a` or `1/(2π)√k` have shown where the divisor ends.
        is_numeric = self._digits(start - 2) and self._piece(start - 3) != "^" and self._digits(start)
        is_closed = isinstance(first.formula, Product) or (is_numeric and not self._is_glued(first.end))
        # It may also end at a gap after letters that are run together, or before a bracket: `F/EI (a+b)`.
        gaps = [
            one
            for before, one in pairwise(stretches)
            if (self._is_glued(before.end) and not self._is_glued(one.end))
            or self._piece(one.end + (self._piece(one.end) == "*")) in (*BRACKETS, *FUNCTIONS)
        ]
        likely, perhaps = [first] if is_closed else [first, implicit], [implicit, whole, *gaps]
        if whole is implicit and self._take("/"):  # ma / πd³/16
            perhaps.append(_Stretch(Quotient((whole.formula, self._factor())), self._at))
        return self._settle("/", start, likely, perhaps)

    def _operand(self) -> TypedFormula:
        piece = self._piece(self._at)
        self._at += 1
        if isinstance(piece, TypedFormula):
            # Two numbers side by side are no product, and an `e` with no exponent is an unknown letter.
            is_doubled = isinstance(piece, Number) and self._digits(self._at)
            if (is_doubled and self._piece(self._at - 2) != "^") or (
                piece == EULER and self._piece(self._at) != "^"
            ):
                raise DeadEnd
            return piece
        if piece in BRACKETS:
            inner = self._sum_until(BRACKETS[piece])
            return Absolute((inner,)) if piece == "<|" else inner
        if piece == "frac":
            return Quotient((self._group(), self._group()))
        if piece in FUNCTIONS:
            return self._call(piece)
        raise DeadEnd

    def _group(self) -> TypedFormula:
        if not self._take("{"):
            raise DeadEnd
        return self._sum_until("}")

    def _raised(self, base: TypedFormula) -> TypedFormula:
        if self._take("°"):
            base = Degrees((base,))
        if self._take("^"):
            return _power(base, self._exponent(base))
        digits = self._digits(self._at) if self._is_glued(self._at) else ""
        if digits in ("0", "1") and isinstance(self._piece(self._at - 1), TypedFormula):
            raise DeadEnd  # `a1` is a letter that the problem lacks
        # Moodle's downloads drop a raised digit to the line: d³ arrives as `d3`.
        has_fallen = len(digits) == 1 and digits > "1" and self._piece(self._at - 1) != "}"
        if has_fallen and self._piece(self._at + 1) != "^" and not self._choices.suppose("digits multiply"):
            self._at += 1
            return Power((base, Number((), digits)))
        return base

    def _exponent(self, base: TypedFormula | None) -> TypedFormula:
        start = self._at
        is_negative = self._take("+", "-") == "-"
        exponent = self._operand() if self._piece(self._at) in BRACKETS else self._bare_exponent(base)
        if self._take("^"):  # a tower, such as 2^(1/2)^2
            self._at = start
            return self._factor()
        return Negative((exponent,)) if is_negative else exponent

    def _bare_exponent(self, base: TypedFormula | None) -> TypedFormula:
        start = self._at
        first = longest = _Stretch(self._factor(), self._at)
        if base is None:
            return first.formula
        above, below = self._digits(start), self._digits(start + 2)
        if self._piece(start + 1) == "/" and above.isdigit() and below.isdigit():
            fraction = _Stretch(Quotient((first.formula, Number((), below))), start + 3)
            if above == "1":  # nobody raises to the power of 1
                return self._settle("^/", start, [fraction], [first])
            if below in ("2", "3", "4") and int(above) % int(below):
                return self._settle("^/", start, [first], [fraction])
        # Only a power of e may have a long exponent. For the others, `2^kt` is as far as one would go.
        limit = len(self._tokens) if base == EULER else first.end + 2
        while self._at < limit and self._is_glued(self._at) and not isinstance(self._piece(self._at), str):
            longest = _Stretch(joined(Product, longest.formula, self._factor()), self._at)
        if base == EULER:
            return self._settle("^", start, [longest], [first])
        return self._settle(
            "^", start, [first], [longest] if longest.formula.dimension == DIMENSIONLESS else []
        )

    def _call(self, name: str) -> TypedFormula:
        if name in _ROOTS:
            degree = self._degree(name)
            return Root((self._argument(is_root=True),), degree)
        if name == "log":
            name = self._choices.pick("log", ["ln", "log10"])
        power = self._power_of_function()
        if power == Negative((_ONE,)) and name in _INVERSES and not self._choices.suppose("reciprocal"):
            name, power = _INVERSES[name], None
        is_bare, argument = self._piece(self._at) not in BRACKETS, self._argument(is_root=False)
        if is_bare and not power and isinstance(argument, Power) and self._choices.suppose("sin α²"):
            argument, power = argument.parts
        if name in (*_INVERSES, "cot") and isinstance(argument, Number) and self._choices.suppose("degrees"):
            argument = Degrees((argument,))
        call = Absolute((argument,)) if name == "abs" else Call((argument,), name)
        return _power(call, power) if power else call

    def _degree(self, name: str) -> int:
        r"""Read the 3 of `\sqrt[3]{a}`."""
        digits = self._digits(self._at + 1)
        around = [self._piece(self._at + offset) for offset in (0, 2)]
        if name != "sqrt" or around != ["[", "]"] or not self._starts_operand(self._at + 3) or not digits:
            return _ROOTS[name]
        if not (digits.isdigit() and 2 <= int(digits) <= MAX_POWER):
            raise PastLimit
        self._at += 3
        return int(digits)

    def _power_of_function(self) -> TypedFormula | None:
        """Read the 2 of `sin^2(a)`, or of a fallen `sin2(a)`."""
        if self._take("^"):
            return self._exponent(None)
        digits = self._digits(self._at)
        may_have_fallen = (
            digits in ("2", "3") and self._is_glued(self._at) and self._starts_operand(self._at + 1)
        )
        if may_have_fallen and self._choices.suppose(("fallen", self._at), self._piece(self._at + 1) == "("):
            self._at += 1
            return Number((), digits)
        return None

    def _argument(self, is_root: bool) -> TypedFormula:
        start = self._at
        if self._piece(start) in BRACKETS:
            return self._operand()
        stretches = self._stretches(stops_at_function=True)
        first, whole = stretches[0], stretches[-1]
        glued = next((one for one in stretches if not self._is_glued(one.end)), whole)
        likely, perhaps = [first, glued], [whole]
        if not is_root and isinstance(first.formula, Number) and len(stretches) > 1:  # sin 2a
            likely, perhaps = [stretches[1], glued if glued is not first else stretches[1]], [first, whole]
        if self._take("/"):  # sin α/2
            perhaps.append(_Stretch(Quotient((whole.formula, self._factor())), self._at))
        return self._settle("argument", start, likely, perhaps)


def _divided(factors: list[TypedFormula], divisor: TypedFormula) -> list[TypedFormula]:
    """Put the factors since the last fraction above the line, as one would on paper."""
    last = factors[-1]
    if isinstance(last, Quotient):
        return [*factors[:-1], Quotient((last.parts[0], joined(Product, last.parts[1], divisor)))]
    start = max((at + 1 for at, factor in enumerate(factors) if isinstance(factor, Quotient)), default=0)
    return [*factors[:start], Quotient((joined(Product, *factors[start:]), divisor))]


def _power(base: TypedFormula, exponent: TypedFormula) -> Power:
    if not exponent.names and not abs(exponent.values({})) <= MAX_POWER:
        raise PastLimit
    return Power((base, exponent))
