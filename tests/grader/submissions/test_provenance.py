"""Work counts only when nothing speaks against its being the student's, and no better work is lost unseen."""

import random

import pytest

import varisheet
from varisheet.grader.simulation import simulate_submissions

from support.homework import LABELS, Homework, write_csv
from support.inputs import zipped

JUNK = ["11", "12", "13", "14", "15"]


def keys(homework, student):
    return [f"{key:.5g}" for key in homework.keys(student).values()]


def code(homework, student):
    return next(one.code for one in homework.record.students if one.id == student)


def grade(homework, header, *rows, **options):
    """Each row is handed in an hour after the last. Returns the points of s1 and s2, and the review list."""
    timed = [[f"2027-03-14 {10 + hour}:00", *row] for hour, row in enumerate(rows)]
    file = write_csv(homework.folder.parent / "form.csv", [["Timestamp", *header, *LABELS], *timed])
    result = homework.grade(file, **options)
    assert result.similar == []
    review = [(item.student_id, item.message.code.partition(".")[2]) for item in result.review]
    return [one.points for one in result.grades[:2]], review


def test_much_worse_work_is_listed_and_can_be_left_out(homework):
    rows = ["s1", *keys(homework, "s1")], ["s1", *JUNK]
    assert grade(homework, ["id"], *rows) == ([0, 0], [("s1", "much_worse")])
    assert grade(homework, ["id"], *rows, aliases={"form.csv, row 3": "-"}) == ([5, 0], [])
    assert grade(homework, ["id"], *rows, attempt="best") == ([5, 0], [])
    assert grade(homework, ["id"], *reversed(rows)) == ([5, 0], [])


def test_one_answer_changed_for_the_worse_is_the_students_own_affair(homework):
    right = keys(homework, "s1")
    assert grade(homework, ["id"], ["s1", *right], ["s1", *right[:4], "5"]) == ([4, 0], [])


@pytest.mark.parametrize("order", [1, -1])
def test_a_classmates_id_typed_by_mistake(homework, order):
    rows = [["s1", *keys(homework, "s1")], ["s1", *keys(homework, "s2")]][::order]
    assert grade(homework, ["id"], *rows) == ([5, 0], [("s2", "fits_other")])
    assert grade(homework, ["id"], *rows, aliases={f"form.csv, row {3 if order > 0 else 2}": "s2"}) == (
        [5, 5],
        [],
    )


def test_the_same_where_that_classmate_handed_in_nothing(homework):
    assert grade(homework, ["id"], ["s1", *keys(homework, "s2")])[1] == [("s2", "perhaps_mistyped")]


def test_with_an_id_and_a_name_that_agree_it_is_copying(homework):
    file = write_csv(
        homework.folder.parent / "a.csv",
        [["id", "name", *LABELS], ["s1", "Sample 001", *keys(homework, "s2")]],
    )
    result = homework.grade(file)
    assert ([one.other_id for one in result.similar], result.review) == (["s2"], [])


def test_an_unknown_id_is_offered_to_the_student_whose_sheet_the_answers_fit(homework):
    assert grade(homework, ["id"], ["s1x", *keys(homework, "s7")]) == ([0, 0], [("s7", "fits_sheet")])


def test_another_address_does_not_replace_a_students_work_unless_it_has_their_code(homework):
    right = keys(homework, "s1")
    first, second = ["s1", "own@example.org", "", *right], ["s1", "other@example.org", "", *right[:4], "5"]
    assert grade(homework, ["id", "Email", "Variant"], first, second) == ([5, 0], [("s1", "other_address")])
    second[2] = code(homework, "s1")
    assert grade(homework, ["id", "Email", "Variant"], first, second) == ([4, 0], [])


def test_a_strange_name_is_listed_unless_the_code_is_right(homework):
    row = ["s1", "Zed Quux", "", *keys(homework, "s1")]
    assert grade(homework, ["id", "name", "Variant"], row) == ([5, 0], [("s1", "strange_name")])
    row[2] = code(homework, "s1")
    assert grade(homework, ["id", "name", "Variant"], row) == ([5, 0], [])


@pytest.mark.parametrize("typed_id", ["s1", "s22", ""])
@pytest.mark.parametrize("spelt", [str, str.lower, lambda code: code.replace("-", "")])
def test_the_variant_code_settles_whose_a_row_is(homework, typed_id, spelt):
    own, stray = (
        [id, spelt(code(homework, one)), *keys(homework, one)] for id, one in (("s1", "s1"), (typed_id, "s2"))
    )
    assert grade(homework, ["id", "Kód"], own, stray) == ([5, 5], [])


def test_a_code_that_is_not_the_students(homework):
    other, header = code(homework, "s2"), ["id", "Variant"]
    assert grade(homework, header, ["s1", other, *keys(homework, "s1")]) == ([5, 0], [])
    owner = ["s2", other, *keys(homework, "s2")]
    assert grade(homework, header, owner, ["s1", other, *JUNK]) == ([0, 5], [("s2", "code_of_other")])
    assert grade(homework, header, ["s1", "AAA-222", *JUNK]) == ([0, 0], [("s1", "unknown_code")])


@pytest.mark.parametrize(
    ("uploader", "counts"),
    [
        ("Jiří Vzorek", True),
        ("Jiří Karel Vzorek", True),
        ("Participant", True),
        ("Jiří Cizí", False),
        ("Sam Sample", False),
        ("Žofie Příkladová", False),
    ],
)
def test_a_file_counts_only_if_its_student_can_be_its_uploader(hand_in, uploader, counts):
    collected = hand_in({"all.zip": zipped({f"{uploader}_5_assignsubmission_file/a.csv": "id,1a\n00123,5"})})
    assert (bool(collected.submissions), bool(collected.review)) == (counts, not counts)


@pytest.mark.parametrize("exercises", [["disc-solid"], ["shaft-two-torques", "beam-on-spring"]])
def test_an_honest_class_of_300_raises_a_handful_of_doubts(tmp_path, exercises):
    homework = Homework.issue(tmp_path, exercises, size=300)
    record, draw = homework.record, random.Random(1)
    first, second = (simulate_submissions(record, homework.folder, seed=seed) for seed in (1, 2))
    rows = [["2027-03-14 10:00", id, f"{id}@example.org", *own.values()] for id, own in first.items()]
    # A tenth hand in again, with the answers that they were unsure of worked afresh.
    for id in draw.sample(sorted(first.keys() & second.keys()), 30):
        own = [
            draw.choice([old, new]) or old
            for old, new in zip(first[id].values(), second[id].values(), strict=True)
        ]
        rows.append(["2027-03-15 10:00", id, f"{id}@example.org", *own])
    result = homework.grade(
        write_csv(tmp_path / "form.csv", [["Timestamp", "id", "Email", *record.labels], *rows])
    )
    doubts = [
        item
        for item in result.review
        if item.kind == "submission" or item.message.code != "marking.unreadable"
    ]
    assert len(doubts) <= 6


def test_a_second_submission_under_an_absent_classmates_id(homework):
    right = keys(homework, "s2")
    rows = ["s2", *right[:2], *JUNK[2:]], ["s1", *right]
    assert grade(homework, ["id"], *rows)[1] == [("s2", "perhaps_mistyped")]


def test_a_nickname_beside_the_students_own_answers_raises_no_doubt(homework):
    assert grade(homework, ["id", "name"], ["s1", "Bob", *keys(homework, "s1")]) == ([5, 0], [])


def test_work_on_a_withdrawn_sheet_does_not_replace_that_on_the_current_one(homework):
    old = ["s1", code(homework, "s1"), *keys(homework, "s1")]
    varisheet.generate(homework.folder.parent / "sheet.toml", out=homework.folder, redraw="s1", engine="none")
    now = Homework(homework.folder)
    rows = [["id", "Variant", *LABELS], ["s1", code(now, "s1"), *keys(now, "s1")], old]
    assert now.grade(write_csv(homework.folder.parent / "form.csv", rows)).grades[0].points == 5
