import re
import unicodedata

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from varisheet.generator.base.messages import InputError
from varisheet.generator.record.schema import Person
from varisheet.generator.roster import file_stem, id_key, read_roster

from support.inputs import WORKBOOK_FORMATS, workbook

MAIL = "vzorek@example.edu"


@pytest.fixture
def roster(tmp_path):
    def read(contents, **options):
        (tmp_path / "class.csv").write_bytes(contents.encode() if isinstance(contents, str) else contents)
        return read_roster(tmp_path / "class.csv", **options)

    return read


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("student_id,name\n007,Jiří Vzorek", {}),
        ("Class list, autumn\n\n NAME ;Student  ID\nJiří Vzorek;007\n;\nTotal: 1;", {}),
        ("Osobni cislo,Prijmeni,Jmeno\n007,Vzorek,Jiří", {}),
        ("No.,Student number,Surname,Name\n1,007,Vzorek,Jiří", {}),
        (f"First name,Last name,ID number,Email address,Groups\nJiří,Vzorek,007,{MAIL},A", {"email": MAIL}),
        (f"First name,Last name,ID number,Email address\nJiří,Vzorek,,{MAIL}", {"id": MAIL, "email": MAIL}),
        (
            f"Křestní jméno,Příjmení,ID,Instituce,Oddělení,E-mailová adresa\nJiří,Vzorek,007,,,{MAIL}",
            {"email": MAIL},
        ),
        (
            "Identifier,Full name,Email address,Status,Grade\n"
            f"Participant 12,Jiří Vzorek,{MAIL},No submission,",
            {"id": MAIL, "email": MAIL, "other_ids": ["Participant 12"]},
        ),
        (
            "Student,ID,SIS User ID,SIS Login ID,Section,Homework (12)\n,,,,,Manual Posting\n"
            '    Points Possible,,,,,10\n"Vzorek, Jiří",55,007,jv,A,\n"Student, Test",56,,0f3a,A,',
            {"name": "Vzorek, Jiří", "other_ids": ["jv", "55"]},
        ),
        (
            '"osCislo";"jmeno";"prijmeni";"titulPred";"stav";"userName";"studReferentkaEmail";"email"\n'
            f'"007";"Jiří";"Vzorek";"Bc.";"S";"jv";"office@example.edu";"{MAIL}"',
            {"email": MAIL, "other_ids": ["jv"]},
        ),
        (
            "LastName,FirstName,ID,SIS User ID,SIS Login ID,Section\n    Points Possible,,,,,\n"
            "Vzorek,Jiří,55,007,jv,A\nStudent,Test,56,,0f3a,A",
            {"other_ids": ["jv", "55"]},
        ),
        ("```csv\nstudent_id,name\n-----\n007,Jiří Vzorek\n```", {}),
        ("First,Last,Student #\nJiří,Vzorek,007", {}),
        ("student_id,name\nGroup A,\n007,Jiří Vzorek\nstudent_id,name\nCount: 1", {}),
        ("name\nJiří Vzorek", {"id": "Jiří Vzorek"}),
        ("student_id\n007", {"name": ""}),
        ("student_id,name\n007,Vzorek, Jiří", {"name": "Vzorek, Jiří"}),
        ("student_id,name\n7.0,Jiří Vzorek", {"id": "7"}),
    ],
)
@pytest.mark.parametrize("encoding", ["utf-8", "cp1250"])
def test_lists_as_they_are_downloaded(roster, text, expected, encoding):
    people = roster(text.encode(encoding), columns={"section": ""}).people
    assert people == [Person(**{"id": "007", "name": "Jiří Vzorek"} | expected)]


@pytest.mark.parametrize("kind", WORKBOOK_FORMATS)
def test_groups_on_sheets_of_their_own(roster, kind):
    header = ["student_id", "name"]
    found = roster(workbook(kind, [["Read me"]], [header, [1, "A"]], [header, [2.0, "B"], [1, "A"]]))
    assert [(person.id, person.name) for person in found.people] == [("1", "A"), ("2", "B")]
    assert "not read" in found.notes[0]


def test_lists_pasted_one_under_another(roster):
    found = roster("id,name\n1,A\n\nName,ID\nB,2\nid,name\n3,C\n").people
    assert [(person.id, person.name) for person in found] == [("1", "A"), ("2", "B"), ("3", "C")]


def test_names_that_begin_like_a_total(roster):
    assert [person.name for person in roster("name\nSum Sample\nCount Sample\nTotal: 2").people] == [
        "Sum Sample",
        "Count Sample",
    ]


def test_names_stay_as_typed(roster):
    names = [
        "[Bc.] Žofie_Ď & syn",
        r"\input{x} 5% #1 $",
        "<b>A\xa0B</b>",
        "Nguyễn Mẫu",
        "Иван Образцов",
        "=1+1",
        "Sum Ting",
        "Null",
    ]
    text = "id,name\n" + "".join(
        f"s{n},{unicodedata.normalize('NFD', name)}\n" for n, name in enumerate(names)
    )
    assert [person.name for person in roster(text).people] == names


def test_the_guess_is_shown_and_can_be_overridden(roster):
    text = "ID,Code,Who\n1,X7,Sam Sample\n"
    assert "id = 'ID'" in roster(text).notes[0]
    assert roster(text, columns={"id": "code", "name": "Who"}).people == [Person(id="X7", name="Sam Sample")]


@pytest.mark.parametrize(
    ("text", "columns", "message"),
    [
        ("student_id,name\n1,A\n2,B\n1,C", {}, "row 4: duplicate student: the id '1' is also on row 2"),
        ("student_id,name\n001,A\n1,A", {}, "row 3: duplicate student"),
        ("student_id,name\n1,A\n,B", {}, "row 3: 'B' has no id"),
        ("student_id,name\n1.23457E+11,A", {}, "row 2: a spreadsheet has turned this id"),
        ("name,student_id\nVzorek, Jiří,1", {}, "row 2: this row has more cells"),
        (f"student_id,name\n1,{'x' * 20_000}", {}, "row 2: 'name' is longer than the limit"),
        ("student_id,name\n", {}, "no students"),
        ("1,Sam Sample\n2,Jiří Vzorek", {}, "no header names the students' ids"),
        ("student_id,name\n1,A", {"name": "nmae"}, "no column 'nmae'.*Did you mean 'name'"),
        ("student_id,name\n1,A", {"mail": "name"}, "Did you mean 'email'"),
    ],
    ids=range(10),
)
def test_a_faulty_list_is_refused(roster, text, columns, message):
    with pytest.raises(InputError, match=message):
        roster(text, columns=columns)


def test_ids_that_differ_only_in_case_are_two_students(roster):
    assert [person.id for person in roster("id,name\nab1,A\nAB1,B").people] == ["ab1", "AB1"]


def test_the_loose_form_of_an_id():
    assert {id_key(text) for text in ("00123", "123", "123.0", " 1 23", "'0123", "１２３", "123\u200b")} == {
        "123"
    }
    assert id_key("A21b007") == id_key("a21B007") != id_key("A21B7")
    assert id_key("1230") != id_key("123") != id_key("123.000")


@pytest.mark.parametrize("student_id", ["00123", "A21B0007P", "sam.sample@example.edu", "x_1-b", "žák7"])
def test_an_ordinary_id_is_its_own_file_name(student_id):
    assert file_stem(student_id, set()) == student_id


AWKWARD = [
    "../x", "..", "CON", "con.a", "Nul", "COM1", "a", "A", "a.new", "a.", "a ", "a/b", "a_b", "é",
    "e\u0301", "x" * 300, "x" * 301, "ı", "I", "-rf",
]  # fmt: skip


@settings(derandomize=True, deadline=None)
@given(st.lists(st.sampled_from(AWKWARD) | st.text(), unique=True))
def test_file_names_are_safe_and_distinct_on_any_system(ids):
    taken = set()
    stems = [file_stem(student_id, taken) for student_id in ids]
    for fold in (str.casefold, str.upper):
        assert len({unicodedata.normalize("NFD", fold(stem)) for stem in stems}) == len(ids)
    for stem in stems:
        assert 0 < len(stem.encode()) < 100
        assert not re.search(r'[/\\:*?"<>|\x00-\x20]|^[.-]|\.$|\.new\d*$|^(con|nul|com1)(\.|$)', stem, re.I)
