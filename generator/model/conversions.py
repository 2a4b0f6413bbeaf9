"""Slips that dimensions cannot show: a conversion done twice, degrees or turns for radians, degC for K."""

from collections.abc import Iterator

import numpy as np
import sympy

from varisheet.generator.base.messages import Message
from varisheet.generator.base.units import Unit
from varisheet.generator.model.calculation import Calculation
from varisheet.generator.model.definition import Definition
from varisheet.generator.model.parts import Step
from varisheet.generator.model.values import size_of

_TURNS = {"rpm", "rps", "turn", "revolution"}
_TURN_RULE, _CONVERSION_RULE = Message("units.turn_rule"), Message("units.conversion_rule")
_SMALL = 12
_SCALES = ((("degC", 1),), (("degF", 1),))
_ICE_POINT, _SHIFT_KELVIN = 273.15, 7.0


def temperature_faults(calculation: Calculation) -> Iterator[Message]:
    """Yield a fault if moving the scale's zero moves anything but the readings, or those by another amount.

    No offset is ever added to degC, so `n * R * T` with T in degC would silently give a wrong key.
    """
    definition, units = calculation.definition, calculation.definition.units
    readings = {name: unit for name, unit in units.items() if unit.atoms in _SCALES}
    if not readings:
        return
    if len({unit.atoms for unit in readings.values()}) > 1:
        yield Message("units.two_scales", place=definition.place)
        return
    shifts = {name: _SHIFT_KELVIN / unit.size for name, unit in readings.items()}
    for axis in definition.axes:
        is_constant = len(axis.rows) == 1 and units[axis.givens[0]].atoms == (("K", 1),)
        if is_constant and abs(float(axis.rows[0][0]) - _ICE_POINT) < 0.2:
            shifts[axis.givens[0]] = -_SHIFT_KELVIN
    example = calculation.example_floats()
    before = calculation.floats(example)
    after = calculation.floats({name: value + shifts.get(name, 0) for name, value in example.items()})
    for name, step in definition.steps.items():
        if not np.isclose(after[name], before[name] + shifts.get(name, 0), rtol=1e-9, atol=0, equal_nan=True):
            cause = Message("units.not_a_reading" if name in readings else "units.depends_on_zero")
            yield Message("units.on_scale", place=step.place, name=name, unit=units[name].text, cause=cause)
            return


def conversion_faults(definition: Definition) -> Iterator[Message]:
    """Yield a fault for each step that adds bare degrees to an angle, or is out by a factor of 2*pi."""
    units = {quantity.symbol: quantity.unit for quantity in definition.quantities.values()}
    for step in definition.steps.values():
        for total in step.formula.atoms(sympy.Add):
            number, rest = total.as_coeff_Add()
            angles = [term.as_coeff_Mul()[1] for term in sympy.Add.make_args(rest)]
            if number and any(angle in units and _names(units[angle]) == {"deg"} for angle in angles):
                yield Message("units.bare_degrees", place=step.place, name=step.name, number=str(abs(number)))
        if _miscounts_turns(step, definition.units[step.name], units):
            yield Message("units.miscounted_turns", place=step.place, name=step.name, rule=_TURN_RULE)


def conversion_warnings(definition: Definition) -> Iterator[Message]:
    """Warn of factors that look like a conversion by hand. They may be meant, so nothing is refused."""
    units = {quantity.symbol: quantity.unit for quantity in definition.quantities.values()}
    for name, step in definition.steps.items():
        place, own = step.place, definition.units[name]
        yield from _bare_limits(step, units)
        for product in sorted(step.formula.atoms(sympy.Mul), key=str):
            factor, powers = _parts(product)
            suspects = [(units[base], power) for base, power in powers.items() if base in units]
            if product in sympy.Add.make_args(step.formula):
                suspects.append((own, sympy.S.NegativeOne))
            if unit := next((unit for unit, power in suspects if _converts(factor, unit, power)), None):
                rule = _TURN_RULE if counts_turns(unit) else _CONVERSION_RULE
                yield Message(
                    "units.by_hand", place=place, name=name, factor=str(factor), unit=unit.text, rule=rule
                )
                break


def _bare_limits(step: Step, units: dict[sympy.Symbol, Unit]) -> Iterator[Message]:
    """Find the cases that compare degrees or a percentage with a number that looks meant in that unit."""
    for relation in sorted(step.formula.atoms(sympy.Rel), key=str):
        for number, other in (relation.args, relation.args[::-1]):
            unit = units.get(other)
            if unit and not unit.dimension and unit.size != 1 and number.is_Rational and abs(number) > 1:
                yield Message(
                    "units.bare_limit",
                    place=step.place,
                    name=step.name,
                    other=other.name,
                    number=str(number),
                    unit=unit.text,
                )


def _parts(product: sympy.Expr) -> tuple[sympy.Expr, dict[sympy.Expr, sympy.Expr]]:
    """Return the size of the number in front, with its power of pi, and the powers of the other factors."""
    factors = sympy.Mul.make_args(product)
    powers = dict(factor.as_base_exp() for factor in factors if not factor.is_number)
    return abs(sympy.Mul(*(factor for factor in factors if factor.is_number))), powers


def _converts(factor: sympy.Expr, unit: Unit, power: sympy.Expr) -> bool:
    if not power.is_Integer or _is_small(factor) or unit.size == 1:
        return False
    if counts_turns(unit) and _is_small(factor / (2 * sympy.pi) ** power):
        return True
    size = size_of(unit) ** power
    return _is_small(factor / size) or (not unit.pi_power and _is_small(factor * size))


def _is_small(number: sympy.Expr) -> bool:
    return bool(number.is_Rational and 1 in (number.p, number.q) and number.p * number.q <= _SMALL)


def _miscounts_turns(step: Step, own: Unit, units: dict[sympy.Symbol, Unit]) -> bool:
    """Tell whether a period or a rate, worked out from a rate, lacks the 2*pi between rpm and Hz."""
    factor, powers = _parts(step.formula)
    is_product = all(base in units and power.is_Rational for base, power in powers.items())
    if not _is_time_alone(own) or not is_product:
        return False
    rates = [units[base] for base in powers if dict(units[base].dimension) == {"time": -1}]
    names = [name for unit in (own, *rates) for name in _names(unit)]
    if not rates or not any(name in _TURNS or name.endswith("Hz") for name in names):
        return False
    angle = sum(units[base].angle * power for base, power in powers.items())
    is_plain = all(_is_time_alone(units[base]) or not units[base].dimension for base in powers)
    return is_plain and bool(angle + factor.as_coeff_exponent(sympy.pi)[1] != own.angle)


def counts_turns(unit: Unit) -> bool:
    return bool(_names(unit) & _TURNS)


def _is_time_alone(unit: Unit) -> bool:
    return dict(unit.dimension) in ({"time": 1}, {"time": -1})


def _names(unit: Unit) -> set[str]:
    return {name for name, _ in unit.atoms}
