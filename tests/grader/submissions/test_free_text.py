"""Several answers in one text, as a course system's text box gives them back."""

import pytest

from support.inputs import answers, delimited, sample_record, zipped

EXPECTED = {"00123": [[431.5, -13.1, 1500]]}


@pytest.mark.parametrize(
    "text",
    [
        "1a: 431,5 Nm1b: -13.1 MPa2a: 1.5 kN",
        "1a: 431.51b: -13.12a: 1500",
        "1a) 431.5      1b) -13.1      2a) 1500",
        "(1a) 431.5 (1b) -13.1 (2a) 1500",
        "1A = 431.5, 1B = -13.1, 2A = 1500",
        "1a 431.5 1b -13.1 2a 1500",
        "1a - 431.5 Nm<br>1b – -13.1 MPa<br>2a - 1500",
        "1a = 431.5 Nm1b = -13.1 MPa2a = 1500",
        "1a: M = 431.5 Nm, 1b: s = -13.1 MPa, 2a: F = 1500 N",
        "1a. M = 431.5   1b. s = -13.1   2a. F = 1500",
        "Question 1(a) 431.5 Question 1(b) -13.1 Question 2(a) 1500",
        "1.a 431.5<br>1. b) -13.1<br>２ａ：1500",
        "<p>1a:</p><p>431.5</p><p>1b</p><p>s = -13.1</p><p>2a: 1.5<br>kN</p>",
        "Answers to 1a, 1b<br>1a: 431.5<br>1b: -13.1<br>2a: 1500",
        '<p>1a: <img src="e" data-equation-content="431.5"></p><p>1b: -13.1</p><p>2a: 1500</p>',
        "Homework 3 2a: 1.5e3 1a: M = 431.5; 1b: -13.1 N/mm2",
        "<ul><li>1a: 4.315×10<sup>2</sup></li><li>1b:&nbsp;&minus;13.1</li><li><b>2a</b>: 1500</li></ul>",
    ],
)
def test_a_text_is_split_at_the_sheets_labels(hand_in, text):
    for files in (delimited([["student_id", "Response 1"], ["00123", text]]), {"00123.html": text}):
        collected = hand_in(files)
        assert (answers(collected), collected.review) == (EXPECTED, [])


def test_a_label_that_ends_another_is_told_by_the_order(hand_in):
    record = sample_record(units=[{f"{number}a": "N"} for number in range(1, 13)])
    text = "".join(f"{number}a: 5.1" for number in range(1, 13))
    assert answers(hand_in({"00123.txt": text}, record)) == {"00123": [[5.1] * 12]}


def test_a_label_that_is_only_mentioned_loses_no_answer_in_silence(hand_in):
    collected = hand_in({"00123.txt": "1a: 431.5\n1b: -13.1 (from 1a: 431)\n2a: 1500"})
    assert answers(collected)["00123"][-1] == [431.5, "unreadable", 1500]


def test_an_answer_with_no_label_goes_to_review(hand_in):
    (item,) = hand_in("student_id,Text\n00123,431.5 1b: -13.1 2a: 1500").review
    assert list(item.answers.values()) == ["431.5"]


def test_canvas_page_with_a_table(hand_in):
    rows = "".join(
        f"<tr>\n<td><p>{label}</p></td>\n<td><p>{value}</p></td>\n</tr>"
        for label, value in [("1a", "431,5"), ("1b", -13.1), ("2a", "1.5 kN")]
    )
    page = (
        f"<html><head><title>1a: 7</title><style>p {{}}</style></head><h1>Homework 3: Jiří</h1><table>{rows}"
    )
    collected = hand_in({"all.zip": zipped({"vzorekjiri_9002_text.html": page})})
    assert (answers(collected), collected.review) == (EXPECTED, [])


@pytest.mark.parametrize(
    ("body", "listed"), [("", []), ("<p>See my file.</p>", ["00456"]), ('<img src="a.png">', ["00456"])]
)
def test_a_page_with_no_answers_matters_only_if_it_has_something_and_nothing_else_came(hand_in, body, listed):
    pages = {
        f"{name}_1_assignsubmission_onlinetext/onlinetext.html": f"<html><body>{body}</body></html>"
        for name in ("Jiří Vzorek", "Žofie Příkladová")
    }
    collected = hand_in(
        {"all.zip": zipped(pages | {"Jiří Vzorek_1_assignsubmission_file/a.txt": "1a: 5 2a: 6"})}
    )
    assert (list(collected.submissions), [item.nearest for item in collected.review]) == (["00123"], listed)


def test_labels_that_follow_their_answers_shift_none_of_them(hand_in):
    collected = hand_in("student_id,Online text\n00123,431.5 (1a) -13.1 (1b) 1500 (2a)")
    assert (collected.submissions, [item.nearest for item in collected.review]) == ({}, ["00123"])


def test_a_picture_after_a_label_is_no_blank(hand_in):
    page = '<p>1a: <img src="a.png"></p><p>1b: -13.1</p><p>2a: 1500</p>'
    assert answers(hand_in({"00123.html": page})) == {"00123": [["unreadable", -13.1, 1500]]}


@pytest.mark.parametrize(
    "files",
    [{"a.txt": "1a: 5\nThe rest is attached.", "rest.docx": "x"}, {"a.csv": "student_id,1a,1b,2a\n00123,,,"}],
)
def test_an_upload_that_gave_few_answers_or_none_is_listed(hand_in, files):
    archive = zipped({f"Jiří Vzorek_1_assignsubmission_file/{name}": text for name, text in files.items()})
    assert [item.nearest for item in hand_in({"all.zip": archive}).review] == ["00123"]


def test_brightspace_names_the_uploader_in_the_folder(hand_in):
    archive = zipped({"101-2002 - Jiří Vzorek - Mar 10, 2026 1037 AM/a.txt": "1a: 431.5 1b: -13.1 2a: 1500"})
    assert answers(hand_in({"all.zip": archive})) == EXPECTED
