"""Checking that no result depends on where a temperature scale has its zero.

No offset is ever added to degC, so `n * R * T` with T in degC would silently give a wrong key.
"""

from collections.abc import Iterator

import numpy as np

from varisheet.generator.base.messages import Message
from varisheet.generator.base.units import parse_unit
from varisheet.generator.model.calculation import Calculation

_SCALES = ((("degC", 1),), (("degF", 1),))
_ICE_POINT, _SHIFT_KELVIN = 273.15, 7.0
_RULE = Message("units.scale_rule")


def temperature_faults(calculation: Calculation) -> Iterator[Message]:
    """Moving the scale's zero must move each reading by as much, and nothing else."""
    definition = calculation.definition
    units = {name: quantity.unit for name, quantity in definition.quantities.items()}
    readings = {name: unit for name, unit in units.items() if unit.atoms in _SCALES}
    if not readings:
        return
    if len({unit.atoms for unit in readings.values()}) > 1:
        yield Message("units.two_scales", place=definition.place)
        return
    shifts = {name: _SHIFT_KELVIN / unit.size for name, unit in readings.items()}
    for axis in definition.axes:
        is_constant = len(axis.rows) == 1 and units[axis.givens[0]].atoms == parse_unit("K").atoms
        if is_constant and abs(float(axis.rows[0][0]) - _ICE_POINT) < 0.2:
            shifts[axis.givens[0]] = -_SHIFT_KELVIN
    example = {name: np.array(float(value)) for name, value in definition.example.items()}
    before = calculation.floats(example)
    after = calculation.floats({name: value + shifts.get(name, 0) for name, value in example.items()})
    for name, step in definition.steps.items():
        if not np.isclose(after[name], before[name] + shifts.get(name, 0), rtol=1e-9, atol=0, equal_nan=True):
            yield Message(
                "units.not_a_reading" if name in readings else "units.depends_on_zero",
                place=step.place,
                name=name,
                unit=units[name].text,
                rule=_RULE,
            )
            return
