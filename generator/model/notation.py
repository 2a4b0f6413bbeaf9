"""The symbols that one problem is printed with: Czech or international, and any that a sheet file replaces.

Exercises and the kit write Czech symbols, and the kit lists a synonym for each that it knows the meaning of.
They are exchanged last, in the finished LaTeX, so an author's own sentences change with the formulas.
"""

import re
from collections.abc import Iterator, Mapping
from functools import cache
from pathlib import Path
from typing import Literal

from varisheet.generator.base.messages import Message
from varisheet.generator.base.units import parse_unit
from varisheet.generator.model.definition import Definition
from varisheet.generator.model.lettering import Synonym
from varisheet.generator.model.parts import Explanation
from varisheet.generator.model.symbols import Glyph, bare, glyph_of, replace_symbols, with_index
from varisheet.generator.model.text import Text, Words
from varisheet.generator.wording import Wording

NotationName = Literal["czech", "international"]

_MATHS_IN_MARKUP = re.compile(r"(?<!\\)(\$\$?)([^$]+)\1")


def usual_notation(language: str) -> NotationName:
    return "czech" if language in ("cs", "sk") else "international"


class Symbols:
    """Exchanges the symbols of one exercise. `own` maps a symbol, as it would be printed, to another."""

    def __init__(
        self, definition: Definition, notation: NotationName = "czech", own: Mapping[str, str] | None = None
    ) -> None:
        self.definition = definition
        self._own = {bare(old): new for old, new in (own or {}).items()}
        # J_p has to be tried before J.
        self._synonyms = sorted(definition.lettering.synonyms, key=lambda one: -len(bare(one.czech)))
        kept = [definition.latex(name) for name in definition.quantities if self._is_kept(name)]
        self._kept = set(map(bare, kept))
        self._longer = [symbol for symbol in (*kept, *(own or ())) if not glyph_of(symbol)]
        self._printed = {one: self._spelling(one, notation) for one in self._synonyms}
        # A new symbol for w also reaches w_B. One for a given reaches no other.
        alone = {*map(bare, map(definition.latex, definition.example)), *map(bare, self._printed.values())}
        glyphs = ((glyph_of(old), new) for old, new in (own or {}).items() if bare(old) not in alone)
        self._own_letters = {glyph: new for glyph, new in glyphs if glyph}
        self.latex = cache(self._latex)

    def of(self, name: str) -> str:
        """Return the symbol that a quantity is printed as."""
        return self.latex(self.definition.latex(name))

    def text(self, words: Words, wording: Wording) -> str:
        """Return an author's or the kit's words as markup, in the language of `wording`."""
        return self.markup(self.definition.text(words, wording))

    def markup(self, text: str) -> str:
        return _MATHS_IN_MARKUP.sub(lambda found: found[1] + self.latex(found[2]) + found[1], text)

    def things(self) -> Iterator[tuple[str, str]]:
        """Yield the name and the symbol of each quantity, each letter of the kit's and each point."""
        lettering = self.definition.lettering
        yield from ((name, self.of(name)) for name in self.definition.quantities)
        quantities = {bare(one.latex) for one in self.definition.quantities.values() if "‹" in one.latex}
        for letter in sorted(
            one for one in lettering.kit_letters - lettering.shared if bare(one) not in quantities
        ):
            yield (
                Message("model.kit_letter", letter=bare(letter)),
                self.latex(lettering.settled(f"‹{letter}›")),
            )
        yield from ((_point(point), point) for point in sorted(lettering.points))

    def replaceable(self) -> set[str]:
        """Collect, made bare, each whole symbol, and each letter that a step has with some index."""
        symbols = [symbol for name, symbol in self.things() if name != _point(symbol)]
        glyphs = list(filter(None, map(glyph_of, symbols)))
        families = [
            family.latex
            for family in filter(None, map(glyph_of, self._printed.values()))
            if any(family.index_in(glyph) is not None for glyph in glyphs)
        ]
        steps = filter(None, (glyph_of(self.of(name)) for name in self.definition.steps))
        return set(map(bare, [*symbols, *families, *(glyph.letter for glyph in steps)]))

    def _latex(self, latex: str) -> str:
        return replace_symbols(latex, self._symbol, self._longer) if self._own or self._synonyms else latex

    def _symbol(self, written: str) -> str:
        printed, glyph = written, glyph_of(written)
        if glyph and bare(written) not in self._kept:
            printed = self._by_synonym(glyph) or written
        return self._own.get(bare(printed)) or self._by_own_letter(printed)

    def _by_synonym(self, glyph: Glyph) -> str | None:
        plain = glyph._replace(accent="")
        if not (found := self._synonym_of(plain)):
            return None
        synonym, index = found
        family = self._printed[synonym]
        usual = with_index(family, index)
        if bare(family) in self._own:
            return self._own.get(bare(usual)) or with_index(self._own[bare(family)], index)
        if family == synonym.czech or bare(usual) in self._kept:
            return None
        # An accent marks a stand-in, which is not needed once its letter differs from the author's.
        new = glyph_of(usual)
        return (
            new._replace(accent=glyph.accent).latex if new and bare(plain.latex) not in self._kept else usual
        )

    def _by_own_letter(self, printed: str) -> str:
        if glyph := glyph_of(printed):
            for letter, new in self._own_letters.items():
                if (index := letter.index_in(glyph)) is not None:
                    return with_index(new, index)
        return printed

    def _synonym_of(self, glyph: Glyph) -> tuple[Synonym, str] | None:
        """Find the synonym that a symbol belongs to, and the index that it adds to that."""
        for synonym in self._synonyms:
            czech = glyph_of(synonym.czech)
            index = czech.index_in(glyph) if czech else None
            if index == "" or (index and synonym.takes_index):
                return synonym, index
        return None

    def _spelling(self, synonym: Synonym, notation: NotationName) -> str:
        free = (symbol for symbol in synonym.international if bare(symbol) not in self._kept)
        return next(free, synonym.czech) if notation == "international" else synonym.czech

    def _is_kept(self, name: str) -> bool:
        """Tell whether a quantity has the author's own symbol, and not one whose meaning the kit knows."""
        definition = self.definition
        quantity, glyph = definition.quantities[name], glyph_of(definition.latex(name))
        if not definition.lettering.is_authors(quantity):
            return False
        found = self._synonym_of(glyph) if glyph else None
        if not found or found[0].unit is None or _has_picture_file(definition):
            return True
        if not (found[0].is_unmistakable or name in definition.lettering.kit_steps):
            return True
        unit = parse_unit(found[0].unit)
        return (unit.dimension, unit.angle) != (quantity.unit.dimension, quantity.unit.angle)


def shared_symbols(symbols: Symbols) -> dict[str, list[str]]:
    """Find each symbol that stands for several things, with their names."""
    definition, names = symbols.definition, dict[str, dict[str, None]]()
    for name, symbol in symbols.things():
        glyph = glyph_of(symbol)
        # E_Fe is too like a point E. A result such as F_B or A_B is known by its subscript.
        is_lettered = glyph and name in definition.example and glyph.letter in definition.lettering.points
        names.setdefault(
            glyph.letter if glyph and is_lettered else re.sub(r"\\mathrm|[{}\s]", "", symbol), {}
        )[name] = None
    return {symbol: list(things) for symbol, things in names.items() if len(things) > 1}


def _point(letter: str) -> str:
    return Message("model.point", letter=letter)


def _has_picture_file(definition: Definition) -> bool:
    """Tell whether the author's symbols may stand in a picture, where they cannot be changed."""
    explanations = [part for part in definition.solution if isinstance(part, Explanation)]
    shown = [*definition.figures, *(item for part in explanations for item in part.shown)]
    texts = [definition.statement, *(part.text for part in explanations)]
    return any(map(names_a_picture, shown)) or any("![" in text for words in texts for text in _texts(words))


def names_a_picture(item: object) -> bool:
    is_file_name = isinstance(item, str) and re.search(r"\.(png|jpe?g|pdf|svg|gif)$", item, re.IGNORECASE)
    return isinstance(item, Path) or bool(is_file_name)


def _texts(words: Words) -> list[str]:
    return list(words.by_language.values()) if isinstance(words, Text) else [str(words)]
