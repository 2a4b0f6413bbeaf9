"""Checking that each formula has the dimension of its unit."""

from collections.abc import Iterator
from fractions import Fraction

import sympy

from varisheet.generator.base.errors import InputError
from varisheet.generator.base.messages import Message
from varisheet.generator.base.units import DIMENSIONLESS, Dimension, combine, join_unit, parse_unit
from varisheet.generator.model.definition import Definition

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
    """The SI unit of that dimension, by its name where it has one."""
    named = next((name for name in _NAMED_UNITS if parse_unit(name).dimension == dimension), None)
    if any(power.denominator > 1 for _, power in dimension):
        return "*".join(f"{_BASE_UNITS.get(base, base)}^({power})" for base, power in sorted(dimension))
    return named or join_unit(
        tuple((_BASE_UNITS.get(base, base), int(power)) for base, power in sorted(dimension))
    )


def dimension_faults(definition: Definition) -> Iterator[Message]:
    """Yield a message for each step or condition whose dimensions do not agree."""
    for name, step in definition.steps.items():
        unit = definition.quantities[name].unit
        try:
            found = _dimension(step.formula, definition)
        except InputError as mismatch:
            yield Message("units.in_formula", place=step.place, name=name, cause=mismatch.message)
            continue
        if step.formula.free_symbols and found is not None and found != unit.dimension:
            lacking = _described(combine((unit.dimension, Fraction(1)), (found, Fraction(-1))))
            yield Message(
                "units.wrong_unit" if unit.text else "units.no_unit",
                place=step.place,
                name=name,
                found=_described(found),
                unit=unit.text,
                lacking=lacking,
            )
    for rule in definition.constraints:
        try:
            _dimension(rule.condition, definition, numbers_have_units=True)
        except InputError as mismatch:
            yield Message("units.in_condition", place=rule.place, condition=rule.text, cause=mismatch.message)


def _described(dimension: Dimension) -> str:
    return coherent_unit(dimension) or Message("units.pure_number")


def _dimension(
    node: sympy.Basic, definition: Definition, numbers_have_units: bool = False
) -> Dimension | None:
    """None stands for zero, which fits any dimension."""
    if node.is_Symbol:
        return definition.quantities[node.name].unit.dimension
    if not node.free_symbols:
        return None if node == 0 else DIMENSIONLESS
    if isinstance(node, sympy.Piecewise):
        for _, case in node.args:
            _dimension(case, definition)
        return _common([_dimension(value, definition) for value, _ in node.args])
    found = [_dimension(argument, definition, numbers_have_units) for argument in node.args]
    if node.is_Mul:
        return combine(*((dimension or DIMENSIONLESS, Fraction(1)) for dimension in found))
    if node.is_Pow and node.exp.is_Rational:
        return combine((found[0] or DIMENSIONLESS, Fraction(node.exp.p, node.exp.q)))
    if isinstance(node, _KEEPS_DIMENSION):
        return _common(found)
    if node.is_Relational or isinstance(node, sympy.atan2):
        bare = all(
            side.is_Atom or side.is_number or (isinstance(side, sympy.Abs) and side.args[0].is_Atom)
            for side in node.args
        )
        if not (numbers_have_units and bare and any(side.is_number for side in node.args)):
            _common(found)
    elif any(found) and not isinstance(node, sympy.sign):
        inner = next(argument for argument, dimension in zip(node.args, found, strict=True) if dimension)
        term = str(inner)
        if inner.is_Symbol:
            term = Message("units.quantity", name=term, unit=definition.quantities[inner.name].unit.text)
        function = node.func.__name__
        raise InputError(
            "units.in_power" if node.is_Pow else "units.in_function", term=term, function=function
        )
    return DIMENSIONLESS


def _common(found: list[Dimension | None]) -> Dimension | None:
    distinct = list(dict.fromkeys(dimension for dimension in found if dimension is not None))
    if len(distinct) > 1:
        units = list(map(_described, distinct))
        raise InputError(
            "units.mixed_with_number" if DIMENSIONLESS in distinct else "units.mixed", found=units
        )
    return distinct[0] if distinct else None
