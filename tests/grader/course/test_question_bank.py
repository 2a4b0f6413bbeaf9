import io
from fractions import Fraction

import pytest
from PIL import Image

import varisheet
from varisheet.cli import main
from varisheet.generator.base.messages import InputError
from varisheet.grader.course.question_bank import export_moodle

from support.homework import BAR, Homework
from support.moodle import import_bank, shown_text

AWKWARD = r"""
from varisheet import Exercise, grid

ex = Exercise(
    "awkward",
    title="In/out *<b>* ]]>/",
    statement="Type {1:SA:=x} or {#1}, <i>not</i> ]]> for $\\frac{1:NM:=2}{a}$."
    "\n\n![a {1:NM:=3} photo](p.jpg)",
)
a = ex.given("a", grid(1, 900), "mm")
b = ex.step("b", 2 * a, "mm", ask="Twice {{a}}, as in {2:NM:=1}")
ex.mistake(b, "same", a, hint="Not ~ #1 } <b> & $\\sqrt{a}$")
"""


@pytest.fixture(scope="module")
def homework(tmp_path_factory):
    root = tmp_path_factory.mktemp("bank")
    return Homework.issue(root, ("bar.py", "beam-on-spring"), size=3, language="cs", names=["Žofie Vzorová"])


@pytest.fixture(scope="module")
def bank(homework):
    homework.set_marking(partial_credit={"wrong_axis": 0.5})
    return import_bank(export_moodle(homework.folder).path)


def test_each_issued_variant_is_a_question_in_its_problems_category(homework, bank):
    record = homework.record
    issued = [(n, p, s) for (n, _), p in record.problems.items() for s in record.students]
    for cloze, (index, problem, student) in zip(bank, issued, strict=True):
        assert cloze.category == ["$course$", "top", "Homework 3", f"Úloha {index + 1}. {problem.title}"]
        assert student.code in cloze.name
        for field, question in zip(cloze.fields, problem.questions, strict=True):
            key = float(Fraction(student.variants[index].answers[question.name]))
            assert [field.mark(key * factor)[0] for factor in (0.991, 1.009, 1.02)] == [1, 1, 0]
            assert field.mark(-key)[0] == (not question.signed)


def test_a_question_shows_its_givens_and_keeps_the_solution_for_afterwards(homework, bank):
    givens = homework.givens("s1")
    area = rf"{givens['b'] * givens['h']:.0f}\ \mathrm{{mm}}^{{2}}"
    assert rf"\(F = {givens['F']:.0f}\ \mathrm{{N}}\)" in bank[0].text and "s odchylkou nejvýše 1" in (
        bank[0].text.replace("\xa0", " ")
    )
    assert area in bank[0].solution and area not in bank[0].text
    assert "The section is" in bank[0].solution and "Vzorová" not in repr(bank)


def test_a_known_mistake_has_its_hint_and_the_sheets_credit(homework, bank):
    givens = homework.givens("s1")
    slip = givens["h"] * givens["b"] ** 3 / 12
    assert bank[0].fields[4].mark(slip) == (0.5, "Cube the <em>shorter</em> side.")


def test_figures_and_each_variants_own_diagrams_are_attached(bank):
    beams = bank[3:]
    assert all(cloze.files["questiontext"] and cloze.files["generalfeedback"] for cloze in beams)
    assert len({tuple(cloze.files["generalfeedback"].values()) for cloze in beams}) == 3
    for png in (*beams[0].files["questiontext"].values(), *beams[0].files["generalfeedback"].values()):
        picture = Image.open(io.BytesIO(png)).convert("L")
        assert picture.width > 300 and (picture.getpixel((0, 0)), picture.getextrema()) == (255, (0, 255))


def test_a_teachers_text_stays_text(tmp_path):
    (tmp_path / "awkward.py").write_text(AWKWARD, encoding="utf-8")
    Image.new("RGB", (40, 20), "red").save(tmp_path / "p.jpg")
    sheet = tmp_path / "sheet.toml"
    sheet.write_text(
        'title = "/A/B\\uFFFF"\nseed = 1\n[[problem]]\nexercise = "awkward.py"\n', encoding="utf-8"
    )
    varisheet.generate(sheet, out=tmp_path / "out", count=1, engine="none")
    (cloze,) = import_bank(export_moodle(tmp_path / "out").path)
    a = int(Homework(tmp_path / "out").record.students[0].variants[0].givens["a"])
    assert cloze.category[2:] == ["/A/B", "Problem 1. In/out &lt;b&gt; ]]&gt;/"]
    shown = shown_text(cloze.text)
    assert "Type {1:SA:=x} or {#1}, <i>not</i> ]]>" in shown and r"\(\frac{1:NM:=2}{a}\)" in shown
    assert rf"Twice \({a}\ \mathrm{{mm}}\), as in {{2:NM:=1}}" in shown
    (field,) = cloze.fields
    assert shown_text(field.mark(a)[1]) == r"Not ~ #1 } <b> & \(\sqrt{a}\)"
    (photo,) = cloze.files["questiontext"].values()
    assert Image.open(io.BytesIO(photo)).convert("RGB").getpixel((5, 5)) == pytest.approx((255, 0, 0), abs=3)


def test_the_command_can_take_fewer_variants(homework, tmp_path, capsys):
    with pytest.raises(SystemExit, match="0"):
        main(["export", "moodle", str(homework.folder), "--variants", "1", "--out", str(tmp_path / "b.xml")])
    assert "give it 5 mark(s)" in capsys.readouterr().out
    assert len(import_bank(tmp_path / "b.xml")) == 2


def test_what_cannot_be_exported(tmp_path):
    folder = Homework.issue(tmp_path, size=1).folder
    with pytest.raises(InputError, match="--variants 0"):
        export_moodle(folder, variants=0)
    with pytest.raises(InputError, match="for handing out"):
        export_moodle(folder, out=folder / "students")
    (tmp_path / "bar.py").write_text(BAR.replace("F / A", "2 * F / A"), encoding="utf-8")
    with pytest.raises(InputError, match="no longer gives the issued key of 1b"):
        export_moodle(folder)
    assert not (folder / "teacher" / "upload").exists()
