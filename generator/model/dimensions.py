"""Checking that each formula has the dimension of its unit."""

from collections.abc import Iterator
from fractions import Fraction

import sympy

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
_NO_UNIT = (
    "but it has no unit. Write its unit after the formula; if it is a pure number, a factor is missing."
)
_KEEPS_DIMENSION = (sympy.Add, sympy.Abs, sympy.Max, sympy.Min, sympy.Mod)


class _MismatchError(Exception):
    pass


def coherent_unit(dimension: Dimension) -> str:
    """The SI unit of that dimension, by its name where it has one."""
    named = next((name for name in _NAMED_UNITS if parse_unit(name).dimension == dimension), None)
    if any(power.denominator > 1 for _, power in dimension):
        return "*".join(f"{_BASE_UNITS.get(base, base)}^({power})" for base, power in sorted(dimension))
    return named or join_unit(
        tuple((_BASE_UNITS.get(base, base), int(power)) for base, power in sorted(dimension))
    )


def dimension_faults(definition: Definition) -> Iterator[str]:
    """A message for each step or condition whose dimensions do not agree."""
    for name, step in definition.steps.items():
        unit = definition.quantities[name].unit
        try:
            found = _dimension(step.formula, definition)
        except _MismatchError as mismatch:
            yield f"{step.place}: the formula of '{name}' {mismatch}."
            continue
        if step.formula.free_symbols and found is not None and found != unit.dimension:
            lacking = _described(combine((unit.dimension, Fraction(1)), (found, Fraction(-1))))
            remedy = f"A factor in {lacking} is missing, or the unit is wrong."
            yield (
                f"{step.place}: the dimensions of '{name}' do not match: "
                f"its formula gives {_described(found)}, "
                + (f"but its unit is '{unit.text}'. {remedy}" if unit.text else _NO_UNIT)
            )
    for rule in definition.constraints:
        try:
            _dimension(rule.condition, definition, numbers_have_units=True)
        except _MismatchError as mismatch:
            yield (
                f"{rule.place}: the condition {rule.text} {mismatch}. "
                "Make a step of it, and compare the step."
            )


def _described(dimension: Dimension) -> str:
    return coherent_unit(dimension) or "a pure number"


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
        use = "in a power" if node.is_Pow else f"in {node.func.__name__}()"
        inner = next(argument for argument, dimension in zip(node.args, found, strict=True) if dimension)
        unit = f" (in {definition.quantities[inner.name].unit.text})" if inner.is_Symbol else ""
        raise _MismatchError(
            f"has {inner}{unit} {use}, which needs a pure number. Give a count no unit, write a ratio "
            "such as (V1/V2)**kappa, or divide by a reference value declared as a given"
        )
    return DIMENSIONLESS


def _common(found: list[Dimension | None]) -> Dimension | None:
    distinct = list(dict.fromkeys(dimension for dimension in found if dimension is not None))
    if len(distinct) > 1:
        raise _MismatchError(
            f"adds or compares different dimensions: {' and '.join(map(_described, distinct))}"
            + (". Declare a constant that has a unit as a given with one value" * (DIMENSIONLESS in distinct))
        )
    return distinct[0] if distinct else None
