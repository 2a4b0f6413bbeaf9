import ast

import pytest

import varisheet
from varisheet.generator.issuing.dealing import deal
from varisheet.generator.issuing.enrolment import enrolled, numbered_people
from varisheet.generator.output.pdf.press import Press
from varisheet.generator.pages.homework import Homework
from varisheet.generator.sheet.plan import plan_homework

from support.engines import each_engine, pdf_text, squeezed

LIBRARY = varisheet.list_exercises()


@each_engine
@pytest.mark.parametrize("language", ["en", "cs"])
def test_every_exercise_compiles_with_no_overfull_line_or_missing_glyph(tmp_path, language, engine):
    problems = "".join(f'[[problem]]\nexercise = "{entry.id}"\n' for entry in LIBRARY)
    (tmp_path / "all.toml").write_text(
        f'title = "All"\nseed = 1\nlanguage = "{language}"\n{problems}', encoding="utf-8"
    )
    plan = plan_homework(tmp_path / "all.toml")
    record = plan.empty_record(tmp_path)
    (student,) = record.students = enrolled(numbered_people(1), [])
    assert deal(plan, record.students) == []
    homework, press = Homework(record, plan), Press(plan.style, engine)
    for pdf in press.typeset([homework.sheet(student), homework.key(student), *homework.answer_tables()]):
        text = pdf_text(pdf)
        assert [entry.id for entry in LIBRARY if squeezed(entry.titles[language]) not in text] == []
        assert "{{" not in text and "\\" not in text
    assert (press.layout_faults, press.warnings) == ([], [])


@pytest.mark.parametrize("entry", LIBRARY, ids=lambda entry: entry.id)
def test_exercises_use_the_public_interface_alone(entry):
    nodes = list(ast.walk(ast.parse(entry.path.read_bytes())))
    imported = {node.module for node in nodes if isinstance(node, ast.ImportFrom)}
    imported |= {alias.name for node in nodes if isinstance(node, ast.Import) for alias in node.names}
    assert imported <= {"varisheet", "varisheet.mechanics", "sympy", "itertools"}
