"""The manual's examples are run as they stand."""

import re
import shlex
import shutil
from pathlib import Path

import pytest

import varisheet
from varisheet.generator.sheet.file import ProblemEntry, SheetEntries

from support.engines import pdf_text, run

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]


def page(name):
    return (ROOT / "docs" / name).read_text(encoding="utf-8")


def code(name, language):
    return re.findall(rf"```{language}\n(.*?)```", page(name), re.DOTALL)


def commands(name):
    return [shlex.split(line)[2:] for block in code(name, "console") for line in block.splitlines()]


@pytest.fixture(autouse=True)
def in_a_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    shutil.copytree(ROOT / "examples", "examples")


def test_the_tutorial(capsys):
    assert run("new", "kettle") == 0
    source = "\n".join(code("writing-exercises.md", "python"))
    Path("kettle.py").write_text(source, encoding="utf-8")
    assert [run(*command) for command in commands("writing-exercises.md")] == [0] * 4
    assert "Warning" not in "".join(capsys.readouterr())
    assert "Thetimeneeded" in pdf_text("kettle-sheets/students/001.pdf")
    time = varisheet.solve("kettle.py", V=1, dT=50, P=2, eta=80).answers["t"].value
    assert time == pytest.approx(0.998 * 4180 * 50 / 1600)
    Path("kettle.py").write_text(source.replace("m * c * dT", "m * dT"), encoding="utf-8")
    assert run("check", "kettle.py") == 1
    assert "is missing" in capsys.readouterr().out


def test_the_walk_through():
    Path("hw3.toml").write_text(code("homework.md", "toml")[0], encoding="utf-8")
    shutil.copy("examples/roster.csv", "roster.csv")
    Path("responses.csv").write_text("student_id,1a,1b\nS01,1,2\n", encoding="utf-8")
    assert [run(*command) for command in commands("homework.md")] == [0, 0]
    named = re.findall(r"`(hw3/[\w./-]*)`", page("homework.md"))
    assert {name for name in named if not Path(name).exists()} == {"hw3/teacher/overrides.csv"}


def test_the_page_on_sheet_files_has_a_working_example_and_every_key():
    Path("sheet.toml").write_text(code("sheet-files.md", "toml")[0], encoding="utf-8")
    assert varisheet.generate("sheet.toml", count=300, out="out", engine="none").warnings == []
    keys = (SheetEntries.model_fields.keys() | ProblemEntry.model_fields.keys()) - {"problem"}
    assert [key for key in keys if f"`{key}" not in page("sheet-files.md")] == []


def test_the_python_page_has_a_working_example_and_every_name(capsys):
    exec(code("commands.md", "python")[0], {})
    assert capsys.readouterr().out.splitlines()[-2:] == ["S05 0.0 no", "1294/3"]
    assert [name for name in varisheet.__all__ if f"`{name}" not in page("commands.md")] == []


@pytest.mark.parametrize("name", sorted(path.name for path in ROOT.glob("examples/*.toml")))
def test_the_example_sheets(name):
    assert (
        varisheet.generate(
            f"examples/{name}", roster="examples/roster.csv", out="out", engine="none"
        ).warnings
        == []
    )


@pytest.mark.parametrize(
    ("name", "givens", "answers"),
    [
        ("circuit", {"U1": 12, "U2": 6, "R1": 100, "R2": 100, "R3": 200}, {"I1": 48, "I2": -12, "P": 259.2}),
        ("loan", {"D": 10000, "p": 6, "n": 60}, {"a": 193.328015, "cost": 1599.6809}),
    ],
)
def test_the_examples_from_other_subjects(name, givens, answers):
    solution = varisheet.solve(f"examples/{name}.py", **givens)
    assert {name: answer.value for name, answer in solution.answers.items()} == pytest.approx(answers)
    report = varisheet.check(f"examples/{name}.py", engine="typst", class_size=300)
    assert (report.faults, report.warnings) == ([], [])


@pytest.mark.parametrize("path", PAGES, ids=lambda path: path.name)
def test_links_lead_somewhere(path):
    prose = re.sub(r"(?s)```.*?```|`[^`\n]*`", "", path.read_text(encoding="utf-8"))
    for target, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", prose):
        linked = path.parent / target if target else path
        assert linked.exists(), target
        if anchor:
            headings = re.findall(r"(?m)^#+ (.*)", linked.read_text(encoding="utf-8"))
            assert anchor in [
                re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings
            ]
