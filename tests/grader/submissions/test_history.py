from datetime import datetime

import pytest

from varisheet.generator.base.messages import InputError
from varisheet.grader.submissions.times import read_stamp, settle

from support.inputs import answers

HEADER = "Timestamp,id,1a\n"


def first_answers(collected):
    return [values[0] for values in answers(collected)["00123"]]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("2021/04/17 5:10:41 AM GMT+4", "2021-04-17T05:10:41+04:00"),
        ("2021/04/17 12:10:41\u202fAM GMT-3:30", "2021-04-17T00:10:41-03:30"),
        ("2021/04/17 5:10:41 PM EST", "2021-04-17T17:10:41-05:00"),
        ("2021/04/17 5:10:41 odp. SELČ", "2021-04-17T17:10:41+02:00"),
        ("2021-04-17T05:10:41.123Z", "2021-04-17T05:10:41+00:00"),
        ("2021-04-17 05:10:41 +0200", "2021-04-17T05:10:41+02:00"),
        ("10/26/2023 12:19:28", "2023-10-26T12:19:28"),
        ("26/10/23 12:19", "2023-10-26T12:19"),
        ("1.4.2026 14:15:27", "2026-04-01T14:15:27"),
        ("1. 4. 2026", "2026-04-01"),
        ("01.04.26", "2026-04-01"),
        ("1 November 2017  12:51 PM", "2017-11-01T12:51"),
        ("Wednesday, 1 November 2017, 1:51 p.m.", "2017-11-01T13:51"),
        ("Nov 1, 2017 1:51pm", "2017-11-01T13:51"),
        ("1. července 2017  12.51", "2017-07-01T12:51"),
        ("Thu Apr 02 2026 10:00:00 GMT+0200 (CEST)", "2026-04-02T10:00+02:00"),
        ("2nd April 2026 at 10:00", "2026-04-02T10:00"),
        ("20260402T100000", "2026-04-02T10:00"),
        ("1775037600000", "2026-04-01T10:00+00:00"),
        ("46113.5", "2026-04-01T12:00"),
    ],
)
def test_timestamps(text, expected):
    assert set(settle(read_stamp(text), None).values()) == {datetime.fromisoformat(expected)}


@pytest.mark.parametrize(
    "text", ["-", "soon", "12:30", "31.2.2026", "2026-04-01 25:00", "9" * 99, "2026-04-01 1:00 +99"]
)
def test_what_is_no_timestamp(text):
    assert read_stamp(text) == {}


def test_submissions_come_oldest_first_and_blank_ones_do_not_count(hand_in):
    rows = "2026/04/02 1:00:00 PM GMT+2,123,3\n2026/04/02 11:00:00 AM GMT+2,123,1\n"
    rows += "2026/04/02 10:00:00 AM GMT,123,2\n"
    collected = hand_in(f"{HEADER}{rows}2026/04/03 1:00:00 PM GMT+2,123,\n")
    assert (first_answers(collected), collected.review) == ([1, 2, 3], [])


@pytest.mark.parametrize(
    "text", ["id,1a\n123,1\n123,2\n123,2", "id,question,answer\n123,1a,1\n123,1a,2\n123,1a,"]
)
def test_without_timestamps_the_order_is_reported(hand_in, text):
    collected = hand_in(text)
    assert first_answers(collected) == [1, 2]
    assert [(item.answers, item.nearest) for item in collected.review] == [({"1a": "1"}, "00123")]


def test_a_resubmission_that_leaves_answers_out_is_reported(hand_in):
    collected = hand_in("Timestamp,id,1a,1b\n2026-04-01,123,1,2\n2026-04-02,123,3,")
    assert answers(collected)["00123"][-1] == [3, "blank", "blank"]
    assert "left 1b blank" in collected.review[0].message


def test_a_form_for_each_problem_makes_one_submission(hand_in):
    collected = hand_in({"one.csv": "id,1a,1b\n123,1,2", "two.csv": "id,2a\n123,3"})
    assert (answers(collected), collected.review) == ({"00123": [[1, 2, 3]]}, [])


def test_a_late_part_does_not_spoil_what_came_on_time(hand_in):
    text = "Timestamp,id,question,answer\n2026-04-01,123,1a,1\n2026-04-03,123,1b,2"
    collected = hand_in(text, deadline="2026-04-02")
    assert answers(collected) == {"00123": [[1, "blank", "blank"], [1, 2, "blank"]]}
    assert [submission.late for submission in collected.submissions["00123"]] == [False, True]


def test_an_unfinished_attempt_counts_only_if_there_is_no_other(hand_in):
    collected = hand_in(
        "id,State,Completed,1a\n123,Finished,1 May 2026 1:00 PM,1\n123,In progress,-,2\n456,In progress,-,3"
    )
    assert {student: found[-1][0] for student, found in answers(collected).items()} == {
        "00123": 1,
        "00456": 3,
    }
    assert len(collected.review) == 2


@pytest.mark.parametrize(
    ("stamp", "options", "late"),
    [
        ("2026-04-01 23:59:59", {"deadline": "2026-04-01"}, False),
        ("2026-04-02 00:00:00", {"deadline": "1.4.2026"}, True),
        ("2026-04-01 12:00:00", {"deadline": "2026-04-01 12:00"}, False),
        ("2026-04-01 12:00:01", {"deadline": "2026-04-01T12:00"}, True),
        ("2026-04-01T22:30:00Z", {"deadline": "2026-04-01"}, False),
        ("2026-04-01T22:30:00Z", {"deadline": "2026-04-01", "timezone": "Europe/Prague"}, True),
        ("2026-04-01T22:30:00Z", {"deadline": "2026-04-01 23:59+02:00"}, True),
        ("4/1/2026 12:00", {"deadline": "2026-02-01", "date_order": "mdy"}, True),
        ("4/1/2026 12:00", {"deadline": "2026-02-01", "date_order": "dmy"}, False),
        ("4/1/2026 12:00", {"deadline": "2026-12-01"}, False),
    ],
)
def test_the_deadline(hand_in, stamp, options, late):
    assert hand_in(f"{HEADER}{stamp},123,1", **options).submissions["00123"][0].late is late


def test_day_or_month_first_is_asked_only_where_it_matters(hand_in):
    rows = f"{HEADER}1/2/2026 9:00,123,1\n2/1/2026 9:00,123,2\n"
    with pytest.raises(InputError, match=r"row 2: '1/2/2026 9:00'.*--date-order"):
        hand_in(rows)
    assert first_answers(hand_in(rows + "13/1/2026 9:00,456,1")) == [2, 1]
    assert first_answers(hand_in(rows, date_order="mdy")) == [1, 2]


def test_an_undecided_date_in_a_folder_goes_to_review(hand_in):
    collected = hand_in(f"{HEADER}1/2/2026 9:00,123,1\n2/1/2026 9:00,123,2\n", folder=True)
    assert [(one.message.code, one.nearest) for one in collected.review] == [
        ("grading.date_order_decides", "00123")
    ]


def test_a_time_that_cannot_be_checked_is_said(hand_in):
    assert "cannot be read" in hand_in(f"{HEADER}soon,123,1", deadline="2026-04-01").review[0].message
    assert any("no timestamps" in note for note in hand_in("id,1a\n123,1", deadline="2026-04-01").notes)


@pytest.mark.parametrize(
    "option", [{"deadline": "Friday"}, {"deadline": "4/1/2026"}, {"date_order": "ymd"}, {"timezone": "../x"}]
)
def test_faulty_options(hand_in, option):
    with pytest.raises(InputError, match="--" + next(iter(option)).replace("_", "-")):
        hand_in("id,1a\n123,1", **option)
