import pytest

from varisheet.generator.base.messages import InputError
from varisheet.generator.files import limits
from varisheet.grader.submissions.collect import collect
from varisheet.grader.submissions.submission import ReadOptions

from support.inputs import answers, sample_record, workbook, zipped


def form(student, answer):
    return f"student_id,question,answer,unit\n{student},1a,{answer},N·m\n{student},1b,,MPa\n"


def latest(collected):
    return {student: found[-1][0] for student, found in answers(collected).items()}


FILES = {
    "00123.csv": form("00123", 1).encode("cp1250"),
    "blank/00123.csv": form("00123", ""),
    "00123.pdf": b"%PDF",
    "group/homework.xlsx": workbook("xlsx", [["student_id", "question", "answer"], [456, "1a", 2]]),
    "more.zip": zipped({"A21B007 (1).csv": "question,answer\n1a,3"}),
    "A21B008.jpg": b"\xff\xd8",
    "broken.xlsx": b"PK\x03\x04 cut short",
    "teacher/answers.csv": "student_id,question,exercise,name,value,unit\nA21B008,1a,sample,x,9,N*m",
    "__MACOSX/._00123.csv": b"\0\5",
    "~$homework.xlsx": b"\0",
    ".DS_Store": b"\0",
}


@pytest.mark.parametrize("packed", [False, True])
def test_a_folder_or_an_archive_of_students_own_files(hand_in, packed):
    collected = hand_in({"all.zip": zipped(FILES)}) if packed else hand_in(FILES, folder=True)
    assert latest(collected) == {"00123": 1, "00456": 2, "A21B007": 3}
    problems = {item.source.replace("\\", "/").rpartition("/")[2]: item.nearest for item in collected.review}
    assert problems == {
        "00123.pdf": "00123",
        "A21B008.jpg": "A21B008",
        "broken.xlsx": None,
        "answers.csv": None,
    }


def test_moodles_download_of_all_submissions(hand_in):
    files = {
        "Jiří Vzorek_11_assignsubmission_file_/hw.csv": form("", 1),
        "Žofie Příkladová_12_assignsubmission_file/hw.csv": form("00123", 2),
        "Sam Sample_13_assignsubmission_file_hw.csv": form("A21B008", 3),
    }
    collected = hand_in({"all.zip": zipped(files)})
    assert latest(collected) == {"00123": 1, "A21B008": 3}
    (item,) = collected.review
    assert "uploaded it, but it names 00123" in item.message and item.nearest == "00456"


def test_a_file_named_after_someone_else_is_reported(hand_in):
    collected = hand_in({"00456.csv": form("00123", 1)})
    assert latest(collected) == {"00123": 1}
    assert "named after 00456" in collected.review[0].message


def test_a_file_that_names_nobody_goes_by_the_id_in_its_name(hand_in):
    collected = hand_in({"hw3_00456_final.txt": "1a: 5", "homework 123.txt": "1a: 6"})
    assert (latest(collected), [item.answers for item in collected.review]) == ({"00456": 5}, [{"1a": "6"}])


def test_numbered_copies_come_in_their_order(hand_in):
    files = {"a (10).csv": form(123, 3), "a (2).csv": form(123, 2), "a.csv": form(123, 1)}
    assert [found[0] for found in answers(hand_in(files, folder=True))["00123"]] == [1, 2, 3]


def test_one_broken_file_among_those_named_does_not_stop_the_rest(hand_in):
    collected = hand_in({"00456.csv": b"", "cut.zip": b"PK\x03\x04", "b.csv": form(123, 1)})
    assert (latest(collected), [item.nearest for item in collected.review]) == ({"00123": 1}, ["00456", None])


def test_archives_past_the_limits(hand_in, monkeypatch):
    monkeypatch.setattr(limits, "MAX_UNPACKED_BYTES", 10_000)
    bomb, nested = zipped({"a.csv": "0" * 20_000}), zipped({"a.csv": form(456, 1)})
    for _ in range(3):
        nested = zipped({"deeper.zip": nested})
    files = {"bomb.zip": bomb, "nested.zip": nested, "photo.jpg": "0" * 20_000, "z.csv": form(123, 1)}
    collected = hand_in({"all.zip": zipped(files)})
    assert latest(collected) == {"00123": 1}
    assert "unpacks to more" in collected.review[0].message and "nested" in collected.review[1].message
    with pytest.raises(InputError, match="unpacks to more"):
        hand_in({"bomb.zip": bomb})


def test_nothing_to_read(tmp_path):
    with pytest.raises(InputError, match="no such file"):
        collect([tmp_path / "answers.csv"], sample_record(), ReadOptions())
    with pytest.raises(InputError, match="no filled sheet, CSV file or workbook here"):
        collect([tmp_path], sample_record(), ReadOptions())


def test_a_broken_file_is_reviewed_with_its_line_or_sheet_but_not_its_name_again(hand_in):
    sheets = workbook("xlsx", [["a", "b"], [1, 2]], [["c"], [3]])
    files = {"a.csv": form("00123", 1), "b.csv": b"\xff\xfea\0b", "c.csv": "", "d.xlsx": sheets}
    messages = [item.message for item in hand_in(files).review]
    own = {"files.invalid_text": "?", "tables.empty": "0", "submissions.no_answer_column": "{first}"}
    assert [message.worded(own | {"tables.sheet": "sheet"}) for message in messages] == [
        "Not read: line 1: ?",
        "Not read: 0",
        "Not read: sheet: 1a",
    ]
