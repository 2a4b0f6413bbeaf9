"""A step as a line of the key: formula = numbers substituted = result."""

import math
from collections.abc import Sequence
from decimal import Decimal
from functools import cached_property

import numpy as np
import sympy

from varisheet.generator.base.rounding import SHOWN_DIGITS, latex_number, round_for_display, round_to
from varisheet.generator.base.units import CURRENCIES
from varisheet.generator.documents.blocks import Formula
from varisheet.generator.documents.formula_latex import ALONE, BASE, SLOT, FormulaPrinter
from varisheet.generator.documents.formula_rows import broken_into_rows
from varisheet.generator.documents.maths import with_unit
from varisheet.generator.model.calculation import Calculation, Values
from varisheet.generator.model.closed_form import short_closed_form
from varisheet.generator.model.evaluation import exact_evaluator, float_evaluator
from varisheet.generator.model.exact import Exact
from varisheet.generator.model.parts import Step
from varisheet.generator.pages.working_units import working_units

_MOST_DIGITS, _MOST_GIVEN_DIGITS = 11, 15
_LARGEST_EXACT_PRODUCT = 10**7
_LONGEST_EXACT_LATEX = 32


class Workings:
    """What printing an exercise's steps needs, worked out once for all students."""

    def __init__(self, calculation: Calculation) -> None:
        self.calculation = calculation
        definition = self.definition = calculation.definition
        self.units = working_units({name: quantity.unit for name, quantity in definition.quantities.items()})
        self._per_unit = {
            name: Exact.of(1 / unit.factor, -unit.pi_power) for name, unit in self.units.items()
        }
        self._typical = calculation.in_si(
            calculation.floats({n: np.array(float(v)) for n, v in definition.example.items()})
        )
        self.symbols = FormulaPrinter(definition, typical=self._typical)

    def printers(self, is_typical: bool) -> tuple[FormulaPrinter, FormulaPrinter]:
        """For symbols and for numbers. The example tells nothing of the signs in another case."""
        typical = self._typical if is_typical else None
        return FormulaPrinter(self.definition, typical=typical), FormulaPrinter(
            self.definition, True, typical
        )

    def typical_case(self, cases: Sequence[sympy.Basic]) -> sympy.Basic | None:
        with np.errstate(all="ignore"):
            return next((case for case in cases if float_evaluator(case)(self._typical)), None)

    def in_working_units(self, values: Values) -> dict[str, Decimal]:
        return {name: (value * self._per_unit[name]).as_decimal() for name, value in values.items()}

    def is_converted(self, name: str) -> bool:
        """Whether the quantity's number in the working units is another than in its own."""
        return not math.isclose(self.units[name].size, self.definition.quantities[name].unit.size)


class _Substitution:
    """A formula printed once, with slots for each student's numbers."""

    def __init__(self, workings: Workings, shown: list[sympy.Expr], is_typical: bool) -> None:
        symbols, slots = workings.printers(is_typical)
        self.symbolic = [symbols.pieces(formula) for formula in shown if formula.free_symbols]
        formula = shown[-1]
        is_obvious = formula.is_Symbol or not formula.free_symbols
        self._templates = [] if is_obvious else [piece.split(SLOT) for piece in slots.pieces(formula)]
        self._slots = {slot for template in self._templates for slot in template[1::2]}
        self._evaluate = float_evaluator(formula)
        self._names = [symbol.name for symbol in formula.free_symbols]
        self._givens = [name for name in self._names if name in workings.definition.example]

    def numbers(self, working: dict[str, Decimal], result: Decimal, is_power: bool) -> list[str]:
        """Earlier results get as many digits as a calculator needs to arrive at `result`."""
        if not self._templates:
            return []
        # A given keeps all its digits, unless a change of unit has made them endless.
        operands = {
            n: working[n] for n in self._givens if len(working[n].as_tuple().digits) <= _MOST_GIVEN_DIGITS
        }
        rounded = [name for name in self._names if name not in operands]
        last_place = min(int(result.as_tuple().exponent), result.adjusted() + 1 - SHOWN_DIGITS)
        if last_place > 0 and not is_power:
            last_place = 0
        for digits in range(SHOWN_DIGITS, _MOST_DIGITS):
            operands.update({name: round_for_display(working[name], digits) for name in rounded})
            if not rounded:
                break
            typed = self._evaluate({name: np.float64(number) for name, number in operands.items()})
            if abs(typed - float(result)) <= 0.500001 * 10.0**last_place:
                break
        printed = {slot: _operand(operands[slot[1:]], slot[0]) for slot in self._slots}
        filled = []
        for template in self._templates:
            pieces = template.copy()
            pieces[1::2] = map(printed.__getitem__, template[1::2])
            filled.append("".join(pieces))
        return filled


class StepLine:
    def __init__(self, workings: Workings, step: Step) -> None:
        self._workings, self._step = workings, step
        self._quantity = workings.definition.quantities[step.name]
        is_money = any(base in CURRENCIES for base, _ in self._quantity.unit.dimension)
        self._shows_exact = not is_money and any(
            ask.step == step.name for ask in workings.definition.asks.values()
        )
        self._is_converted = workings.is_converted(step.name)
        is_latex = isinstance(step.origin, str)
        self._origin = (
            [[step.origin] if is_latex else workings.symbols.pieces(step.origin)] if step.origin else []
        )
        written = step.written
        if written.has(sympy.Integral, sympy.Derivative, sympy.Sum):
            self._origin, written = [workings.symbols.pieces(written)], sympy.factor(step.formula)
        closed = short_closed_form(workings.definition, step.name) if step.closed_form else None
        # Of a formula with cases, a key shows the case that applies to its student.
        cases = written.args if isinstance(written, sympy.Piecewise) else [(written, sympy.true)]
        typical = workings.typical_case([case for _, case in cases])
        self._cases = [
            (
                exact_evaluator(case),
                _Substitution(workings, [formula] if closed is None else [formula, closed], case is typical),
            )
            for formula, case in cases
        ]

    def formula(self, values: Values, working: dict[str, Decimal]) -> Formula:
        name, unit = self._step.name, self._quantity.unit.text
        substitution = next(substitution for applies, substitution in self._cases if applies(values))
        in_own_unit = self._workings.calculation.in_own_unit
        final = result = round_for_display(
            in_own_unit(values, name).as_decimal() if self._is_converted else working[name]
        )
        printed = latex_number(result)
        if self._is_converted:
            # A change of unit must keep the digits, as in 2.066e5 N/m = 206.6 N/mm.
            result = round_to(working[name], max(len(final.as_tuple().digits), SHOWN_DIGITS))
            printed = latex_number(
                result, as_power=result != working[name] and int(result.as_tuple().exponent) > 0
            )
        parts = [("=", pieces) for pieces in (*self._origin, *substitution.symbolic)]
        with np.errstate(all="ignore"):
            if numbers := substitution.numbers(working, result, is_power="^" in printed):
                parts.append(("=", numbers))
        exact = self._exact_form(in_own_unit(values, name), values) if self._shows_exact else ""
        rounded = with_unit(final, unit)
        if self._is_converted and result:
            ending = f"= {with_unit(printed, self._workings.units[name].text)} = {rounded}"
            ending += rf" \quad \left(= {with_unit(exact, unit)}\right)" if exact else ""
        elif exact:
            ending = ("" if numbers == [exact] else f"= {with_unit(exact, unit)} ") + rf"\approx {rounded}"
        else:
            ending = f"= {rounded}"
        return broken_into_rows(self._quantity.latex, [*parts, ("", [ending])])

    def _exact_form(self, value: Exact, values: Values) -> str:
        if not value.is_exact:
            printed = self._with_roots(values) if self._has_short_roots else ""
            return printed if len(printed) <= _LONGEST_EXACT_LATEX else ""
        is_decimal = not value.pi_power and 10**20 % value.bottom == 0
        if is_decimal or abs(value.top) * value.bottom >= _LARGEST_EXACT_PRODUCT:
            return ""
        power = abs(value.pi_power)
        pi = r"\pi" if power == 1 else rf"\pi^{{{power}}}"
        top, bottom = (
            (pi if number == 1 else rf"{number}\,{pi}") if has_pi else str(number)
            for number, has_pi in ((abs(value.top), value.pi_power > 0), (value.bottom, value.pi_power < 0))
        )
        return ("-" if value.top < 0 else "") + (top if bottom == "1" else rf"\frac{{{top}}}{{{bottom}}}")

    def _with_roots(self, values: Values) -> str:
        exact = self._workings.calculation.symbolic(values, self._step.name)
        return "" if exact.is_Rational else self._workings.symbols.doprint(exact)

    @cached_property
    def _has_short_roots(self) -> bool:
        """Roots take SymPy, which is slow, so they are tried only where a step is a plain root of givens."""
        formula = self._step.formula
        roots = [
            power for power in formula.atoms(sympy.Pow) if power.exp.is_Rational and not power.exp.is_Integer
        ]
        of_givens = all(symbol.name in self._workings.definition.example for symbol in formula.free_symbols)
        return bool(roots) and of_givens and sympy.count_ops(formula) <= 8


def _operand(number: Decimal, role: str) -> str:
    printed = latex_number(number)
    needs_brackets = (number < 0 and role != ALONE) or (role == BASE and "^" in printed)
    return f"({printed})" if needs_brackets else printed
