import csv
import io

import pytest
import typer
from typer.testing import CliRunner

from varisheet.cli.export_commands import gradebook
from varisheet.generator.base.messages import InputError
from varisheet.grader.course.gradebook import export_gradebook

from support.course_files import BLANK_WORKSHEET, CANVAS, GRADES, WORKSHEET, graded_class
from support.inputs import workbook

FILLED_WORKSHEET = WORKSHEET.format("6.67", "10.00", "0.00", "1.67")
BLANK_CANVAS = CANVAS.format(*[""] * 4)


@pytest.fixture
def folder(tmp_path):
    return graded_class(tmp_path / "hw")


@pytest.fixture
def fill(folder, tmp_path):
    def run(contents, **options):
        (tmp_path / "book.csv").write_bytes(contents.encode() if isinstance(contents, str) else contents)
        return export_gradebook(str(folder), tmp_path / "book.csv", **options)

    return run


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16-le"])
def test_a_worksheet_changes_in_nothing_but_its_grades(fill, encoding):
    export = fill(BLANK_WORKSHEET.encode(encoding))
    assert (export.path.read_bytes(), export.count) == (FILLED_WORKSHEET.encode(encoding), 4)
    warnings = "\n".join(export.warnings)
    assert "Participant 15" in warnings and "nothing (see --skip-missing): A21B007" in warnings
    assert "Late, and graded in full: 00456" in warnings


@pytest.mark.parametrize(
    "header",
    [
        "Identifikátor,Celý název,E-mailová adresa,Stav,Známka,Maximální známka",
        "Identifiant,Nom complet,Courriel,Statut,Note,Note maximale",
    ],
)
def test_a_worksheet_in_another_language(fill, header):
    text = header + '\nÚčastník11,Jiří Vzorek,vzorek@example.edu,Odevzdáno,{},"100,00"\n'
    assert fill(text.format("").encode("cp1250")).path.read_bytes() == text.format('"66,67"').encode("cp1250")


def test_a_worksheet_saved_as_a_workbook_comes_back_as_csv(fill):
    rows = [["Identifier", "Full name", "Grade", "Maximum grade"], ["Participant 11", "Jiří Vzorek", "", 10]]
    written = fill(workbook("xlsx", rows)).path.read_text(encoding="utf-8")
    assert next(csv.DictReader(io.StringIO(written)))["Grade"] == "6.67"


def test_a_canvas_gradebook_gets_the_column_with_the_sheets_title(fill):
    export = fill(CANVAS.format("", "", "EX", ""))
    assert export.path.read_bytes() == CANVAS.format("13.33", "20.00", "EX", "3.33").encode()
    assert "Student, Test" not in "".join(export.warnings)


@pytest.mark.parametrize("assignment", ["70", "homework 2", "Homework 2 (70)"])
def test_another_canvas_column(fill, assignment):
    assert b"jvzorek,A,3.33,,80.00" in fill(BLANK_CANVAS, assignment=assignment).path.read_bytes()


def test_a_canvas_gradebook_with_split_names_and_decimal_commas(fill):
    text = (
        "LastName;FirstName;ID;SIS Login ID;Section;Homework 3 (71)\n    Points Possible;;;;;1.000,00\n"
        "Vzorek;Jiří;456;jvzorek;A;{}\nStudent;Test;11;0f3a;A;\n"
    )
    export = fill(text.format(""))
    assert export.path.read_bytes() == text.format("666,67").encode()
    assert "Test" not in "".join(export.warnings)


def test_grades_already_there(fill):
    present = WORKSHEET.format("9.00", "", "2.00", "")
    replaced = fill(present)
    assert replaced.path.read_bytes() == WORKSHEET.format("6.67", "10.00", "2.00", "1.67").encode()
    assert any("00123 (9.00 to 6.67)" in warning for warning in replaced.warnings)
    kept = fill(WORKSHEET.format("9.00", "", "", ""), keep_existing=True, skip_missing=True)
    assert kept.path.read_bytes() == WORKSHEET.format("9.00", "10.00", "", "1.67").encode()


def test_grades_edited_in_a_spreadsheet_and_answers_under_review(fill, folder):
    edited = GRADES.replace(",", ";").replace(".", ",").replace("00123", "123").replace("ová;3", "ová;4")
    (folder / "teacher/results/grades.csv").write_bytes(edited.encode("cp1250"))
    (folder / "teacher/results/details.csv").write_bytes(b"student_id,status\n1,review\n2,wrong\n")
    export = fill(BLANK_WORKSHEET)
    assert export.path.read_bytes() == FILLED_WORKSHEET.encode()
    assert "cut to fit: 00456" in "".join(export.warnings) and export.warnings[-1].startswith("1 answer")


def test_the_teachers_own_file_is_never_overwritten(fill, tmp_path):
    export = fill(BLANK_WORKSHEET, out=tmp_path / "book.csv")
    assert (tmp_path / "book.csv").read_bytes() == BLANK_WORKSHEET.encode()
    assert (export.path.name, export.path.read_bytes()) == ("book.new.csv", FILLED_WORKSHEET.encode())


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (GRADES, "not a Moodle grading worksheet or a Canvas gradebook"),
        (BLANK_WORKSHEET.replace("10.00", "Pass"), "no maximum in points"),
        (BLANK_WORKSHEET.replace("10.00", '"1\n2\n3\n4"'), "no maximum in points"),
        ("Identifier,Status,Grade,Maximum grade\nParticipant 11,Submitted,,10.00", "anonymous marking"),
        (
            BLANK_CANVAS.replace("Homework 3", "Homework 30"),
            "no assignment is called 'Homework 3'.*--assignment",
        ),
        (BLANK_CANVAS.replace("Homework 2", "Homework 3: Bending"), "several assignments"),
        ('Student,ID,Section,Quiz (1)\nPoints Possible,,,5\n"Vzorek, Jiří",1,A,4', "no assignment is called"),
    ],
    ids=range(7),
)
def test_a_file_that_cannot_be_filled(fill, folder, text, message):
    with pytest.raises(InputError, match=message):
        fill(text)
    assert not (folder / "teacher" / "upload").exists()


def test_grades_are_never_stale_missing_or_put_among_the_handouts(fill, folder):
    with pytest.raises(InputError, match="for handing out"):
        fill(BLANK_WORKSHEET, out=folder / "teacher" / ".." / "students" / "all.csv")
    with pytest.raises(InputError, match="no grades yet"):
        fill(BLANK_WORKSHEET, results=folder / "elsewhere")
    (folder / "teacher/results/grades.new.csv").write_bytes(GRADES.encode())
    with pytest.raises(InputError, match="one of the two is out of date"):
        fill(BLANK_WORKSHEET)


def test_the_command(folder, tmp_path):
    app = typer.Typer()
    app.command()(gradebook)
    (tmp_path / "book.csv").write_bytes(BLANK_WORKSHEET.encode())
    options = ["--alias", "Participant 15=00456", "--out", str(tmp_path / "filled.csv")]
    result = CliRunner().invoke(app, [str(folder), str(tmp_path / "book.csv"), *options])
    assert "grades of 4 student(s)" in result.output
    assert b"namesake@example.edu,Submitted,10.00," in (tmp_path / "filled.csv").read_bytes()


def test_a_mark_edited_in_the_grades_is_reported(folder, fill):
    rows = ["student_id,name,points,max_points,1a,1b,2a", "00123,,2,3,1,1,1", "00456,,1,3,0.33,0.33,0.33"]
    (folder / "teacher/results/grades.csv").write_text("\n".join(rows), encoding="utf-8")
    (warning,) = [one for one in fill(BLANK_WORKSHEET).warnings if "add up" in one]
    assert (warning.fields["students"], "overrides.csv" in warning) == (["00123"], True)


def test_a_student_in_two_of_canvas_sections_gets_the_grade_in_both_rows(fill):
    export = fill(BLANK_CANVAS + '"Vzorek, Jiří",456,00123,jvzorek,B,4.00,,80.00\r\n')
    assert export.path.read_text("utf-8").count("13.33") == 2
