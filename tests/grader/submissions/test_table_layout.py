from datetime import date, datetime

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from varisheet.generator.base.messages import InputError

from support.inputs import WORKBOOK_FORMATS, answers, sample_record, workbook

MAIL = "vzorek@example.edu"
EXPECTED = {"00123": [[431.5, -13.1, 1500]]}
SHAPES = {
    "wide": "student_id,1a,1b,2a\n00123,431.5,-13.1,1500\n00456,,,\n",
    "long": "student_id,question,answer\n123,1a,431.5\n123,1B,-13.1\n123,2a),1500\nTotal,,1918.4",
    "form": "student_id,question,answer,unit\n00123,1a,431.5,N·m\n00123,1b,-13.1,\n00123,2a,1.5,kN\n",
    "form in Notepad": "student_id,question,answer,unit\n00123,1a,431,5,N·m\n00123,1b,-13,1\n"
    "00123,2a,,1500\n",
    "form without its header": "00123,1a,431,5,N·m\n00123,1b,-13.1\n00123,2a,1.5,kN\n",
    "form in one column": "student_id,question,answer,unit;\n00123,1a,,N·m;431,5\n00123,1b,,MPa;-13,1\n"
    "00123,2a,,N;1500\n",
    "form with misread units": "id,question,answer,unit\n123,1a,431.5,NÂ·m\n123,1b,-13.1,N/mmÂ²\n"
    "123,2a,,N,1500\n",
    "form with lost letters": "id,question,answer,unit\n123,1a,431.5,N?m\n123,1b,-13.1,\n123,2a,1500,\n",
    "other separator": "id,question,answer,unit\n123;1a;431,5;N·m\n123\t1b\t-13,1\n123,2a,1500,N\n",
    "named above": "Name:,Jiří Vzorek\nStudent ID:,123\n\nquestion,answer\n1a,431.5\n1b,-13.1\n2a,1500\n",
    "plain text": "Name: Jiří Vzorek\n\n1a) 431,5 Nm\n1B: -13,1\n2a = 1,5 kN\nThank you\n",
    "row of units": "student_id,1a,1b,2a\nunit,[kNm],,kN\n123,0.4315,-13.1,1.5\n",
    "over a unit": "id,1a) M_k/kNm,ans1b,2a) F/kN\n123,0.4315,-13.1,1.5\n",
    "two lists": "Group A\nid,1a,1b,2a\n456,,,\n\nGroup B\nID,2a,1b,1a\n123,1500,-13.1,431.5\n",
    "Microsoft, typed id": "ID,Start time,Email,Name,ID2,1a,1b,2a\n456,,anonymous,,123,431.5,-13.1,1500\n",
    "Microsoft in French": "ID,Heure de début,Heure de fin,Adresse de messagerie,Nom,1a,1b,2a\n"
    f"456,13/4/26 14:00:00,13/4/26 14:15:00,{MAIL},,431.5,-13.1,1500\n",
    "Moodle's online text": "Identifier,Full name,Status,Grade,Maximum grade,Online text\n"
    'Participant 1,Jiří Vzorek,Submitted,,10.00,"<p>Hello</p><p>1a: 431,5&nbsp;Nm<br>1b) <b>-13.1</b>; '
    '2a = 1.5·10<sup>3</sup></p>"\n',
    "Canvas quiz": "name,id,sis_id,submitted,101: 1a) Torque,1.0,102: 1b) Stress,1.0,103: 2a,1.0,score\n"
    "Jiří Vzorek,456,00123,2026-04-01 10:00:00 UTC,431.5,0,-13.1,0,1500,0,0\n",
    "Canvas gradebook": "Student,ID,SIS User ID,Section,1a (11),1b (12),2a (13)\n,,,,Manual Posting,,\n"
    '    Points Possible,,,,1,1,1\n"Vzorek, Jiří",456,00123,A,431.5,-13.1,1500\n"Student, Test",9,,A,1,1,1',
    "named once": "student_id,question,answer\n00123,1a,431.5\n,1b,-13.1\n,2a,1500\n",
    "long with units": "Login;Otázka;Odpověď\njvzorek;1a [kNm];0,4315\njvzorek;1b;-13,1\njvzorek;2a;1500\n",
    "untidy": "Homework 1a to 2a: your name\n\n; STUDENT ID ;2 A;Q1b;1.a\n;123.0;1 500;−13,1;431,5\n",
    "unit columns": "id,1a,1a unit,1a points,1b,2a,unit\n123,0.4315,kNm,1,-13.1,1.5,kN\n",
    "by name": "id,x_a1,x_b1,x_a2 [kN]\n123,431.5,-13.1,1.5\n",
    "Google": '"Timestamp","Email Address","1a) Largest torque [kN·m]","Stress at A (1b)",'
    '"Problem 2 (a): force in kN"\n'
    f'"2021/04/17 5:10:41 AM GMT+4","{MAIL}","0.4315","-13.1","1.5"\n',
    "Google quiz": "Timestamp,Username,Total score,1a,1a [Score],1a [Feedback],1b,2a (kN)\n"
    f"10/26/2023 12:19:28,{MAIL},0 / 3,431.5,0 / 1,,-13.1,1.5\n",
    "Google in Czech": "Časová značka,Vaše osobní číslo,1a,1b,2a\n"
    '1.4.2026 14:15:27,123,"431,5","-13,1",1500\n',
    "Microsoft": "ID,Start time,Completion time,Email,Name,Total points,Quiz feedback,"
    "What is your student number?,"
    "Points - What is your student number?,1a,Points - 1a,Feedback - 1a,1b,2a\n"
    "456,4/13/26 14:00:00,4/13/26 14:15:00,anonymous,,,,00123,0,431.5,0,,-13.1,1500\n",
    "Moodle": "Surname,First name,Email address,State,Started on,Completed,Time taken,Grade/10.00,"
    "Response 1,Response 2\n"
    f"Vzorek,Jiří,{MAIL},Finished,1 November 2017  12:41 PM,1 November 2017  12:51 PM,10 mins,5,"
    '"part 1: 431,5; part 2: -13.1 MPa",part 1: 1.5 kN\nOverall average,,,,,,,5,,\n',
    "Moodle in Czech": "Příjmení,Křestní jméno,Odpověď 1,Odpověď 2\n"
    "Vzorek,Jiří,část 1: 431.5; část 2: -13.1,1500\n",
    "Moodle in French": f"Email,Réponse 1,Réponse 2\n{MAIL},partie 1 : 431.5; partie 2 : -13.1,1500\n",
    "Moodle, one each": f"Email address,Response 1,Response 2,Response 3\n{MAIL},431.5,'-13.1,1500\n"
    "zofie@example.edu,-,-,-",
}


@pytest.mark.parametrize("shape", SHAPES)
@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
def test_every_shape_gives_the_same_answers(hand_in, shape, encoding):
    collected = hand_in(SHAPES[shape].encode(encoding))
    assert (answers(collected), collected.review) == (EXPECTED, [])


def test_the_guess_is_shown_and_can_be_overridden(hand_in):
    text = "Who,Torque [kNm],1b,Force,1a\n123,0.4315,-13.1,1500,9\n"
    collected = hand_in(text, columns={"id": "who", "1A": "Torque [kNm]", "2a": "Force"})
    assert answers(collected) == EXPECTED
    assert (
        "id = 'Who'; answers in 1b; 1a = 'Torque [kNm]' in kNm; 2a = 'Force'; not used: '1a'"
        in collected.notes[0]
    )
    with pytest.raises(InputError, match="Did you mean 'Force'"):
        hand_in(text, columns={"2a": "Forse"})


@pytest.mark.parametrize("kind", WORKBOOK_FORMATS)
def test_workbooks(hand_in, kind):
    rows = [
        ["Timestamp", "student_id", "1a", "1b", "2a"],
        [datetime(2026, 4, 1, 14, 15), 123, 431.5, "-13,1", 1500],
        [datetime(2026, 4, 2, 9, 0), 456, date(2026, 5, 1), "#DIV/0!", "1,594"],
    ]
    collected = hand_in({"answers.dat": workbook(kind, [["Notes"]], rows)})
    assert answers(collected) == EXPECTED | {"00456": [["unreadable", "unreadable", "ambiguous"]]}
    assert collected.submissions["00123"][0].time == datetime(2026, 4, 1, 14, 15)


@pytest.mark.parametrize(
    ("text", "language", "expected"),
    [
        ('id,1a,2a\n123,5,"1,594"\n456,5.5,', "en", "ambiguous"),
        ('id,1a,2a\n123,5.5,"1,594"', "en", 1594),
        ('id,1a,2a\n123,"5,5","1,594"', "en", 1.594),
        ('id,1a,2a\n123,5.5,"1,594"', "cs", 1594),
        ('id,1a,2a\n123,5,"1,594"', "cs", 1.594),
        ("id;1a;2a\n123;5,5;1.594", "en", 1594),
        ("id;1a;2a\n123;5.5;1,594", "en", 1594),
        ("id;1a;2a\n123;5;1.594", "cs", 1.594),
        ("id;1a;2a\n123;5;1,594", "en", 1.594),
        ('id,question,answer\n123,2a,"1,594"\n123,1a,5.5', "en", 1594),
    ],
)
def test_the_evidence_for_a_comma(hand_in, text, language, expected):
    assert answers(hand_in(text, sample_record(language=language)))["00123"][0][2] == expected


@pytest.mark.parametrize(
    ("text", "read", "message"),
    [
        ("id,1a,1b,2a\n123,431,5,13,7", ["unreadable"] * 3, "more cells than the header"),
        ("id,1a,1b,2a\n123,431,5,13,", ["unreadable"] * 3, "more cells than the header"),
        ("id,1a,1b,2a,3c\n123,1,2,3,4", [1, 2, 3], "no question 3c"),
        ("id,1a,1b,Force\n123,1,2,3", [1, 2, "blank"], "'Force' holds numbers"),
        ("id,1a,1b,2a,\n123,,1,2,3", ["blank", 1, 2], "slipped to the right"),
        ("id,question,answer\n123,1a,1\n123,b;2,", [1, "blank", "blank"], "does not ask: row 3"),
        ("id,Online text\n123,1a: 1<br>b is 7", [1, "blank", "blank"], "does not ask: line 2"),
        ("id,1a [mm],1b,2a\n123,1,2,3", [1, 2, 3], "not measured in mm"),
        ("id,question,answer\n123,1a,1\n123,9z,2", [1, "blank", "blank"], "does not ask: 9z (row 3)"),
        ("id,Response 1\n123,part 1: 1; part 2: ; part 3: 7", [1, "blank", "blank"], "Response 1, part 3"),
    ],
)
def test_nothing_is_passed_over_in_silence(hand_in, text, read, message):
    collected = hand_in(text)
    assert answers(collected) == {"00123": [read]}
    assert [message in item.message for item in collected.review] == [True]


def test_a_form_that_a_spreadsheet_opened_in_one_column(hand_in):
    rows = [["student_id,question,answer,unit"], ["123,1a,,NÂ·m", 431.5], ["123,1b,,MPa", "", "-13,1"]]
    collected = hand_in({"a.xlsx": workbook("xlsx", [*rows, ["123,2a,,N", date(2026, 5, 1)]])})
    assert answers(collected) == {"00123": [[431.5, -13.1, "unreadable"]]}


def test_a_one_after_a_comma_may_be_a_decimal_or_the_unit_of_a_pure_number(hand_in):
    text = "id,question,answer,unit\n123,1a,0,1\n123,1b,0,1,\n123,1c,0.5,1"
    collected = hand_in(text, sample_record(units=[{"1a": "", "1b": "", "1c": ""}]))
    assert answers(collected) == {"00123": [["unreadable", 0.1, 0.5]]}


def test_one_students_cell_does_not_pass_for_the_header(hand_in):
    collected = hand_in('id,1a\n123,5\n456,"x;id;1a;1b;x"\nA21B007,1a) 7\n')
    assert {student: found[0][0] for student, found in answers(collected).items()} == {
        "00123": 5,
        "00456": "unreadable",
        "A21B007": 7,
    }


def test_an_answer_in_the_cell_of_its_label_is_not_taken_for_a_blank(hand_in):
    assert answers(hand_in("id,question,answer\n123,1b: 2,")) == {"00123": [["blank", "unreadable", "blank"]]}


def test_two_columns_for_one_question(hand_in):
    assert answers(hand_in("id,1a,1a,1b,1b\n123,,5,1,2")) == {"00123": [[5, "unreadable", "blank"]]}


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("student_id,name\n123,Sam", "no column holds answers.*--column 1a=HEADER"),
        ("123,5,6\n456,7,8", "no column holds answers"),
        ("question,00123,00456\n1a,1,2\n1b,3,4", "no column holds answers"),
        ("student_id,name,points,max_points,percent,1a\n123,Sam,1,3,33,1", "list of results"),
        ("", "empty"),
    ],
)
def test_the_wrong_file(hand_in, text, message):
    with pytest.raises(InputError, match=message):
        hand_in(text)


CELLS = [
    "id", "1a", "1b", "question", "answer", "unit", "Response 1", "Timestamp", "State", "123", "456", "5",
    "kN", "-", "", '"', "part 1: 2", "1/2/26", "Name", "Total",
]  # fmt: skip


@settings(derandomize=True, deadline=None, max_examples=300, suppress_health_check=list(HealthCheck))
@given(
    st.lists(st.lists(st.sampled_from(CELLS), min_size=1, max_size=6), min_size=1, max_size=5),
    st.sampled_from(["", "id,1a,", "id,question,answer,"]),
)
def test_no_table_crashes_the_reader(hand_in, rows, start):
    try:
        collected = hand_in(start + "\n".join(map(",".join, rows)), deadline="2026-01-15")
    except InputError as error:
        assert "answers.csv" in str(error)
    else:
        assert all(set(values) != {"blank"} for found in answers(collected).values() for values in found)
