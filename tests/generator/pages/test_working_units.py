import math

import pytest

from varisheet.generator.base.units import parse_unit
from varisheet.generator.pages.working_units import working_units


def converted(*texts):
    return list(working_units({text: parse_unit(text) for text in texts}).values())


@pytest.mark.parametrize(
    ("own", "expected"),
    [
        ("mm kN*m GPa deg/m m", "mm N*mm MPa rad/mm mm"),
        ("mm N*m/m mm/N um", "mm N*mm/mm mm/N mm"),
        ("mm kg/m^3 GPa rad/s um", "m kg/m^3 Pa rad/s m"),
        ("m kN MPa", "m N Pa"),
        ("kohm mA V", "kohm mA V"),
        ("ohm mA V", "ohm A V"),
        ("%/year month EUR", "1/year year EUR"),
        ("mol/L mL g/mol", "mol/L L g/mol"),
        ("degC K kJ/(kg*K)", "degC K kJ/(kg*K)"),
        ("EUR month", "EUR month"),
    ],
)
def test_working_units(own, expected):
    assert [unit.text for unit in converted(*own.split())] == expected.split()


@pytest.mark.parametrize(
    ("product", "factors", "others"),
    [
        ("kW", ("N*m", "rpm"), ("mm",)),
        ("kN", ("GPa", "cm^2"), ("mm",)),
        ("km", ("km/h", "min"), ()),
        ("kJ", ("kW", "h"), ()),
        ("mV", ("kohm", "uA"), ()),
        ("kg", ("g/cm^3", "l"), ()),
        ("EUR", ("EUR/kg", "t"), ()),
    ],
)
def test_numbers_multiply_with_no_conversion_factor(product, factors, others):
    whole, first, second, *_ = converted(product, *factors, *others)
    assert math.isclose(whole.size, first.size * second.size)
