"""LaTeX maths as Typst maths, judged by the tree that Typst itself parses from the result.

In a tree, a string is one symbol (so a letter is italic), a list is a row, and a tuple is an element:
its name, and then its parts. Numbers and words are `text`, which is upright.
"""

import json
import random
import string

import pytest
import typst

from varisheet.generator.documents.blocks import Formula
from varisheet.generator.documents.maths import Notation, with_unit
from varisheet.generator.output.writers.style import Style
from varisheet.generator.output.writers.typst import TypstWriter
from varisheet.generator.output.writers.typst_maths import TypstMaths
from varisheet.generator.wording import load_wording

# A query does not show what a style sets, so these stand in for the styles, and keep their names in the tree.
STYLES = "".join(
    f'#let {name}(body) = metadata((func: "{name}", body: [#body]))\n'
    for name in ("upright", "italic", "bold", "display", "inline")
)
PARTS = {
    "frac": ("num", "denom"),
    "attach": ("base", "b", "t"),
    "root": ("radicand", "index"),
    "accent": ("base", "accent"),
    "op": ("text",),
    "h": ("amount",),
    "align-point": (),
    "linebreak": (),
}
ALIGN, BREAK, THIN, THICK = ("align-point",), ("linebreak",), ("h", "0.17em"), ("h", "0.28em")


def text(written):
    return ("text", written)


def frac(numerator, denominator):
    return ("frac", numerator, denominator)


def attach(base, below=None, above=None):
    return ("attach", base, below, above)


def root(radicand, index=None):
    return ("root", radicand, index)


def paired(*parts):
    return ("lr", row(*parts))


def op(name):
    return ("op", text(name))


def row(*parts):
    flat = [item for part in parts for item in (part if isinstance(part, list) else [part])]
    return flat[0] if len(flat) == 1 else flat


def tree(node):
    """Reduce Typst's content to the notation of these tests."""
    if not isinstance(node, dict):
        return node
    match node["func"]:
        case "symbol":
            return node["text"]
        case "text":
            return text(node["text"].replace("\xa0", " "))
        case "sequence":
            return row(*(tree(child) for child in node["children"] if child["func"] != "space"))
        case "metadata":
            return tree(node["value"])
        case "equation":
            return tree(node["body"])
        case "vec":
            return ("rows", *map(tree, node["children"]))
        case "mat":
            return ("matrix", *(tuple(map(tree, cells)) for cells in node["rows"]))
    return (node["func"], *(tree(node.get(part)) for part in PARTS.get(node["func"], ("body",))))


def contents(sources):
    document = STYLES + "".join(f"#metadata({source})<parsed>\n" for source in sources)
    return json.loads(typst.query(document.encode(), "<parsed>", field="value", ignore_system_fonts=True))


def parsed(*formulas, language="en"):
    """One converter takes them all, as it does a class's pages."""
    convert = TypstMaths(Notation(load_wording(language)))
    return [tree(content) for content in contents(f"${convert(latex)}$" for latex in formulas)]


ONE, TWO = text("1"), text("2")
FRACTIONS_AND_ROOTS = {
    r"\frac{a+1}{b}": frac(["a", "+", ONE], "b"),
    r"\frac{\frac{a}{b}}{c} d": [frac(frac("a", "b"), "c"), "d"],
    r"\frac{a,b}{c;d}": frac(["a", ",", "b"], ["c", ";", "d"]),
    r"\frac{}{2}": frac(("class", "\u200b"), TWO),
    r"\frac12": frac(ONE, TWO),
    r"\frac 1 2": frac(ONE, TWO),
    r"\frac1 2 x": [frac(ONE, TWO), "x"],
    r"\dfrac{a}{b} \tfrac{c}{d}": [("display", frac("a", "b")), ("inline", frac("c", "d"))],
    r"a/b": ["a", "/", "b"],
    r"\binom{n}{k}": paired("(", ("rows", "n", "k"), ")"),
    r"\sqrt{a+b} c": [root(["a", "+", "b"]), "c"],
    r"\sqrt[3]{x}": root("x", index=text("3")),
}
SCRIPTS = {
    r"x_1": attach("x", below=ONE),
    r"x^2 y": [attach("x", above=TWO), "y"],
    r"x^23": [attach("x", above=TWO), text("3")],
    r"x_{i}^{n+1}": attach("x", "i", ["n", "+", ONE]),
    r"x^{n}_{i}": attach("x", "i", "n"),
    r"\tau_{a,b}": attach("τ", below=["a", ",", "b"]),
    r"e^{x^{2}}": attach("e", above=attach("x", above=TWO)),
    r"10^{-3}": attach(text("10"), above=["−", text("3")]),
    r"2.5^{2}": attach(text("2.5"), above=TWO),
    r"{a+b}^{2}": attach(["a", "+", "b"], above=TWO),
    r"\sqrt{x}_{a}^{b}": attach(root("x"), "a", "b"),
    r"w''(x)": [attach("w", above="″"), "(", "x", ")"],
    r"\bar{x} \dot{y}": [("accent", "x", "\u0304"), ("accent", "y", "\u0307")],
    r"\vec{F} \hat{a}": [("accent", "F", "\u20d7"), ("accent", "a", "\u0302")],
    r"\overline{AB} \underline{u}": [("overline", ["A", "B"]), ("underline", "u")],
    r"\int_{0}^{l} M\,\mathrm{d}x": [attach("∫", text("0"), "l"), "M", THIN, ("upright", "d"), "x"],
    r"\int\limits_{a}^{b}": attach(("limits", "∫"), "a", "b"),
    r"\sum_{i=1}^{n}": attach("∑", ["i", "=", ONE], "n"),
    r"\underset{a}{b} \overset{c}{d}": [attach(("limits", "b"), "a"), attach(("limits", "d"), above="c")],
}
BRACKETS = {
    r"\left(\frac{a}{b}\right)^{2}": attach(paired("(", frac("a", "b"), ")"), above=TWO),
    r"\left[a\left(b\right)\right]c": [paired("[", "a", paired("(", "b", ")"), "]"), "c"],
    r"\left\{a\right\}": paired("{", "a", "}"),
    r"\left. y \right|_{0}^{1}": attach(paired("y", "|"), text("0"), ONE),
    r"\left|a-b\right| + \left|c\right|": [paired("|", "a", "−", "b", "|"), "+", paired("|", "c", "|")],
    r"|x|": ["|", "x", "|"],
    # Typst drops the brackets around a script or a numerator, and takes those after a name for a call.
    r"x^{(n)}": attach("x", above=["(", "n", ")"]),
    r"\frac{(a)}{(b)}": frac(["(", "a", ")"], ["(", "b", ")"]),
    r"a \cdot (b)": ["a", "⋅", "(", "b", ")"],
    r"\frac{[0, 1)}{2}": frac(["[", text("0"), ",", ONE, ")"], TWO),
}
LETTERS = {
    r"EI": ["E", "I"],
    r"pi": ["p", "i"],
    r"x 2 3": ["x", TWO, text("3")],
    r"\alpha\beta \Delta\Omega": list("αβΔΩ"),
    r"\varphi \phi \varepsilon \epsilon": list("φϕεϵ"),
    r"m\,\mathrm{m}": ["m", THIN, ("upright", "m")],
    r"\sigma_{\mathrm{max}}": attach("σ", below=text("max")),
    r"\mathrm{\Omega}": ("upright", "Ω"),
    r"\boldsymbol{x}": ("bold", "x"),
    r"\text{if so, čas} \textbf{no} \textit{yes}": [
        text("if so, čas"),
        ("bold", text("no")),
        ("italic", text("yes")),
    ],
    r"\sin x \ln y": [op("sin"), "x", op("ln"), "y"],
    r"\log_{10} x": [attach(op("log"), below=text("10")), "x"],
    r"\operatorname{rot} v": [op("rot"), "v"],
    with_unit("5", "kN*m^2"): [
        text("5"),
        ("h", "0.33em"),
        text("kN"),
        ("class", "⋅"),
        attach(("upright", "m"), above=TWO),
    ],
}
SIGNS = {
    r"-a + b - c": list("−a+b−c"),
    r"a \pm b \times c \cdot d": list("a±b×c⋅d"),
    r"a \le b \ne c \approx d > e": list("a≤b≠c≈d>e"),
    # Typst would make one sign of each of these.
    r"a <= b -> c != d := e << f": list("a<=b−>c!=d:=e<<f"),
    r'\# \$ \& \_ \% @ " *': list('#$&_%@"*'),
    r"a // b /* c": list("a//b/*c"),
    r"\pi.x": list("π.x"),
    r'\text{"a" \#b() \$c\$ // *d* \_e\_}': text('"a" #b() $c$ // *d* _e_'),
}
ROWS = {
    r"\begin{aligned} a &= b \\ c &= d \end{aligned}": (
        "rows",
        [("display", "a"), ALIGN, ("display", ["=", "b"])],
        [("display", "c"), ALIGN, ("display", ["=", "d"])],
    ),
    r"\begin{pmatrix} a & b \\ c & d \end{pmatrix}": paired("(", ("matrix", ("a", "b"), ("c", "d")), ")"),
    r"\begin{matrix} a \\[2pt] b \end{matrix}": ("matrix", ("a",), ("b",)),
    r"\begin{cases} a & x<1 \\ b & \text{else; or, so} \end{cases}": paired(
        "{", ("matrix", ("a", ["x", "<", ONE]), ("b", text("else; or, so")))
    ),
}
CASES = FRACTIONS_AND_ROOTS | SCRIPTS | BRACKETS | LETTERS | SIGNS | ROWS


@pytest.mark.parametrize("latex", CASES)
def test_a_formula_keeps_its_structure(latex):
    assert parsed(latex) == [CASES[latex]]


@pytest.mark.parametrize(
    ("latex", "english", "czech"),
    [
        ("1234", text("1234"), text("1234")),
        ("0.12345", text("0.12345"), text("0,12345")),
        ("1234567.5", text("1\u2009234\u2009567.5"), text("1\u2009234\u2009567,5")),
        (r"\frac{1.5}{2.5}", frac(text("1.5"), text("2.5")), frac(text("1,5"), text("2,5"))),
        (r"x^{0.5}", attach("x", above=text("0.5")), attach("x", above=text("0,5"))),
        (r"\cdot2.5", ["⋅", text("2.5")], ["⋅", text("2,5")]),
        (r"\tan x", [op("tan"), "x"], [op("tg"), "x"]),
        (r"a,\; b", ["a", ",", THICK, "b"], ["a", ";", THICK, "b"]),
    ],
)
def test_numbers_and_names_follow_the_language(latex, english, czech):
    assert parsed(latex) + parsed(latex, language="cs") == [english, czech]


@pytest.mark.parametrize("language", ["en", "cs"])
@pytest.mark.parametrize("words", ["1.5 kN", "part 12345", "73190000", "73190001"])
def test_a_number_in_text_stays_as_typed(words, language):
    formulas = rf"\text{{{words}}} 2", rf"\textrm{{{words}}} 2", rf"\textbf{{{words}}} 2"
    plain = [text(words), TWO]
    assert parsed(*formulas, language=language) == [plain, plain, [("bold", text(words)), TWO]]


def test_formulas_of_one_shape_keep_their_own_numbers():
    trees = parsed(r"\sqrt[3]{\frac{1}{2}}", r"\sqrt[4]{\frac{5}{6}}")
    assert trees == [root(frac(ONE, TWO), text("3")), root(frac(text("5"), text("6")), text("4"))]


def test_only_the_limits_of_lim_and_max_stand_under_their_names():
    convert = TypstMaths(Notation(load_wording("en")))
    names = contents(f"${convert(latex)}$" for latex in (r"\lim_{a}", r"\max_{a}", r"\log_{a}"))
    assert [name["body"]["base"].get("limits", False) for name in names] == [True, True, False]


def test_no_space_is_printed_beside_text():
    convert = TypstMaths(Notation(load_wording("cs")))
    (content,) = contents(["$" + convert(r"a \text{bc} + 1.5 = ") + "$"])
    kinds = [child["func"] for child in content["body"]["children"]]
    assert kinds == ["symbol", "text", "symbol", "text", "symbol"]


def test_the_rows_of_a_step_line_up_after_its_symbol():
    source = TypstWriter(Style(load_wording("en"))).block(Formula("M_A", ("= F a", "= 2")))
    (content,) = contents([source.removeprefix("#vs-formula")])
    assert tree(content) == [attach("M", below="A"), ALIGN, "=", "F", "a", BREAK, ALIGN, "=", TWO]


def random_atom(rng, mark):
    letter, whole, decimals = rng.choice(string.ascii_letters), rng.randrange(10**7), rng.randrange(100)
    word = "".join(rng.choices('abc ,;()/*"', k=4)).join("xy")
    grouped = f"{whole:,}".replace(",", "\u2009") if whole > 9999 else str(whole)
    return rng.choice(
        [
            (letter, letter),
            (rf"\mathrm{{{letter}}}", ("upright", letter)),
            rng.choice([(r"\alpha", "α"), (r"\pi", "π"), (r"\Delta", "Δ")]),
            (str(decimals), text(str(decimals))),
            (f"{whole}.{decimals}", text(f"{grouped}{mark}{decimals}")),
            (rf"\text{{{word}}}", text(word)),
        ]
    )


def random_term(rng, mark, depth):
    if not depth or rng.random() < 0.3:
        return random_atom(rng, mark)
    (a, first), (b, second) = (random_row(rng, mark, depth - 1) for _ in range(2))
    atom, base = random_atom(rng, mark)
    return rng.choice(
        [
            (rf"\frac{{{a}}}{{{b}}}", frac(first, second)),
            (rf"\sqrt{{{a}}}", root(first)),
            (rf"\sqrt[{atom}]{{{a}}}", root(first, index=base)),
            (f"{atom}_{{{a}}}", attach(base, below=first)),
            (f"{atom}^{{{a}}}", attach(base, above=first)),
            (f"{atom}_{{{a}}}^{{{b}}}", attach(base, first, second)),
            (rf"\int_{{{a}}}^{{{b}}}", attach("∫", first, second)),
            (rf"\left({a}\right)^{{{b}}}", attach(paired("(", first, ")"), above=second)),
            (rf"\left|{a}\right|", paired("|", first, "|")),
            (rf"\sin({a}, {b})", row(op("sin"), "(", first, ",", second, ")")),
        ]
    )


def random_row(rng, mark, depth):
    """Returns LaTeX, and the tree that it stands for."""
    latex, expected = random_term(rng, mark, depth)
    for _ in range(rng.randrange(3)):
        sign, symbol = rng.choice(
            [("", []), ("+", "+"), ("-", "−"), ("/", "/"), (r"\cdot", "⋅"), (r"\,", THIN)]
        )
        more, term = random_term(rng, mark, depth)
        latex, expected = f"{latex} {sign} {more}", row(expected, symbol, term)
    return latex, expected


@pytest.mark.parametrize(("language", "mark"), [("en", "."), ("cs", ",")])
def test_random_nested_formulas_keep_their_structure(language, mark):
    rng = random.Random(language)
    cases = dict(random_row(rng, mark, depth=3) for _ in range(150))
    for latex, found in zip(cases, parsed(*cases, language=language), strict=True):
        assert found == cases[latex], latex
