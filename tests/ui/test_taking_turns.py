"""The page and the terminal share their files, and a stopped server loses nothing."""

import io
import json
import re
import shutil
import signal
import subprocess
import sys
import time
import zipfile
from contextlib import contextmanager

import pytest
from filelock import FileLock

import varisheet

from support.homework import LABELS, write_csv
from support.web_page import Client

OUT = "homework/out/"


def edit(path, old, new):
    path.write_text(path.read_text(encoding="utf-8").replace(old, new), encoding="utf-8")


def open_items(client):
    return re.findall(r'\?item=(\w+)" class=""', client.send(f"{OUT}review").html)


@contextmanager
def command(course):
    arguments = [sys.executable, "-m", "varisheet", "ui", course, "--no-open"]
    with subprocess.Popen(arguments, stdout=subprocess.PIPE, text=True) as process:
        try:
            yield process, Client(process.stdout.readline().split()[-1])
        finally:
            process.kill()


@pytest.mark.parametrize("stop", [signal.SIGTERM, signal.SIGKILL], ids=str)
def test_a_job_that_is_stopped_is_finished_by_the_same_button(course, homework, stop):
    before = homework.record.students
    write_csv(
        course / "roster.csv", [("student_id", "name"), *((f"s{n}", f"Sample {n:03}") for n in range(1, 61))]
    )
    with command(course) as (process, client):
        client.post(f"{OUT}hand-out?do=generate", engine="typst")
        while len(homework.record.students) < 60:
            time.sleep(0.02)
        process.send_signal(stop)
        assert process.wait() == (0 if stop == signal.SIGTERM else -stop)
    issued = homework.record.students
    with FileLock(homework.folder / "teacher/.varisheet.lock"):  # the job ends with its server
        assert not (homework.folder / "print/sheets.pdf").exists()
    with command(course) as (_, client):
        text = client.send(f"{OUT}hand-out").text
        assert "did not finish" in text and "Worked keys" not in text
        client.post(f"{OUT}hand-out?do=generate", engine="typst")
        client.finish("out")
        assert "Worked keys" in client.send(f"{OUT}hand-out").text
    assert homework.record.students == issued and issued[:4] == before
    assert len(list(homework.folder.glob("students/*.pdf"))) == 60


def test_rows_from_the_terminal_settle_items_and_outdate_the_results(client, homework):
    assert len(open_items(client)) == 3 and "Class report" in client.send(f"{OUT}return").text
    homework.override(("s1", "1", "50%", ""), ("s3", "1a", "0", ""))
    assert len(open_items(client)) == 1
    text = client.send(f"{OUT}return").text
    assert "out of date" in text and "Class report" not in text
    varisheet.grade(homework.folder, feedback=False)
    assert len(open_items(client)) == 1 and "Class report" in client.send(f"{OUT}return").text


def test_a_faulty_row_is_shown_and_can_be_deleted(client, homework):
    homework.override(("s9", "1a", "1", ""), ("s1", "1b", "1", ""))
    response = client.send(f"{OUT}decisions")
    assert "row 2: there is no student 's9'" in response.text
    client.post(
        f"{OUT}decisions?do=delete", delete=re.findall(r'name="delete" value="(\w+)', response.html)[-1]
    )
    client.finish("out")
    assert homework.table("grades")[0]["points"] == "5"


def test_undo_after_the_class_was_graded_again(client, homework):
    for code, action in zip(open_items(client), ("leave_out", "100%", "0%"), strict=True):
        client.post(f"{OUT}review?item={code}", action=action, note="")
        client.finish("out")
    assert open_items(client) == []
    assert (
        "no longer on the review list" in client.post(f"{OUT}review?item={code}", action="0%", note="").text
    )
    client.post(f"{OUT}review/undo")
    client.finish("out")
    assert open_items(client) == [code]


def test_a_changed_sheet_file_is_noticed_but_a_comment_is_no_change(client, course):
    edit(course / "sheet.toml", "[[problem]]", "# Mine\n[[problem]]")
    assert "To review: 3" in client.send("").text
    edit(course / "sheet.toml", "# Mine", "tolerance = 0.05")
    assert "Sheets to be made again" in client.send("").text
    edit(course / "sheet.toml", "tolerance", "tolerence")
    assert "line 4: there is no key 'tolerence'" in client.send(f"{OUT}compose").text
    assert len(open_items(client)) == 3


def test_a_form_that_is_older_than_the_file_or_would_change_issued_numbers_is_refused(client, course):
    def error(**fields):
        return json.loads(client.post(f"{OUT}compose", problem=0, **fields).data)["error"]

    before = (course / "sheet.toml").read_bytes()
    assert "has changed" in error(setting="points", exercises="truss", value=3)
    assert "stay as they are" in error(setting="move", exercises="bar.py", to="nowhere")
    assert client.post(f"{OUT}gallery", exercise="truss").status == 422
    assert (course / "sheet.toml").read_bytes() == before
    assert error(setting="points", exercises="bar.py", value="2,5") == ""
    assert b"points = 2.5" in (course / "sheet.toml").read_bytes()


def test_no_download_takes_anothers_place_even_after_it_is_removed(client, homework):
    def kept(folder="handed-in"):
        client.finish("out")
        return sorted(path.name for path in (homework.folder / "teacher" / folder).iterdir())

    for data in (b"id,1a\ns4,1", b"id,1a\ns4,1"):
        client.drop(f"{OUT}grade?do=drop", "answers.csv", data)
    assert kept() == ["answers (2).csv", "answers.csv"]
    client.post(f"{OUT}grade?do=remove", kept="answers.csv")
    client.drop(f"{OUT}grade?do=drop", "answers.csv", b"id,1a\ns3,1")
    assert (kept(), kept("removed")) == (["answers (2).csv", "answers (3).csv"], ["answers.csv"])
    assert [row["submitted"] for row in homework.table("grades")] == ["no", "no", "yes", "yes"]


def test_a_newer_class_list_replaces_the_old_and_a_new_id_is_confirmed(client, homework):
    listed = b"student_id,name\ns1,Sample 001\ns2,Sample 002\ns3,Sample 003\nx4,Sample 004\n"
    address = client.drop(f"{OUT}hand-out?do=drop", "new.csv", listed).headers["Location"]
    assert "New: 1 No longer listed: 1" in client.send(address, is_absolute=True).text
    before, generate = (
        homework.record.students[3].variants,
        f"{OUT}hand-out?do=generate&{address.partition('?')[2]}",
    )
    client.post(generate, engine="none")
    client.finish("out")
    assert 'value="rename"' in client.send(f"{OUT}hand-out").html
    client.post(generate, confirm="rename", old="s4", new="x4")
    client.finish("out")
    assert [(one.id, one.variants) for one in homework.record.students[3:]] == [("x4", before)]


def test_a_students_file_comes_out_of_its_zip(client):
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as archive:
        archive.writestr("s4/photo.jpg", b"the working")
    client.drop(f"{OUT}grade?do=drop", "all.zip", packed.getvalue())
    client.finish("out")
    pages = (client.send(f"{OUT}review?item={code}").html for code in open_items(client))
    (link,) = (link for page in pages for link in re.findall(r'"(\S*/work\?\S*)"', page))
    assert client.send(link, is_absolute=True).data == b"the working"


def test_a_decision_is_for_one_row_and_notices_when_that_row_changes(client, homework):
    typed = [("n/a9", *homework.keys(id).values()) for id in ("s3", "s4")]
    file = write_csv(homework.folder / "teacher/handed-in/answers.csv", [("id", *LABELS), *typed])
    varisheet.grade(homework.folder, feedback=False)
    for student in ("s3", "s4"):
        client.post(f"{OUT}review?item={open_items(client)[0]}", action="assign", student=student)
    client.finish("out")
    assert ([row["points"] for row in homework.table("grades")], open_items(client)) == (
        ["0", "0", "5", "5"],
        [],
    )
    write_csv(file, [("id", *LABELS), *typed[::-1]])
    varisheet.grade(homework.folder, feedback=False)
    assert "was for other answers" in client.send(f"{OUT}review").text
    for student in ("s4", "s3"):
        client.post(f"{OUT}review?item={open_items(client)[0]}", action="assign", student=student)
    client.finish("out")
    assert ([row["points"] for row in homework.table("grades")], open_items(client)) == (
        ["0", "0", "5", "5"],
        [],
    )


def test_a_change_to_a_file_that_the_terminal_named_outdates_the_results(client, homework):
    homework.grade({"s4": {"1a": "1"}})
    assert "out of date" not in client.send(f"{OUT}return").text
    homework.hand_in({"s4": {"1a": "2"}})
    assert "out of date" in client.send(f"{OUT}return").text


def test_results_of_a_release_with_no_page_are_not_taken_for_reviewed(client, homework):
    shutil.rmtree(homework.folder / "teacher/handed-in")
    (homework.results / ".page.json").unlink()
    text = client.send(f"{OUT}review").text
    assert "not only what is new" in text and "Nothing waits" not in text
    assert "Class report" in client.send(f"{OUT}return").text


def test_what_a_field_cannot_show_is_kept(client, course):
    written = 'title = "New"\ndeadline = 2027-03-15T23:59:00+01:00\n[[problem]]\nexercise = "bar.py"\n'
    written += 'givens.b = { min = "0.03 m", max = 50 }\n'
    (course / "new.toml").write_text(written, encoding="utf-8")
    client.post("homework/new/compose", setting="deadline", day="2027-03-15", time="23:58")
    client.post(
        "homework/new/compose",
        setting="range",
        problem=0,
        exercises="bar.py",
        name="b",
        min="0,03 m",
        max=40,
        step="",
    )
    assert (course / "new.toml").read_text(encoding="utf-8") == written.replace("59", "58").replace(
        "50", "40"
    )


def test_answers_are_not_marked_until_it_is_known_whose_they_are(client, homework):
    row, answer, _ = open_items(client)
    homework.override(("s4", "alias", "handed-in/answers.csv, row 3", ""))
    assert "Decided" in client.send(f"{OUT}review?item={row}").text
    refused = client.post(f"{OUT}review?item={answer}", action="100%", note="")
    assert refused.status == 422 and "being graded again" in refused.text and "12 or 13" not in refused.text
    client.finish("out")
    assert "12 or 13" in client.send(f"{OUT}review?item={answer}").text


def test_an_old_screen_does_not_replace_a_decision_that_it_has_not_shown(client, homework):
    _, answer, _ = open_items(client)
    homework.override(("s1", "1b", "0.5", "Mine."))
    response = client.post(f"{OUT}review?item={answer}", action="0%", note="", is_open="")
    assert "settled in the meantime" in response.text
    assert "Mine." in (homework.folder / "teacher/overrides.csv").read_text(encoding="utf-8")


def test_a_decision_follows_its_row_into_a_newer_download(client, homework):
    client.post(f"{OUT}review?item={open_items(client)[0]}", action="assign", student="s2")
    client.finish("out")
    old = (homework.folder / "teacher/handed-in/answers.csv").read_bytes()
    header, *rows = old.splitlines()
    # A copy under a classmate's own id stays theirs.
    newer = b"\n".join([header, rows[1].replace(b"s22", b"s4"), *rows])
    client.post(f"{OUT}grade?do=remove", kept="answers.csv")
    client.drop(f"{OUT}grade?do=drop", "answers.csv", newer)
    client.finish("out")
    grades = homework.table("grades")
    assert (grades[1]["points"], grades[3]["submitted"]) == ("5", "yes")
    assert "matches nothing" not in client.send(f"{OUT}grade").text


def test_a_date_in_doubt_is_settled_where_it_is_shown(client, homework):
    homework.set_marking(deadline="2027-03-15")
    client.post(f"{OUT}grade?do=remove", kept="answers.csv")
    client.drop(f"{OUT}grade?do=drop", "form.csv", b"id,time,1a\ns1,4/3/2027 10:00,1")
    client.finish("out")
    assert (homework.table("grades")[0]["submitted"], len(open_items(client))) == ("late", 1)
    assert "Day first" in client.send(f"{OUT}review").text
    client.post(f"{OUT}grade?do=date_order&back=review", date_order="dmy")
    client.finish("out")
    assert (homework.table("grades")[0]["submitted"], open_items(client)) == ("yes", [])


def test_points_that_stand_against_a_withdrawal_are_deleted_together(client, homework):
    homework.override(("s1", "1b", "0.5", ""), ("s3", "1b", "0", ""), ("s3", "1a", "0", ""))
    client.post(f"{OUT}decisions?do=all", question="1b", points="100%", note="")
    response = client.send(f"{OUT}decisions")
    assert "give s1, s3 less than the whole class" in response.text
    client.post(
        f"{OUT}decisions?do=delete", delete=re.findall(r'"hidden" name="delete" value="(\w+)', response.html)
    )
    client.finish("out")
    assert [row["1b"] for row in homework.table("grades")] == ["1"] * 4
    assert homework.details("s3")["1a"]["overridden"]


def test_results_that_lack_follow_through_say_so_until_the_exercise_is_restored(client, course, homework):
    def warned():
        result = varisheet.totals(homework.folder, out=course / "totals.csv")
        return "course.no_follow_through" in [one.fields["cause"].code for one in result.warnings]

    edit(course / "bar.py", "\nex = ", "\n1 / 0\nex = ")
    assert "out of date" not in client.send(f"{OUT}return").text and not warned()
    varisheet.grade(homework.folder, feedback=False)
    assert "out of date" not in client.send(f"{OUT}return").text and warned()
    edit(course / "bar.py", "\n1 / 0", "")
    assert "out of date" in client.send(f"{OUT}return").text
    varisheet.grade(homework.folder, feedback=False)
    assert not warned()


def test_a_students_bonuses_are_shown_and_changed_as_one(client, homework):
    homework.override(("s1", "bonus", "1", "One."), ("s1", "bonus", "2", ""), ("s1", "1b", "", "Mine."))
    assert 'name="points-bonus" value="3"' in client.send(f"{OUT}student?id=s1").html
    client.post(f"{OUT}student?id=s1", **{"points-bonus": "2,5", "shown-points-bonus": "3"})
    client.finish("out")
    assert (homework.table("grades")[0]["bonus"], homework.details()["1b"]["note"]) == ("2.5", "Mine.")


@pytest.mark.parametrize(
    "screen", [f"{OUT}return?do=gradebook", f"{OUT}hand-out?do=moodle", "totals?do=gradebook"]
)
def test_a_file_that_is_no_gradebook_is_refused_where_it_was_dropped(client, course, screen):
    varisheet.generate(course / "sheet.toml", out=course / "out", engine="none")
    varisheet.totals(course / "out", out=course / "totals/totals.csv")
    client.drop(screen, "list.csv", b"id,name\ns1,Sample 001")
    client.finish(), client.finish("out")
    assert "list.csv: this is not a Moodle grading worksheet" in client.send(screen).text
