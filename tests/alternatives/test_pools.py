"""A slot whose students get different exercises."""

from collections import Counter
from fractions import Fraction

import pytest

from varisheet import VarisheetError
from varisheet.grader.course.question_bank import export_moodle
from varisheet.grader.simulation import simulate_submissions

from support import pdf_viewers
from support.courses import Course
from support.engines import pdf_text, squeezed
from support.homework import read_csv
from support.moodle import import_bank

EXERCISES = ["i-section-torsion", "disc-solid"]
POOL = f"pool = {EXERCISES}\n"
SIZE = 80


@pytest.fixture(scope="module")
def course(tmp_path_factory):
    return Course.of(
        tmp_path_factory.mktemp("pool"), POOL + '[[problem]]\nexercise = "shaft-two-torques"', SIZE
    )


def those_with(course, exercise):
    return [id for id, name in course.dealt().items() if name == exercise]


def test_it_is_dealt_evenly_and_stays_so_as_students_come_late(tmp_path):
    course = Course.of(tmp_path, 'pool = ["disc-solid", "disc-annular", "resistors.py"]', 7)
    before = course.record.students
    for count in (7, 8, 9, 31):
        course.generate(count)
        uses = Counter(name.split()[0] for name in course.dealt().values())
        assert len(uses) == 3 and max(uses.values()) - min(uses.values()) == (count % 3 > 0)
    assert course.record.students[:7] == before
    members = Counter(name for name in course.dealt().values() if name.startswith("resistors"))
    assert len(members) == 5 and max(members.values()) - min(members.values()) <= 1


@pytest.mark.parametrize("count", [2, 3, 50])
def test_slots_that_share_a_pool_give_nobody_an_exercise_twice(tmp_path, count):
    pool = 'pool = ["disc-solid", "disc-annular", "rotor-free-ends"]\n'
    course = Course.of(tmp_path, "[[problem]]\n".join([pool] * 3), count)
    slots = [course.dealt(index) for index in range(3)]
    assert {len({slot[id] for slot in slots}) for id in slots[0]} == {3}
    assert all(max(Counter(slot.values()).values()) <= -(-count // 3) for slot in slots)
    for late in range(1, 5):
        course.generate(count + late)
        assert len({course.dealt(index)[f"{count + late:03}"] for index in range(3)}) == 3


def test_answers_to_a_replaced_sheet_with_another_exercise_are_recognised(tmp_path):
    course = Course.of(tmp_path, POOL, 8)
    before, old = course.dealt(), course.right_answers()
    course.generate(8, redraw=list(before))
    moved = [id for id in before if course.dealt()[id] != before[id]]
    assert moved
    review = course.grade({id: old[id] for id in moved}).review
    assert [item.student_id for item in review if item.kind == "withdrawn"] == moved


def test_two_pools_are_dealt_apart(tmp_path):
    course = Course.of(tmp_path, POOL + '[[problem]]\npool = ["disc-annular", "rotor-free-ends"]', 40)
    assert len(set(zip(course.dealt(0).values(), course.dealt(1).values(), strict=True))) == 4


def test_the_slot_is_worth_the_same_though_its_questions_differ(course, tmp_path):
    first, second = course.record.slots[0].alternatives
    assert (len(first.questions), len(second.questions)) == (4, 3)
    assert first.max_points == second.max_points == 4
    own = Course.of(tmp_path, POOL + "points = 5\nanswers.phi.points = 2")
    points = [[q.max_points for q in problem.questions] for problem in own.record.slots[0].alternatives]
    assert points == [[1, 1, 1, 2], [Fraction(5, 3)] * 3]


def test_the_lists_name_each_students_own_exercise_and_their_values_earn_full_marks(course):
    for name, problem in (("answers", "question"), ("givens", "problem")):
        rows = [row for row in course.listed(name) if row[problem].startswith("1")]
        assert {row["student_id"]: row["exercise"] for row in rows} == course.dealt()
        assert {row["structure"] for row in rows} == {""}
    result = course.grade(course.right_answers())
    assert ({grade.percent for grade in result.grades}, result.review, result.similar) == ({100}, [], [])


def test_forms_have_each_students_labels_and_no_unit_that_only_some_have(course):
    student = those_with(course, "disc-solid")[0]
    form = read_csv(course.folder / "students" / f"{student}.csv")
    assert [(row["question"], row["unit"]) for row in form[:3]] == [
        ("1a", "MPa"),
        ("1b", "MPa"),
        ("1c", "um"),
    ]
    assert form[3]["question"] == "2a"
    titles = (course.folder / "teacher/form-questions.txt").read_text(encoding="utf-8").splitlines()[3:]
    assert [title[:2] for title in titles] == course.record.labels
    assert "[" not in titles[0] and titles[-1].endswith("]")


def test_a_headers_unit_is_passed_over_for_those_whose_problem_has_another(course):
    right = course.right_answers()
    result = course.grade({id: {"1a [MPa]": answers["1a"]} for id, answers in right.items()})
    assert {row["status"] for row in course.table("details") if row["question"] == "1a"} == {"correct"}
    assert result.review == []


def test_an_answer_to_a_classmates_label_goes_to_review(course):
    student = those_with(course, "disc-solid")[0]
    (item,) = course.grade({student: {"1a": "1", "1d": "12.5"}}).review
    assert (item.student_id, item.typed) == (student, "1d: 12.5")


def test_each_alternative_has_its_own_follow_through(course):
    course.grade(simulate_submissions(course.record, course.folder, seed=1, slip_rate=1))
    followed = [row for row in course.table("details") if row["status"] == "follow_through"]
    assert {course.dealt()[row["student_id"]] for row in followed if row["question"] < "2"} == set(EXERCISES)


def test_statistics_and_borrowed_answers_go_by_alternative(course):
    right = course.right_answers()
    (copier, lender, *_), others = (those_with(course, exercise) for exercise in EXERCISES)
    typed = right | {id: {"1a": "0.001"} for id in others} | {copier: right[lender]}
    result = course.grade(typed)
    assert [(one.student_id, one.other_id) for one in result.similar] == [(copier, lender)]
    (item,) = (item for item in result.review if item.kind == "key")
    assert item.question == "1a" and item.message.startswith("In disc-solid: 40 of 40 answers are wrong")


def test_the_report_says_which_was_harder_and_shows_each_their_own_questions(course, browser):
    typed, harder = course.right_answers(), those_with(course, "disc-solid")
    for id in harder[::2]:
        del typed[id]["1a"]
    result = course.grade(typed)
    assert "those who had disc-solid scored 83%, against 100%" in "".join(result.notes)
    page = browser.new_page()
    page.goto(result.report.as_uri())
    assert page.locator("#alternatives tr", has_text="Harder").all_inner_texts()[0].split()[:2] == [
        "disc-solid",
        "40",
    ]
    assert page.locator("#students thead th.cell").all_inner_texts() == course.record.labels
    page.get_by_role("button", name=harder[0]).click()
    labels = page.locator("tr.answers table td:first-child").all_inner_texts()
    assert labels == [label for label in course.record.labels if label != "1d"]


def test_sheets_feedback_and_the_bank_have_both_alternatives(tmp_path):
    course = Course.of(tmp_path, POOL, 4, engine="typst")
    right, titles = (
        course.right_answers(),
        {p.exercise: squeezed(p.title) for p in course.record.problems.values()},
    )
    for id in right:
        sheet = (course.folder / "students" / f"{id}.pdf").read_bytes()
        (tmp_path / "in").mkdir(exist_ok=True)
        (tmp_path / "in" / f"{id}.pdf").write_bytes(pdf_viewers.filled_by_pypdf(sheet, right[id]))
    result = course.grade(tmp_path / "in", feedback=True, solutions=True, engine="typst")
    assert ({grade.percent for grade in result.grades}, result.review) == ({100}, [])
    for id, exercise in course.dealt().items():
        text = pdf_text(result.feedback / f"{id}.pdf")
        assert {name: text.count(title) for name, title in titles.items()} == dict.fromkeys(titles, 0) | {
            exercise: 2
        }
    table = pdf_text(course.folder / "teacher/answer-table.pdf")
    assert all(title in table for title in titles.values())
    questions = import_bank(export_moodle(course.folder, variants=2).path)
    assert len({tuple(question.category) for question in questions}) == 1
    assert sorted(len(question.fields) for question in questions) == [3, 4]


def test_a_name_applies_to_the_exercises_that_have_it(tmp_path):
    course = Course.of(tmp_path, POOL + 'ask = ["J_k", "dR"]\ngivens.L = 2')
    assert {(row["question"], row["name"]) for row in course.listed()} == {("1a", "J_k"), ("1a", "dR")}
    assert {row["value"] for row in course.listed("givens") if row["name"] == "L"} == {"2"}


@pytest.mark.parametrize(
    ("problem", "error"),
    [
        (POOL + 'exercise = "disc-solid"', "line 4: a problem has either `exercise` or `pool`"),
        ("pool = []", "line 4: a pool is a list of exercises"),
        ('pool = "disc-solid"', "line 4: a pool is a list of exercises"),
        ('pool = ["disc-solid", "disk-anular"]', "line 4: There is no exercise 'disk-anular'. Did you mean"),
        ('pool = ["disc-solid", "disc-solid"]', "line 4: the pool has 'disc-solid' twice"),
        (POOL + 'ask = ["J_k"]', "line 5: 'disc-solid' has none of these questions"),
        (
            POOL + "givens.LL = 2",
            "line 5: 'i-section-torsion', 'disc-solid' has no given 'LL'. Did you mean 'L'",
        ),
        (POOL + "answers.phy.points = 2", "does not ask for 'phy'. Did you mean 'phi'"),
    ],
)
def test_a_fault_is_named_with_its_line(tmp_path, problem, error):
    with pytest.raises(VarisheetError, match=error):
        Course.of(tmp_path, problem)


def test_an_issued_pool_cannot_change(tmp_path):
    course = Course.of(tmp_path, POOL)
    course.edit("sheet.toml", "disc-solid", "disc-annular")
    with pytest.raises(VarisheetError, match="were i-section-torsion / disc-solid; they are now"):
        course.generate(7)
