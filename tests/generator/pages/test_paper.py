"""How many pages a homework takes, and what a key says or leaves out."""

import math
import re
from fractions import Fraction

import pypdfium2
import pytest

import varisheet
from varisheet import Exercise
from varisheet.generator.documents.blocks import Picture
from varisheet.generator.documents.figures.figure import contents
from varisheet.generator.model.loading import ExerciseFile, find_exercise
from varisheet.generator.record.store import load_record
from varisheet.mechanics import material

from support import course_exercises as course
from support.engines import each_engine, pdf_pages, pdf_text, squeezed
from support.pdf_viewers import fields

THREE = "i-section-torsion shaft-clamped-stepped beam-two-materials"


def generated(root, exercises=THREE, top="", engine="none", count=2):
    problems = "".join(f'[[problem]]\nexercise = "{id}"\n' for id in exercises.split())
    head = f'title = "Homework 3"\ncourse = "Strength of Materials"\ndue = 2027-03-15\nseed = 1\n{top}\n'
    (root / "sheet.toml").write_text(head + problems, encoding="utf-8")
    return varisheet.generate(root / "sheet.toml", count=count, out=root / "out", engine=engine).folder


def key_source(root, exercises, top=""):
    return (generated(root, exercises, top, count=1) / "teacher/tex/001-key.tex").read_text("utf-8")


def sizes_of_words(path):
    """The size in points of each longer word and each decimal number. No subscript is one, but "allow"."""
    with pypdfium2.PdfDocument(path) as pdf:
        for text in (page.get_textpage() for page in pdf):
            for index in range(text.count_chars() - 4):
                piece = text.get_text_range(index, 4)
                if re.fullmatch(r"[a-z]{4}|\d[.,]\d\d", piece) and piece not in "allow":
                    yield pypdfium2.raw.FPDFText_GetFontSize(text, index)


@each_engine
@pytest.mark.parametrize("language", ["en", "cs"])
def test_a_sheet_has_two_pages_and_a_key_six(tmp_path, engine, language):
    out = generated(tmp_path, top=f'language = "{language}"', engine=engine)
    counts = [len(pdf_pages(out / name)) for name in ("print/sheets.pdf", "teacher/keys.pdf")]
    assert counts == [2 * 2, 2 * 6]
    assert min(sizes_of_words(out / "teacher/keys/001.pdf")) > 9.9  # TeX's point is a little smaller
    assert len(fields(out / "students/001.pdf")) == 15


@each_engine
def test_a_short_key_has_one_page_and_a_roomy_sheet_one_a_problem(tmp_path, engine):
    out = generated(tmp_path, top='key = "short"\nlayout = "roomy"', engine=engine)
    key, _ = map(squeezed, pdf_pages(out / "teacher/keys.pdf"))
    variant = load_record(out).students[0].variants[2]
    force = float(Fraction(variant.answers["F_B"]))
    assert f"F={variant.givens['F']}N" in key and "δBB=" in key and "Castigliano" not in key
    low, high = map(float, re.search(r"supportBFB=[\d.]+N([\d.]+)to(\d+\.\d{1,2})", key).groups())
    assert (low, high) == pytest.approx((0.99 * force, 1.01 * force), rel=1e-3)
    pages = list(map(squeezed, pdf_pages(out / "students/001.pdf")))
    assert [(re.findall(r"Problem(\d)", page), "Working" in page) for page in pages] == [
        ([n], True) for n in "123"
    ]
    assert {label[0]: place[0] for label, place in fields(out / "students/001.pdf").items()} == {
        "1": 0,
        "2": 1,
        "3": 2,
    }


@each_engine
def test_the_answer_table_has_each_students_keys_and_ranges_together(desk, engine):
    desk.generate(engine=engine)
    _, *own = re.split(r"[abc]Sample[ABC]·", pdf_text(desk.out / "teacher/answer-table.pdf"))
    for student, text in zip(desk.record.students, own, strict=True):
        stress = float(student.variants[0].answers["sigma"])
        assert text.startswith(student.code) and "1b" in text
        shown = map(float, re.search(r"1a([\d.]+)MPa([\d.]+)to([\d.]+?)1b", text).groups())
        assert list(shown) == pytest.approx([stress, 0.99 * stress, 1.01 * stress], rel=6e-4)


@pytest.mark.parametrize(
    ("exercises", "remark"),
    [
        ("shaft-two-torques shaft-clamped-torque", "right{-}hand rule"),
        ("beam-on-spring beam-on-cantilever", "A load is positive along its arrow"),
        ("beam-on-spring beam-on-cantilever", "Castigliano"),
        ("disc-solid rotor-free-ends", "centrifugal force"),
        ("disc-solid disc-annular rotor-free-ends rotor-fixed-ends", "so they must be compatible"),
    ],
)
def test_a_general_remark_is_made_once(tmp_path, exercises, remark):
    assert key_source(tmp_path, exercises).count(remark) == 1


@pytest.mark.parametrize(
    ("id", "filler"),
    [
        ("i-section-torsion", r"\sum"),
        ("i-section-torsion", "Diagrams"),
        ("shaft-two-torques", r"\int_{2 a}^{3 a}"),
        ("shaft-clamped-stepped", r"\mathrm{mm}^{4}"),
        ("shaft-clamped-stepped", r"{17}\ \mathrm{N}"),
        ("shaft-clamped-distributed", r"\pi^{2}}\ "),
    ],
)
def test_a_key_has_no_filler(id, filler):
    assert filler not in course.key_text(course.loaded(id))


@pytest.mark.parametrize(
    ("id", "taught"),
    [
        ("shaft-clamped-stepped", r"\frac{11 m a}{17}"),
        ("shaft-clamped-stepped", "acts at the surface of segment I, at x = 0"),
        ("shaft-two-torques", "Segment III carries no torque"),
        ("shaft-conical", r"\frac{1}{u - c} - \frac{1}{u + c} - \frac{2 c}{u^{2} + c^{2}}"),
        ("disc-annular", "the hoop stress at the edge of the hole"),
        ("rotor-fixed-ends", r"- 2 \sigma_t \mathrm{d}r \sin"),
        ("beam-three-supports", "so the beam stays elastic. Its greatest deflection is 0.2211"),
        ("beam-two-materials", "by the ratios D/d_{d} and r/d_{d}"),
    ],
)
def test_a_key_has_what_the_course_teaches(id, taught):
    assert taught in " ".join(course.key_text(course.loaded(id)).split())


def test_the_elastic_check_has_the_yield_stress_of_the_sheets_steel():
    calculation = course.loaded("beam-three-supports")
    (steel,) = next(axis.labels for axis in calculation.definition.axes if axis.labels)
    ex = Exercise("steels", title="Steels")
    material(ex, "steel", sigma_K=1)
    (axis,) = course.calculation_of(ex).definition.axes
    yields = {label.key: float(row[0]) for label, row in zip(axis.labels, axis.rows, strict=True)}
    assert course.in_si(calculation)["sigma_K"] == 1e6 * yields[steel.key]


def test_a_tie_is_in_the_table_and_no_beam_has_a_column_for_the_normal_force(tmp_path):
    key = key_source(tmp_path, "beam-tie-rod")
    assert r" &  & $V$ & $M$\\" in key and "tie at B: $N = F_{t}$" in key


def test_a_peak_that_a_student_does_not_have_is_left_out():
    member = ExerciseFile(find_exercise("beam-indeterminate")).member(
        "support=roller load=uniform+force overhang=no"
    )
    pages, shown = course.pages_of(member), set()
    for givens in course.random_givens(member, 25):
        key = str(course.key_blocks(pages, givens))
        has_peak = "has a local extreme" in key
        assert has_peak == ("sigma_{\\\\mathrm{III}}" in key)
        shown.add(has_peak)
    assert shown == {True, False}


@pytest.mark.parametrize(
    ("id", "symbol"), [("beam-two-materials", "w_{F}"), ("disc-annular", r"\sigma_{r,\mathrm{max}}")]
)
def test_a_diagram_names_the_value_that_is_asked(tmp_path, id, symbol):
    key = key_source(tmp_path, id)
    labels = re.findall(rf"makebox\[0pt\]\[.\]\{{\${re.escape(symbol)} = ([\d.]+)\$", key)
    assert len(labels) == 1 and re.search(rf"& \${re.escape(symbol)} = {labels[0]}\\ ", key)


def test_the_stresses_of_a_disc_share_a_scale():
    calculation = course.loaded("disc-annular")
    blocks = course.key_blocks(course.pages_of(calculation), calculation.definition.example)
    shapes = contents([block for block in blocks if isinstance(block, Picture)][-1].figure)[0]
    outlines = [shape.outlines[0] for shape in shapes if shape.fill == 0.1]
    radial, hoop = (max(piece[-1] for piece in one) - one[0][1] for one in outlines)
    values = course.in_si(calculation)
    assert math.isclose(radial / hoop, values["sigma_r_max"] / values["sigma_t_r1"], rel_tol=0.03)
