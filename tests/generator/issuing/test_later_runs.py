import shutil
from fractions import Fraction

import pytest

import varisheet
from varisheet import VarisheetError
from varisheet.grader.results.result_folder import outdated_results

from support.engines import each_engine, pdf_text
from support.homework import read_csv, write_csv


def points_for_the_keys_of(variant, desk, folder=None):
    answers = write_csv(
        desk.root / "answers.csv",
        [("student_id", "1a", "1b"), ("a", *(f"{float(Fraction(a)):.5g}" for a in variant.answers.values()))],
    )
    result = varisheet.grade(folder or desk.out, answers, feedback=False)
    return result.grades[0].points, result.warnings


def test_the_same_command_changes_nothing(desk):
    desk.generate(engine="typst")
    before = desk.files()
    assert desk.generate(engine="typst").typeset == 0
    assert desk.files() == before


@each_engine
def test_a_late_student_is_the_only_one_typeset(desk, engine):
    desk.generate("abc", engine=engine)
    before, files = desk.variants(), desk.files()
    result = desk.generate("cdba", engine=engine)
    assert (result.added, result.typeset) == (["d"], 3)  # a sheet, a key and the answer table
    assert {id: desk.variants()[id] for id in before} == before
    assert all(desk.files()[f"students/{id}.pdf"] == files[f"students/{id}.pdf"] for id in before)
    printed = pdf_text(desk.out / "print/sheets.pdf")
    assert sorted("abcd", key=lambda id: printed.index(f"Sample{id.upper()}")) == list("cdba")


def test_a_student_who_left_stays_in_the_record_and_can_return(desk):
    desk.generate("abc")
    before = desk.variants()
    assert "No longer on the roster (1): a" in "".join(desk.generate("bc", engine="typst").notes)
    assert desk.variants() == before
    assert "SampleA" not in pdf_text(desk.out / "print/sheets.pdf")
    assert desk.generate("abc").added == []
    assert desk.variants() == before


def test_an_id_that_lost_its_zeros_is_the_same_student(desk):
    desk.generate(["007", "012"])
    before = desk.variants()
    assert desk.generate(["7", "12"]).added == []
    assert desk.variants() == before


def test_one_student_gets_a_fresh_variant(desk):
    desk.generate(engine="typst")
    before, seen = desk.variants(), []
    for _ in range(3):
        seen.append(desk.variants()["a"])
        desk.generate(None, redraw="A", engine="typst")
        assert desk.variants()["a"] not in seen
    student = desk.record.students[0]
    assert student.withdrawn == [[variant] for variant in seen]
    assert student.code in pdf_text(desk.out / "students/a.pdf")
    assert all(desk.variants()[id] == before[id] for id in "bc")
    with pytest.raises(VarisheetError, match="no sheet was issued"):
        desk.generate(None, redraw="nobody")


def test_a_run_with_no_engine_leaves_no_outdated_pdf(desk):
    desk.generate(engine="typst")
    desk.generate(redraw="a")
    assert {name for name in desk.files() if name.endswith(".pdf")} == {
        f"{kind}/{id}.pdf" for kind in ("students", "teacher/keys") for id in "bc"
    }


@pytest.mark.parametrize(
    ("change", "difference"),
    [
        (lambda desk: desk.sheet("seed = 8"), "the seed was 7, and is now 8"),
        (lambda desk: desk.sheet(problem='[[problem]]\nexercise = "disc-solid"'), "now own, disc-solid"),
        (lambda desk: desk.sheet(problem='ask = ["dL"]'), "it asked for sigma, dL; it now asks for dL"),
        (lambda desk: desk.sheet(problem="givens.d = 40"), "3 student(s) have a value of 'd'"),
        (lambda desk: desk.edit("grid(8, 30)", "grid(31, 40)"), "3 student(s) have a value of 'd'"),
        (lambda desk: desk.edit('(210, 355), "brass": (100,', '(200, 355), "brass": (90,'), "'metal'"),
        (lambda desk: desk.edit('"kN"', '"N"'), "was issued in 'kN', and is now in 'N'"),
        (lambda desk: desk.edit('"mm", ask', '"um", ask'), "'dL' was issued in 'mm'"),
        (lambda desk: desk.edit("ex.require", 'ex.given("g", 9.81)\nex.require'), "the given 'g' is new"),
        (lambda desk: desk.edit("sigma * L", "2 * sigma * L"), "--recompute-keys"),
    ],
)
def test_a_change_to_issued_numbers_is_refused(desk, change, difference):
    desk.generate()
    before = desk.files()
    change(desk)
    with pytest.raises(VarisheetError, match="Nothing was changed") as error:
        desk.generate("abcd")
    assert difference in str(error.value)
    assert desk.files() == before


def test_wording_wider_ranges_and_points_may_change(desk):
    desk.generate()
    before = desk.variants()
    desk.edit("The stress", "The normal stress")
    desk.edit("grid(8, 30)", "grid(8, 40)")
    desk.edit("sigma * L / E", "F * L / (E * A)")
    desk.sheet(problem="points = 6")
    assert "Changed the points of 1a, 1b" in "".join(desk.generate().notes)
    assert desk.variants() == before
    assert b"The normal stress" in desk.files()["teacher/tex/a-sheet.tex"]


def test_corrected_keys_are_recomputed_from_the_issued_givens(desk):
    desk.edit("sigma * L", "2 * sigma * L")
    desk.generate(engine="typst")
    wrong, files = desk.variants(), desk.files()
    desk.edit("2 * sigma * L", "sigma * L")
    result = desk.generate(None, recompute_keys=True, engine="typst")
    assert "1b: 3 key(s)" in "".join(result.notes) and result.typeset == 4
    assert [v.givens for v in desk.variants().values()] == [v.givens for v in wrong.values()]
    changes = read_csv(desk.out / "teacher/changed-keys.csv")
    assert [
        (row["student_id"], row["question"], float(row["old"]) / float(row["new"])) for row in changes
    ] == [(id, "1b", pytest.approx(2)) for id in "abc"]
    assert desk.files()["teacher/history/record-001.json"] == files["teacher/record.json"]
    assert points_for_the_keys_of(desk.variants()["a"], desk) == (2, [])
    assert points_for_the_keys_of(wrong["a"], desk) == (1, [])


@pytest.mark.parametrize(
    "mishap",
    [
        lambda desk: (desk.root / "own.py").unlink(),
        lambda desk: desk.edit("F / A", "2 * F / A"),
        lambda desk: desk.edit("F / A", "F /"),
    ],
)
def test_a_moved_folder_grades_against_what_was_issued(desk, mishap, tmp_path_factory):
    desk.generate()
    variant = desk.variants()["a"]
    moved = shutil.move(desk.out, tmp_path_factory.mktemp("elsewhere") / "hw")
    mishap(desk)
    points, warnings = points_for_the_keys_of(variant, desk, moved)
    assert points == 2
    assert "follow-through" in "".join(warnings).lower()


def test_a_corrected_formula_may_bring_a_constant_and_exports_tell_of_old_grades(desk):
    desk.generate()
    desk.generate(redraw="a")
    before = desk.variants()["a"]
    points_for_the_keys_of(before, desk)
    assert outdated_results(desk.out, desk.out / "teacher/results", desk.record) == []
    desk.edit('dL = ex.step("dL", sigma', 'k = ex.given("k", 1.5)\ndL = ex.step("dL", k * sigma')
    desk.generate("abcd", recompute_keys=True)
    after = desk.variants()["a"]
    assert after.givens == before.givens | {"k": "1.5"}
    assert float(after.answers["dL"]) == pytest.approx(1.5 * float(before.answers["dL"]))
    assert "grade` again" in outdated_results(desk.out, desk.out / "teacher/results", desk.record)[0]
    assert points_for_the_keys_of(after, desk) == (2, [])
    assert outdated_results(desk.out, desk.out / "teacher/results", desk.record) == []
