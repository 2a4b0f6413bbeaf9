import pytest

import varisheet
from varisheet.generator.roster import read_roster

from support.engines import pdf_text
from support.homework import read_csv, write_csv
from support.inputs import workbook


def sections(folder, files, **options):
    for name, contents in files.items():
        (folder / name).parent.mkdir(exist_ok=True)
        (folder / name).write_bytes(contents.encode() if isinstance(contents, str) else contents)
    return [person.section for person in read_roster(*(folder / name for name in files), **options).people]


@pytest.mark.parametrize(
    ("files", "expected"),
    [
        ({"a.csv": "id,name\n1,A\n2,B"}, ["", ""]),
        ({"a.csv": 'id,name,Groups\n1,A,Mon\n2,B,\n3,C,"Mon, Tue"'}, ["Mon", "", "Mon, Tue"]),
        ({"a.csv": "id;jméno;Cvičení\n1;A;Út 8:00\n2;B;St"}, ["Út 8:00", "St"]),
        ({"a.csv": "id,name\nGroup A,\n1,A\nGroup B:,\n2,B\n3,C"}, ["Group A", "Group B", "Group B"]),
        ({"a.csv": "Group A\nid,name\n1,A\nGroup B\nid,name\n2,B"}, ["Group A", "Group B"]),
        ({"a.csv": "Class list\nid,name\n1,A\n2,B"}, ["", ""]),
        ({"mon.csv": "id,name\n1,A", "tue.csv": "id,name,Groups\n2,B,\n1,A,"}, ["mon", "tue"]),
        ({"a/list.csv": "id,name\n1,A", "b/list.csv": "id,name\n2,B"}, ["a/list.csv", "b/list.csv"]),
        ({"all.csv": "id,name,section\n1,A,X", "late.csv": "id,name\n2,B"}, ["X", ""]),
        (
            {"a.xlsx": workbook("xlsx", [["id", "name"], [1, "A"]], [["id", "name"], [2, "B"]])},
            ["Sheet", "Sheet1"],
        ),
    ],
    ids=range(10),
)
def test_where_a_section_comes_from(tmp_path, files, expected):
    assert sections(tmp_path, files) == expected
    assert not any(sections(tmp_path, files, columns={"section": ""}))


def test_a_column_of_any_name(tmp_path):
    files = {"a.csv": "id,name,Group,Tutor\n1,A,x,Mon\n2,B,x,Tue"}
    assert sections(tmp_path, files, columns={"section": "tutor"}) == ["Mon", "Tue"]


def test_each_section_has_a_file_to_print_which_follows_the_roster(desk):
    def issue(**section_of):
        rows = [(id, f"Sample {id.upper() * 3}", section) for id, section in section_of.items()]
        roster = write_csv(desk.root / "roster.csv", [("id", "name", "section"), *rows])
        result = desk.generate(None, roster=roster, engine="typst")
        printed = {path.stem: pdf_text(path) for path in (desk.out / "print/sections").glob("*.pdf")}
        return result, {
            name: [id for id in "abcd" if id.upper() * 3 in text] for name, text in printed.items()
        }

    _, printed = issue(a="Mon 8:00", b="../Tue", c="Mon 8:00", d="")
    assert printed == {"Mon-8-00": ["a", "c"], "Tue": ["b"], "no-section": ["d"]}
    before = desk.variants()
    result, printed = issue(a="Mon 8:00", b="=Wed", c="=Wed")
    assert printed == {"Mon-8-00": ["a"], "Wed": ["b", "c"]}
    assert (desk.variants(), result.warnings) == (before, [])

    graded = varisheet.grade(desk.out, desk.out / "teacher/submissions.csv", feedback=False)
    assert [one.section for one in graded.grades] == ["Mon 8:00", "=Wed", "=Wed", ""]
    assert [row["section"] for row in read_csv(graded.folder / "grades.csv")][:2] == ["Mon 8:00", "'=Wed"]
    assert issue(a="One", b="One", c="One")[1] == {}
