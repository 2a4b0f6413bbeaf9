"""The letters that a kit brings into a key, such as x, w and ψ, which give way to the author's quantities.

An author may declare an `x` even after a beam has written its part of the key. So a kit marks its letters,
as in `0 < ‹x›`, and they are settled only when a page is made and all quantities are known.
"""

import re
from collections.abc import Mapping
from typing import NamedTuple

from varisheet.generator.base.messages import InputError
from varisheet.generator.model.parts import Quantity, Step
from varisheet.generator.model.symbols import bare

_COORDINATES, _SPARE_COORDINATES = ("x", "r"), (r"\xi", r"\zeta", r"\eta")
_ACCENTS = ("tilde", "hat", "check")
_MARKED = re.compile("‹([^‹›]*)›")
_FIRST_LETTER = re.compile(r"\\[A-Za-z]+(\{\w+\})?|\w")


class Synonym(NamedTuple):
    """A symbol of the Czech notation, in which the kit writes, and what it becomes in the international."""

    czech: str
    international: tuple[str, ...]
    """The first of these that the author has not taken is used."""
    unit: str | None = None
    """A result of the kit's in such a unit has this meaning, even if the author has named it."""
    is_unmistakable: bool = False
    """Whether any quantity in such a unit has it, also one that the kit has never seen."""
    takes_index: bool = True
    """Whether `W_o` also stands for `W_{o,1}`."""


class Lettering:
    """Settles what each marked letter of one exercise is printed as."""

    def __init__(self, quantities: Mapping[str, Quantity], steps: Mapping[str, Step]) -> None:
        self._quantities, self._steps = quantities, steps
        self.shared: set[str] = set()
        """Letters by which the author means what the kit does."""
        self.synonyms: dict[Synonym, None] = {}
        self.kit_letters: set[str] = set()
        """Those in the kit's sentences, such as x, which may be no quantity's."""
        self.kit_steps: set[str] = set()
        self.points: set[str] = set()
        """The letters of places in the figure."""
        self._authors: set[str] = set()
        self._state = (0, 0)
        """How many quantities and steps there were when the author's letters were collected."""

    def settled(self, text: str) -> str:
        """Replace each marked letter by itself or, if the author has taken it, by a stand-in."""
        if not _MARKED.search(text):
            return text
        if (state := (len(self._quantities), len(self._steps))) != self._state:
            self._state = state
            self._authors = {bare(one.latex) for one in self._quantities.values() if self.is_authors(one)}
        taken = self._authors - self.shared
        # Marks may be nested, as in ‹D_‹x››, and the inner ones go first.
        return self.settled(_MARKED.sub(lambda found: self._free(found[1], taken), text))

    def _free(self, letter: str, taken: set[str]) -> str:
        """Return the first letter that is free: `x` becomes ξ, and `w` becomes a w with a tilde."""
        is_coordinate = letter in _COORDINATES
        if bare(letter) not in taken and not (is_coordinate and letter in self._quantities):
            return letter
        accented = [_FIRST_LETTER.sub(rf"\\{accent}{{\g<0>}}", letter, count=1) for accent in _ACCENTS]
        for spare in _SPARE_COORDINATES if is_coordinate else accented:
            if bare(spare) not in taken:
                return spare
        raise InputError("mechanics.no_free_letter", letter=letter)

    def is_authors(self, quantity: Quantity) -> bool:
        """Tell whether a quantity takes its letter. One that repeats a kit's, in another unit, shares it."""
        step = self._steps.get(quantity.symbol.name)
        original = self._quantities[step.formula.name] if step and step.formula.is_Symbol else quantity
        if bare(original.latex) != bare(quantity.latex):
            original = quantity
        return not (_MARKED.search(quantity.latex) or _MARKED.search(original.latex))
