"""A value that is looked up in a table: the first row that is great enough."""

from collections.abc import Mapping
from typing import Any

import sympy

from varisheet.generator.base.messages import InputError, Message
from varisheet.generator.base.rounding import decimal_text
from varisheet.generator.model.definition import Definition
from varisheet.generator.model.parts import Constraint
from varisheet.generator.model.values import as_formula, exact_number, exact_numbers, size_of

# A result that is within its tolerance must still lead to the same row.
_CLEAR = sympy.Rational(15, 1000)


def look_up(definition: Definition, name: str, need: Any, rows: Any) -> sympy.Expr:
    """Make the formula of the step `name`, and allow only variants that are clear of the rows' limits."""
    own, needs = definition.units[name], definition.units[definition.name_of(need)]
    if isinstance(rows, Mapping):
        table = {exact_number(limit): as_formula(exact_number(value)) for limit, value in rows.items()}
    elif own.dimension != needs.dimension:
        raise InputError("model.table_needs_pairs", name=name, need=need.name)
    else:
        table = {size: as_formula(size) for size in exact_numbers(rows)}
        needs = own
    limits = {limit: as_formula(limit) * size_of(needs) for limit in exact_numbers(table)}
    last = max(limits)
    fits = Message("model.in_table", name=need.name, last=f"{decimal_text(last)} {needs.text}".strip())
    definition.constraints.append(Constraint(sympy.Le(need, limits[last], evaluate=False), fits))
    if need.name not in definition.example:  # a given is exact
        sides = ((need < at - _CLEAR * abs(at)) | (need > at + _CLEAR * abs(at)) for at in limits.values())
        definition.constraints.append(
            Constraint(sympy.And(*sides), Message("model.clear_row", name=need.name))
        )
    # A Piecewise takes numbers in the quantity's own unit if that has a dimension, and else in SI.
    unit = definition.units[need.name]
    per_limit, per_value = size_of(unit) if unit.dimension else 1, 1 if own.dimension else size_of(own)
    cases = (
        (table[limit] * per_value, sympy.Le(need, at / per_limit, evaluate=False))
        for limit, at in limits.items()
    )
    return sympy.Piecewise(*cases, evaluate=False)
