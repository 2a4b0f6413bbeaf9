import io
import shutil
import zlib

import pikepdf
import pytest

import varisheet
from varisheet.generator.base.messages import TEMPLATES
from varisheet.generator.files import limits

from support import pdf_viewers as viewers
from support.engines import needs_latex
from support.homework import Homework, write_csv
from support.inputs import zipped

# The first exercise's figure has a rectangle beside the length 2a, which is also a label.
EXERCISES = ["shaft-clamped-stepped", "bar.py"]
needs_poppler = pytest.mark.skipif(not shutil.which("pdftocairo"), reason="poppler is not installed")


@pytest.fixture(scope="module", params=["typst", pytest.param("latex", marks=needs_latex)])
def typeset(request, tmp_path_factory):
    root = tmp_path_factory.mktemp(request.param)
    homework = Homework.issue(root, EXERCISES, size=3, names=["Ada Quill", "Bruno Tarn", "Cleo Vance"])
    settings = root / "sheet.toml"
    settings.write_text('layout = "roomy"\n' + settings.read_text("utf-8"), encoding="utf-8")  # two pages
    varisheet.generate(settings, out=homework.folder, engine=request.param)
    return root, request.param


@pytest.fixture
def homework(typeset, tmp_path):
    shutil.copytree(typeset[0], tmp_path / "course", ignore=shutil.ignore_patterns("tex", "keys"))
    return Homework(tmp_path / "course" / "out")


def sheet(homework, student="s1"):
    return (homework.folder / "students" / f"{student}.pdf").read_bytes()


def right(homework, student="s1"):
    answers = {label: f"{key:.5g}" for label, key in homework.keys(student).items()}
    return answers | {"1a": answers["1a"].replace(".", ",") + " N·m", "2a": answers["2a"] + " mm²"}


def filled(homework, student="s1"):
    return viewers.filled_by_pypdf(sheet(homework, student), right(homework, student))


def grade(homework, files, **options):
    """Grade a folder of files. Returns each student's points, and the review list."""
    folder = homework.folder.parent / "in"
    shutil.rmtree(folder, ignore_errors=True)
    for name, data in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(data)
    result = homework.grade(folder, **options)
    return [one.points for one in result.grades], result.review


def widths_mm(pdf):
    return [(right - left) / 72 * 25.4 for _, (left, _, right, _) in viewers.fields(pdf).values()]


def codes(review):
    return [(item.student_id, item.message.code.removeprefix("submissions.")) for item in review]


def test_each_box_is_a_field_named_by_its_label_and_the_print_file_has_none(homework):
    found = viewers.fields(sheet(homework))
    assert list(found) == homework.record.labels
    places = [(page, -rect[1]) for page, rect in found.values()]
    assert places == sorted(set(places))
    assert widths_mm(sheet(homework)) == pytest.approx([35] * len(found), abs=2)
    with pikepdf.open(io.BytesIO(sheet(homework))) as pdf:
        assert {str(field.FT) for field in pdf.Root.AcroForm.Fields} == {"/Tx"}
    printed = (homework.folder / "print" / "sheets.pdf").read_bytes()
    assert (viewers.fields(printed), b"/AcroForm" in printed) == ({}, False)


WAYS = {
    "pypdf": viewers.filled_by_pypdf,
    "PDFium": viewers.typed_in_pdfium,
    "notes": viewers.annotated,
    "notes a little astray": lambda pdf, answers: viewers.annotated(pdf, answers, (-12, 5)),
    "saved anew": lambda pdf, answers: viewers.without_properties(viewers.filled_by_pypdf(pdf, answers)),
    "notes on a printed copy": lambda pdf, answers: viewers.without_properties(
        viewers.annotated(pdf, answers)
    ),
    "Chrome's print": lambda pdf, answers: viewers.printed_by_pdfium(viewers.typed_in_pdfium(pdf, answers)),
    "shrunk": lambda pdf, answers: viewers.printed_by_pdfium(viewers.typed_in_pdfium(pdf, answers), True),
    "Cairo": lambda pdf, answers: viewers.printed_by_poppler(viewers.filled_by_pypdf(pdf, answers)),
}


@pytest.mark.parametrize("way", [pytest.param(way, marks=[needs_poppler] * (way == "Cairo")) for way in WAYS])
def test_a_sheet_is_read_however_it_was_filled_and_whatever_it_is_called(homework, way):
    answers = right(homework, "s2")
    del answers["2e"]
    assert grade(homework, {"s1.pdf": WAYS[way](sheet(homework, "s2"), answers)}) == ([0, 9, 0], [])
    typed = {label: row["typed"] for label, row in homework.details("s2").items()}
    assert typed == answers | {"2e": ""}


def test_an_answer_that_overflows_its_box_is_printed_and_read_whole(homework):
    long = "M_A = 1234.56789012345678 kN*m"
    printed = viewers.printed_by_pdfium(viewers.filled_by_pypdf(sheet(homework), {"1a": long}))
    grade(homework, {"a.pdf": printed})
    assert homework.details()["1a"]["typed"] == long


def test_a_course_systems_zip(homework):
    files = {
        "Ada Quill_7_assignsubmission_file/hw.pdf": filled(homework),
        "Ada Quill_7_assignsubmission_file/working.pdf": viewers.scanned(filled(homework)),
        "Bruno Tarn_8_assignsubmission_file/s2.pdf": filled(homework, "s3"),
    }
    points, (item,) = grade(homework, {"all.zip": zipped(files)})
    assert (points, item.student_id) == ([10, 0, 0], "s2")
    assert "uploaded it, but it names s3" in item.message
    assert grade(homework, {"all.zip": zipped({"vancecleo_LATE_31_772_hw.pdf": filled(homework, "s3")})}) == (
        [0, 0, 10],
        [],
    )


def locked(pdf):
    with pikepdf.open(io.BytesIO(pdf)) as document:
        document.save(data := io.BytesIO(), encryption=pikepdf.Encryption(user="a", owner="b"))
    return data.getvalue()


def of_pages(count, contents=b""):
    with pikepdf.new() as document:
        for _ in range(count):
            page = document.add_blank_page()
            page.Contents = document.make_stream(zlib.compress(contents), Filter=pikepdf.Name.FlateDecode)
        document.save(data := io.BytesIO())
    return data.getvalue()


def test_what_cannot_be_graded_goes_to_review_and_says_why(homework, typeset):
    work = filled(homework)
    files = {
        "pdf_scan": viewers.scanned(work),
        "pdf_empty": sheet(homework),
        "pdf_damaged": work[:300],
        "pdf_password": locked(work),
        "pdf_too_many_pages": of_pages(limits.MAX_PDF_PAGES + 1),
        "pdf_too_large": work + b" " * limits.MAX_PDF_BYTES,
        "pdf_no_sheet": (typeset[0] / "out/teacher/keys/s1.pdf").read_bytes(),
        "pdf_several_sheets": (homework.folder / "print/sheets.pdf").read_bytes(),
    }
    points, review = grade(homework, {f"s1/{why}.pdf": data for why, data in files.items()})
    assert (points, sorted(codes(review))) == ([0, 0, 0], [("s1", why) for why in sorted(files)])
    assert all(item.message.code.split(".")[1] in item.source for item in review)


@pytest.mark.parametrize("way", ["pypdf", "Chrome's print"])
def test_a_sheet_of_another_homework_is_not_graded(homework, tmp_path, typeset, way):
    other = homework.folder.parent / "sheet.toml"
    other.write_text(other.read_text().replace("seed = 1", "seed = 2"))
    varisheet.generate(other, out=tmp_path / "other", roster=other.parent / "roster.csv", engine=typeset[1])
    work = WAYS[way]((tmp_path / "other/students/s1.pdf").read_bytes(), right(homework))
    points, review = grade(homework, {"hw.pdf": work})
    assert (points, codes(review)) == ([0, 0, 0], [("s1", "pdf_other_homework")])


def test_what_is_unclear_in_a_box_is_for_the_teacher(homework):
    answers = right(homework)
    work = viewers.filled_by_pypdf(sheet(homework), answers | {"1b": "", "1c": ""})
    work = viewers.written_on(viewers.annotated(work, {"1a": "7", "1d": answers["1d"]}), "1b")
    points, review = grade(homework, {"hw.pdf": viewers.annotated(work, {"1c": "12.5"}, (-330, 0))})
    assert points == [7, 0, 0]
    assert [(item.question, item.typed) for item in review] == [
        ("1a", f"{answers['1a']} | 7"),
        ("1b", "(handwriting or a picture)"),
        ("1c", "12.5 (beside the box)"),
    ]


def test_a_number_far_from_the_boxes_matters_only_if_one_is_empty(homework):
    def with_working(answers):
        work = viewers.filled_by_pypdf(sheet(homework), answers)
        return {"hw.pdf": viewers.annotated(work, {"1a": "12.5"}, (0, 150))}

    assert grade(homework, with_working(right(homework))) == ([10, 0, 0], [])
    points, review = grade(homework, with_working(right(homework) | {"1c": ""}))
    assert (points, codes(review)) == ([9, 0, 0], [("s1", "pdf_notes")])


def test_a_missing_page_is_reported(homework):
    printed = viewers.printed_by_pdfium(viewers.typed_in_pdfium(sheet(homework), right(homework)))
    assert viewers.fields(sheet(homework))["2e"][0] > 0
    points, review = grade(homework, {"hw.pdf": viewers.without_properties(printed, pages=[0])})
    assert (points, codes(review)) == ([5, 0, 0], [("s1", "pdf_lacks_boxes")])


def test_a_script_in_a_sheet_is_not_run(homework):
    with pikepdf.open(io.BytesIO(filled(homework))) as pdf:
        pdf.Root.OpenAction = pikepdf.Dictionary(S=pikepdf.Name.JavaScript, JS='getField("1a").value = "0";')
        pdf.save(data := io.BytesIO())
    assert grade(homework, {"hw.pdf": data.getvalue()}) == ([10, 0, 0], [])


def test_a_file_that_takes_too_long_stops_only_itself(homework, monkeypatch):
    monkeypatch.setattr(limits, "MAX_PDF_SECONDS", 2)
    endless = of_pages(limits.MAX_PDF_PAGES, b"q Q " * 5_000_000)
    points, review = grade(homework, {"a/s2.pdf": endless, "b/s1.pdf": filled(homework)})
    assert (points, codes(review)) == ([10, 0, 0], [("s2", "pdf_too_slow")])


def test_a_sheet_still_counts_after_its_student_has_a_new_id(homework):
    work = filled(homework)
    varisheet.generate(
        homework.folder.parent / "sheet.toml", out=homework.folder, rename={"s1": "n1"}, engine="none"
    )
    assert grade(homework, {"hw.pdf": work}) == ([10, 0, 0], [])


def test_an_empty_sheet_beside_a_filled_form_needs_no_review(homework):
    keys = right(homework)
    form = write_csv(homework.folder.parent / "form.csv", [("student_id", *keys), ("s1", *keys.values())])
    points, review = grade(homework, {"s1.pdf": sheet(homework), "s1.csv": form.read_bytes()})
    assert (points[0], review) == (len(keys), [])


OWN_BOXES = {
    "latex": (
        "latex/preamble.tex.j2",
        r"\renewcommand{\vsanswer}[4]{\par\vbox{#1 #2\par\framebox[60mm]{\rule{0pt}{9mm}} #4}}",
    ),
    "typst": (
        "typst/preamble.typ.j2",
        "#let vs-answer(label, text, ..rest) = block(breakable: false)[#label #text #rect(width: 60mm)]",
    ),
}


def test_a_teachers_own_boxes_get_fields_too(homework, typeset):
    root, engine = homework.folder.parent, typeset[1]
    name, boxes = OWN_BOXES[engine]
    (root / "mine" / name).parent.mkdir(parents=True)
    (root / "mine" / name).write_text((TEMPLATES / name).read_text("utf-8") + boxes + "\n", "utf-8")
    (root / "sheet.toml").write_text('templates = "mine"\n' + (root / "sheet.toml").read_text())
    varisheet.generate(root / "sheet.toml", out=homework.folder, engine=engine)
    assert widths_mm(sheet(homework)) == pytest.approx([60] * 10, abs=2)
    assert grade(homework, {"hw.pdf": WAYS["Chrome's print"](sheet(homework), right(homework))}) == (
        [10, 0, 0],
        [],
    )
