import json
import subprocess
import sys

import pytest

import varisheet
from varisheet import mechanics

from support.course_exercises import REFERENCE
from support.engines import pdf_text, run


def test_the_released_names_stay():
    assert set(varisheet.__all__) >= {
        *("Exercise", "Text", "grid", "Figure", "Diagram", "Curve", "VarisheetError"),
        *("generate", "grade", "solve", "check", "demo", "family", "list_exercises"),
    }
    assert all(
        getattr(module, name).__name__ == name for module in (varisheet, mechanics) for name in module.__all__
    )


@pytest.mark.parametrize("command", ["--help", "list"])
def test_quick_commands_load_no_algebra(command):
    arguments = [sys.executable, "-X", "importtime", "-m", "varisheet", command]
    imported = subprocess.run(arguments, capture_output=True, text=True, check=True).stderr
    assert "typer" in imported and not any(f" {name}\n" in imported for name in ("sympy", "numpy"))


def test_list_names_the_whole_library(capsys):
    assert run("list", "--language", "cs") == 0
    lines = capsys.readouterr().out.splitlines()
    ids = [line.split()[0] for line in lines]
    assert ids == [entry.id for entry in varisheet.list_exercises()]
    assert set(ids) > {*REFERENCE, "shaft-mixed", "beam-indeterminate", "truss"}
    assert lines[0].split() == ["pin-connection", "stress", "*", "Čepový", "spoj"]


def test_solve_prints_the_contracts_json(capsys):
    assert run("solve", "i-section-torsion", "L=1000mm", "G=140", "--json") == 0
    printed = json.loads(capsys.readouterr().out)
    assert list(printed) == ["givens", "answers"]
    assert printed["givens"]["L"] == {"value": 1, "unit": "m"}
    assert printed["answers"]["M_k"] == {"value": pytest.approx(1294 / 3), "unit": "N*m", "exact": "1294/3"}
    assert printed["answers"]["phi"]["value"] == pytest.approx(20.46278 / 4, rel=1e-6)


def test_solve_takes_an_option_and_warns_of_broken_conditions(desk, capsys):
    assert run("solve", desk.root / "own.py", "E=90", "metal=brass", "d=1") == 0
    printed = capsys.readouterr()
    assert "E     = 90 GPa" in printed.out and "R     = 200 MPa" in printed.out
    assert printed.err.startswith("Warning: ") and "sigma < R" in printed.err
    assert "Warning" not in printed.out


def test_generate_warns_on_the_error_stream(desk, capsys):
    desk.generate(2)
    (desk.out / "teacher/submissions.csv").write_bytes(b"the teacher's work")
    assert run("generate", desk.root / "sheet.toml", "--count", 3, "--out", desk.out, "--engine", "none") == 0
    printed = capsys.readouterr()
    (warning,) = printed.err.splitlines()
    assert warning.startswith("Warning: ") and warning.endswith("The current version is submissions.new.csv.")
    assert "3 student(s), 1 of them new" in printed.out and "left alone" not in printed.out


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("solve i-section-torsoin", "Did you mean 'i-section-torsion'?"),
        ("solve own.py D=3", "Did you mean 'd'?"),
        ("solve own.py d=1,5", "decimal point"),
        ("solve own.py d=3kN", "cannot be converted"),
        ("solve own.py d=-3", "greater than 0"),
        ("solve own.py d", "NAME=VALUE"),
        ("solve own.py d=__import__('os')", "not a number"),
        ("generate shet.toml --count 2 --out out", "shet.toml"),
        ("generate own.py --count 2 --out out", "such as own.toml"),
        ("generate sheet.toml --out out", "--roster"),
        ("generate sheet.toml --roster none.csv --out out", "none.csv"),
        ("generate sheet.toml --roster twice.csv --out out", "s1"),
        ("generate sheet.toml --count 0 --out out", "from 1 to"),
        ("generate sheet.toml --count 2 --out own.py", "is a file"),
        ("generate sheet.toml --count 2 --out out --engine tpyst", "Did you mean 'typst'?"),
        ("grade out twice.csv", "no teacher/record.json"),
        ("check", "--all"),
        ("check nothing.py", "no exercise file"),
        ("new own", "already there"),
        ("new a:b", "cannot be an exercise's name"),
    ],
)
def test_bad_input_ends_with_status_2_and_writes_nothing(desk, monkeypatch, capsys, arguments, message):
    monkeypatch.chdir(desk.root)
    (desk.root / "twice.csv").write_text("student_id,name\ns1,Sample A\ns1,Sample B\n", encoding="utf-8")
    before = set(desk.root.iterdir())
    assert run(*arguments.split()) == 2
    assert message in capsys.readouterr().err
    assert set(desk.root.iterdir()) == before


def test_the_commands_that_new_suggests_work(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    assert run("new", "my-first") == 0
    commands = [line.split()[1:] for line in capsys.readouterr().out.splitlines()[1:]]
    assert [run(*command) for command in commands] == [0, 0, 0]
    printed = capsys.readouterr()
    assert printed.err == ""
    assert "Warning" not in printed.out  # `check` lists its warnings inside its report
    assert "Thebrakingdistance" in pdf_text(tmp_path / "my-first-sheets/students/005.pdf")
