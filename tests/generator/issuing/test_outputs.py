import math
import subprocess
from fractions import Fraction

import pypdf
import pytest

from varisheet.generator.base.rounding import round_for_display
from varisheet.generator.pages import answer_table

from support.engines import each_engine, needs_latex, pdf_pages, pdf_text, squeezed
from support.homework import read_csv


@each_engine
def test_sheets_hold_the_givens_and_keys_the_answers(desk, engine):
    desk.sheet('seed = 7\ncourse = "Statics"\ndue = 2027-03-15', "points = 3")
    result = desk.generate(engine=engine)
    assert result.engine == {"latex": "pdflatex"}.get(engine, engine)
    everyone, table = pdf_text(desk.out / "print/sheets.pdf"), pdf_text(desk.out / "teacher/answer-table.pdf")
    for student in desk.record.students:
        (variant,) = student.variants
        sheet, key = (
            pdf_text(desk.out / kind / f"{student.id}.pdf") for kind in ("students", "teacher/keys")
        )
        for text in (
            "Homework",
            "Statics",
            "15 March 2027",
            student.name,
            student.code,
            "3 points",
            "1b",
            "1%",
        ):
            assert squeezed(text) in sheet
        assert f"d={variant.givens['d']}mm" in sheet
        assert sheet in everyone
        assert key in pdf_text(desk.out / "teacher/keys.pdf")
        assert squeezed("The section is a circle.") in key and "Accepted" in key
        for answer in variant.answers.values():
            shown = str(round_for_display(Fraction(answer)))
            assert shown in key and shown in table and shown not in everyone
        assert not any(other.code in sheet + key for other in desk.record.students if other.id != student.id)


@each_engine
@pytest.mark.parametrize(("problems", "pages"), [(1, 1), (6, 2), (12, 3)])
def test_each_student_starts_on_a_new_sheet_of_paper(desk, engine, problems, pages):
    desk.sheet(problem='[[problem]]\nexercise = "own.py"\n' * (problems - 1))
    desk.generate(engine=engine)
    assert [len(pdf_pages(desk.out / f"students/{id}.pdf")) for id in "abc"] == [pages] * 3
    printed = pdf_pages(desk.out / "print/sheets.pdf")
    starts = [number for number, page in enumerate(printed) if "Sample" in page]
    assert starts == [0, pages + pages % 2, 2 * (pages + pages % 2)]
    assert all(printed[start].rstrip().endswith("1") for start in starts)


@each_engine
def test_a_long_answer_table_has_everyone(desk, engine, monkeypatch):
    monkeypatch.setattr(answer_table, "_MOST_STUDENTS", 70)
    desk.generate(75, engine=engine)
    pages = pdf_pages(desk.out / "teacher/answer-table.pdf")
    assert sum("After each key" in page for page in pages) == 2
    assert all(student.code in squeezed("".join(pages)) for student in desk.record.students)


@each_engine
def test_czech_pages_on_letter_paper(desk, engine):
    desk.sheet('language = "cs"\npaper = "letter"', "givens.L = 1.5")
    desk.generate(1, engine=engine)
    sheet = desk.out / "students/001.pdf"
    assert all(text in pdf_text(sheet) for text in ("Dáno", "Určete", "2body", "L=1,5m"))
    assert [round(side) for side in pypdf.PdfReader(sheet).pages[0].mediabox[2:]] == [612, 792]


def test_the_lists_agree_with_an_independent_calculation(desk):
    desk.generate()
    givens, answers = (read_csv(desk.out / "teacher" / name) for name in ("givens.csv", "answers.csv"))
    assert list(givens[0]) == ["student_id", "problem", "exercise", "name", "value", "unit", "structure"]
    assert list(answers[0]) == ["student_id", "question", "exercise", "name", "value", "unit", "structure"]
    for id in "abc":
        F, d, L, E, _ = (float(row["value"]) for row in givens if row["student_id"] == id)
        sigma = 4000 * F / (math.pi * d**2)
        assert [(r["question"], float(r["value"]), r["unit"]) for r in answers if r["student_id"] == id] == [
            ("1a", pytest.approx(sigma, rel=1e-12), "MPa"),
            ("1b", pytest.approx(sigma * L / E, rel=1e-12), "mm"),
        ]
    assert read_csv(desk.out / "students/b.csv")[1] == {
        "student_id": "b",
        "question": "1b",
        "answer": "",
        "unit": "mm",
    }
    assert read_csv(desk.out / "teacher/submissions.csv")[0] == {
        "student_id": "a",
        "name": "Sample A",
        "1a": "",
        "1b": "",
    }
    assert not list(desk.out.rglob("*.pdf"))


@needs_latex
@pytest.mark.parametrize("name", ["a-sheet", "a-key"])
def test_the_sources_compile_by_hand(desk, name):
    desk.generate({"a": "Sample Пример"})
    folder = desk.out / "teacher/tex"
    subprocess.run(
        ["pdflatex", "-interaction=batchmode", f"{name}.tex"], cwd=folder, check=True, capture_output=True
    )
    assert "SampleПример" in pdf_text(folder / f"{name}.pdf")


def test_no_id_escapes_the_folder_or_takes_a_classmates_file(desk):
    ids = ["../x", "CON", "ab", "AB", "a/b", "a_b", "=1+1"]
    desk.generate({id: f"Sample {n}" for n, id in enumerate(ids)}, engine="typst")
    assert sorted(path.name for path in desk.root.iterdir()) == ["out", "own.py", "roster.csv", "sheet.toml"]
    assert len({path.name.casefold() for path in (desk.out / "students").glob("*.pdf")}) == len(ids)
    for student in desk.record.students:
        assert student.code in pdf_text(desk.out / "students" / f"{student.file_stem}.pdf")
