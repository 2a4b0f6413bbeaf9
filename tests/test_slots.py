"""A slot with two alternatives. No sheet file or record format has one yet, so it is made in memory, from two
classes that were issued and graded apart. Each student must fare as they did there.
"""

from dataclasses import replace
from types import SimpleNamespace

import pytest

import varisheet
from varisheet.generator.issuing.lists import csv_files
from varisheet.generator.pages.homework import Homework
from varisheet.generator.record.schema import Slot
from varisheet.generator.record.store import load_record, save_record
from varisheet.generator.sheet.plan import plan_homework
from varisheet.grader import grading
from varisheet.grader.course import question_bank
from varisheet.grader.simulation import simulate_submissions, submissions_csv

from support.engines import pdf_text, squeezed
from support.homework import read_csv, write_csv

EXERCISES = {"a": "i-section-torsion", "b": "disc-solid"}
SIZE = 40


def issue(root, prefix, exercise):
    sheet, folder = root / f"{prefix}.toml", root / prefix
    problems = f'[{{exercise = "{exercise}", points = 6}}, {{exercise = "shaft-two-torques"}}]'
    sheet.write_text(f'title = "Pool"\nseed = {ord(prefix)}\nproblem = {problems}', encoding="utf-8")
    roster = write_csv(root / "roster.csv", [["student_id"], *([f"{prefix}{n:02}"] for n in range(SIZE))])
    varisheet.generate(sheet, roster=roster, out=folder, engine="none")
    record = load_record(folder)
    typed = simulate_submissions(record, folder, seed=1, slip_rate=1)
    typed[f"{prefix}00"] = {"1a": "this or that"}
    (root / f"{prefix}.csv").write_bytes(submissions_csv(record, typed))
    results = varisheet.grade(folder, root / f"{prefix}.csv", feedback=False).folder
    return SimpleNamespace(plan=plan_homework(sheet), record=record, typed=typed, results=results)


@pytest.fixture(scope="module")
def apart(tmp_path_factory):
    root = tmp_path_factory.mktemp("apart")
    return [issue(root, prefix, exercise) for prefix, exercise in EXERCISES.items()]


@pytest.fixture
def record(apart, monkeypatch):
    first, second = (one.record.model_copy(deep=True) for one in apart)
    for student in second.students:
        student.variants[0].alternative = 1
    first.slots[0] = Slot(alternatives=[first.problems[0, 0], second.problems[0, 0]])
    first.students = [
        student for pair in zip(first.students, second.students, strict=True) for student in pair
    ]
    for job in (grading, question_bank):
        monkeypatch.setattr(job, "load_record", lambda folder: first)
    return first


def grade(record, typed, folder, **options):
    (folder / "answers.csv").write_bytes(submissions_csv(record, typed))
    return varisheet.grade(folder, folder / "answers.csv", **{"feedback": False} | options)


def by_student(rows):
    return sorted(rows, key=lambda row: row["student_id"])


def test_each_student_is_marked_on_their_own_problem(apart, record, tmp_path):
    assert len({len(problem.questions) for problem in record.slots[0].alternatives}) == 2
    results = grade(record, apart[0].typed | apart[1].typed, tmp_path).folder
    details = by_student(read_csv(results / "details.csv"))
    assert details == [row for one in apart for row in read_csv(one.results / "details.csv")]
    assert {row["student_id"][0] for row in details if row["status"] == "follow_through"} == {"a", "b"}
    blanks = dict.fromkeys(record.labels, "")
    expected = [blanks | row for one in apart for row in read_csv(one.results / "grades.csv")]
    assert by_student(read_csv(results / "grades.csv")) == expected
    keys = [(row["student_id"], row["expected"]) for row in by_student(read_csv(results / "review.csv"))]
    assert keys == [
        (r["student_id"], r["expected"]) for one in apart for r in read_csv(one.results / "review.csv")
    ]


def test_an_answer_to_a_classmates_label_goes_to_review(record, tmp_path):
    label = record.problems[0, 0].questions[-1].label
    (item,) = grade(record, {"b01": {"1a": "1", label: "12.5"}}, tmp_path).review
    assert (item.student_id, item.typed) == ("b01", f"{label}: 12.5")


def test_statistics_and_borrowed_answers_go_by_alternative(record, tmp_path):
    def right(student):
        answers = student.variants[0].answers
        return {q.label: answers[q.name] for q in record.slots[0].alternatives[0].questions}

    typed = {student.id: right(student) for student in record.students[::2]}
    typed |= {student.id: {"1a": "0.001"} for student in record.students[1::2]}
    typed["a07"] = typed["a21"]
    result = grade(record, typed, tmp_path)
    assert [(one.student_id, one.other_id) for one in result.similar] == [("a07", "a21")]
    (item,) = result.review
    assert (item.question, item.message.fields["count"], item.message.fields["answered"]) == (
        "1a",
        SIZE,
        SIZE,
    )


def test_the_report_shows_a_student_their_own_questions(apart, record, tmp_path, browser):
    page = browser.new_page()
    page.goto(grade(record, apart[0].typed | apart[1].typed, tmp_path).report.as_uri())
    page.get_by_role("button", name="b00").click()
    labels = page.locator("tr.answers table td:first-child").all_inner_texts()
    assert labels == apart[1].record.labels


def test_pages_and_lists_show_each_student_their_own_problem(apart, record):
    first, second = (one.plan for one in apart)
    together = Homework(record, replace(first, slots=[first.slots[0] + second.slots[0], first.slots[1]]))
    lists = dict(csv_files(record))
    for one, student in zip(apart, record.students[:2], strict=True):
        alone, own = Homework(one.record, one.plan), one.record.students[0]
        assert headings(together.sheet(student)) == headings(alone.sheet(own))
        assert len(together.key(student).blocks) == len(alone.key(own).blocks)
        form = f"students/{student.file_stem}.csv"
        assert lists[form] == dict(csv_files(one.record))[form]
        assert set(dict(csv_files(one.record))["teacher/answers.csv"].splitlines()) < set(
            lists["teacher/answers.csv"].splitlines()
        )
    (table,) = together.answer_tables()
    assert headings(table) == [*EXERCISES.values(), "shaft-two-torques"]
    assert [len(block.rows) for block in table.blocks if hasattr(block, "rows")] == [SIZE, SIZE, 2 * SIZE]


def headings(document):
    blocks = [inner for block in document.blocks for inner in getattr(block, "blocks", [block])]
    return [block.exercise for block in blocks if getattr(block, "exercise", "")]


def test_feedback_and_the_question_bank_have_both_alternatives(record, tmp_path):
    record.students = record.students[:2]
    feedback = grade(
        record,
        {"a00": {"1a": "1"}, "b00": {"1a": "1"}},
        tmp_path,
        feedback=True,
        solutions=True,
        engine="typst",
    ).feedback
    titles = [squeezed(problem.title) for problem in record.slots[0].alternatives]
    counts = [[pdf_text(feedback / f"{id}.pdf").count(title) for title in titles] for id in ("a00", "b00")]
    assert counts == [[2, 0], [0, 2]]
    notes = question_bank.export_moodle(tmp_path).notes
    assert [note.fields["count"] for note in notes] == [1, 1, 2]


def test_format_1_cannot_store_it_and_drops_nothing_silently(record, tmp_path):
    with pytest.raises(ValueError, match="too many values"):
        save_record(tmp_path, record)
    assert list(tmp_path.iterdir()) == []
