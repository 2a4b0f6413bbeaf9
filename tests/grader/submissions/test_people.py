import pytest

from varisheet.generator.base.messages import InputError
from varisheet.generator.record.schema import Person

from support.inputs import answers, sample_record

HEADER = "student_id,email,name,1a\n"


@pytest.mark.parametrize(
    ("row", "student"),
    [
        (" a21 b007,,", "A21B007"),
        ("123.0,,", "00123"),
        ("JVzorek,,", "00123"),
        ("zofie,,", "00456"),
        (",Sam.Two@Example.edu,Sam Sample", "A21B008"),
        (",a21b007@students.example.org,", "A21B007"),
        (",,PRIKLADOVA Zofie", "00456"),
        (',private@example.org,"Vzorek, Jiří, Bc."', "00123"),
        ("Jiří Vzorek,,", "00123"),
        ("456,,Zofka", "00456"),
        (",Sam Sample <sam.two@example.edu>,", "A21B008"),
        (",mailto:zofie@example.edu,", "00456"),
        (",,Sam Sample (a21b008)", "A21B008"),
        ("00456 Zofie Prikladova,,", "00456"),
        (",," + "Jiří Vzorek".encode().decode("cp1252"), "00123"),
    ],
)
def test_who_a_row_belongs_to(hand_in, row, student):
    collected = hand_in(f"{HEADER}{row},5")
    assert (list(collected.submissions), collected.review) == ([student], [])


@pytest.mark.parametrize(
    ("row", "message", "nearest"),
    [
        ("00465,,", "not on the roster", "00456"),
        (",,Jirka Vzorek", "not on the roster", "00123"),
        (",jvzorek@example.org,", "not on the roster", "00123"),
        ("123-4,,", "not on the roster", "00123"),
        (",,Jiří Vzorek (00456)", "points to different students", "00123"),
        (",,Sam Sample", "fits several students", "A21B007"),
        ("00456,,Jiří Vzorek", "points to different students", "00123"),
        ("00456,vzorek@example.edu,", "points to different students", "00123"),
        (",,", "names no student", None),
    ],
)
def test_a_doubtful_row_waits_for_the_teacher_whose_alias_settles_it(hand_in, row, message, nearest):
    collected = hand_in(f"{HEADER}{row},5")
    (item,) = collected.review
    assert (collected.submissions, item.answers, item.nearest) == ({}, {"1a": "5"}, nearest)
    assert message in item.message and item.source.endswith("answers.csv, row 2")
    typed = item.message.split('--alias "')[1].rpartition("=")[0]
    for alias in (typed, "answers.csv, row 2"):
        settled = hand_in(f"{HEADER}{row},5", aliases={alias: "a21b008"})
        assert (list(settled.submissions), settled.review) == (["A21B008"], [])


def test_a_mistyped_id_with_a_unique_name_counts_and_is_reported(hand_in):
    collected = hand_in(f"{HEADER}00132,,Jiří Vzorek,5")
    assert list(collected.submissions) == ["00123"]
    assert "'00132' is not on the roster" in collected.review[0].message


def test_ids_that_are_nearly_the_same(hand_in):
    record = sample_record([Person(id=student) for student in ("ab1", "AB1", "07", "7")])
    collected = hand_in("id,1a\nab1,1\nAB1,2\nAb1,3\n7,4", record)
    assert {student: found[0][0] for student, found in answers(collected).items()} == {"ab1": 1, "AB1": 2}
    assert [item.answers["1a"] for item in collected.review] == ["3", "4"]
    assert list(hand_in("id,1a\n07,1\n7,2", record).submissions) == ["07", "7"]


def test_faulty_aliases(hand_in):
    with pytest.raises(InputError, match="Did you mean '00123'"):
        hand_in("id,1a\n123,5", aliases={"x": "00124"})
    assert "--alias x: nothing matches it." in hand_in("id,1a\n123,5", aliases={"x": "123"}).notes
