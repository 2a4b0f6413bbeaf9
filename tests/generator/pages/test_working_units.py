import math

import pytest

from varisheet import Exercise
from varisheet.generator.model.exercise import definition_of
from varisheet.generator.pages.working_units import working_units


def converted(*texts):
    ex = Exercise("units", title="Units")
    for number, text in enumerate(texts):
        ex.given(f"a{number}", 1, text)
    return list(working_units(definition_of(ex)).values())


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
        ("mm kN delta_degC 1/K", "mm N delta_degC 1/delta_degC"),
        ("ft kip kip/ft ksi in^4 deg", "in kip kip/in ksi in^4 rad"),
        ("ft lbf ksi hp rpm", "in lbf psi lbf*in/s rad/s"),
        ("kip ft kip*ft", "kip ft kip*ft"),
        ("in kN psi", "m N Pa"),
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


@pytest.mark.parametrize(
    ("formula", "is_kept"),
    [("F * cos(2 * alpha)", True), ("F * cos(alpha) * alpha", False), ("F * cos(alpha + pi / 7)", False)],
)
def test_an_angle_stays_in_degrees_if_only_its_sine_or_cosine_is_taken(desk, formula, is_kept):
    desk.exercise(
        "from sympy import cos, pi\n"
        'F, alpha = ex.given("F", 130, "N"), ex.given("alpha", 35, "deg")\n'
        f'ex.step("H", {formula}, "N", ask="H")'
    )
    desk.sheet()
    desk.generate("a")
    key = (desk.out / "teacher/tex/a-key.tex").read_text("utf-8")
    assert (r"2 \cdot 35^{\circ}" in key, "0.610" in key) == (is_kept, not is_kept)
