"""A later run does only what has changed, and never leaves a page that is out of date."""

import os
import subprocess
import sys

import pytest
from PIL import Image

from varisheet.generator.files import digests
from varisheet.generator.issuing import helpers, issue, last_run, page_files, page_making
from varisheet.generator.issuing.page_making import PageMaker

from support.engines import each_engine, pdf_text
from support.pdf_viewers import fields


@pytest.fixture
def composed(monkeypatch):
    """The names of the PDFs whose pages this process composes, trials apart."""
    names, compose = [], PageMaker._composed

    def noting(maker, number):
        names.append(maker.jobs[number].name)
        return compose(maker, number)

    monkeypatch.setattr(PageMaker, "_composed", noting)
    return names


def test_a_run_with_nothing_to_do_runs_no_exercise(desk, monkeypatch):
    first = desk.generate(engine="typst")
    monkeypatch.delattr(issue, "plan_homework")
    again = desk.generate(engine="typst")
    assert (again.students, again.engine, again.added, again.typeset) == (first.students, "typst", [], 0)


def test_only_the_late_students_pages_and_the_table_are_composed(desk, composed):
    desk.generate("abc")
    composed.clear()
    desk.generate("abdc")
    assert sorted(composed) == ["students/d.pdf", "teacher/answer-table.pdf", "teacher/keys/d.pdf"]


def write(desk, name, text):
    (path := desk.root / name).parent.mkdir(parents=True, exist_ok=True)
    path.write_text(text, encoding="utf-8")


def paint(colour, name):
    return lambda desk: Image.new("RGB", (9, 9), colour).save(desk.root / name)


CHANGES = {
    "exercise": (lambda desk: desk.edit("Work it out.", "Solve it."), 6),
    "comment": (lambda desk: desk.edit("F = ", "# The load\nF = "), 0),
    "sheet file": (
        lambda desk: write(desk, "sheet.toml", 'key = "short"\n' + (desk.root / "sheet.toml").read_text()),
        3,
    ),
    "figure": (paint("blue", "figure.png"), 6),
    "image in the key": (paint("blue", "hint.png"), 3),
    "image in the instructions": (paint("blue", "rules.png"), 3),
    "logo": (paint("blue", "logo.png"), 7),
    "wording": (lambda desk: write(desk, "mine/wording/en.toml", 'problem.find = "Wanted"'), 3),
    "new template": (lambda desk: write(desk, "mine/typst/page.typ.j2", "Mine << body >>"), 7),
    "deleted PDF": (lambda desk: (desk.out / "students/b.pdf").unlink(), 1),
    "deleted source": (lambda desk: (desk.out / "teacher/tex/b-key.tex").unlink(), 0),
    "deleted asset": (lambda desk: next((desk.out / "teacher/tex/assets").iterdir()).unlink(), 0),
}


@pytest.mark.parametrize(("change", "typeset"), CHANGES.values(), ids=CHANGES)
def test_each_change_remakes_the_pages_that_it_touches(desk, change, typeset):
    for name in ("figure.png", "hint.png", "rules.png", "logo.png"):
        paint("red", name)(desk)
    write(desk, "mine/wording/en.toml", "")
    desk.edit("ex.require", 'ex.figure("figure.png")\nex.explain("- ![](hint.png)", when=F > 0)\nex.require')
    desk.sheet('seed = 7\ntemplates = "mine"\nlogo = "logo.png"\ninstructions = "![](rules.png)"')
    desk.generate(engine="typst")
    names = desk.files().keys()
    change(desk)
    assert desk.generate(engine="typst").typeset == typeset
    assert desk.files().keys() >= names


@pytest.mark.parametrize(
    "reading",
    [
        'open(__file__.replace("own.py", "title.txt")).read()',
        '__import__("pathlib").Path(__file__).with_name("title.txt").read_text()',
        "pathlib.Path(__file__).with_name('title.txt').read_text()",
    ],
)
def test_an_exercise_that_reads_a_file_is_always_run(desk, reading):
    desk.edit('"The stress"', reading)
    if reading.startswith("pathlib"):
        desk.edit("from sympy", "import pathlib\nfrom sympy")
    for title in ("Tension", "Pulling"):
        write(desk, "title.txt", title)
        desk.generate()
        assert title.encode() in desk.files()["teacher/tex/a-sheet.tex"]


def test_another_version_remakes_every_page(desk, monkeypatch):
    desk.generate(engine="typst")
    for module in (last_run, page_files, page_making):
        monkeypatch.setattr(module, "our_digest", lambda: "a later release")
    assert desk.generate(engine="typst").typeset == 7


def test_our_fingerprint_covers_the_version_and_the_code(monkeypatch, tmp_path):
    fingerprint = digests.our_digest.__wrapped__
    monkeypatch.setattr(digests, "TEMPLATES", tmp_path / "templates")
    found = {fingerprint()}
    for name in ("generator/pages/a.py", "exercises/bending/b.py", "templates/latex/c.j2", "grader/d.py"):
        (tmp_path / name).parent.mkdir(parents=True)
        (tmp_path / name).write_text("changed")
        found.add(fingerprint())
    monkeypatch.setattr(digests, "version", lambda name: "99")
    assert len(found | {fingerprint()}) == 6


def test_a_warning_is_not_lost_by_passing_a_run_over(desk):
    desk.sheet("tolerance = 0.5")
    assert [["50%" in one for one in desk.generate(1).warnings] for _ in range(2)] == [[True], [True]]


@pytest.fixture
def many_cores(monkeypatch):
    monkeypatch.setattr(os, "cpu_count", lambda: 4)
    monkeypatch.setattr(helpers, "_LEAST_JOBS", 2)


def test_no_helper_starts_that_would_only_be_waited_for(monkeypatch):
    monkeypatch.setattr(os, "cpu_count", lambda: 16)
    jobs_and_exercises = [(3, 3), (601, 3), (601, 48), (6001, 48)]
    assert [helpers.processes_for(*one, "latex") for one in jobs_and_exercises] == [1, 3, 1, 3]


@each_engine
def test_helpers_make_the_same_pages(desk, engine, composed, request):
    desk.generate("abcde", engine=engine)
    alone, files, desk.out = desk.out, desk.files(), desk.root / "helped"
    request.getfixturevalue("many_cores")
    composed.clear()
    assert desk.generate("abcde", engine=engine).typeset == 11
    assert len(composed) == (6 if engine == "typst" else 4)  # its share, of two processes or three
    assert desk.files().keys() == files.keys()
    for name, data in desk.files().items():
        if name.endswith(".pdf"):
            assert pdf_text(data) == pdf_text(files[name])
        elif name.endswith(".tex"):
            assert data == files[name]
    assert all(
        fields(desk.out / f"students/{id}.pdf") == fields(alone / f"students/{id}.pdf") for id in "abcde"
    )


def test_what_a_helper_cannot_do_is_done_without_it(desk, many_cores, composed):
    desk.edit("F = ", 'import sys\nprint("[0, 1, 1]")\nassert not sys.argv[0].endswith("helpers.py")\nF = ')
    desk.generate("abcde")
    assert len(composed) == 11 and len([name for name in desk.files() if name.endswith(".tex")]) == 11


def test_a_helpers_student_still_gets_their_warning_and_their_pictures(desk, many_cores):
    names = {
        "a": "Sample A",
        "b": "Пример",
        "c": "Sample \U000f0000",
        "d": "Δείγμα",
        "e": "Sample \U000f0001",
    }
    warnings = desk.generate(names).warnings
    assert sorted("U+F0000" in warning for warning in warnings if "Sample" in warning) == [False, True]
    assert len([name for name in desk.files() if "assets" in name]) == 2


def test_a_script_with_no_main_guard_is_not_run_again(desk):
    script = """
import os, varisheet
from varisheet.generator.issuing import helpers
os.cpu_count, helpers._LEAST_JOBS = lambda: 4, 2
print("started", file=open("runs.txt", "a"))
varisheet.generate("sheet.toml", count=6, out="out", engine="none")
"""
    write(desk, "script.py", script)
    subprocess.run([sys.executable, "script.py"], cwd=desk.root, check=True)
    assert (desk.root / "runs.txt").read_text().split() == ["started"]
