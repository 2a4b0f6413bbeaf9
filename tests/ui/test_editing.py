"""The page changes what it is asked to in a teacher's files, and nothing else."""

import codecs
import re
import tomllib
from copy import deepcopy

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import varisheet
from varisheet import VarisheetError
from varisheet.ui.overrides_file import OverridesFile, new_row
from varisheet.ui.sheet_text import SheetText

from support.inputs import workbook

SPELLINGS = [
    """\
# c1
title = "T"  # c2
tolerance = 0.02  # c3

# c4
[[problem]]
exercise = "a"  # c5
givens.L = 2  # c6
points = 3
givens.d = { min = 1, max = 2 }
answers.x.points = 1  # c7
answers.y = { kind = "formula" }

# c8
[[problem]]
pool = [
  "b",  # c9
  "c",
]
instructions = '''
[[problem]]
# not a comment'''
""",
    """\
title = 'T'
[[ problem ]]  # c1
exercise = "a"
[problem.givens]  # c2
L = [1, 2]  # c3
[problem.answers.x]
points = 1  # c4
[[problem]]
exercise = "b"
givens = { L = 1, d = 2 }  # c5
# c6
[late_penalty]
per_day = 0.1  # c7""",
    """\
title = "T"  # c1
problem = [
  { exercise = "a", givens = { L = 2 } },  # c2
  { pool = ["b", "c"], "points" = 2 },
]
course = "C"  # c3
""",
]
SHEET_EDITS = st.tuples(st.none(), st.just(["title"]), st.text(min_size=1, max_size=8)) | st.sampled_from(
    [(None, [key], value) for key in ("tolerance", "late_penalty") for value in (None, 0.1)]
    + [
        (None, ["late_penalty"], {"per_day": 0.2}),
        (None, ["course"], None),
        (None, ["course"], "a # b\n[[problem]]"),
    ]
)
PROBLEM_EDITS = st.tuples(
    st.integers(0, 1),
    st.sampled_from(
        [["points"], ["givens", "L"], ["givens", "d"], ["answers", "x", "points"], ["answers", "y", "points"]]
    ),
    st.sampled_from([None, 4, 0.5]),
) | st.tuples(
    st.integers(0, 1), st.sampled_from([["givens", "L"], ["givens", "new"]]), st.just({"min": 1, "step": 0.5})
)


def sheet_file(folder, text, encoding="utf-8"):
    (folder / "sheet.toml").write_bytes(text.encode(encoding))
    return SheetText.read(folder / "sheet.toml")


def put(table, keys, value):
    if keys[1:]:
        value = put(table.get(keys[0], {}), keys[1:], value) or None
    return {key: own for key, own in (table | {keys[0]: value}).items() if own is not None}


@pytest.mark.parametrize("text", SPELLINGS, ids=range(3))
@settings(derandomize=True, max_examples=60, deadline=None)
@given(edits=st.lists(SHEET_EDITS | PROBLEM_EDITS, max_size=6))
def test_any_edits_give_the_settings_that_were_meant_and_keep_every_comment(tmp_path_factory, text, edits):
    folder = tmp_path_factory.getbasetemp()
    sheet, expected = sheet_file(folder, text), deepcopy(tomllib.loads(text))
    for problem, keys, value in edits:
        sheet.with_setting(keys, value, problem).save()
        sheet = SheetText.read(sheet.path)
        if problem is None:
            expected = put(expected, keys, value)
        else:
            expected["problem"][problem] = put(expected["problem"][problem], keys, value)
    written = sheet.path.read_text(encoding="utf-8")
    assert tomllib.loads(written) == expected
    assert sorted(re.findall(r"# c\d", written)) == re.findall(r"# c\d", text)


def test_only_the_line_that_is_changed_changes(tmp_path):
    text = SPELLINGS[0].replace("\n", "\r\n")
    sheet_file(tmp_path, text).with_setting(["givens", "L"], 3, 0).save()
    assert (tmp_path / "sheet.toml").read_bytes().decode() == text.replace("L = 2", "L = 3")


def test_a_comment_moves_with_its_problem(tmp_path):
    sheet = sheet_file(tmp_path, SPELLINGS[0])
    assert re.findall(r"c(\d)", sheet.with_pieces(sheet.pieces[::-1]).text) == list("123894567")


def test_a_sheet_file_in_a_code_page_keeps_its_letters(tmp_path):
    text = 'title = "Příliš žluťoučký"\nlanguage = "cs"\n[[problem]]\nexercise = "a"\n'
    sheet_file(tmp_path, text, "cp1250").with_setting(["course"], "Pružnost").save()
    assert SheetText.read(tmp_path / "sheet.toml").settings == tomllib.loads(text) | {"course": "Pružnost"}


def test_a_setting_that_cannot_be_is_not_written(tmp_path):
    with pytest.raises(VarisheetError, match="'points' cannot be -1"):
        sheet_file(tmp_path, SPELLINGS[0]).with_setting(["points"], -1, 0).save()
    assert (tmp_path / "sheet.toml").read_text(encoding="utf-8") == SPELLINGS[0]


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        ('student_id,question,points,note,typed\ns2,1a,1,"Two\nlines, too",\n', "utf-8"),
        ("Otázka;Student;Body;Poznámka;Moje\r\n1a;s2;0,5;Příliš žluťoučký;x\r\n;;;;\r\n1b;s3;;;", "cp1250"),
        ("sep=;\nMy marks\nid;question;points\ns2;1a;50%\n", "utf-8-sig"),
        ("id\tquestion\tpoints\r\ns2\t1a\t1\r\n", "utf-16"),
    ],
    ids=range(4),
)
@pytest.mark.parametrize("note", ["", '=Čtyři; "a", b', "5"])
def test_a_decision_is_added_beside_the_teachers_rows_and_undone_to_the_byte(homework, text, encoding, note):
    def opened():
        return OverridesFile(homework.folder, homework.record)

    path = homework.folder / "teacher/overrides.csv"
    path.write_bytes(text.encode(encoding))
    before = opened().rows
    change = opened().change([new_row("s1", "1b", "1", note, "-1 or\n2")])
    *own, added = opened().rows
    assert (own, added[:3], added.note.rstrip("."), added.typed) == (
        before,
        ("s1", "1b", "1"),
        note,
        "-1 or 2",
    )
    assert ",=" not in path.read_bytes().decode(errors="ignore")
    second = opened().change(remove=own)
    assert [row[:3] for row in opened().rows] == [added[:3]]
    with pytest.raises(VarisheetError, match="changed elsewhere"):
        opened().undo(change)
    opened().undo(second)
    opened().undo(change)
    assert path.read_bytes() == text.encode(encoding)


def test_a_workbook_of_overrides_counts_beside_the_pages_file(homework):
    rows = [["student", "question", "points"], ["s1", "1b", 0.5]]
    (homework.folder / "teacher/overrides.xlsx").write_bytes(workbook("xlsx", rows))
    file = OverridesFile(homework.folder, homework.record)
    with pytest.raises(VarisheetError, match=r"also set in .*overrides\.xlsx, row 2"):
        file.change([new_row("s1", "1b", "1")])
    file.change([new_row("s3", "1a", "1")])
    assert file.path.read_bytes().startswith(codecs.BOM_UTF8)
    assert [one.points for one in varisheet.grade(homework.folder, feedback=False).grades] == [4.5, 0, 1, 0]
