import random
import re
import string

import pypdfium2
import pytest

from varisheet.generator.base.messages import InputError
from varisheet.generator.documents.blocks import Document, Formula, Math, Paragraph, Table
from varisheet.generator.documents.markup import checked_maths, parse_markup
from varisheet.generator.output.pdf.press import Press
from varisheet.generator.output.writers.html import HtmlWriter
from varisheet.generator.output.writers.latex import LatexWriter
from varisheet.generator.output.writers.style import Style
from varisheet.generator.wording import load_wording

from support.engines import each_engine, pdf_text, squeezed

NAMES = [
    "[Bc.] Žofie_Ď & syn",
    r"100% #1 $5 \input{x} ~^",
    "<b>Sample</b>\u00a0|x|",
    'O\'Sample "Q" `x` !` ?` a--b ,,c <<d>>',
    '#panic("x") *a* _b_ @c // d /* e',
    "Mẫu Thử Nguyễn",
    "Пример Образцов",
    "Δείγμα Łukasz Şığ Ħ",
    "Z\u030cofie",
]
FORMULAS = [
    r"\left(\frac{1.5}{b}\right)^{2} \cdot 10^{-3}\ \mathrm{N}{\cdot}\mathrm{mm}^{2}",
    r"\int_{0}^{a} M\,\mathrm{d}x = \max(a,\; b) \sin x \tan y \operatorname{rot} v \ln 2",
    r"w'' + \sqrt[3]{x} \bar{x} \vec{F} \hat{a} \overline{AB} \dot x \ddot y \tilde z \mathbf{v} \mathbb{R}",
    r"\sum_{i=1}^n \lim_{x\to 0} \binom{a}{b} \prod_k \oint \partial \infty \nabla \ldots \pm \ne \propto",
    r"\begin{cases} a & x<1 \\ b & \text{else, or; so}\end{cases} \begin{pmatrix}1&2\\3&4\end{pmatrix}",
    r"\begin{aligned} a &= b \\ c &= d\end{aligned}",
    r"\bigl( |x| \bigr) \left. y \right|_0^1 \dfrac12 \tfrac{a,b}{c;d} "
    r"\left\{ [0, 1) \right\} \langle a \rangle",
    r"\underbrace{x}_{y} \overset{!}{=} \boxed{x} 30^\circ \! 5\% \$ \# {}^{14}C "
    r"\phantom{x} a\hspace{1em}b \underline{u}",
    r"x_{} \frac{}{2} n! f' a/b \text{\% čas} 5 µ° α \mathit{Re} \boldsymbol{\sigma} a \ast b : c",
]


@pytest.fixture
def press(engine):
    return Press(Style(load_wording("en")), engine)


@each_engine
def test_names_print_as_typed(press):
    documents = [Document("sheet", "T", (Table("lp", (((name,), (name,)),)),), name=name) for name in NAMES]
    for name, pdf in zip(NAMES, press.typeset(documents), strict=True):
        assert pdf_text(pdf).count(squeezed(name)) == 2 + 1, name
    assert (press.warnings, press.layout_faults) == ([], [])


@each_engine
def test_random_punctuation_prints_as_typed(press):
    rng = random.Random(1)
    texts = ["".join(rng.choices(string.punctuation + "ab1 ", k=30)) for _ in range(40)]
    (pdf,) = press.typeset([Document("key", "T", tuple(Paragraph((text,)) for text in texts))])
    assert [text for text in texts if squeezed(text) not in pdf_text(pdf)] == []


@each_engine
def test_a_letter_that_no_font_has_warns_and_leaves_no_gap(desk, engine):
    (warning,) = desk.generate({"a": "Sample \U0010fffd\x07", "b": "Sample B"}, engine=engine).warnings
    assert "student a (Sample" in warning and "U+10FFFD" in warning
    assert "Sample[U+10FFFD]" in pdf_text(desk.out / "students/a.pdf")


@each_engine
@pytest.mark.parametrize("language", ["en", "cs"])
def test_a_teachers_maths_compiles_and_keeps_its_letters(engine, language):
    press = Press(Style(load_wording(language)), engine)
    maths = [checked_maths(latex) for latex in FORMULAS]
    documents = [Document("key", "", (Formula("", (one.latex,)), Paragraph((one,)))) for one in maths]
    texts = [pdf_text(pdf) for pdf in press.typeset(documents)]
    assert press.layout_faults == []
    assert {"en": "1.5", "cs": "1,5"}[language] in texts[0]
    assert {"en": "tan", "cs": "tg"}[language] in texts[1]
    assert "else,or;so" in texts[4] and "a,b" in texts[6] and "c;d" in texts[6]


@each_engine
def test_a_formula_that_is_too_wide_shrinks(press):
    (pdf,) = press.typeset([Document("sheet", "T", (Formula("x", ("=" + "+".join(map(str, range(60))),)),))])
    assert press.layout_faults == [] and "58+59" in pdf_text(pdf)


@pytest.mark.parametrize(
    "latex",
    [
        r"\input{x}",
        r"\write18{x}",
        r"^^5cinput",
        r"\csname input\endcsname",
        r"\text{\input{x}}",
        "a$b",
        "a%b",
        "}{",
    ],
)
def test_maths_that_is_more_than_maths_is_refused(latex):
    with pytest.raises(InputError):
        checked_maths(latex)


def test_markup_as_html():
    writer = HtmlWriter(load_wording("cs"))
    html = writer.blocks(parse_markup("*a* **<b>** costs $5 or $6 & $x<1.5$\n\n- one\n- two"))
    assert "<em>a</em> <strong>&lt;b&gt;</strong> costs $5 or $6 &amp; <math>" in html
    assert "<mo>&lt;</mo><mn>1,5</mn>" in html
    assert len(re.findall("<li>", html)) == 2
    assert HtmlWriter(load_wording("en"), maths="tex").line((Math("x<1"),)) == r"\(x&lt;1\)"


@each_engine
def test_a_name_that_may_be_misshapen_gets_a_warning(press):
    list(press.typeset([Document("sheet", "T", (), name="प्रिया शर्मा", student_id="hi")]))
    assert ["student hi" in warning for warning in press.warnings] == [True]


def test_latex_keeps_a_name_from_right_to_left_in_one_piece():
    writer = LatexWriter(Style(load_wording("en")))
    assert re.fullmatch(r"\\vsword\{[^}]*\}", writer.text("דוד כהן (בן)"))


@each_engine
def test_a_long_name_stays_on_the_page(desk, engine):
    desk.generate({"a": "W" * 90}, engine=engine)
    for name in ("students/a.pdf", "teacher/answer-table.pdf"):
        with pypdfium2.PdfDocument(desk.out / name) as pdf:
            text = pdf[0].get_textpage()
            assert text.get_text_bounded(right=pdf[0].get_width() - 60).count("W") >= 90
