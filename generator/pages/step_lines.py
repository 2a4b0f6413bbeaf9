"""A step as a line of the key: formula = numbers substituted = result (= the formula in the givens)."""

import math
from collections.abc import Sequence
from decimal import Decimal
from functools import cached_property

import numpy as np
import sympy

from varisheet.generator.base.rounding import (
    MOST_DIGITS,
    SHOWN_DIGITS,
    latex_number,
    round_for_display,
    round_to,
)
from varisheet.generator.base.units import Unit, parse_unit
from varisheet.generator.documents.blocks import Formula
from varisheet.generator.documents.formula_latex import ALONE, BASE, SLOT, FormulaPrinter
from varisheet.generator.documents.formula_rows import broken_into_rows
from varisheet.generator.documents.maths import with_unit
from varisheet.generator.model.calculation import Calculation, Values, per_unit
from varisheet.generator.model.closed_form import short_closed_form
from varisheet.generator.model.definition import UNEVALUATED
from varisheet.generator.model.evaluation import exact_evaluator, float_evaluator
from varisheet.generator.model.exact import Exact
from varisheet.generator.model.notation import Symbols
from varisheet.generator.model.parts import Step
from varisheet.generator.model.searching import Searched
from varisheet.generator.pages.working_units import in_system, us_system, working_units
from varisheet.generator.record.schema import Question

_MOST_OPERAND_DIGITS, _MOST_GIVEN_DIGITS = 11, 15
_LARGEST_EXACT_PRODUCT = 10**7
_LONGEST_EXACT_LATEX = 32
_MOST_ROOT_OPERATIONS = 8


class Workings:
    """What printing an exercise's steps needs, worked out once for all students."""

    def __init__(
        self, calculation: Calculation, questions: Sequence[Question] = (), symbols: Symbols | None = None
    ) -> None:
        self.calculation = calculation
        self.definition = calculation.definition
        self._tolerances = {
            self.definition.ask_for_step(one.name).step: one.tolerance for one in questions if one.is_quantity
        }
        self.units = working_units(self.definition)
        self.in_degrees = {name for name, unit in self.units.items() if unit.text == "deg"}
        self._us_system = us_system(self.definition)
        self.result_units = {name: self._result_unit(name) for name in self.units}
        self._per_result_unit = {name: per_unit(unit) for name, unit in self.result_units.items()}
        self._per_unit = {name: per_unit(unit) for name, unit in self.units.items()}
        self.typical = calculation.in_si(calculation.floats(calculation.example_floats()))
        """The example's values, which tell which way round a difference is positive."""
        self.symbols = symbols or Symbols(self.definition)
        self.printer = FormulaPrinter(self.definition, typical=self.typical)

    def pieces(self, formula: sympy.Basic) -> list[str]:
        """Print a formula in symbols, cut wherever a line may break."""
        return list(map(self.symbols.latex, self.printer.pieces(formula)))

    def _result_unit(self, name: str) -> Unit:
        """Pick the unit that a line ends in. The kit's metric ones have no place among inches and kips."""
        unit, is_kits = self.definition.units[name], name in self.definition.lettering.kit_steps
        return (
            in_system(unit, self._us_system)
            if self._us_system and is_kits and not self.is_asked(name)
            else unit
        )

    def plotted_unit(self, unit: str) -> str:
        has_kit = bool(self.definition.lettering.kit_steps)
        return in_system(parse_unit(unit), self._us_system).text if self._us_system and has_kit else unit

    def result(self, values: Values, name: str) -> Exact:
        return (values[name] * self._per_result_unit[name]).reduced()

    def is_asked(self, name: str) -> bool:
        return name in self._tolerances or any(ask.step == name for ask in self.definition.asks.values())

    @cached_property
    def optional(self) -> dict[sympy.Symbol, sympy.Basic]:
        """The steps that only some students' keys show, each with its condition."""
        definition = self.definition
        steps = {name: step for name, step in definition.steps.items() if step.matters_if is not sympy.true}
        # One that is asked for, or that another step needs in full, stays, with all that it rests on.
        needed = {name for name in definition.steps if self.is_asked(name)} & steps.keys()
        for name, step in definition.steps.items():
            if name not in steps:
                rest = _without(step.written, [definition.quantities[one].symbol for one in steps])
                needed |= {symbol.name for symbol in rest.free_symbols} & steps.keys()
        needed = needed.union(*(self.calculation.ancestors[name] for name in needed))
        return {definition.quantities[name].symbol: steps[name].matters_if for name in steps.keys() - needed}

    def must_be_exact(self, name: str) -> bool:
        return name in self._tolerances and self._tolerances[name].is_exact

    def in_working_units(self, values: Values) -> dict[str, Decimal]:
        return {name: (value * self._per_unit[name]).as_decimal() for name, value in values.items()}

    def rounded(self, name: str, value: Exact) -> Decimal:
        """Round a quantity in its own unit. An answer keeps the digits that its tolerance needs."""
        tolerance = self._tolerances.get(name)
        digits = tolerance.digits_to_show(value.as_fraction()) if tolerance else SHOWN_DIGITS
        if digits == MOST_DIGITS and value.is_exact:  # no decimal will do, so the exact form stands beside it
            digits = SHOWN_DIGITS
        return round_for_display(value.as_decimal(), digits)

    def is_converted(self, name: str) -> bool:
        """Tell whether a quantity's number in the working units differs from that in its own unit."""
        return not math.isclose(self.units[name].size, self.result_units[name].size)


class _Substitution:
    """A formula printed once, with slots for each student's numbers."""

    def __init__(self, workings: Workings, formula: sympy.Expr, is_typical: bool) -> None:
        # The example tells nothing of the signs in a case that it does not reach.
        typical = workings.typical if is_typical else None
        with_symbols = FormulaPrinter(workings.definition, typical=typical)
        with_slots = FormulaPrinter(workings.definition, slots=True, typical=typical)
        is_written = formula.free_symbols and not isinstance(formula, Searched)
        pieces = with_symbols.pieces(formula) if is_written else []
        self.symbolic = list(map(workings.symbols.latex, pieces))
        is_obvious = formula.is_Symbol or not is_written
        # In each template, LaTeX and slots alternate.
        self._templates = [] if is_obvious else [piece.split(SLOT) for piece in with_slots.pieces(formula)]
        self._slots = {slot for template in self._templates for slot in template[1::2]}
        self._in_degrees = workings.in_degrees
        angles = (symbol for symbol in formula.free_symbols if symbol.name in self._in_degrees)
        self._evaluate = float_evaluator(formula.xreplace({angle: sympy.rad(angle) for angle in angles}))
        self._names = [symbol.name for symbol in formula.free_symbols]
        self._givens = [name for name in self._names if name in workings.definition.example]

    def numbers(self, working: dict[str, Decimal], result: Decimal, is_power: bool) -> list[str]:
        """Print the formula's pieces with one student's numbers in the place of its symbols."""
        if not self._templates:
            return []
        last_place = min(_exponent(result), result.adjusted() + 1 - SHOWN_DIGITS)
        if not is_power:
            last_place = min(last_place, 0)  # written out in full, it shows every digit before the point
        operands = self._operands(working, result, margin=0.500001 * 10.0**last_place)
        printed = {slot: _operand(operands[slot[1:]], role=slot[0]) for slot in self._slots}
        printed |= {slot: printed[slot] + r"^{\circ}" for slot in printed if slot[1:] in self._in_degrees}
        filled = []
        for template in self._templates:
            pieces = template.copy()
            pieces[1::2] = [printed[slot] for slot in template[1::2]]
            filled.append("".join(pieces))
        return filled

    def _operands(self, working: dict[str, Decimal], result: Decimal, margin: float) -> dict[str, Decimal]:
        """Round earlier results to as few digits as bring a calculator within `margin` of `result`."""
        # A given keeps all its digits, unless a change of unit has made them endless.
        whole = {name: working[name] for name in self._givens if _digits(working[name]) <= _MOST_GIVEN_DIGITS}
        rounded = [name for name in self._names if name not in whole]
        if not rounded:
            return whole
        for digits in range(SHOWN_DIGITS, _MOST_OPERAND_DIGITS):
            operands = whole | {name: round_for_display(working[name], digits) for name in rounded}
            with np.errstate(all="ignore"):
                typed = self._evaluate({name: np.float64(number) for name, number in operands.items()})
            if abs(typed - float(result)) <= margin:
                break
        return operands


class StepLine:
    """One step, printed in symbols once, and then with the numbers of each student."""

    def __init__(self, workings: Workings, step: Step) -> None:
        self._workings, self._step = workings, step
        definition, name = workings.definition, step.name
        self._latex, self._unit = workings.symbols.of(name), workings.result_units[name]
        self._is_converted = workings.is_converted(name)
        # 5/36 is how a probability is given, but nobody is helped by 16027/68 N·m.
        self._shows_exact = workings.must_be_exact(name) or (workings.is_asked(name) and not self._unit.text)
        is_used = any(name in earlier for earlier in workings.calculation.ancestors.values())
        self._has_number = not step.is_early and (is_used or workings.is_asked(name) or not step.is_auxiliary)

        origin, written = step.origin, step.written
        if written.has(*UNEVALUATED):
            origin, written = written, sympy.factor(step.formula)
        if isinstance(origin, str):
            self._origin = [workings.symbols.latex(definition.lettering.settled(origin))] if origin else []
        else:
            self._origin = workings.pieces(origin) if origin else []

        # Of a formula with cases, a key shows the case that applies to its student.
        cases = written.args if isinstance(written, sympy.Piecewise) else [(written, sympy.true)]
        for symbol in sorted(written.free_symbols & workings.optional.keys(), key=str):
            unless = ~workings.optional[symbol]
            cases = [*((_without(formula, [symbol]), case & unless) for formula, case in cases), *cases]
        with np.errstate(all="ignore"):
            typical = next((case for _, case in cases if float_evaluator(case)(workings.typical)), None)
        closed = short_closed_form(definition, name) if step.closed_form else None
        self._closed = "" if closed is None else " ".join(workings.pieces(closed))
        self._cases = [
            (exact_evaluator(case), _Substitution(workings, formula, case is typical))
            for formula, case in cases
        ]

    def formula(self, values: Values, working: dict[str, Decimal]) -> Formula:
        """Print the line for one student, whose `values` are `working` in the working units."""
        name, unit = self._step.name, self._unit.text
        substitution = next(substitution for applies, substitution in self._cases if applies(values))
        in_symbols = [("=", pieces) for pieces in (self._origin, substitution.symbolic) if pieces]
        if not self._has_number and in_symbols:
            return broken_into_rows(self._latex, in_symbols)
        value = self._workings.result(values, name)
        final = self._workings.rounded(name, value)
        if self._is_converted:
            result, printed = _with_digits_of(final, working[name])
        else:
            result = round_for_display(working[name], max(_digits(final), SHOWN_DIGITS))
            printed = latex_number(result)
        numbers = substitution.numbers(working, result, is_power="^" in printed)
        exact = self._exact_form(value, values) if self._shows_exact else ""

        rounded = with_unit(final, unit)
        if self._is_converted and result:
            ending = f"= {with_unit(printed, self._workings.units[name].text)} = {rounded}"
            if exact:
                ending += rf" \quad \left(= {with_unit(exact, unit)}\right)"
        elif not exact:
            ending = f"= {rounded}"
        elif numbers == [exact]:
            ending = rf"\approx {rounded}"
        else:
            ending = rf"= {with_unit(exact, unit)} \approx {rounded}"
        sides = [*in_symbols, *([("=", numbers)] if numbers else []), ("", [ending])]
        if self._closed:
            sides.append(("", [rf"\quad \left(= {self._closed}\right)"]))
        return broken_into_rows(self._latex, sides)

    def _exact_form(self, value: Exact, values: Values) -> str:
        """Print the result as a fraction or with roots. Returns "" if that is long or says nothing new."""
        if value.is_exact:
            is_decimal = not value.pi_power and 10**20 % value.bottom == 0
            is_long = abs(value.top) * value.bottom >= _LARGEST_EXACT_PRODUCT
            return "" if is_decimal or is_long else _fraction(value)
        if not self._is_short_root:
            return ""
        exact = self._workings.calculation.symbolic(values, self._step.name)
        printed = self._workings.printer.doprint(exact)
        return "" if exact.is_Rational or len(printed) > _LONGEST_EXACT_LATEX else printed

    @cached_property
    def _is_short_root(self) -> bool:
        """Whether the step is a plain root of givens. No other is worth the time that SymPy takes."""
        formula = self._step.formula
        exponents = [power.exp for power in formula.atoms(sympy.Pow)]
        has_root = any(exponent.is_Rational and not exponent.is_Integer for exponent in exponents)
        of_givens = all(symbol.name in self._workings.definition.example for symbol in formula.free_symbols)
        return has_root and of_givens and sympy.count_ops(formula) <= _MOST_ROOT_OPERATIONS


def _without(formula: sympy.Expr, steps: Sequence[sympy.Symbol]) -> sympy.Expr:
    """Take some steps out of each maximum that has other candidates."""
    shorter = {}
    for greatest in formula.atoms(sympy.Max):
        if kept := [part for part in greatest.args if not part.has(*steps)]:
            shorter[greatest] = sympy.Max(*kept, evaluate=False)
    with sympy.evaluate(False):
        return (
            formula.xreplace(shorter)
            if steps and any(old != new for old, new in shorter.items())
            else formula
        )


def _with_digits_of(final: Decimal, working: Decimal) -> tuple[Decimal, str]:
    """Round and print `working` so that a change of unit keeps the digits: 2.066e5 N/m = 206.6 N/mm."""
    result = round_to(working, max(_digits(final), SHOWN_DIGITS))
    return result, latex_number(result, as_power=result != working and _exponent(result) > 0)


def _fraction(value: Exact) -> str:
    top, bottom = _times_pi(abs(value.top), value.pi_power), _times_pi(value.bottom, -value.pi_power)
    sign = "-" if value.top < 0 else ""
    return sign + (top if bottom == "1" else rf"\frac{{{top}}}{{{bottom}}}")


def _times_pi(number: int, power: int) -> str:
    if power <= 0:
        return str(number)
    pi = r"\pi" if power == 1 else rf"\pi^{{{power}}}"
    return pi if number == 1 else rf"{number}\,{pi}"


def _operand(number: Decimal, role: str) -> str:
    printed = latex_number(number)
    needs_brackets = (number < 0 and role != ALONE) or (role == BASE and "^" in printed)
    return f"({printed})" if needs_brackets else printed


def _digits(number: Decimal) -> int:
    return len(number.as_tuple().digits)


def _exponent(number: Decimal) -> int:
    return int(number.as_tuple().exponent)
