"""How every body writes its part of the worked solution."""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import partial
from typing import Any, NamedTuple

import sympy
from sympy import Symbol

from varisheet.generator.base.messages import InputError, Message
from varisheet.generator.base.units import combine, parse_unit
from varisheet.generator.documents.ordered_sum import ordered_sum
from varisheet.generator.mechanics import synonyms
from varisheet.generator.mechanics.printing import Printing
from varisheet.generator.mechanics.sections import shapes
from varisheet.generator.model.exercise import Exercise, definition_of
from varisheet.generator.model.lettering import Synonym
from varisheet.generator.model.parts import SolutionHeading, Step
from varisheet.generator.model.pounds import authors_unit
from varisheet.generator.model.symbols import bare, latex_name
from varisheet.generator.model.text import Phrase, Words
from varisheet.generator.model.values import as_formula, without_floats

# The extra assumption keeps a coordinate unequal to any quantity of the same name.
X = Symbol("x", real=True, coordinate=True)
RADIUS = Symbol("r", positive=True, coordinate=True)


# A result that its author calls by one of these letters means what the kit means by it.
_LETTERS_OF_RESULTS = re.compile(r"w|u|M_o|\\(tau|varphi|vartheta|sigma_[rta]|varepsilon_a)")


Name = str | None
Units = str | None
Asked = Words | None
Routes = Iterator[tuple[Symbol | None, sympy.Expr]]
"""Steps, each with another formula for its size. One that holds in only some variants counts only there."""
_Finder = Callable[[Any, str], Symbol]


class Chosen(str):
    """A name or a symbol that the author chose. Unlike one of the kit's, it is never changed."""


def chosen(name: Any) -> Any:
    """Mark a name as the author's, if they gave one."""
    return Chosen(name) if isinstance(name, str) else name


class Convention(NamedTuple):
    """What sets one kind of body's key apart."""

    topic: str
    """The table of the wording that has its sentences."""
    letters: dict[str, str]
    """The LaTeX of the letters that those sentences use, by placeholder."""
    synonyms: tuple[Synonym, ...] = ()
    coordinate: Symbol = X
    hints: str = "hint"
    """The table inside `topic` that has the hints for known mistakes."""
    simplifies: bool = True
    """Whether steps also show their closed form, and differences are turned so as to be positive."""


class KeyWriter(Printing):
    """Writes headings, sentences and steps into an exercise, and prints formulas for them and for figures.

    In any LaTeX given to it, the kit's own letters are marked as in `‹x›`; see model/lettering.py.
    """

    def __init__(self, ex: Exercise, convention: Convention) -> None:
        if not isinstance(ex, Exercise):
            raise InputError("mechanics.not_an_exercise", written=repr(ex))
        super().__init__(definition_of(ex), convention.coordinate, convention.simplifies)
        self.ex, self._convention = ex, convention
        self.lettering = self._definition.lettering
        self.lettering.synonyms |= dict.fromkeys(convention.synonyms)
        self.lettering.kit_letters.update(convention.letters.values())
        self.reletter = partial(synonyms.reletter, self._definition)
        self._next_heading, self._last_heading = "", Phrase("")
        self._introduction: list[Words] = []
        self._written: dict[tuple[str, sympy.Expr], Symbol] = {}
        self._waiting: dict[Symbol, tuple[sympy.Expr, Callable[[], None]]] = {}
        self._given_out: set[Symbol] = set()
        self.follows_givens = True
        """Whether `converted` gives its results in inches and kips or pounds, if the givens are such."""
        self.renamed: dict[str, str] = {}
        """The author's names for steps of the kit's, which keep their symbols."""

    # What the author wrote

    def formula(self, written: Any, what: Message, unit: str) -> sympy.Expr:
        """Make what the author wrote exact, and check that it has the dimension of `unit`."""
        formula = without_floats(as_formula(written))
        self._definition.check_symbols(formula)
        quantities = self._definition.quantities
        for term in sympy.Add.make_args(sympy.expand(formula)):
            powers = [(base, power) for base, power in term.as_powers_dict().items() if base.free_symbols]
            if term == 0 or not all(base.is_Symbol and power.is_Integer for base, power in powers):
                continue
            found = combine(*((quantities[s.name].unit.dimension, Fraction(int(n))) for s, n in powers))
            if found != parse_unit(unit).dimension:
                if not unit:
                    raise InputError("mechanics.not_a_pure_number", what=what, written=str(written))
                raise InputError("mechanics.wrong_dimension", what=what, unit=unit, written=str(written))
        return formula

    def length(self, written: Any, what: Message) -> sympy.Expr:
        """Check, as `formula` does, a size that must be a positive length."""
        return self.formula(shapes.length(written, what), what, "m")

    def positive(self, written: Any, what: Message, unit: str) -> sympy.Expr:
        """Check, as `formula` does, a quantity that must be positive."""
        value = self.formula(written, what, unit)
        if value.is_nonpositive:
            raise InputError("mechanics.not_positive", what=what, written=str(written))
        return value

    def point(self, name: Any) -> str:
        """Check the name of a point in the figure, and keep its letter from other uses."""
        if not (isinstance(name, str) and re.fullmatch(r"[A-Z][0-9]?", name)):
            raise InputError("beams.bad_point_name", name=repr(name))
        self.lettering.points.add(name)
        return name

    def length_unit(self, length: sympy.Expr) -> str:
        """Return the unit in which the author gave that length."""
        units = [self._definition.quantities[symbol.name].unit for symbol in length.free_symbols]
        return min((u.text for u in units if dict(u.dimension) == {"length": 1}), default="mm")

    # Results

    def result(
        self, find: _Finder, usual_unit: str, name: Name, unit: Units, ask: Asked, latex: Name = None
    ) -> Symbol:
        """Give the author a result under their name and in their unit, and ask it if there is a question.

        `find(name, unit)` writes the steps, or returns a step that is in the key already.
        """
        wanted = self.checked_unit(unit, usual_unit)
        found = find(chosen(name), wanted)
        if name not in (None, found.name):
            found = self.step(Chosen(name), found, wanted, latex=latex)
        return self.hand_over(found, unit, ask)

    def converted(self, find: Callable[[Name], Symbol], usual_unit: str, *wishes: Any) -> Symbol:
        """Give a `result` that is found in its usual unit, and put into the author's afterwards."""
        name, unit, *others = wishes
        if (
            unit is None
            and self.follows_givens
            and (shown := self.shown_unit(usual_unit)) != parse_unit(usual_unit)
        ):
            unit = shown.text
        return self.result(lambda called, _: find(called), usual_unit, name, unit, *others)

    def hand_over(self, found: Symbol, unit: Units, ask: Asked) -> Symbol:
        """Put a written step into the author's unit, if they gave one, and ask it if there is a question."""
        if unit is not None and unit != self._definition.quantities[found.name].unit.text:
            if found in self._given_out:  # The author counts on the unit that it has, so copy it.
                found = self.define(self.declare(found.name, unit), found)
            self._definition.amend(found.name, unit=authors_unit(unit))
        self._given_out.add(found)
        if ask is not None:
            self.ex.ask(found, ask)
        return found

    @staticmethod
    def checked_unit(unit: Any, usual: str) -> str:
        """Return the author's unit for a result, or the `usual` one if they gave none."""
        if unit is None:
            return usual
        if not isinstance(unit, str) or authors_unit(unit).dimension != parse_unit(usual).dimension:
            if not usual:
                raise InputError("mechanics.unit_of_pure_number", unit=repr(unit))
            raise InputError("mechanics.wrong_unit", unit=repr(unit), usual=usual)
        return unit

    # Text

    def phrase(self, key: str, /, **values: Words) -> Phrase:
        letters = {name: f"‹{latex}›" for name, latex in self._convention.letters.items()}
        return Phrase(f"{self._convention.topic}.{key}", **(letters | values))

    def share(self, letter: str, *meanings: sympy.Expr) -> None:
        """Keep a letter if the author's quantity that is printed so is just what the letter stands for."""
        if letter in (bare(self.latex(meaning)).removeprefix("-") for meaning in meanings):
            self.lettering.shared.add(letter)

    def heading(self, key: str) -> None:
        """Put what follows under this heading. It appears only once something is written."""
        self._next_heading = key

    def introduce(self, words: Words) -> None:
        """Open the next text with a sentence, so that no page break can part the two."""
        self._introduction.append(words)

    def say(self, key: str, /, *shown: Any, when: Any = sympy.true, **values: Words) -> None:
        """Write the sentence `key`, and under it any formulas and figures."""
        self.explain(self.phrase(key, **values), *shown, when=when)

    def explain(self, words: Words, *shown: Any, when: Any = sympy.true) -> None:
        if self._introduction and when is not sympy.true:
            self.explain("")
        items = [partial(self.settled, item) if isinstance(item, str) else item for item in shown]
        self.ex.explain(self._begin(words), *items, when=when)

    def say_once(self, words: Words, *shown: Any, again: Words = "") -> None:
        """Make a general remark. In a document that has made it before, `again` stands in its place."""
        if self._introduction:
            self.explain("")
        self.explain(words, *shown)
        self._amend(self._definition.solution[-1], again=again)

    def unsay(self, key: str) -> None:
        """Take back a sentence that a later one says better."""
        said, solution = f"{self._convention.topic}.{key}", self._definition.solution
        solution[:] = [part for part in solution if getattr(getattr(part, "text", None), "key", "") != said]

    def matters_only_if(self, step: Symbol, condition: sympy.Basic) -> None:
        """Leave a step out of the keys in which it could only repeat another."""
        self._amend(self._definition.steps[step.name], matters_if=condition)

    def _amend(self, old: Any, **changes: Any) -> None:
        solution, new = self._definition.solution, replace(old, **changes)
        solution[next(at for at, part in enumerate(solution) if part is old)] = new
        if isinstance(new, Step):
            self._definition.steps[new.name] = new

    def _begin(self, words: Words) -> Words:
        """Write the heading if one is due, and return `words` after their introduction."""
        heading = self.phrase(f"heading.{self._next_heading}")
        if self._next_heading and not self._is_under(heading):
            self._last_heading = heading
            self.ex.heading(heading)
        self._next_heading = ""
        sentences, self._introduction = self._introduction, []
        return in_a_row(*sentences, words)

    def _is_under(self, heading: Phrase) -> bool:
        """Tell whether the key is still under that heading, or right under the author's own for it."""
        if heading.key != self._last_heading.key:
            return False
        solution = self._definition.solution
        last = next(part for part in reversed(solution) if isinstance(part, SolutionHeading))
        return last.text is self._last_heading or last is solution[-1]

    # Steps

    def free_name(self, name: str) -> str:
        """Number a name of the kit's, as in `J_2`, if a quantity has it already."""
        number, free = 1, name
        while free in self._definition.quantities and not isinstance(name, Chosen):
            number += 1
            free = f"{name}_{number}"
        return free

    def declare(self, name: str, unit: str, latex: Name = None, positive: bool = False) -> Symbol:
        """Make the symbol of a step that `define` will write."""
        if name in self.renamed:
            name, latex = self.renamed[name], latex or latex_name(name)
        free = self.free_name(name)
        if free != name and not isinstance(latex, Chosen):
            latex = None
        if latex is None and "theta" in str(free):
            latex = latex_name(free).replace(r"\theta", self._convention.letters.get("theta", r"\theta"))
        free = str(free) if isinstance(free, Chosen) else free
        symbol = self._definition.declare(free, unit, latex, positive=positive)
        self.lettering.kit_steps.add(free)
        quantities, is_authors = self._definition.quantities, Chosen in (type(name), type(latex))
        if not is_authors or _LETTERS_OF_RESULTS.fullmatch(bare(quantities[free].latex)):
            self._definition.amend(free, latex=f"‹{quantities[free].latex}›")
        return symbol

    def define(
        self,
        symbol: Symbol,
        formula: sympy.Expr,
        why: Words = "",
        origin: str | sympy.Expr = "",
        closed_form: bool = True,
    ) -> Symbol:
        """Write a declared step. `origin`, such as an integral, is shown before its formula."""
        self.need(formula)
        if isinstance(origin, sympy.Expr):
            coordinate = self._convention.coordinate
            late = {coordinate: Symbol(f"‹{coordinate}›")}
            origin = ordered_sum(*(term.xreplace(late) for term in sympy.Add.make_args(origin)))
        is_plain = not formula.is_Symbol and not formula.has(sympy.Function, sympy.Max, sympy.Min)
        closed_form = closed_form and self._convention.simplifies and is_plain and self._is_tractable(formula)
        self._definition.define(symbol.name, formula, self._begin(why), origin, closed_form)
        return symbol

    def step(
        self,
        name: str,
        formula: sympy.Expr,
        unit: str,
        why: Words = "",
        origin: str = "",
        *,
        called: Name = None,
        latex: Name = None,
        positive: bool | None = None,
        closed_form: bool = True,
        is_auxiliary: bool = False,
    ) -> Symbol:
        """Declare and write a step, unless it is written already.

        `called` is the author's name for it, if any. Unless `positive` says so, SymPy judges its sign.
        One that `is_auxiliary` is shown in symbols alone if nothing needs its number.
        """
        if (name, formula) not in self._written:
            is_positive = bool(formula.is_positive) if positive is None else positive
            symbol = self.declare(called or name, unit, latex, is_positive)
            self._written[name, formula] = self.define(symbol, formula, why, origin, closed_form)
            self._amend(self._definition.solution[-1], is_auxiliary=is_auxiliary)
        return self._written[name, formula]

    def later(self, name: str, formula: sympy.Expr, unit: str, why: Words, **mistakes: sympy.Expr) -> Any:
        """Plan a positive step, to be written when first needed: by then a section may have been sized."""
        symbol = Symbol(self.free_name(name), positive=True)

        def write() -> None:
            if self.free_name(symbol.name) != symbol.name:
                raise InputError("mechanics.name_needed", name=symbol.name)
            self.step(symbol.name, formula, unit, why, positive=True, is_auxiliary=True)
            for mistake, wrong in mistakes.items():
                self.mistake(symbol, mistake, wrong)

        self._waiting[symbol] = formula, write
        return symbol

    def need(self, *formulas: sympy.Expr) -> None:
        """Write the planned steps that these formulas use."""
        for formula in formulas:
            while symbol := next((symbol for symbol in self._waiting if formula.has(symbol)), None):
                _, write = self._waiting.pop(symbol)
                write()

    def can_give(self, formula: sympy.Expr) -> bool:
        """Tell whether a formula has a number yet, or waits for an unknown."""
        planned = (self._waiting[one][0] for one in formula.free_symbols if one in self._waiting)
        return not self._definition.is_early(formula) and all(map(self.can_give, planned))

    def signed(self, step: Symbol, convention: str, **values: Words) -> Symbol:
        """Name the step's sign convention, which a sheet states if it asks for the sign."""
        self._definition.amend(step.name, sign=Phrase(f"sign.{convention}", **values))
        return step

    def tabulated(self, name: str, formula: sympy.Expr, unit: str, latex: Name = None) -> Symbol:
        """Write a step that has no line, as a table will show it."""
        step = self.step(name, formula, unit, latex=latex, closed_form=False)
        self._amend(self._definition.steps[step.name], is_tabulated=True)
        return step

    def table(self, head: Phrase, rows: Iterable[Sequence[str]]) -> None:
        """Write a phrase that ends in the head of a table, and under it the rows of markup."""
        lines = "\n".join("| " + " | ".join(cell.replace("|", r"\|") for cell in row) + " |" for row in rows)
        self.explain(Phrase(head.key, **head.values, rows=lines))

    def step_with(self, formula: sympy.Expr) -> Symbol | None:
        """Find a step that has this formula already."""
        names = (name for name, step in self._definition.steps.items() if step.formula == formula)
        return next((self._definition.quantities[name].symbol for name in names), None)

    def mistake(self, quantity: Symbol, name: str, formula: sympy.Expr) -> None:
        """Declare a known mistake, with its hint from the wording."""
        self.ex.mistake(quantity, name, formula, hint=self.phrase(f"{self._convention.hints}.{name}"))

    def other_routes(self, make: Callable[[], Routes]) -> None:
        """Declare other ways to the steps, for follow-through. `make` is called once the key is whole."""
        self._definition.route_makers.append(make)


def in_a_row(*sentences: Words) -> Words:
    """Join sentences into one paragraph, leaving out empty ones."""
    first, *others = [sentence for sentence in sentences if sentence] or [""]
    return Phrase("beam.in_a_row", first=first, second=in_a_row(*others)) if others else first


def numeral(number: int) -> str:
    """Write the number of a segment in Roman numerals."""
    tens, ones = divmod(number, 10)
    return "X" * tens + ("", "I", "II", "III", "IV", "V", "VI", "VII", "VIII", "IX")[ones]
