import re
from pathlib import Path

import pytest

import varisheet
from varisheet import Exercise, VarisheetError
from varisheet.generator.model.exercise import definition_of
from varisheet.generator.model.loading import ExerciseFile
from varisheet.generator.model.notation import Symbols, shared_symbols
from varisheet.generator.model.symbols import bare, replace_symbols
from varisheet.generator.record.store import load_record
from varisheet.mechanics import Beam, Circle, Disc, Shaft, material

from support import course_exercises as course
from support.homework import Homework, read_csv

CZECH = (
    r"sigma_\{?K|[MW]_\{?[ko]\b|J_\{?[pk]|\\alpha|\\mu\b|tau_\{?D|sigma_\{?[ta][,}\s]"
    "|dangerous|[Dd]eformation cond"
)
RELEASED_STEPS = (Path(__file__).parents[2] / "data/released-steps.txt").read_text("utf-8").splitlines()
LIBRARY = [entry.id for entry in varisheet.list_exercises()]


def pages(root, exercises, top="", problem="", count=1):
    """The LaTeX of the first student's sheet and key."""
    problems = "".join(f'[[problem]]\nexercise = "{id}"\n{problem}\n' for id in exercises.split())
    (root / "sheet.toml").write_text(f'title = "T"\nseed = 1\n{top}\n{problems}', encoding="utf-8")
    result = varisheet.generate(root / "sheet.toml", count=count, out=root / "out", engine="none")
    sources = (root / "out/teacher/tex" / f"001-{kind}.tex" for kind in ("sheet", "key"))
    return *(path.read_text("utf-8").partition(r"\begin{document}")[2] for path in sources), result


@pytest.mark.parametrize(
    ("latex", "changed"),
    [
        (r"EJ + J_{p1}^2", r"EX + X^2"),
        (r"\pi\alpha x^\alpha", r"\pi{X} x^{X}"),
        (r"\int_{0}^{J} \sigma_J", r"\int_{0}^{X} \sigma_J"),
        (r"5\ \mathrm{J} \text{ per J} {{J}} \Sigma J", None),
    ],
)
def test_only_symbols_are_replaced(latex, changed):
    assert replace_symbols(latex, lambda s: "X" if s[0] == "J" or s == r"\alpha" else s) == (changed or latex)


@pytest.mark.parametrize("id", LIBRARY)
def test_no_english_page_has_a_czech_symbol_or_term(id, tmp_path):
    sheet, key, _ = pages(tmp_path, id, problem="structures = 1")
    hints = [hint for one in load_record(tmp_path / "out").questions for hint in one.hints.values()]
    text = " ".join([sheet, key, *hints]).replace(r"\sigma_{t,B}", "")  # the stress in a tie
    if r"\Delta T" in text:
        text = text.replace(r"\alpha", "")  # thermal expansion, and not a notch's factor
    assert re.findall(CZECH, text) == []
    assert "not to scale" in sheet


@pytest.mark.parametrize("entry", varisheet.list_exercises(), ids=LIBRARY)
def test_no_two_things_of_an_exercise_share_a_symbol(entry):
    for member in ExerciseFile(entry.path).sample(4, "test"):
        for notation in ("czech", "international"):
            assert shared_symbols(Symbols(member.definition, notation)) == {}


@pytest.mark.parametrize(
    ("top", "is_czech"),
    [
        ("", False),
        ('language = "cs"', True),
        ('notation = "czech"', True),
        ('language = "cs"\nnotation = "international"', False),
    ],
)
def test_the_language_or_the_sheet_file_chooses_and_names_stay(tmp_path, top, is_czech):
    sheet, key, _ = pages(tmp_path, "beam-two-materials shaft-clamped-stepped", top)
    czech = [r"\sigma_{K,\mathrm{Fe}}", r"\alpha", "J_{1}", "W_{o,1}", "$T$", "$M_o$", r"\mu", "M_{k,"]
    others = [r"\sigma_{y,\mathrm{Fe}}", "K_{t}", "I_{1}", "Z_{1}", "$V$", "$M$", r"\nu", "T_{A}"]
    assert [symbol for symbol in (czech if is_czech else others) if symbol not in key] == []
    assert (r"$\sigma_K$" in sheet, r"$\sigma_{y}$" in sheet) == (is_czech, not is_czech)
    givens, answers = (read_csv(tmp_path / "out/teacher" / name) for name in ("givens.csv", "answers.csv"))
    assert {"sigma_K_Fe", "alpha", "mu", "M_A", "sigma_E"} <= {row["name"] for row in givens + answers}


def test_a_czech_sheet_has_one_symbol_for_poissons_ratio(tmp_path):
    sheet, key, _ = pages(tmp_path, "shaft-clamped-stepped disc-solid", 'language = "cs"')
    assert r"\nu" in sheet and r"\mu" not in sheet + key


@pytest.mark.parametrize("yield_stress", ["sigma_y", "sigma_K"])
def test_a_sheet_file_replaces_symbols_everywhere(tmp_path, yield_stress):
    top = f'symbols = {{ {yield_stress} = "f_y", Z = "S", w = "v" }}'
    sheet, key, _ = pages(tmp_path, "beam-on-spring", top, "symbols = { a = '\\ell', F = 'P' }")
    assert [
        one for one in ("$f_{y}$", r"{$\ell$}", "force $P$", "$v_{B}$", "$F_{B}$") if one not in sheet
    ] == []
    assert r"\frac{|M_{A}|}{S}" in re.sub(r"\\left|\\right", "", key)
    assert not re.search(r"sigma_\{?[yK]|\bZ\b|[^a-z]w_", key)


@pytest.mark.parametrize(
    ("symbols", "error"),
    [
        ('sigma_yy = "f"', r"line 3: no page has the symbol 'sigma_yy'. Did you mean 'sigma_y'"),
        ('a = "b"', "b would stand for several things: a, b"),
        ('a = "B"', "a, the point B"),
        ('a = "x"', "a, the key's own x"),
        ('a = "L", b = "a"', "a would stand for several things"),
        ('a = ""', "needs a new symbol"),
        (r"a = '\input{secret}'", r"line 3: .*\\input"),
    ],
)
def test_a_bad_symbol_is_refused(tmp_path, symbols, error):
    with pytest.raises(VarisheetError, match=error):
        pages(tmp_path, "beam-on-spring", f"symbols = {{ {symbols} }}")


def test_a_formula_may_be_typed_with_the_printed_symbol_or_the_name(tmp_path):
    sheet, _, _ = pages(tmp_path, "shaft-clamped-torque", problem='answers.M_A = { kind = "formula" }')
    assert "$T_{0} =" in sheet
    homework = Homework(tmp_path / "out")
    assert {homework.marks({"1a": typed}, "001")["1a"] for typed in ("3T_0/4", "3T0/4", "3M/4")} == {
        "correct"
    }


def test_an_issued_homework_keeps_its_notation_until_told(tmp_path):
    pages(tmp_path, "beam-on-spring", 'notation = "czech"')
    sheet, _, result = pages(tmp_path, "beam-on-spring", count=2)
    assert r"\sigma_K" in sheet and "keeps the czech notation" in "".join(result.notes)
    sheet, _, result = pages(tmp_path, "beam-on-spring", 'notation = "international"', count=2)
    assert r"\sigma_{y}" in sheet and "notation" not in "".join(result.notes)


def international(build, text):
    """What some maths becomes in an exercise that `build` writes."""
    ex = Exercise("own", title="Own")
    a, E = ex.given("a", 300, "mm"), ex.given("E", 200, "GPa")
    build(ex, a, E)
    return bare(Symbols(definition_of(ex), "international").latex(definition_of(ex).lettering.settled(text)))


def cantilever(ex, a, E, tip="B"):
    beam = Beam(ex, Circle(a / 20), E)
    beam.clamp("A")
    beam.segment(a)
    beam.force(ex.given("F", 100, "N"), at=tip)
    beam.deflection(tip)


def beside(name, unit, body=cantilever, **options):
    return lambda ex, a, E: (ex.given(name, 2, unit, **options), body(ex, a, E))


def disc(ex, a, E):
    Disc(
        ex,
        a,
        rho=ex.given("rho", 7850, "kg/m^3"),
        omega=ex.given("omega", 9, "rad/s"),
        E=E,
        nu=ex.given("mu", 0.3),
    )


@pytest.mark.parametrize(
    ("build", "written", "printed"),
    [
        (cantilever, "T + EJ + W_o", "V+EI+Z"),
        (beside("T", "K"), "T + ‹T›", "T+V"),
        (beside("T_1", "N"), "T_1 + T_2", "T_1+V_2"),
        (beside("dT", "K", latex=r"\Delta T"), r"\Delta T + T", r"\DeltaT+V"),
        (beside("J", "kg*m^2"), "J + ‹J›", "J+I"),
        (beside("I", "A"), "I + J", "I+I_z"),
        (beside("alpha", ""), r"\alpha", r"\alpha"),
        (beside("mu", ""), r"\mu", r"\mu"),
        (beside("sigma_K", "MPa"), r"\sigma_K", r"\sigma_y"),
        (lambda ex, a, E: cantilever(ex, a, E, tip="K"), r"\sigma_K", r"\sigma_K"),
        (beside("sigma_a", "MPa", disc), r"\sigma_a + ‹\sigma_a› + \mu", r"\sigma_a+\sigma_z+\nu"),
        (lambda ex, a, E: (material(ex, sigma_K=300), ex.figure("part.png")), r"\sigma_K", r"\sigma_K"),
        (lambda ex, a, E: ex.given("M_k", 2, "N*m"), "M_k + J + T", "M_k+J+T"),
        (beside("M_k", "N*m", lambda ex, a, E: Shaft(ex, E)), "M_k + ‹M_k›", r"T+\tildeT"),
    ],
)
def test_a_teachers_symbol_changes_only_where_its_meaning_is_plain(build, written, printed):
    assert international(build, written) == printed


def test_check_warns_of_a_letter_that_is_also_a_point(desk):
    desk.exercise(
        """
        from varisheet.mechanics import *
        B, a = ex.given("B", grid(8, 30), "mm"), ex.given("a", grid(200, 500), "mm")
        F = ex.given("F", 90, "N")
        beam = Beam(ex, Circle(B), ex.given("E", 200, "GPa"))
        beam.clamp("A"); beam.segment(a); beam.force(F, at="B")
        beam.deflection("B", ask="The deflection")
        """
    )
    (warning,) = varisheet.check(desk.root / "own.py", engine="none").warnings
    assert "The symbol B stands for several things: B, the point B" in warning


@pytest.mark.parametrize("line", RELEASED_STEPS, ids=lambda line: line.split()[0])
def test_each_name_that_a_released_sheet_file_could_ask_stays(line):
    id, *names = line.split()
    definition = course.loaded(id).definition
    assert set(names) - {*definition.steps, *definition.questions} == set()


def test_a_step_keeps_its_name_when_its_point_has_a_new_letter(tmp_path):
    sheet, key, _ = pages(tmp_path, "beam-two-materials", problem='ask = ["M_E", "sigma_E", "delta_B_E"]')
    assert [one for one in ("$M_{P}$", r"$\sigma_{P}$", r"$\delta_{BP}$") if one not in sheet] == []
    assert not re.search(r"_\{?B?E", key)
