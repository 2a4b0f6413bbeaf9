import pytest

from support.homework import Homework, single_question

NAMES = ["Žofie Příkladová", "</script><b>Bold & Co", "Adam Sample"]
MARKUP = "<img src=x onerror=document.title='run'>"


@pytest.fixture(scope="module")
def report(tmp_path_factory):
    homework = Homework.issue(tmp_path_factory.mktemp("report"), names=NAMES)
    answers = {f"s{n}": homework.keys(f"s{n}") for n in range(1, 12)}
    for own in answers.values():
        own["1e"] *= -1
    answers["s2"] |= {"1a": MARKUP, "1b": "", "1c": ""}
    answers["s10"] |= {"1d": ""}
    return homework.grade(answers).report


@pytest.fixture
def visit(browser):
    """Opens a file, and fails if the page asks for anything more or its script breaks."""
    page, trouble = browser.new_page(), []
    page.on("pageerror", lambda error: trouble.append(error))
    page.on("console", lambda message: trouble.append(message.text))
    page.on("request", lambda request: request.is_navigation_request() or trouble.append(request.url))
    yield lambda path: page.goto(path.as_uri()) and page
    page.close()
    assert trouble == []


def ids(page):
    return page.locator("tr.student > td:first-child").all_inner_texts()


def test_what_needs_attention_comes_first(visit, report):
    page = visit(report)
    first = page.locator("section").first.inner_text()
    assert "11 of 11 answers are wrong in the same way (sign)" in first
    assert MARKUP in first
    assert "Sample 012" in first
    assert "Check the key" in page.inner_text("#question-1e")
    assert "Check the key" not in page.inner_text("#question-1d")


def test_the_distribution_counts_those_who_submitted(visit, report):
    assert visit(report).locator(".bands b").all_inner_texts() == list("0010001090")


def test_the_class_sorts_both_ways(visit, report):
    page = visit(report)
    page.click("#students th:has-text('Points')")
    assert ids(page)[:3] == ["s12", "s2", "s10"]
    page.click("#students th:has-text('Points')")
    assert ids(page)[-3:] == ["s10", "s2", "s12"]
    page.click("#students th:has-text('Student ID')")
    assert ids(page) == [f"s{n}" for n in range(1, 13)]


def test_search_forgives_case_and_accents(visit, report):
    page = visit(report)
    page.fill("#search", "prikladova ZOF")
    assert ids(page) == ["s1"]


def test_a_student_opens_into_their_answers_and_text_stays_text(visit, report):
    page = visit(report)
    page.click("#attention [data-student=s2]")
    assert page.inner_text("tr.student > td:nth-child(2)") == NAMES[1]
    assert MARKUP in page.inner_text("tr.answers")
    assert "Sign" in page.inner_text("tr.answers")
    assert page.locator("img").count() == 0
    page.press("tr.student button", "Enter")
    assert page.locator("tr.answers").count() == 0


def test_a_czech_report_of_a_class_too_large_to_list_at_once(visit, tmp_path):
    homework = Homework.issue(tmp_path, size=510, language="cs")
    page = visit(homework.grade({"s1": {"1a": "1,5"}}).report)
    assert page.inner_text("#shown") == "Zobrazeno: 500 z 510"
    page.click("#show-all")
    assert len(ids(page)) == 510
    page.locator("tr.student").first.click()
    assert "1,5 mm²" in page.inner_text("tr.answers")


def test_an_ambiguous_answer_is_shown_with_both_readings(visit, tmp_path):
    page = visit(single_question(tmp_path, "1593.787", "N").grade({"s1": {"1a": "1,594"}}).report)
    assert "Ambiguous: 1.594 or 1594" in page.inner_text("#attention")
