import shutil
import sys

import pytest

from varisheet import VarisheetError
from varisheet.generator.documents.blocks import Document, Paragraph
from varisheet.generator.output.pdf import engines
from varisheet.generator.output.pdf import press as pressing
from varisheet.generator.output.pdf.binding import bind
from varisheet.generator.output.writers.style import Style
from varisheet.generator.wording import load_wording

from support.engines import each_engine, needs_latex, pdf_pages, pdf_text


def test_with_no_tex_auto_takes_typst_and_latex_is_an_error(desk, monkeypatch):
    monkeypatch.setattr(shutil, "which", lambda name: None)
    with pytest.raises(VarisheetError, match="--engine typst") as error:
        desk.generate(engine="latex")
    assert error.value.exit_status == 1 and not desk.out.exists()
    assert desk.generate(engine="auto").engine == "typst"


def test_auto_passes_over_a_latex_that_does_not_work(desk, monkeypatch):
    monkeypatch.setattr(shutil, "which", lambda name: sys.executable)
    result = desk.generate(engine="auto")
    assert result.engine == "typst" and "does not work" in "".join(result.notes)


@needs_latex
def test_auto_takes_a_working_latex(desk):
    assert desk.generate(1, engine="auto").engine == "pdflatex"


@needs_latex
def test_a_failed_build_shows_the_exercise_and_the_engines_line(desk):
    desk.edit("The section is a circle.", "The section is $a & b$.")
    with pytest.raises(VarisheetError, match="The exercise 'own' does not compile") as error:
        desk.generate(engine="latex")
    assert "! Misplaced alignment tab character &." in str(error.value)
    assert error.value.exit_status == 1 and not desk.out.exists()


def test_a_failed_typst_build_shows_the_engines_line(desk):
    (desk.root / "mine/typst").mkdir(parents=True)
    (desk.root / "mine/typst/page.typ.j2").write_text("#no-such-name\n<< body >>", encoding="utf-8")
    desk.sheet('templates = "mine"')
    with pytest.raises(
        VarisheetError, match=r"(?s)page layout.*unknown variable: no-such-name.*in: #no-such-name"
    ):
        desk.generate(engine="typst")


@each_engine
def test_documents_of_many_runs_come_back_in_order_and_bind(engine, monkeypatch):
    monkeypatch.setattr(pressing, "_RUN_CHARACTERS", {"typst": 3000, "latex": 3000})
    words = ["alpha", "quiz", "vwxyz", "jumbo", "0123", "KLM", "ghost"]
    documents = [
        Document("key", "T", (Paragraph((word,)),) * (1 + 60 * (n % 3))) for n, word in enumerate(words)
    ]
    pdfs = list(pressing.Press(Style(load_wording("en")), engine).typeset(documents))
    assert [[word for word in words if word in pdf_text(pdf)] for pdf in pdfs] == [[word] for word in words]
    bound = bind(pdfs, "T")
    assert list(filter(None, pdf_pages(bound))) == [page for pdf in pdfs for page in pdf_pages(pdf)]
    assert len(bound) < sum(map(len, pdfs))


@pytest.mark.skipif(sys.platform == "win32", reason="the stand-in for MiKTeX is a shell script")
@pytest.mark.parametrize(("version", "cause"), [("MiKTeX-pdfTeX", "not found"), ("pdfTeX", "did not finish")])
def test_a_tex_that_waits_in_a_dialog_is_passed_over(tmp_path, monkeypatch, version, cause):
    program = tmp_path / "pdflatex"
    cases = (
        f"*-version*) echo {version};; *-disable-installer*) echo '! pgf not found'; exit 1;; *) sleep 9;;"
    )
    program.write_text(f'#!/bin/sh\necho run >>"{tmp_path}/runs"\ncase "$*" in {cases} esac\n')
    program.chmod(0o755)
    monkeypatch.setattr(shutil, "which", lambda name: str(program))
    monkeypatch.setattr(engines, "_LONGEST_TRIAL_SECONDS", 2)
    press = pressing.Press(Style(load_wording("en")))
    assert (press.engine_name, cause in press.notes[0]) == ("typst", True)
    assert len((tmp_path / "runs").read_text().split()) == (6 if "MiKTeX" in version else 2)
