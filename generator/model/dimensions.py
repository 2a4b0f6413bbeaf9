"""Checking that each formula has the dimension of its unit."""

from collections.abc import Iterator
from fractions import Fraction

import sympy

from varisheet.generator.base.messages import InputError, Message
from varisheet.generator.base.units import DIMENSIONLESS, Dimension, Unit, combine, join_unit, parse_unit
from varisheet.generator.model.definition import Definition
from varisheet.generator.model.parts import Constraint
from varisheet.generator.model.searching import Root, Searched

_BASE_UNITS = {
    "mass": "kg",
    "length": "m",
    "time": "s",
    "current": "A",
    "temperature": "K",
    "substance": "mol",
}
_NAMED_UNITS = ("N", "Pa", "N*m", "N/m", "m/N", "1/Pa", "W", "V", "ohm", "F", "H", "C", "T", "S", "Wb")
_KEEPS_DIMENSION = (sympy.Add, sympy.Abs, sympy.Max, sympy.Min, sympy.Mod)


def coherent_unit(dimension: Dimension) -> str:
    """Write the SI unit of that dimension, by its name where it has one."""
    powers = [(_BASE_UNITS.get(base, base), power) for base, power in sorted(dimension)]
    if any(power.denominator > 1 for _, power in powers):
        return "*".join(f"{unit}^({power})" for unit, power in powers)
    named = next((name for name in _NAMED_UNITS if parse_unit(name).dimension == dimension), None)
    return named or join_unit(tuple((unit, int(power)) for unit, power in powers))


def dimension_faults(definition: Definition) -> Iterator[Message]:
    """Yield a message for each step or condition whose dimensions do not agree."""
    units = definition.units
    for name, step in definition.steps.items():
        try:
            found = _dimension_of_step(step.formula, units, units[name].dimension)
        except InputError as mismatch:
            yield Message("units.in_formula", place=step.place, name=name, cause=mismatch.message)
            continue
        if step.formula.free_symbols and found is not None and found != units[name].dimension:
            lacking = _described(combine((units[name].dimension, Fraction(1)), (found, Fraction(-1))))
            unit = units[name].text
            cause = Message("units.wrong_unit" if unit else "units.no_unit", unit=unit, lacking=lacking)
            yield Message("units.mismatch", place=step.place, name=name, found=_described(found), cause=cause)
    options = [
        Constraint(one, str(one), ask.place) for ask in definition.choice_asks for one in ask.conditions
    ]
    for rule in (*definition.constraints, *options):
        try:
            _dimension(rule.condition, units, in_condition=True)
        except InputError as mismatch:
            yield Message("units.in_condition", place=rule.place, condition=rule.text, cause=mismatch.message)


def _described(dimension: Dimension) -> str:
    return coherent_unit(dimension) or Message("units.pure_number")


def _dimension_of_step(formula: sympy.Expr, units: dict[str, Unit], own: Dimension) -> Dimension | None:
    """Work out a step's dimension. Its cases may have bare numbers, which `Definition` has put into SI."""
    if not isinstance(formula, sympy.Piecewise):
        return _dimension(formula, units)
    for _, case in formula.args:
        _dimension(case, units, in_condition=True)
    return _common([_dimension(value, units) if value.free_symbols else own for value, _ in formula.args])


def _dimension(node: sympy.Basic, units: dict[str, Unit], in_condition: bool = False) -> Dimension | None:
    """Work out a formula's dimension. Returns None for zero, which fits any."""
    if node.is_Symbol:
        return units[node.name].dimension
    if not node.free_symbols:
        return None if node == 0 else DIMENSIONLESS
    if isinstance(node, Searched):
        ends = [end for piece in node.pieces for end in (piece.start, piece.end) if end.free_symbols]
        if isinstance(node, Root):
            _dimension(node.pieces[0].formula, units)
            ends.append(node.variable)
        return _common([_dimension(end, units) for end in ends])
    if isinstance(node, sympy.Piecewise):
        for _, case in node.args:
            _dimension(case, units)
        return _common([_dimension(value, units) for value, _ in node.args])
    found = [_dimension(argument, units, in_condition) for argument in node.args]
    if node.is_Mul:
        return combine(*((dimension or DIMENSIONLESS, Fraction(1)) for dimension in found))
    if node.is_Pow and node.exp.is_Rational:
        return combine((found[0] or DIMENSIONLESS, Fraction(node.exp.p, node.exp.q)))
    if isinstance(node, _KEEPS_DIMENSION):
        return _common(found)
    if node.is_Relational or isinstance(node, sympy.atan2):
        # In a condition, a number compared with one quantity is in that quantity's unit.
        inner = [side.args[0] if isinstance(side, sympy.Abs) else side for side in node.args]
        is_bare = all(side.is_Atom or side.is_number for side in inner)
        if not (in_condition and is_bare and any(side.is_number for side in inner)):
            _common(found)
    elif any(found) and not isinstance(node, sympy.sign):
        culprit = next(argument for argument, dimension in zip(node.args, found, strict=True) if dimension)
        term = str(culprit)
        if culprit.is_Symbol:
            term = Message("units.quantity", name=term, unit=units[culprit.name].text)
        if node.is_Pow:
            raise InputError("units.in_power", term=term)
        raise InputError("units.in_function", term=term, function=node.func.__name__)
    return DIMENSIONLESS


def _common(found: list[Dimension | None]) -> Dimension | None:
    distinct = list(dict.fromkeys(dimension for dimension in found if dimension is not None))
    if len(distinct) > 1:
        named = list(map(_described, distinct))
        raise InputError("units.mixed_number" if DIMENSIONLESS in distinct else "units.mixed", found=named)
    return distinct[0] if distinct else None
