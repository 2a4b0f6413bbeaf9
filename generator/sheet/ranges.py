"""Narrowing an exercise's givens from a sheet file."""

from dataclasses import replace
from fractions import Fraction
from typing import Any

from varisheet.generator.base.messages import InputError, suggest
from varisheet.generator.base.rounding import decimal_text
from varisheet.generator.model.definition import Definition
from varisheet.generator.model.parts import Axis
from varisheet.generator.model.text import name_of
from varisheet.generator.model.values import exact_number, grid, read_value

_RANGE_KEYS = ("min", "max", "step")


def narrowed(axes: list[Axis], name: str, written: Any, definition: Definition) -> list[Axis]:
    """Limit the given `name` to a value, a list or {min, max, step}; or a choice to some of its options."""
    axis = next((axis for axis in axes if name in (axis.name, *axis.givens)), None)
    if axis is None:
        return axes  # another alternative of the slot has it
    if axis.labels and name == axis.name:
        new = _with_options(axis, written if isinstance(written, list) else [written])
    else:
        new = _with_values(axis, name, written, definition)
    return [new if other is axis else other for other in axes]


def _with_options(axis: Axis, wanted: list[Any]) -> Axis:
    names = list(map(name_of, axis.labels))
    for option in wanted or [""]:
        if option not in names:
            hint = suggest(str(option), names)
            raise InputError("sheet.unknown_option", choice=axis.name, option=option, hint=hint)
    return _keeping(axis, [name in wanted for name in names])


def _with_values(axis: Axis, name: str, written: Any, definition: Definition) -> Axis:
    quantity = definition.quantities[name]
    present = [row[axis.givens.index(name)] for row in axis.rows]

    def number(value: Any) -> Fraction:
        return exact_number(read_value(value, quantity.unit) if isinstance(value, str) else value)

    if isinstance(written, dict):
        if unknown := [key for key in written if key not in _RANGE_KEYS]:
            raise InputError("sheet.unknown_range_key", key=unknown[0], hint=suggest(unknown[0], _RANGE_KEYS))
        low, high = number(written.get("min", min(present))), number(written.get("max", max(present)))
        if "step" in written:
            values = set(grid(low, high, number(written["step"])))
        else:
            values = {value for value in present if low <= value <= high}
    else:
        values = set(map(number, written if isinstance(written, list) else [written]))
    if axis.labels:
        if not values & set(present):
            options = [f"{name_of(o)} ({decimal_text(v)})" for o, v in zip(axis.labels, present, strict=True)]
            raise InputError("sheet.no_such_option", name=name, choice=axis.name, options=options)
        return _keeping(axis, [value in values for value in present])
    if not values:
        first, last = decimal_text(min(present)), decimal_text(max(present))
        raise InputError("sheet.empty_range", name=name, low=first, high=last, unit=quantity.unit.text)
    if quantity.symbol.is_positive and min(values) <= 0:
        raise InputError("sheet.not_positive", name=name)
    return replace(axis, rows=tuple((value,) for value in sorted(values)))


def _keeping(axis: Axis, keep: list[bool]) -> Axis:
    kept = [at for at, wanted in enumerate(keep) if wanted]
    rows, labels = tuple(axis.rows[at] for at in kept), tuple(axis.labels[at] for at in kept)
    return replace(axis, rows=rows, labels=labels)
