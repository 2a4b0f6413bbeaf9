"""The kit's own letters, such as x, w and ψ, which give way to the author's quantities.

An author may declare an `x` even after the body has written its part of the key. So the kit marks its
letters, as in `0 < ‹x›`, and they are settled only when a page is made and all quantities are known.
"""

import re
from collections.abc import Mapping
from functools import cached_property
from typing import Any

import sympy

from varisheet.generator.base.errors import InputError
from varisheet.generator.documents.formula_latex import ALONE, FormulaPrinter
from varisheet.generator.model.definition import Definition
from varisheet.generator.model.parts import Quantity
from varisheet.generator.model.symbols import latex_name
from varisheet.generator.model.text import Phrase, Words

# The extra assumption keeps a coordinate unequal to any quantity of the same name.
X = sympy.Symbol("x", real=True, coordinate=True)
RADIUS = sympy.Symbol("r", positive=True, coordinate=True)

_SPARE_COORDINATES = (r"\xi", r"\zeta", r"\eta")
_ACCENTS = ("tilde", "hat", "check")
_MARKED = re.compile("‹([^‹›]*)›")
_FIRST_LETTER = re.compile(r"\\[A-Za-z]+(\{\w+\})?|\w")
_IGNORED_IN_COMPARING = re.compile(r"\\mathrm|\\mathit|\\text|\\,|[{}\s']")


class Lettering:
    """Settles what each marked letter is printed as."""

    def __init__(self, definition: Definition) -> None:
        self._definition = definition
        self._taken: set[str] = set()
        self._quantities_seen = 0
        self.shared: set[str] = set()
        """Letters by which the author means what the kit does."""

    def settled(self, text: str) -> str:
        """Replace each marked letter by itself or, if the author has taken it, by a stand-in."""
        while _MARKED.search(text):
            text = _MARKED.sub(lambda found: self._free(found[1]), text)
        return text

    def _free(self, letter: str) -> str:
        """Return the first that is free: `x` becomes ξ, and `w` becomes a w with a tilde."""
        quantities = self._definition.quantities
        if len(quantities) != self._quantities_seen:
            self._quantities_seen = len(quantities)
            authors = [name for name, quantity in quantities.items() if not isinstance(quantity, KitQuantity)]
            # A step that only repeats one of ours, in another unit say, may share its symbol.
            self._taken = {bare(quantities[name].latex) for name in authors if not self._is_copy(name)}
            self._taken -= self.shared
        is_coordinate = letter in (X.name, RADIUS.name)
        if bare(letter) not in self._taken and not (is_coordinate and letter in quantities):
            return letter
        spares = [_FIRST_LETTER.sub(rf"\\{accent}{{\g<0>}}", letter, count=1) for accent in _ACCENTS]
        for spare in _SPARE_COORDINATES if is_coordinate else spares:
            if bare(spare) not in self._taken:
                return spare
        raise InputError("mechanics.no_free_letter", letter=letter)

    def _is_copy(self, name: str) -> bool:
        quantities, step = self._definition.quantities, self._definition.steps.get(name)
        original = quantities[step.formula.name] if step and step.formula.is_Symbol else None
        return isinstance(original, KitQuantity) and bare(original.usual) == bare(quantities[name].latex)


def bare(latex: str) -> str:
    """Strip braces, fonts and primes, so that two spellings of one symbol compare equal."""
    return _IGNORED_IN_COMPARING.sub("", latex)


class MarkingPrinter(FormulaPrinter):
    """Prints a formula with a mark round each symbol that is not the author's."""

    def _print_Symbol(self, symbol: sympy.Symbol, style: str = "", role: str = ALONE) -> str:
        quantity = self._quantities.get(symbol.name)
        if quantity is None or quantity.symbol != symbol:
            return f"‹{latex_name(symbol.name)}›"
        return f"‹{quantity.usual}›" if isinstance(quantity, KitQuantity) else quantity.latex


class KitQuantity(Quantity):
    """A step whose symbol the kit chose."""

    usual: str
    _lettering: Lettering

    def __init__(self, quantity: Quantity, lettering: Lettering) -> None:
        vars(self).update(vars(quantity), usual=quantity.latex, _lettering=lettering)

    @property
    def latex(self) -> str:
        return self._lettering.settled(f"‹{self.usual}›")


class KitPhrase(Phrase):
    """A phrase whose values have marked letters."""

    def __init__(self, key: str, marked: Mapping[str, Words], lettering: Lettering) -> None:
        self.key, self._marked, self._lettering = key, marked, lettering

    @cached_property
    def values(self) -> dict[str, Words]:  # type: ignore[override]
        settled = self._lettering.settled
        return {name: settled(v) if isinstance(v, str) else v for name, v in self._marked.items()}


class KitSymbol(sympy.Dummy):
    """Stands for LaTeX with marked letters in a formula that the engine will print."""

    def __new__(cls, marked: str, lettering: Lettering) -> Any:
        symbol = super().__new__(cls, marked)
        symbol._lettering = lettering
        return symbol

    @property
    def name(self) -> str:
        return self._lettering.settled(self._marked)

    @name.setter
    def name(self, marked: str) -> None:
        self._marked = marked

    def _hashable_content(self) -> tuple[int]:
        return (self.dummy_index,)
