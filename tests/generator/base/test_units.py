import math
from fractions import Fraction

import pytest

from varisheet.generator.base import units
from varisheet.generator.base.messages import InputError
from varisheet.generator.base.units import latex_unit, parse_unit, pretty_unit


def test_everyday_units_agree_with_pint():
    for name in [prefix + base for prefix in units._PREFIXES for base in units._EVERYDAY] + list(
        units._ANGLES
    ):
        assert units._atom(name) == units._atom_from_pint(name)


@pytest.mark.parametrize(
    ("text", "size", "like"),
    [
        ("kN*m", 1000, "J"),
        ("Nm", 1, "J"),
        ("N/mm^2", 1e6, "Pa"),
        ("km/h", 1 / 3.6, "m/s"),
        ("kJ/(kg*K)", 1000, "m^2/s^2/K"),
        ("deg/m", math.pi / 180, "rad/m"),
        ("rpm", math.pi / 30, "rad/s"),
        ("%", 0.01, ""),
        ("degC", 1, "K"),
    ],
)
def test_size_and_dimension(text, size, like):
    unit, other = parse_unit(text), parse_unit(like)
    assert unit.size == pytest.approx(size, rel=1e-14)
    assert (unit.dimension, unit.angle) == (other.dimension, other.angle)


def test_sizes_are_exact():
    assert parse_unit("um").factor == Fraction(1, 10**6)
    assert (parse_unit("deg").factor, parse_unit("deg").pi_power) == (Fraction(1, 180), 1)


def test_printed_forms():
    assert [pretty_unit(text) for text in ("N*m/m", "mm^4", "um", "kohm")] == ["N·m/m", "mm⁴", "µm", "kΩ"]
    assert latex_unit("kg/m^3") == r"\mathrm{kg}/\mathrm{m}^{3}"


@pytest.mark.parametrize("text", ["furlongz", "N/(m", "m)", "N/", r"\input{x}", "m^"])
def test_unreadable_units_are_refused(text):
    with pytest.raises(InputError, match="unit"):
        parse_unit(text)


def test_no_unit_of_pints_is_taken_for_prose():
    names = [
        name for name in dir(units._unit_registry()) if name.isalpha() and name in units._unit_registry()
    ]
    assert len(names) > 400
    plain = set(names) & units._names_in_pint()[1]  # the others have a prefix already
    spellings = names + [
        f"{prefix}{name}{s}" for name in plain for prefix in ("k", "milli") for s in ("", "s")
    ]
    assert [word for word in spellings if not units.could_be_a_unit(word)] == []
    assert [word for word in ("or", "twice", "that", "nebo") if units.could_be_a_unit(word)] == []
