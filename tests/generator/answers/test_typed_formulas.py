import random
import time
import warnings

import numpy as np
import pytest
import sympy
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from varisheet.generator.answers.typed_formulas.letters import Letter
from varisheet.generator.answers.typed_formulas.reader import FormulaReader
from varisheet.generator.answers.typed_formulas.spelling import spell_formula
from varisheet.generator.base.units import parse_unit
from varisheet.generator.documents.blocks import Document, Formula
from varisheet.generator.documents.maths import to_mathml
from varisheet.generator.model.symbols import latex_name
from varisheet.generator.output.pdf.press import Press
from varisheet.generator.output.writers.style import Style
from varisheet.generator.tables.cells import DateCell
from varisheet.generator.wording import load_wording

from support.engines import each_engine, pdf_text


def letters(names, **units):
    """`names` are those of pure numbers."""
    units = dict.fromkeys(names.split(), "") | units
    return tuple(Letter(name, latex_name(name), unit) for name, unit in units.items())


LETTERS = (
    *letters("mu nu eps phi", m="N", a="m", b="m", d="mm", D="mm", a1="m", F="kN", G="GPa"),
    *letters("", sigma_K="MPa", W="mm^3", alpha="deg", rho="kg/m^3", E_Fe="GPa"),
    Letter("dT", r"\Delta T", "K"),
    Letter("l_max", r"\ell'_{\mathrm{max}}", "m"),
)
READER = FormulaReader(LETTERS)
MOMENT = Letter("M_A", "M_{A}", "N*m")
UNREADABLE = ((), ())


def givens_of(some_letters):
    rng = random.Random(1)
    return {letter.name: np.array([rng.uniform(0.2, 0.9) for _ in range(3)]) for letter in some_letters}


def in_python(source, some_letters):
    """The value of a test's own formula, which owes nothing to the reader."""
    with np.errstate(all="ignore"):
        return eval(source, vars(np) | givens_of(some_letters))


def is_among(value, formulas, some_letters):
    givens = givens_of(some_letters)
    return any(np.allclose(one.values(givens), value, rtol=1e-7, atol=0) for one in formulas)


def assert_read(typed, expected, some_letters=LETTERS, result=MOMENT):
    """`expected` lists the likely readings, then `?` and the others, with `;` between those of a kind."""
    reader = READER if some_letters is LETTERS else FormulaReader(some_letters)
    likely, _, perhaps = expected.partition("?")
    for found, listed in zip(reader.read(typed, result), (likely, perhaps), strict=True):
        if listed.strip() == "...":
            continue
        sources = listed.split(";") if listed else []
        assert len(found) == len(sources), [one.latex for one in found]
        for source in sources:
            assert is_among(in_python(source.strip(), some_letters), found, some_letters), source


def cases(table):
    return [(typed, expected) for expected, texts in table for typed in texts.split(" | ")]


ONE_MEANING = [
    ("11*m*a/17", "11ma/17 | (11/17)·m·a | 11 m a / 17 | 11.m.a:17 | 11×m×a÷17 | 11 x m x a / 17 | 11MA/17"),
    ("11*m*a/17", r"\frac{11}{17}ma | $\dfrac{11\,m \cdot a}{17}$ | \(\left(11ma\right)/17\) | {11[ma]}/17"),
    ("11*m*a/17", "M_A = 11ma/17 | MA=11ma/17 | M A = 11ma/17 | τmax = 11ma/17 | |M_A| = 11ma/17 | =11ma/17"),
    ("11*m*a/17", "1a) 11ma/17 | b) M(x=a) = 11ma/17 | M = M_max = 11ma/17 | M_A: 11ma/17 | 11ma/17 = M_A"),
    ("11*m*a/17", "11ma/17 = 64.7 Nm | M_A = 11ma/17 ≈ 0,0647 kN·m | 11ma/17 [Nm] | M_A [kNm] = 11ma/17"),
    ("11*m*a/17", "11ma/17. | '11ma/17 | 11ma/17 = 11·m·a/17 | 11Â·mÂ·a/17 | １１𝑚𝑎/17 | 11ma/17 [N]"),
    ("0.647*m*a", "0,647 m a | 0.647ma | .647ma | 6.47e-1ma | 6,47E-1 m a | 6,47·10⁻¹ma | 6,47.10^-1 ma"),
    ("0.647*m*a", "$0{,}647ma$ | 0,647.m.a | m*a*0.647"),
    ("176*m*a/(17*pi*d**3)", r"176ma/(17πd³) | 176*m*a/(17*pi*d**3) | \frac{176ma}{17\pi d^{3}}"),
    ("176*m*a/(17*pi*d**3)", "176 m a/(17 pí d^3) | 176ma/(17 PI d^(3)) | 176mad⁻³/(17pi)"),
    ("F*a**2/2", r"Fa²/2 | ½Fa² | \frac12 Fa^2 | F a ^ 2 / 2 | 0,5 f a**2"),
    ("1.5*a", "1½a | 1,5a"),
    ("1000*a", "1 000 a | 10^3 a | 1e3a"),
    ("G*d**4/D", "Gd^4/D | G·d⁴/D"),
    ("sigma_K*W", r"σKW | sigma_K*W | sigmaK W | σ_K W | \sigma_{K}W | \sigma_K W | Sigma K · W | σₖW"),
    ("a1*E_Fe", r"a1 E_Fe | a_1EFe | a₁·E_{Fe} | a_{1}E_{\mathrm{Fe}} | a_(1) E_(Fe)"),
    ("dT*l_max", r"ΔT l_max | \Delta T \ell'_{max} | dT*lmax | Delta T*l'max | ∆T·lmax | DeltaT lmax"),
    ("mu*nu", r"mu nu | µν | μ·ný | mí*ny | \mu\nu"),
    ("phi*eps*rho", r"phi eps rho | φερ | ϕϵϱ | fi*epsilon*ro | \varphi\varepsilon\rho"),
    ("-F*(a-b)", "-F(a-b) | −F·[a–b] | F*-(a-b) | +(b-a)F | (b+-a)F"),
    ("abs(a-b)*abs(F)", r"|a-b||F| | abs(a-b)*abs(F) | \left|a-b\right|\lvert F\rvert | ||a|-b|F"),
    ("sqrt(a*b)", r"sqrt(ab) | √(a·b) | \sqrt{ab} | (ab)^(1/2) | (ab)^0,5 | (ab)^½ | SQRT[ab] | √a√b"),
    ("a*b", r"\left|a\left|b\right|\right| | \left|M_A\right| = ab"),
    ("sqrt(pi)", "√π | sqrt pi"),
    ("-cbrt(a)", r"cbrt(-a) | ∛(-a) | -\sqrt[3]{a} | -a^{1/3} | -a^(1/3)"),
    ("a**1.5", "a^(3/2) | a^1,5 | a^{3/2} | sqrt(a)^3"),
    ("a**3/2", "a³/2 | a^{3}/2"),
    ("a**2*b", "a^2b | a²b | a^2.b"),
    ("a**8", "a^2^3 | a^(2)^3"),
    ("a**nu", "a^nu | a^ν"),
    ("sin(alpha)**2", r"sin^2(α) | sin²α | sin(alpha)^2 | \sin^{2}\alpha | (sin α)²"),
    ("F*sin(alpha)*cos(alpha)", "Fsinαcosα | F sin α cos α | F·Sin(alfa)·cos(alpha)"),
    ("tan(pi/6)", r"tg 30° | tan(30°) | \tan 30^\circ | \operatorname{tg}(30^{\circ}) | cot 60º"),
    ("arctan(a/b)", r"arctan(a/b) | arctg(a/b) | \arctan\frac{a}{b}"),
    ("arcsin(mu)+arccos(nu)", r"\asin(μ) + \acos(ν) | arcsin μ + arccos ν"),
    ("exp(mu)*log(nu)", r"e^μ ln ν | exp(mu)*ln(nu) | \mathrm{e}^{\mu}\ln\nu"),
    ("log10(nu)", r"log10(nu) | \log_{10}\nu | lg ν"),
    ("m*a", r"ma Nm | m·a kN·m | (c) ma | $ma\,\mathrm{Nm}$"),
    ("0", "0"),
]
SEVERAL_MEANINGS = [
    ("176*m*a/(17*pi*d**3); 176*m*a/17*pi*d**3", "176ma/17πd³"),
    ("F/(2*a); F/2*a", "F/2a | F / 2a | F/2 a"),
    ("11/(17*m*a); 11/17*m*a", "11/17ma"),
    ("11/17*m*a ? 11/(17*m*a)", "11/17 m a | 11/17 ma | 11/17*m*a"),
    ("a/b*d ? a/(b*d)", "a/b*d"),
    ("F/(a*b) ? F*b/a", "F/a/b"),
    ("F/(2*a)*b ? F/(2*a*b)", "F/(2a)b"),
    ("F/G*W*(a+b); F/(G*W*(a+b)) ? F/(G*W)*(a+b)", "F/GW (a+b) | F/GW(a+b)"),
    ("sqrt(2)*a; sqrt(2*a)", "√2a | sqrt2a"),
    ("sqrt(2)*a ? sqrt(2*a)", "√2 a"),
    ("sqrt(a)/b ? sqrt(a/b)", "√a/b"),
    ("sqrt(a) ? a/2", "a^1/2"),
    ("a**3/2 ? a**1.5", "a^3/2"),
    ("exp(-mu*alpha) ? exp(-mu)*alpha", "e^-μα"),
    ("a**2*nu ? a**(2*nu)", "a^2ν"),
    ("F*d**3 ? F*d*3", "Fd3"),
    ("(a+b)**2 ? (a+b)*2", "(a+b)2"),
    ("1.234*m*a; 1234*m*a", "1,234 m a"),
    ("1.234*a+2.345*b; 1234*a+2345*b", "1,234a + 2,345b"),
    ("1.234*a ? 1234*a", "1.234a"),
    ("F*2.5*a ? F*2*5*a", "F*2.5.a"),
    ("2*10-3*a ? 0.002*a", "2·10-3 a"),
    ("log(nu); log10(nu)", "log(nu) | log ν"),
    ("sin(2*alpha) ? ...", "sin 2α | sin2α | sin 2 alpha"),
    ("sin(alpha)**2; sin(2*alpha) ? ...", "sin2(α)"),
    ("F*sin(alpha)*a ? F*sin(alpha*a)", "F sin α a"),
    ("sin(alpha)/2 ? sin(alpha/2)", "sin α/2"),
    ("cos(30) ? cos(pi/6)", "cos(30)"),
    ("arcsin(mu) ? 1/sin(mu)", "sin^-1(μ) | sin⁻¹μ"),
    ("arcsin(mu) ? a*sin(mu)", "asin(μ)"),
    ("F*arccos(mu); F*a*cos(mu)", "Facos(μ)"),
    ("11*m*a/17; 0.647*m*a", "M_A = 11ma/17 = 0,647ma | 11ma/17 = 0,647ma = 64,7 N.m"),
    ("m*a ? 64.7", "M_A = ma = 64.7"),
    ("64.7 ? m*a", "ma = 64.7"),
    ("3 ? 2*a/3", "2a: 3"),
    ("2*b*m ? m", "(2b) m"),
    ("m*a ? 1*a", "1a = ma"),
]


@pytest.mark.parametrize(("typed", "expected"), cases(ONE_MEANING + SEVERAL_MEANINGS))
def test_what_a_teacher_would_read(typed, expected):
    assert_read(typed, expected)


@pytest.mark.parametrize(
    ("names", "typed", "expected"),
    [
        ("a b ab", "ab", "ab ? a*b"),
        ("a b ab", "2ab + ab", "3*ab ? 3*a*b"),
        ("a b ab F", "Fab", "F*ab; F*a*b"),
        ("a b ab", "a b", "a*b"),
        ("d d3 F", "Fd3", "F*d3 ? F*d**3; F*d*3"),
        ("d D", "D-d", "D-d"),
        ("m a M_A", "ma", "m*a ? M_A"),
        ("e a", "e^a", "e**a"),
        ("E a", "e^a", "exp(a) ? E**a"),
        ("E A F", "F/(ea)", "F/(E*A)"),
        ("E a", "6.47e-1a", "0.647*a ? 6.47*E-a"),
        ("E a", "6.47E-1a", "0.647*a; 6.47*E-a"),
        ("p_i r", "pi r", "p_i*r; pi*r"),
        ("p_i r", "π p_i", "pi*p_i"),
        ("p i", "pi", "pi ? p*i"),
        ("t g", "tg/2", "t*g/2"),
        ("l n", "ln(n)", "log(n) ? l*n*n"),
        ("x q", "q x q", "q*x*q"),
        ("n o", "n o", "n*o"),
    ],
)
def test_the_problems_letters_decide(names, typed, expected):
    assert_read(typed, expected, letters(names))


def test_a_printed_form_may_be_longer_than_the_name():
    assert_read("2q₁ + q", "3*q", (Letter("q", "q_1", ""),))


def test_letters_at_the_end_may_be_the_results_unit():
    assert_read("2a [m]", "2*a ? 2*a*m", result=Letter("w", "w", "mm"))
    assert_read("2a [m]", "2*a*m ? 2*a")
    assert_read("2a mm", "2*a*m*m ? 2*a", result=Letter("w", "w", "mm"))
    assert_read("2a*[m]", "2*a*m", result=Letter("w", "w", "mm"))
    assert_read("M = ma = 64.7 Nm", "m*a", result=None)


@pytest.mark.parametrize(
    "typed",
    [
        *(
            "",
            " ",
            "-",
            "?",
            "=",
            "M_A =",
            "()",
            "ma +",
            "(ma",
            "ma]",
            "(ma]",
            "|a",
            "a//b",
            "a^",
            "sin",
            "--*a",
        ),
        *("Fz", "a_2", "d1", "e", "2e", "2 3", "I do not know", "nevím", "ma, 2ma", "ma; 2ma", "±ma", "a<b"),
        *("64.7 Nm", "ma = what", "Fz/2 = ma", r"\frac{a}", r"\ma", "a!", "5 %", "1,2,3", "a\x00", "\ud800"),
        *(
            "__import__('os')",
            "a.__class__",
            "lambda: a",
            r"\input{a}",
            "<b>a</b>",
            "=SUM(A1:A2)",
            "#a",
            "a$b",
        ),
        *("9^9^9^9", "a^101", "a^(1/0)", "1e999", r"\sqrt[0]{a}", "a+" * 100 + "a", DateCell("2026-11-17")),
        *("(" * 16 + "a" + ")" * 16, "√" * 50 + "a", "a^" * 50 + "a", "F/2a+" * 8 + "a"),
    ],
    ids=ascii,
)
def test_what_is_no_formula_or_is_past_a_limit_stays_unread(typed):
    assert READER.read(typed, MOMENT) == UNREADABLE


@pytest.mark.parametrize("typed", ["ma or 2ma", "ma and 2ma", "ma nebo 2ma", "no", "NaN"])
def test_words_are_not_products_even_of_the_problems_letters(typed):
    assert FormulaReader(letters("m a o r n d e b")).read(typed) == UNREADABLE


@pytest.mark.parametrize("typed", ["(" * 15 + "a" + ")" * 15, "a^100", "a+" * 99 + "a", "F/2a+" * 7 + "a"])
def test_what_is_just_within_the_limits_is_read(typed):
    assert READER.read(typed).likely


@pytest.mark.parametrize(
    "typed",
    ["a" * 200, "a/" + "a " * 99, "a/aa" * 50, "a/(" * 14 + "a" + ")a" * 14, "a=" * 99 + "a", "|" * 200],
)
def test_no_text_takes_long(typed):
    start = time.process_time()
    FormulaReader(letters("a aa A")).read(typed)
    assert time.process_time() - start < 2


def test_many_readings_of_many_powers_do_not_take_long():
    start = time.process_time()
    READER.read("F/2a+" * 7 + "a^2" * 15 + "a" * 110)
    assert time.process_time() - start < 2


def only(typed):
    (formula,) = READER.read(typed).likely
    return formula


@pytest.mark.parametrize(
    ("typed", "unit"),
    [
        ("11ma/17", "N*m"),
        ("16ma/(πd³)", "Pa"),
        ("∛(Fa/σK) + √(ab) - |d| + 0", "m"),
        ("W^(1/3) + W^0.33", "m"),
        ("μ^ν sin(a/b) + 30°", ""),
        *((typed, None) for typed in ("F + a", "a + 1", "sin(a)", "2^a", "a^ν", "a°", "0*(F+a)")),
    ],
)
def test_dimension(typed, unit):
    assert only(typed).dimension == (None if unit is None else parse_unit(unit).dimension)


def test_names():
    assert only("σK W/(2π) + 0a₁").names == {"sigma_K", "W", "a1"}


@pytest.mark.parametrize("typed", ["√a", "1/(1/(a+1))", "ln(a)^0", "a^0.5", "exp(-999a)", "1^√a"])
def test_a_value_that_is_not_real_or_not_finite_is_nan(typed):
    with warnings.catch_warnings(action="error"):
        values = only(typed).values({"a": np.array([-1.0, 0.5])})
    assert np.isnan(values).tolist() == [True, False]


PRINTED = {
    "a*m*11/17": r"\frac{a m \cdot 11}{17}",
    "((11)/(17))(m)a": r"\frac{11}{17} m a",
    "(a+b)/(2d)/π": r"\frac{a + b}{2 d \pi}",
    "2(1/3)a": r"2 \cdot \frac{1}{3} a",
    "00,50(a-(b+d))": r"0.50 \left(a - \left(b + d\right)\right)",
    "(-a)^2(a/b)^(1/3)": r"\left(-a\right)^{2} \left(\frac{a}{b}\right)^{\frac{1}{3}}",
    "lmax²ΔT": r"{\ell'_{\mathrm{max}}}^{2} \Delta T",
    "∛|σK| tg 30°": r"\sqrt[3]{\left|\sigma_{K}\right|} \tan\left(30^{\circ}\right)",
    "6,47e-1 e^μ": r"6.47 \cdot 10^{-1} \mathrm{e}^{\mu}",
}


@pytest.mark.parametrize("typed", PRINTED)
def test_latex(typed):
    assert only(typed).latex == PRINTED[typed]


@each_engine
def test_every_reading_compiles(engine):
    texts = [typed for typed, _ in cases(ONE_MEANING + SEVERAL_MEANINGS)]
    texts += [*PRINTED, "√" * 15 + "a", "μ^" * 15 + "μ", "1/(" * 15 + "a" + ")" * 15, "sinh μ cosh μ tanh μ"]
    printed = {one.latex: None for typed in texts for kind in READER.read(typed, MOMENT) for one in kind}
    press = Press(Style(load_wording("cs")), engine)
    (pdf,) = press.typeset([Document("key", "", tuple(Formula("", (latex,)) for latex in printed))])
    assert "0,647" in pdf_text(pdf)


@pytest.mark.parametrize(
    ("names", "key", "text"),
    [
        ("m a d", "176*m*a/(17*pi*d**3)", "176*m*a/(17*pi*d^3)"),
        ("a b", "b/2 - a", "b/2 - a"),
        ("a b", "-1/sqrt(a*b)", "-1/sqrt(a*b)"),
        ("a b", "Abs(a - b)**Rational(1, 3)*log(a)*exp(-b)", "abs(a - b)^(1/3)*exp(-b)*ln(a)"),
        ("p_i", "pi*p_i", r"\pi*p_i"),
        ("σ", "1.5e-7*σ", "0.00000015*sigma"),
    ],
)
def test_a_key_is_spelt_as_on_paper(names, key, text):
    assert spell_formula(sympy.sympify(key), letters(names)) == text


@pytest.mark.parametrize(
    "key", ["Max(a, 1)", "floor(a)", "atan2(a, 2)", "z*a", "I*a", "oo*a", "a**200", "nan"]
)
def test_a_key_that_nobody_could_type_is_refused(key):
    with pytest.raises(ValueError, match="typed formula"):
        spell_formula(sympy.sympify(key), letters("a"))


PIECES = [
    *"0129.,' -+/*^=:|_()[]{}$\\°√²⁻₁½πσKFadDmex",
    *("10", "sin", "log", "sqrt", r"\frac", r"\left", "pi", "Nm", "M_A", "1,234"),
]


@settings(derandomize=True, deadline=None, max_examples=600)
@given(st.text() | st.lists(st.sampled_from(PIECES), max_size=10).map("".join))
def test_no_text_crashes_the_reader(text):
    for typed in (text, f"a{text}b", f"a = {text}", (text * 200)[:200]):
        likely, perhaps = READER.read(typed, MOMENT)
        assert likely or not perhaps
        assert len({*likely, *perhaps}) == len(likely) + len(perhaps)
        for formula in likely[:2]:
            assert not np.isinf(formula.values(givens_of(LETTERS))).any()
            assert formula.dimension is None or isinstance(formula.dimension, frozenset)
            to_mathml(formula.latex)


# Each entry is Python, and the ways to type it. The gaps X and Y need no brackets, and x and y get them.
LEAVES = {
    "a": "a | A",
    "F": "F",
    "sigma_K": r"sigma_K | σK | \sigma_{K} | σ_K",
    "a1": "a1 | a_1 | a₁",
    "mu": r"mu | µ | \mu ",
    "pi": r"pi | π | \pi ",
    "17": "17",
    "0.25": "0.25 | 0,25 | ¼ | 2.5e-1",
}
SHAPES = {
    "X+Y": "X+Y | X + Y",
    "X-y": "X-y | X − y",
    "-x": "-x | –x",
    "x*y": r"x*y | x·y | x × y | x \cdot y | x(Y) | (X) y",
    "x/y": r"x/y | x : y | x÷y | \frac{X}{Y} | x y^-1",
    "x**2": "x^2 | x**2 | x² | x^{2}",
    "sqrt(X)": r"sqrt(X) | √x | \sqrt{X} | x^(1/2)",
    "cbrt(X)": r"∛(X) | \sqrt[3]{X}",
    "abs(X)": r"abs(X) | \left|X\right|",
    "arctan(X)": r"atan(X) | arctg x | \arctan\left(X\right)",
}
BRACKETS = ["({})", "{{{}}}", r"\left({}\right)"]


@st.composite
def typed_formulas(draw, depth=3):
    """A formula in Python and as typed, and whether it is a leaf."""
    if depth == 0 or draw(st.integers(0, 4)) == 0:
        source = draw(st.sampled_from(list(LEAVES)))
        return f"float64({source})", draw(st.sampled_from(LEAVES[source].split(" | "))), True
    shape = draw(st.sampled_from(list(SHAPES)))
    in_source, in_text = {}, {}
    for gap in "xy" if "y" in shape.lower() else "x":
        source, text, is_leaf = draw(typed_formulas(depth - 1))
        in_source[ord(gap)] = in_source[ord(gap.upper())] = f"({source})"
        in_text[ord(gap.upper())] = text
        is_bare = is_leaf and not text[0].isdigit()
        in_text[ord(gap)] = text if is_bare else draw(st.sampled_from(BRACKETS)).format(text)
    style = draw(st.sampled_from(SHAPES[shape].split(" | ")))
    return shape.translate(in_source), style.translate(in_text), False


@settings(derandomize=True, deadline=None, max_examples=400)
@given(typed_formulas())
def test_any_formula_in_any_style_is_read_back(case):
    source, typed, _ = case
    value = in_python(source, LETTERS)
    assume(len(typed) <= 200 and np.isfinite(value).all() and np.all(abs(value) > 1e-9))
    likely, perhaps = READER.read(typed)
    assume(not any(np.isnan(one.values(givens_of(LETTERS))).any() for one in likely))  # atan(1/0)
    assert is_among(value, likely, LETTERS)
    for formula in likely + perhaps:
        to_mathml(formula.latex)
    # What feedback shows is what was marked.
    for formula in likely:
        if len(formula.latex) <= 200:
            assert is_among(formula.values(givens_of(LETTERS)), READER.read(formula.latex).likely, LETTERS)


AWKWARD = "e E pi I p i p_i a b ab a1 a_1 a2 d D d3 s n sin ln l sqrt acos x mu m u M_A MA lam lambda_ no"


@st.composite
def keys(draw):
    names = draw(st.lists(st.sampled_from(AWKWARD.split()), min_size=1, max_size=12, unique=True))
    constants = [sympy.pi, sympy.E, sympy.Integer(10), sympy.Integer(1234), sympy.Rational(-11, 17)]
    powers = st.sampled_from([2, 3, -1, -2, sympy.S.Half, sympy.Rational(-2, 3), sympy.Symbol(names[0])])
    functions = st.sampled_from([sympy.sin, sympy.atan, sympy.log, sympy.Abs, sympy.tanh])
    key = st.recursive(
        st.sampled_from([*map(sympy.Symbol, names), *constants]),
        lambda parts: (
            st.builds(sympy.Add, parts, parts)
            | st.builds(sympy.Mul, parts, parts, parts)
            | st.builds(sympy.Pow, parts, powers)
            | st.builds(lambda function, part: function(part), functions, parts)
        ),
        max_leaves=6,
    )
    return letters(" ".join(names)), draw(key)


@settings(derandomize=True, deadline=None, max_examples=200)
@given(keys())
def test_a_spelt_key_has_one_likely_reading_whatever_the_letters(case):
    some_letters, key = case
    givens = {name: values[0] for name, values in givens_of(some_letters).items()}
    numbers = {sympy.Symbol(name): sympy.Float(value) for name, value in givens.items()}
    assume(not key.has(sympy.re, sympy.im, sympy.arg))
    assume(all(part.xreplace(numbers).evalf().is_real for part in sympy.preorder_traversal(key)))
    text = spell_formula(key, some_letters)
    assert text.isascii() and text[0] not in "=+@"
    (formula,) = FormulaReader(some_letters).read(text).likely
    assert formula.values(givens) == pytest.approx(float(key.xreplace(numbers)), rel=1e-6)
