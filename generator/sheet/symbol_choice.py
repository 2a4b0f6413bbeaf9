"""Which symbols each problem of a sheet is printed with: its `notation`, and those in `symbols`."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from varisheet.generator.base.messages import InputError, at, suggest
from varisheet.generator.documents.markup import checked_maths
from varisheet.generator.model.definition import Definition
from varisheet.generator.model.notation import NotationName, Symbols, shared_symbols, usual_notation
from varisheet.generator.model.symbols import bare, latex_name
from varisheet.generator.record.schema import Record
from varisheet.generator.sheet.file import KeyPath, SheetFile

_POISSON = r"\mu", r"\nu"


class SymbolChoice(NamedTuple):
    notation: NotationName
    own: dict[str, str]


def choose_symbols(
    file: SheetFile, slots: Sequence[Sequence[Definition]], issued: Record | None = None
) -> list[list[SymbolChoice]]:
    """Settle the symbols of each alternative of each slot."""
    notation = _notation(file, issued)
    usual = [[Symbols(definition, notation) for definition in slot] for slot in slots]
    choices = [[SymbolChoice(notation, {}) for _ in slot] for slot in slots]
    everything = [one for row in zip(slots, usual, choices, strict=True) for one in zip(*row, strict=True)]
    _one_symbol_for_poissons_ratio(everything)
    _replace(file, ("symbols",), file.entries.symbols, everything)
    for index, row in enumerate(zip(slots, usual, choices, strict=True)):
        alternatives = list(zip(*row, strict=True))
        _replace(file, ("problem", index, "symbols"), file.entries.problem[index].symbols, alternatives)
        for alternative in alternatives:
            keys: KeyPath = (
                ("problem", index, "symbols") if file.entries.problem[index].symbols else ("symbols",)
            )
            with at(file.place(*keys)):
                _refuse_shared(*alternative)
    return choices


_Alternative = tuple[Definition, Symbols, SymbolChoice]


def _notation(file: SheetFile, issued: Record | None) -> NotationName:
    """A homework that was handed out keeps its notation, so that a late student's sheet is like the rest."""
    entries = file.entries
    if issued and issued.language == entries.language and not entries.notation:
        return issued.slots[0].alternatives[0].notation
    return entries.notation or usual_notation(entries.language)


def _one_symbol_for_poissons_ratio(alternatives: Sequence[_Alternative]) -> None:
    """The Czech notation has both μ and ν for it, and one sheet should not."""
    mu, nu = _POISSON

    def has(definition: Definition, letter: str) -> bool:
        return any((one.czech, one.international) == (letter, (nu,)) for one in definition.lettering.synonyms)

    if any(has(definition, nu) for definition, _, _ in alternatives):
        for definition, symbols, choice in alternatives:
            if has(definition, mu) and symbols.latex(mu) == mu and nu not in symbols.replaceable():
                choice.own[mu] = nu


def _replace(
    file: SheetFile, keys: KeyPath, written: dict[str, str], alternatives: Sequence[_Alternative]
) -> None:
    for old, new in written.items():
        with at(file.place(*keys, old)):
            if not new.strip():
                raise InputError("sheet.empty_symbol", name=old)
            latex = checked_maths(latex_name(new.strip().strip("$"))).latex
            for printed, choice in list(_meanings(old, alternatives)):
                choice.own[printed] = latex


def _meanings(name: str, alternatives: Sequence[_Alternative]) -> Iterator[tuple[str, SymbolChoice]]:
    """Find a symbol as the pages print it or, if no page does, by its name in files."""
    latex = latex_name(name) if name.strip("_") else name
    found = [(latex, choice) for _, symbols, choice in alternatives if bare(latex) in symbols.replaceable()]
    for definition, symbols, choice in () if found else alternatives:
        printed = symbols.of(name) if name in definition.quantities else symbols.latex(latex)
        if bare(printed) in symbols.replaceable():
            found.append((printed, choice))
    if not found:
        known = (symbol for _, symbols, _ in alternatives for symbol in sorted(symbols.replaceable()))
        raise InputError(
            "sheet.unknown_symbol", name=name, hint=suggest(name, (s.replace("\\", "") for s in known))
        )
    yield from found


def _refuse_shared(definition: Definition, usual: Symbols, choice: SymbolChoice) -> None:
    """Refuse a new symbol that already means something, on the page or in a typed formula."""
    if not choice.own:
        return
    symbols = Symbols(definition, *choice)
    before = list(shared_symbols(usual).values())
    for symbol, names in shared_symbols(symbols).items():
        if names not in before:
            raise InputError("sheet.symbol_taken", symbol=symbol, names=names, exercise=definition.id)
    typed = {bare(latex_name(name)): name for name in definition.example}
    for name in definition.example:
        other = typed.get(bare(symbols.of(name)), name)
        if other != name and symbols.of(name) != usual.of(name):
            raise InputError("sheet.symbol_taken", symbol=other, names=[name, other], exercise=definition.id)
