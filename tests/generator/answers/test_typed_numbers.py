import math
from dataclasses import replace
from decimal import Decimal
from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from varisheet.generator.answers.reading import Setting
from varisheet.generator.answers.typed_numbers.reader import habitual_mark, read_answer
from varisheet.generator.base.units import pretty_unit
from varisheet.generator.tables.cells import DateCell, NumberCell


def cases(table):
    """Each entry is a unit, what is expected, and spellings with ` | ` between them."""
    return [(typed, unit, expected) for unit, expected, texts in table for typed in texts.split(" | ")]


NUMBERS = [
    ("", 431, "431. | 431,- | 0431 | 4.31 e2 | 4.31E 2 | 4.31*10**2 | 4,31.10^2 | 4,31.10² | 4.31 10^2"),
    ("", 431, "4.31 X 10^(2)"),
    ("", 431, "4.31·10^{+2} | $4{,}31 \\cdot 10^{2}$ | 4.31*1e2 | ４３１ | =431 | ~431 | cca 431"),
    ("", 431, "approx. 431 | 431 [-]"),
    ("", 431, "k: 431 | k ≐ 431 | 1a) 431 | a) k = 431 | σ₁ = 431 | w(L/2) = 431 | k = 862/2 = 431"),
    ("", 431, '"431" | 431.0...'),
    ("", 431, "max. torque = 431 | M_{k,max} = 431 | |M| = 431 | k = M = 431 | 4310e-1 | 4310x10-1"),
    ("", 431, "\\frac{862}{2}"),
    ("", -0.5, "-.5 | -,5 | - 0,5 | ‐0.5 | —0.5 | －0.5 | -1/2 | −½ | '-0.5 | k=-0.5 | -5·10⁻¹ | -50 %"),
    ("", -0.5, "-500‰"),
    ("month", 36, "36 months | 3 years | 36 měsíců | 3 roky"),
    ("mol/L", 0.25, "0.25 M | 250 mM | 0.25 moles/litre"),
    ("EUR/month", 378.5, "378.50 EUR | €378.50 | 4542 EUR/year"),
    ("", 1234567, "1,234,567 | 1.234.567 | 1 234 567 | 1'234'567 | 1\u202f234\xa0567 | 12,34,567"),
    ("", 1234567, "1,234567e6"),
    ("", 1.5, "1½ | 1 1/2 | 3 / 2 | 1.500 | 0,0015e3 | 1,500e0 | 1.5."),
    ("", 1000, "10^3 | 10³ | 1e3 | 1 000,000 | 1.e3"),
    ("", 0.0002551, "0.000 255 1 | 255.1 µε | 255.1 ppm | 255.1 um/m | 0.0002551 mm/mm"),
    ("", 0.0002551, "255.1 microstrain"),
    ("rad", math.pi * 0.75, "3π/4 | 3*pi/4 rad | 0.75 pi | 135° | 135 degrees | 135º | 135 st."),
    ("deg", -20.47, "-20°28'12\" | −20° 28′ 12″ | -20°28,2' | -20.47 DEG | -20.47°."),
    ("N*m", 431, "431 nm | 431 NM | 431 N-m | 431 N x m | 431 (N*m) | 431 Nm. | 0.431 KNM | 0.431 knm"),
    ("N*m", 431, "0,431 kN.m"),
    ("N*m", 431, "431000 N·mm | 43100 Ncm | 431 newton metres | 431 newtonmetrů | 431 J"),
    ("N*m", 431, "M [kNm] = 0.431"),
    ("N*m", 431, "M = 431 Nm = 0.431 kNm | 431\\,\\mathrm{N\\,m} | 431.Nm | 431 n.m"),
    ("MPa", 157, "157 mpa | 157 MPA | 157 N.mm-2 | 157 N·mm⁻² | 157 Nmm^-2 | 157 MN/m^2 | 1570 bar"),
    ("MPa", 157, "157 megapascals"),
    ("MPa", 157, "157 ㎫ | 157 n/mm2 | 157 N / mm ^ 2 | 0.157 gpa | 157000 KPa | 157 N per mm2"),
    ("kPa", 157000, "157 mpa | 157 Mpa | 157 MPA"),
    ("mm^4", 52000, "5.2 cm4 | 5,2 cm⁴ | 5.2e-8 m^4 | 52 000 MM4 | 52·10³ mm4"),
    ("mm", 25.4, "1 in | 1 inch | 2.54 CM | 25400 microns | 0.0254m | 25.4 millimetres"),
    ("N", 4.4482216152605, "1 lbf | 1 lb | 0.001 kip"),
    ("rad/s", 50 * math.pi, "1500 RPM | 1500 1/min | 1500/min | 1500 min-1 | 1500 ot./min | 1500 r/min"),
    ("rad/s", 50 * math.pi, "25 Hz | 25 ot/s"),
    ("rad/s", 157, "157 1/s | 157 s^-1 | 157 s⁻¹ | 157 rad.s-1 | 157 rad/sec"),
    ("rpm", 1500, "1500 1/min | 1500 min⁻¹ | 25 Hz | 50π rad/s | 1500 rev/min | 1500 r.p.m."),
    ("rpm", 1500, "1500 otáček za minutu"),
    ("1/min", 1500, "1500 rpm | 50π rad/s | 25 Hz"),
    ("Hz", 25, "1500 rpm | 50π rad/s | 25 1/s | 25 hz"),
    ("deg/m", 180, "π rad/m | 180 °/m | 0.18 deg/mm"),
    ("N*m/rad", 5000, "5 kNm/rad | 5 kNm"),
    ("m/s^2", 9.81, "9.81 ms-2 | 9.81 m/s/s | 9.81 m/s2 | 9.81 N/kg"),
    ("W/(m*K)", 50, "50 W/mK | 50 W/m K | 50 W/m/K | 50 W m-1 K-1 | 50 W/(m·°C)"),
    ("kg*m^2", 2, "2 kgm2 | 2 kg m²"),
    ("kohm", 4.7, "4700 Ω | 4.7 kΩ | 4700 ohms | 4.7 KOhm | 4700 V/A | 0.0047 MΩ"),
    ("mW", 5, "5 mw | 0.005 W"),
    ("V", 5, "5.V | 5000 mV | 5 v | 5 volts"),
    ("degC", 20, "20 °C | 20°c | 20 ℃ | 20 C | 20° | 20 deg C | 20 stupňů Celsia"),
    ("%", 12.5, "12.5 | 12,5 % | 12.5 percent | 125 ‰ | 0.125 [-]"),
    ("EUR", -1200.5, "-€1,200.50 | € -1200.5 | EUR -1.200,50 | -1200.5 € | -1200.5 eur"),
    ("", 431, "k is 431 | The answer is 431 | k -> 431 | k → 431 | k => 431 | 1a = 431 | 1a. 431"),
    ("", 431, "[431]"),
    ("", 431, "σ(r = r1) = 431 | ∆σ = 431 | σ* = 431 | ٤٣١ | 431 - | 431 (dimensionless) | 431 krát"),
    ("", 431, "(+431)"),
    ("N", -0.5, "-(1/2) | (-1/2) N | (-0.5 N) | 1/-2 | 1/(-2) | ⁃0.5 | -0.5 N (-0.0005 kN)"),
    ("m", 2.56e-5, "2,56.10-5 | 2,56 10-5 m | 2.56 x 10 -5 | 25.6 µ | 25.6 micro m | 25.6 Âµm"),
    ("m", 2.56e-5, "25.6 ¬µm"),
    ("MPa", 157, "157 N/(mm^2) | 157 N/(mm)^2 | 157 N/sq mm | 157 M Pa | 157 mega pascal | 157 МПа"),
    ("mm^4", 5, "5 mm? | 5 mmâ\x81´ | 5 (mm^4)"),
    ("deg", 20.5, "20.5o | 20.5⁰ | 20.5ᵒ | 20.5^o | 20.5 grad | 20 deg 30 min | 20°30'0 | 20.5Â°"),
    ("deg", 180, "180° (3.14 rad) | π rad (180°) | 180,0° (≈ 3.14 rad)"),
    ("N", 431, "4.31x102 | 4,31·102 N | 431×100 | 0.431 kNs | 0.431 kNewtons"),
    ("N*m", 431, "431 mN | 431 Nms"),
    ("N*s", 24, "24 Ns | 24 kgm/s | 24 kgms-1 | 0.024 kNs"),
    ("km/h", 72, "72 kph | 72 kmh | 72 km/hr | 20 ms^-1"),
    ("degF", 80, "80 F° | 80 degrees | 80°"),
    ("kWh", 1, "3.6 MJ | 1 kwh | 1000 Wh"),
]


@pytest.mark.parametrize(("typed", "unit", "value"), cases(NUMBERS))
def test_spellings_of_one_value(typed, unit, value):
    reading = read_answer(typed, unit)
    assert (reading.kind, *reading.values) == ("number", pytest.approx(value, rel=1e-12))


NOT_NUMBERS = [
    ("N", "blank", "– | '- |   | --"),
    ("N", "unreadable", "? | N | inf | 12, 5 | 12 5 | 1,2,3 | 1.2.3 | 12-13 | 431 ± 2 | <431 | --5 | 5-"),
    ("N", "unreadable", "(13.1) | 2^3 | 2² | 1e | 1e2.5"),
    ("N", "unreadable", "1.59k | 13.1 C | 13.1 T | 5 N (tension) | 5 N down | 5 N 3 | 5 maybe"),
    ("N", "unreadable", "2.510^3 | 5 N/ | 1/2/3"),
    ("N", "unreadable", "A = 200, B = 431 | 431 = 500 | -F = 431 | F/2 = 431 | 0x1F | 1e200 | 1e-200"),
    ("N", "unreadable", "__import__('os') | 5 at | 5 I"),
    ("N", "unreadable", "1-May | 01.V | 1.5.2026 | May-01 | 1/5/2026 | 01.kvě | 2026-05-01 | 1 Jan"),
    ("N", "unreadable", "12:30 | 5 (N | 5\n6 | 5 e"),
    ("N", "unreadable", "5 N (6 kN) | 5 (2) | (1/2 N) N | 431.(3) | 1a = 5 = 1b = 6 | 5 ? | k is not 5"),
    ("N", "dimension", "5 kg | 5 Nm | 5 kNm | 5 KNM | 5 MPa | 5 N/mm | 5° | 5 % | 5 m"),
    ("N*m", "dimension", "431 MN | 431 N/m | 431 mm | 431 KN"),
    ("mm", "dimension", "5 Nm | 5 mm2"),
    ("deg", "dimension", "20 % | 20 mm | 20 °C | 20 rad/m"),
    ("EUR", "dimension", "$12 | 12 Kč"),
]


@pytest.mark.parametrize(("typed", "unit", "kind"), cases(NOT_NUMBERS))
def test_what_is_not_a_value_of_that_kind(typed, unit, kind):
    assert read_answer(typed, unit).kind == kind


@pytest.mark.parametrize(
    ("typed", "unit", "values"),
    [
        ("1,594", "N", ["1.594", "1594"]),
        ("-1,594 kN", "N", ["-1594", "-1594000"]),
        ("293.15 K", "degC", ["293.15", "20"]),
        ("68 °F", "degC", ["340/9", "20"]),
        ("4*10e2", "N", ["400", "4000"]),
        ("5 mw", "W", ["0.005", "5e6"]),
    ],
)
def test_a_real_doubt_keeps_both_values(typed, unit, values):
    reading = read_answer(typed, unit)
    assert (reading.kind, set(reading.values)) == ("ambiguous", set(map(Fraction, values)))


@pytest.mark.parametrize(
    ("others", "mark"),
    [
        (["12,5 kN"], ","),
        (["0,125"], ","),
        (["F = 12.5"], "."),
        (["1,234,567"], "."),
        (["12.5", "3,5"], None),
        (["1.594", "2.5e3"], "."),
        (["1,594", "12", "1.5.2026", NumberCell("12.5")], None),
    ],
)
def test_a_students_other_answers_tell_their_decimal_mark(others, mark):
    assert habitual_mark(others) == mark


def test_digits_and_units():
    digits = {"20": 2, "0.0250": 3, "1 594,0 N": 5, "4.3e2": 2, "1294/3": None, "0": 1, "-0,5": 1}
    assert {typed: read_answer(typed, "N").digits for typed in digits} == digits
    assert [read_answer(typed, "N").has_unit for typed in ("5", "5 N", "5.")] == [False, True, False]
    assert read_answer("0.5", "N", Setting(column_unit="kN")).values == (500,)
    assert read_answer("0.5 N", "N", Setting(column_unit="kN")).values == (Fraction(1, 2),)
    assert read_answer("0.5", "N", Setting(column_unit="kg")).kind == "dimension"


def test_what_a_spreadsheet_made_of_a_number_is_for_the_teacher():
    assert read_answer(DateCell("2026-05-01"), "N").kind == "unreadable"
    assert read_answer(NumberCell("431%"), "N").kind == "unreadable"


@settings(derandomize=True, deadline=None, max_examples=400)
@given(
    st.from_regex(r"-?[0-9]{1,4}([.,][0-9]{1,4})?([eE][-+]?[0-9]{1,2})?", fullmatch=True),
    st.sampled_from(["", "N", " N", " kN", " n", "e", "x", " pi", "°", " N/N"]),
    st.sampled_from([("", ""), ("N", ""), ("N", "N"), ("N", "kN"), ("deg", "")]),
    st.sampled_from([None, ",", "."]),
)
def test_the_short_cut_for_usual_spellings_changes_nothing(number, suffix, units, mark):
    short, full = (
        replace(read_answer(start + number + suffix, units[0], Setting(mark, False, units[1])), typed="")
        for start in ("F = ", "F ≈ ")
    )
    assert short == full


RAISED = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")
POWERS = ["", "e{}", "E{:+03}", " x 10^{}", "*10^({})", "·10{raised}", " × 10{raised}", "*10**{}"]
MARKS = [("", "."), ("", ","), (",", "."), (".", ","), (" ", ","), ("\xa0", "."), ("\u202f", ","), ("'", ".")]
MOMENTS = {"": 1, "Nm": 1, " N·m": 1, " [N.m]": 1, " kNm": 1000, "KN m": 1000, " Nmm": Fraction(1, 1000)}


@settings(derandomize=True, deadline=None, max_examples=600)
@given(
    st.decimals(0, 10**9, places=4).map(abs) | st.decimals(0, 10**4, places=3).map(abs),
    st.sampled_from(["", "+", "-", "−", "– "]),
    st.sampled_from(MARKS),
    st.sampled_from(POWERS),
    st.integers(-12, 12),
    st.sampled_from(list(MOMENTS)),
    st.sampled_from(["", "M_k = ", "M=", "≈ "]),
)
def test_any_value_in_any_spelling_is_read_back_exactly(
    size: Decimal, sign, marks, power, exponent, unit, name
):
    digits = f"{size:,f}".translate({ord(","): marks[0], ord("."): marks[1]})
    typed = name + sign + digits + power.format(exponent, raised=str(exponent).translate(RAISED)) + unit
    value = Fraction(size) * Fraction(10) ** (exponent if power else 0) * MOMENTS[unit]
    reading = read_answer(typed, "N*m", Setting(marks[1]))
    assert (reading.kind, reading.values) == ("number", (value if sign in "+" else -value,))


@settings(derandomize=True, deadline=None)
@given(
    st.fractions(-(10**6), 10**6, max_denominator=999),
    st.sampled_from(["{}/{}", "{} / {}", "({}/{})", "{}⁄{}", r"\frac{{{}}}{{{}}}"]),
    st.sampled_from([("", 1), (" N/mm²", 1), (" GPA", 1000), (" kN.cm-2", 10), (" Pa", Fraction(1, 10**6))]),
)
def test_any_fraction_in_any_unit_is_read_back_exactly(value, shape, unit):
    typed = shape.format(value.numerator, value.denominator) + unit[0]
    assert read_answer(typed, "MPa").values == (value * unit[1],)


@settings(derandomize=True, deadline=None)
@given(st.integers(-(10**6), 10**6), st.sampled_from(["{}°{}'{}\"", "{}° {:02}′ {:02}″", "{}º{}´{}''"]))
def test_any_angle_in_minutes_and_seconds_is_read_back_exactly(seconds, shape):
    degrees, rest = divmod(abs(seconds), 3600)
    typed = "−" * (seconds < 0) + shape.format(degrees, *divmod(rest, 60))
    assert read_answer(typed, "deg").values == (Fraction(seconds, 3600),)


@pytest.mark.parametrize(
    "unit", ["um", "kg/m^3", "W/(m^2*K)", "uF", "mol/L", "EUR/kWh", "1/K", "degF", "year", "dB", "knot"]
)
def test_the_unit_as_the_sheet_prints_it(unit):
    for typed in (f"2.5 {unit}", f"2.5 {pretty_unit(unit)}", f"2.5 [{pretty_unit(unit)}]"):
        assert read_answer(typed, unit).values == (Fraction(5, 2),)


PIECES = [
    *"0159.,' -+/*^=e°\"()[]{}%$\\π²⁻½٣①",
    "10",
    "000",
    "kN",
    "m",
    "mm",
    "K",
    "degC",
    "dB",
    "rad",
    "ot",
    "99",
    "F",
    "_",
]


@settings(derandomize=True, deadline=None, max_examples=1500)
@given(
    st.text() | st.lists(st.sampled_from(PIECES), max_size=12).map("".join),
    st.sampled_from(["", "N", "degC", "rpm"]),
)
def test_no_text_crashes_the_reader(text, unit):
    for typed in (text, "1" + text, (text * 200)[:200]):
        reading = read_answer(typed, unit)
        assert len(reading.values) == {"number": 1, "dimension": 1, "ambiguous": 2}.get(reading.kind, 0)
        assert all(math.isfinite(value) for value in reading.values)


@settings(derandomize=True, deadline=None, max_examples=400)
@given(
    st.lists(st.sampled_from(PIECES), max_size=8).map("".join),
    st.sampled_from(["", "N", "deg", "%", "EUR/month"]),
    st.builds(Setting, st.sampled_from([None, ",", "."]), st.booleans(), st.sampled_from(["", "kN", "%"])),
    st.sampled_from([str, NumberCell]),
)
def test_every_meaning_is_finite_in_any_setting(text, unit, setting, cell):
    for typed in (text, "1,234" + text, "1a - 2*10" + text):
        reading = read_answer(cell(typed), unit, setting)
        assert reading.typed == typed
        assert all(math.isfinite(value) for value in reading.values + reading.also + reading.perhaps)
        assert habitual_mark([cell(typed)]) in (None, ",", ".")


@pytest.mark.parametrize("typed", ["2 gauss", "2 Oe", "2 statV", "2 Mx", "25 /m1aG/m(g)"])
def test_a_unit_with_no_exact_size_is_unreadable(typed):
    assert read_answer(typed, "N").kind == "unreadable"
