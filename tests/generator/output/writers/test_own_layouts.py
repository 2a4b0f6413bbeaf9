import pypdf
import pytest
from PIL import Image

from varisheet import VarisheetError
from varisheet.generator.base.messages import TEMPLATES
from varisheet.generator.wording import PLACEHOLDER, load_wording

from support.engines import each_engine, needs_latex, pdf_text

PAGES = {"latex": "latex/page.tex.j2", "typst": "typst/page.typ.j2"}
SVG = '<svg xmlns="http://www.w3.org/2000/svg" width="80" height="20"><text y="15">Drawn</text></svg>'


def own_file(desk, name, text):
    path = desk.root / "mine" / name
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(text, encoding="utf-8")


@each_engine
def test_own_template_logo_images_and_instructions(desk, engine):
    page = (TEMPLATES / PAGES[engine]).read_text(encoding="utf-8")
    own_file(desk, PAGES[engine], page + "\n\nSigned by << page.name >>")
    Image.new("P", (60, 30)).save(desk.root / "a b#1.gif")
    Image.new("RGB", (40, 50)).save(desk.root / "photo.JPG")
    (desk.root / "part.svg").write_text(SVG, encoding="utf-8")
    desk.edit("Work it out.", "See:\\n\\n1. one\\n2. two\\n\\n![](photo.JPG '20mm')")
    desk.edit("ex.require", 'ex.figure("part.svg")\nex.require')
    desk.sheet(
        'templates = "mine"\nlogo = "a b#1.gif"\ninstructions = "Work *alone*."\nsubmit = "Use the form."',
        'instructions = "Ignore $g$."',
    )
    desk.generate({"a": "A & B_"}, engine=engine)
    sheet = desk.out / "students/a.pdf"
    for text in ("SignedbyA&B_", "Workalone.", "Usetheform.", "Ignoreg.", "2.two", "Drawn"):
        assert text in pdf_text(sheet)
    assert {image.image.size for image in pypdf.PdfReader(sheet).pages[0].images} == {(60, 30), (40, 50)}


@each_engine
def test_the_class_pdf_holds_a_logo_once(desk, engine):
    Image.effect_noise((400, 400), 60).save(desk.root / "logo.png")
    desk.sheet('logo = "logo.png"')
    desk.generate(6, engine=engine)
    everyone, one = desk.out / "print/sheets.pdf", desk.out / "students/001.pdf"
    assert [len(page.images) for page in pypdf.PdfReader(everyone).pages[::2]] == [1] * 6
    assert everyone.stat().st_size < 1.5 * one.stat().st_size


def test_an_error_in_a_template_names_its_line(desk):
    own_file(desk, PAGES["latex"], "one\n<< page.nmae >>")
    desk.sheet('templates = "mine"')
    with pytest.raises(VarisheetError, match=r"page\.tex\.j2, line 2: .*nmae"):
        desk.generate()
    assert not desk.out.exists()


@each_engine
def test_a_third_language_needs_only_wording(desk, engine):
    own_file(
        desk, "wording/de.toml", '[format]\ndecimal_mark = ","\nbabel = "none"\n[problem]\ngiven = "Gegeben"'
    )
    desk.edit('"Work it out."', 'Text(en="Work it out.", de="Rechnen Sie.")')
    desk.sheet('templates = "mine"\nlanguage = "de"', "givens.L = 1.5")
    (warning,) = desk.generate(1, engine=engine).warnings
    assert "stay in English" in warning
    assert all(text in pdf_text(desk.out / "students/001.pdf") for text in ("Gegeben", "RechnenSie.", "1,5m"))


def test_czech_has_every_phrase_with_the_same_placeholders():
    english, czech = load_wording("en"), load_wording("cs")
    assert czech.untranslated == ()
    for key, phrase in english.phrases.items():
        if key != "format.date":
            assert set(PLACEHOLDER.findall(phrase)) == set(PLACEHOLDER.findall(czech.phrases[key])), key


@needs_latex
def test_latex_runs_without_shell_escape(desk):
    own_file(desk, PAGES["latex"], r"Shell escape is \the\pdfshellescape.")
    desk.sheet('templates = "mine"')
    desk.generate(1, engine="latex")
    assert "Shellescapeis0." in pdf_text(desk.out / "students/001.pdf")
