"""A term in Chromium, from an empty folder to the totals."""

import http.server
import io
import shutil
import threading
import tomllib
import zipfile
from contextlib import ExitStack
from pathlib import Path

import pytest

import varisheet
from varisheet.ui.server import serving

from support.engines import pdf_text, run
from support.homework import BAR, Homework, read_csv, write_csv
from support.web_page import Teacher

MOODLE = Path(__file__).parents[1] / "data" / "moodle-4.3"
NAME = '<img src=x onerror="alert(1)">'
TYPED = "<script>alert(2)</script> or 5"
UNNAMED_CONTROLS = """[...document.querySelectorAll("input:not([type=hidden]), select, textarea, button, a")]
  .filter((one) => !one.ariaLabel && !one.labels?.length)
  .filter((one) => one.matches("select") || !one.textContent.trim())
  .map((one) => one.outerHTML)"""

PRESS_AT_ONCE = """(keys) => [...keys].forEach(
  (key) => document.body.dispatchEvent(new KeyboardEvent("keydown", { key, bubbles: true })))"""


@pytest.fixture
def visit(browser):
    """Serve a folder and open it. No screen may have a fault, or ask another server for anything."""
    with ExitStack() as running:
        teachers = []

        def opened(folder, locale="en-GB"):
            teachers.append(Teacher(browser, running.enter_context(serving(folder)).address, locale))
            running.callback(teachers[-1].page.context.close)
            return teachers[-1]

        yield opened
    assert [fault for teacher in teachers for fault in teacher.faults] == []


def compose(teacher, sheet):
    page = teacher.page
    page.fill("[name=title]", "Homework 1")
    teacher.click("New homework")
    teacher.click("Add a problem")
    assert "Bar in tension" in teacher.text
    page.fill("[type=search]", "rotating DISC")
    assert 0 < page.locator(".exercise:visible").count() < 5
    page.fill("[type=search]", "")
    teacher.click("Add: bar.py")
    first = teacher.pages()

    sheet.write_text(f"# From the terminal.\n{sheet.read_text(encoding='utf-8')}", encoding="utf-8")
    with page.expect_navigation():  # the screen sees that the file has changed
        page.fill("[name=day]", "2027-03-15")
    teacher.pages()
    page.click("#marking summary")
    teacher.change("[name=per_day]", "10")
    teacher.change("[data-keys$='answers.J'] [name=asked]", False)
    teacher.change("[data-keys$='0.points'] input[name=value]", "ten")
    assert "'ten' is not a number." in page.inner_text("[data-keys$='0.points']")
    teacher.change("[data-keys$='0.points'] input[name=value]", "10")
    page.click("#ranges-1 summary")
    teacher.change("[data-keys$='givens.b'] [name=min]", "500")
    assert teacher.pages() == [] and "has 20 to 60 mm" in page.inner_text("[data-keys$='givens.b']")
    teacher.change("[data-keys$='givens.b'] [name=min]", "30,5")
    page.get_by_placeholder("To mark by hand").fill("Sketch the bar")
    teacher.click("Add", "#problem-1")
    assert len(teacher.pages()) == len(first) and teacher.pages() != first
    assert page.locator(".notice.error:visible").count() == 0


def hand_out(teacher, tmp_path):
    people = [(f"s{n}", NAME if n == 1 else f"Sample {n}", "AB"[n % 2]) for n in range(1, 6)]
    teacher.step("Hand out")
    teacher.drop("#roster", write_csv(tmp_path / "list.csv", [("Kód", "Kdo", "Group"), *people]))
    assert "no header names the students' ids" in teacher.text
    teacher.choose("#role-name", "Kdo")
    teacher.choose("#role-id", "Kód")
    teacher.step("Compose")
    teacher.step("Hand out")
    assert "ID Kód FULL NAME Kdo SECTION Group" in teacher.text
    teacher.page.select_option("[name=engine]", "typst")
    with teacher.page.expect_response("**/progress?*"):
        teacher.click("Make the sheets")
    assert NAME in teacher.page.inner_text("#students")
    assert "Sample2" in pdf_text(teacher.fetched("Section: A")) and "Sample2" not in pdf_text(
        teacher.fetched("Section: B")
    )
    assert len(zipfile.ZipFile(io.BytesIO(teacher.fetched("A file for each student"))).namelist()) == 10


def test_a_term(visit, tmp_path):
    course = tmp_path / "course"
    course.mkdir()
    (course / "bar.py").write_text(BAR, encoding="utf-8")
    teacher, sheet, homework = visit(course), course / "homework-1.toml", Homework(course / "homework-1")
    compose(teacher, sheet)
    assert sheet.read_text(encoding="utf-8").startswith("# From the terminal.")
    assert tomllib.loads(sheet.read_text(encoding="utf-8"))["problem"] == [
        {
            "exercise": "bar.py",
            "ask": ["A", "sigma", "k", "U"],
            "points": 10,
            "givens": {"b": {"min": 30.5}},
            "answers": {"by_hand_1": {"kind": "hand", "text": "Sketch the bar"}},
        }
    ]
    hand_out(teacher, tmp_path)

    keys = {
        id: [
            row["value"]
            for row in read_csv(homework.folder / "teacher/answers.csv")
            if row["student_id"] == id
        ][:4]
        for id in ("s1", "s2", "s3")
    }
    rows = [
        ("s1", "2027-03-15 10:00", *keys["s1"][:3], TYPED),
        ("s22", "2027-03-15 10:00", *keys["s2"]),
        ("s3", "2027-03-17 10:00", *keys["s3"]),
    ]
    own_row = b"student_id;question;points\r\ns5;bonus;0,5"
    (homework.folder / "teacher/overrides.csv").write_bytes(own_row)
    teacher.step("Grade")
    teacher.drop(
        "#downloads", write_csv(tmp_path / "form.csv", [("ID", "Timestamp", "1a", "1b", "1c", "1d"), *rows])
    )
    assert "Submitted 2 / 5" in teacher.text and "Late 1 To review 4" in teacher.text

    teacher.step("Review")
    assert "'s22' is not on the roster" in teacher.text and "--" not in teacher.text
    teacher.press("a")
    assert teacher.page.inner_text(".compare samp") == TYPED
    teacher.press("1")
    teacher.press("u")
    assert "Answer in doubt 1 of 4" in teacher.text
    for key in ("p", "9", "Enter"):
        (teacher.press if key == "Enter" else teacher.page.keyboard.press)(key)
    assert "Give a number from 0 to 2" in teacher.page.inner_text(".item")
    teacher.page.keyboard.type("p0,5")  # in place of the 9
    teacher.page.fill("[name=note]", "Jen jednu hodnotu, prosím.")
    for key in ("Enter", "2", "1", "0"):
        teacher.press(key)
    assert "Nothing waits for your review" in teacher.text
    assert [row["points"] for row in homework.table("grades")] == ["7.5", "10", "6.4", "0", "0.5"]

    teacher.click("Decisions")
    teacher.page.select_option("[name=question]", "1d")
    teacher.click("Give to everyone")
    teacher.page.select_option("[name=id]", "s3")
    teacher.click("Open")
    teacher.page.get_by_label("Extension", exact=True).fill("2027-03-16")
    teacher.page.get_by_label("Bonus", exact=True).fill("1")
    teacher.click("Save")
    expected = ["7.5", "10", "8.4", "2", "2.5"]
    assert [row["points"] for row in homework.table("grades")] == expected
    assert b"\r\ns5;bonus;0,5\r\n" in (homework.folder / "teacher/overrides.csv").read_bytes()
    assert run("grade", homework.folder, "--no-feedback") == 0
    assert [row["points"] for row in homework.table("grades")] == expected

    teacher.step("Return")
    teacher.click("Make the feedback")
    feedback = zipfile.ZipFile(io.BytesIO(teacher.fetched("Everyone’s feedback")))
    assert "Jenjednuhodnotu" in pdf_text(feedback.read("s1.pdf"))
    with teacher.page.expect_popup() as report:
        teacher.page.get_by_role("link", name="Class report").click()
    report.value.wait_for_selector("#students tbody tr")
    assert NAME in report.value.inner_text("#students")

    teacher.click("Term totals")
    teacher.page.fill("[name=pass_mark]", "75")
    teacher.click("Add up")
    assert "Passed: 3" in teacher.text
    assert [row["points"] for row in read_csv(course / "totals/totals.csv")] == expected


def test_the_sample_class_in_czech(visit, tmp_path):
    teacher = visit(tmp_path / "nový předmět", "cs-CZ")
    teacher.click("Vytvořit vzorovou třídu")
    teacher.click("K posouzení: 2")
    assert "Odpovědi" in teacher.text and "roster" not in teacher.text
    teacher.press("ArrowRight")
    assert teacher.page.inner_text(".compare samp").startswith("48")
    for step in ("Rozdat", "Opravit", "Vrátit", "Sestavit"):
        teacher.step(step)
        assert teacher.page.locator(".notice.error:visible").count() == 0
        assert teacher.page.evaluate(UNNAMED_CONTROLS) == []
    assert teacher.pages() and teacher.page.locator("[name=asked]:enabled").count() == 0
    teacher.click("English")
    assert "Copy as a new homework" in teacher.text

    teacher.click("Homeworks")
    teacher.page.fill("[name=title]", "Mine")
    teacher.click("New homework")
    assert teacher.page.input_value("[data-keys=course] input[name=value]") == ""
    teacher.step("Hand out")
    assert teacher.page.locator("[name=list]").count() == 0
    teacher.click("Term totals")
    assert "Once a homework is graded" in teacher.text
    teacher.click("Homeworks")
    teacher.click("Put away: Úkol 1")
    assert "Úkol 1" not in teacher.text
    assert sorted(path.name for path in tmp_path.glob("*/put-away/homework/*")) == ["homework", "sheet.toml"]


def test_pools_and_the_order_of_problems(visit, course):
    sheet = course / "sheet.toml"
    sheet.write_text(f"deadline = 2027-03-15\n{sheet.read_text(encoding='utf-8')}", encoding="utf-8")
    teacher = visit(course)
    teacher.page.goto(f"{teacher.address}homework/out/compose")
    teacher.page.get_by_label("Title of the copy").fill("Homework 4")
    teacher.click("Copy as a new homework")
    teacher.click("Add a problem")
    teacher.click("Solid rotating disc", "#rotating")
    assert teacher.pages()
    teacher.click("Add")
    teacher.click("another exercise", "#problem-2")
    teacher.click("Add: Pinned connection")
    teacher.click("Move up", "#problem-2")
    first = teacher.pages()
    with teacher.page.expect_response("**/pages?student=1"):
        teacher.page.get_by_role("button", name="Another student").click()
    assert teacher.pages() != first
    teacher.click("Remove this problem", "#problem-2")
    settings = tomllib.loads((course / "homework-4.toml").read_text(encoding="utf-8"))
    assert settings["problem"] == [{"pool": ["disc-solid", "pin-connection"]}]
    assert settings.keys().isdisjoint(("seed", "deadline"))


def test_a_key_that_is_pressed_before_the_next_item_shows_changes_nothing(visit, course, homework):
    teacher = visit(course)
    teacher.page.goto(f"{teacher.address}homework/out/review")
    teacher.press("ArrowRight")
    with teacher.page.expect_navigation():
        teacher.page.evaluate(PRESS_AT_ONCE, "10")
    rows = read_csv(homework.folder / "teacher/overrides.csv")
    assert [(row["question"], row["points"]) for row in rows] == [("1b", "100%")]


def test_real_moodle_downloads_of_a_homework_that_a_release_issued(visit, tmp_path):
    folder = shutil.copytree(MOODLE / "issued", tmp_path / "course" / "hw3")
    teacher = visit(folder.parent)
    teacher.click("Homework 3")
    teacher.drop("#downloads", MOODLE / "all-submissions.zip", MOODLE / "worksheet-3-submitted.csv")
    on_the_page = read_csv(folder / "teacher/results/grades.csv")
    teacher.step("Return")
    teacher.click("Make the feedback")
    teacher.drop("#gradebook-file", MOODLE / "worksheet-scale.csv")
    assert "has no maximum in points" in teacher.page.inner_text("#gradebook")
    teacher.drop("#gradebook-file", MOODLE / "worksheet-3-submitted.csv")
    assert b"20.00,20.00" in teacher.fetched("worksheet-3-submitted-filled.csv")
    assert len(zipfile.ZipFile(io.BytesIO(teacher.fetched("moodle-feedback.zip"))).namelist()) > 3
    assert "--" not in teacher.text
    shutil.rmtree(folder / "teacher/handed-in")
    varisheet.grade(
        folder, [MOODLE / "all-submissions.zip", MOODLE / "worksheet-3-submitted.csv"], feedback=False
    )
    assert read_csv(folder / "teacher/results/grades.csv") == on_the_page


def test_another_site_cannot_use_the_page_even_with_its_address(browser, client, course):
    class OtherSite(http.server.BaseHTTPRequestHandler):
        def do_GET(self):
            self.send_response(200)
            self.send_header("Content-Type", "text/html")
            self.end_headers()
            form = f'<form method=post action="{client.address}"><input name=title value=Planted><button>Go'
            self.wfile.write(f'<iframe src="{client.address}"></iframe>{form}'.encode())

    with http.server.ThreadingHTTPServer(("127.0.0.1", 0), OtherSite) as other:
        threading.Thread(target=other.serve_forever, daemon=True).start()
        page, statuses = browser.new_page(), []
        page.on("response", lambda one: one.url == client.address and statuses.append(one.status))
        page.goto(f"http://127.0.0.1:{other.server_port}/")
        with page.expect_navigation():
            page.click("button")
        assert "Open the address that Varisheet printed" in page.inner_text("body")
        page.close()
        other.shutdown()
    assert set(statuses) == {403} and not (course / "planted.toml").exists()
