"""Questions with options, from the exercise to the marks."""

from collections import Counter

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import varisheet
from varisheet import VarisheetError
from varisheet.generator.answers.typed_options import OptionReader, letters_for
from varisheet.grader.course.question_bank import export_moodle

from support import pdf_viewers
from support.courses import Course
from support.engines import each_engine, pdf_text
from support.moodle import import_bank

SEGMENTS = ["Segment I", "Segment II", "Segment III"]
VERDICTS = ["Yes, it holds", "No, it does not hold"]
METALS = ["Měkká ocel", "Sklo", "Měď", "Šedá litina"]
FUSE = 'exercise = "resistors.py"\ngivens = {joined = "series", count = 2, U = 10, R1 = 40, R2 = 60}\n'


def picked(texts, typed, several=False, shuffled=False):
    """The letters of the options that are picked, in the author's order. None if the text is unreadable."""
    picks = OptionReader(texts, letters_for(texts, shuffled), several).read(typed)
    return picks and "".join("ABCD"[place] for place in sorted(picks.letters | picks.named))


@pytest.mark.parametrize(
    ("texts", "spellings", "expected"),
    [
        (SEGMENTS, ["B", "b", "(b)", "B)", " b. ", "Option B", "1c) B", "answer: b", "Ｂ", "'B"], "B"),
        (SEGMENTS, ["segment ii", "II", "B) Segment II", "(B) II", "SEGMENT  II."], "B"),
        (
            SEGMENTS,
            ["B or C", "B?", "2", "D", "segment", "not B", "the second", "B because it is thin"],
            None,
        ),
        (VERDICTS, ["no", "No, it does not hold.", "NO it does not hold"], "B"),
        (VERDICTS, ["hold", "it holds not", "yes or no"], None),
        (["It is safe", "It is not safe"], ["safe", "it is safe"], "A"),
        (["It is not safe", "It holds"], ["safe"], None),
        (METALS, ["mekka ocel", "MĚKKÁ OCEL", "a"], "A"),
        (["$k > 1$", "$k < 1$"], ["k<1", "k < 1"], "B"),
        (["0.5", "5", "-5"], ["5"], "B"),
        (["0.5", "5", "-5"], ["−5", "- 5", "– 5", "C) -5"], "C"),
        (["0.5", "5", "-5"], ["0,5", ".5", ",5"], "A"),
        (["5 %", "10 %"], ["5!", ".5 %", "- 5", "5‰"], None),
        (["mN", "MN"], ["MN"], "B"),
        (["mN", "MN"], ["mn"], None),
        (["At the clamp A", "At the support B"], ["B", "at the support B", "at B", "v bodě B"], "B"),
        (["úsek I", "úsek II", "táhlo"], ["v úseku II", "úsek II"], "B"),
        (["úsek I", "úsek II"], ["II. úsek"], "B"),
        (["úsek I", "úsek II", "táhlo"], ["v táhle"], "C"),
        (["5 in", "5 cm", "8 cm"], ["5", "A" + " " * 1000 + "or B"], None),
        (["ethane", "ethene"], ["ethyne", "ethanol"], None),
        (["section A", "the tie"], ["tie", "in the tie"], "B"),
        ([r"The stress $\sigma_1$", r"The stress $\tau$"], ["the stress τ", "τ"], "B"),
    ],
)
def test_spellings_of_one_option(texts, spellings, expected):
    assert [picked(texts, typed) for typed in spellings] == [expected] * len(spellings)


@pytest.mark.parametrize(
    ("typed", "expected"),
    [
        *(
            (typed, "AC")
            for typed in ("A, C", "c,a", "AC", "CA", "a c", "A and C", "A a C", "A+C", "(A) (C)")
        ),
        *((typed, "AC") for typed in ("měď a měkká ocel", "Měkká ocel; Měď")),
        ("B a C", "BC"),
        ("b, a, c", "ABC"),
        ("b a c", None),
        ("bad", None),
        ("A-C", None),
        ("A – C", None),
    ],
)
def test_spellings_of_several(typed, expected):
    assert picked(METALS, typed, several=True) == expected


@pytest.mark.parametrize(
    ("texts", "shuffled", "letters"),
    [
        (["Section A", "Section B", "Between A and B"], False, "ABC"),
        (["Section A", "Section B"], True, "PQ"),
        (["At the clamp A", "At the shoulder C", "At the support B"], False, "PQR"),
        (["$b$", "$a$"], False, "PQ"),
        (["A metal", "A polymer"], True, "AB"),
    ],
)
def test_no_letter_can_be_taken_for_another_options_point(texts, shuffled, letters):
    assert letters_for(texts, shuffled) == letters


def test_a_point_is_read_as_its_option_where_the_letters_are_others():
    assert picked(["At the clamp A", "At the shoulder C", "At the support B"], "C") == "B"


@settings(derandomize=True, deadline=None, max_examples=500)
@given(st.text() | st.text("AaBbCc ,;()-1²½ǅ\u0301"), st.booleans())
def test_any_text_is_read_or_refused(typed, several):
    assert set(picked(METALS, typed, several) or "") <= set("ABCD")


@pytest.fixture(scope="module")
def quiz(tmp_path_factory):
    top = "seed = 1\npartial_credit = { incomplete = 0.25 }"
    return Course.of(tmp_path_factory.mktemp("quiz"), 'exercise = "quiz.py"', 80, top=top)


def test_fixed_options_are_shuffled_for_each_student(quiz):
    letters = Counter(answers["1b"] for answers in quiz.right_answers().values())
    assert letters.keys() == set("ABCD") and min(letters.values()) >= 10
    assert len({student.code for student in quiz.record.students}) > 60
    assert quiz.generated.warnings == []


def test_the_letter_and_the_words_are_both_right(quiz):
    by_words = {id: {"1a": "copper and mild steel", "1b": "16"} for id in quiz.right_answers()}
    for typed in (quiz.right_answers(), by_words):
        assert {grade.percent for grade in quiz.grade(typed).grades} == {100}


def test_what_is_not_plainly_right_or_wrong_goes_to_review(quiz):
    right = quiz.right_answers()["001"]["1b"]
    wrong = "A" if right != "A" else "B"
    assert quiz.marks({"1a": "copper", "1b": wrong}) == {"1a": "wrong/incomplete", "1b": "wrong"}
    assert [row["points"] for row in quiz.details("001").values()] == ["0.25", "0"]
    assert quiz.marks({"1a": "ABCD", "1b": f"{wrong}) 16"}) == {"1a": "wrong", "1b": "review/ambiguous"}
    assert quiz.marks({"1a": "steel", "1b": "A, B"}) == {"1a": "review/unreadable", "1b": "review/ambiguous"}
    assert quiz.table("review")[-1]["expected"] == f"({right}) 16"


def test_a_late_student_and_new_keys_leave_the_orders_alone(tmp_path):
    course = Course.of(tmp_path, 'exercise = "quiz.py"', 9)
    before = course.record.students
    course.edit("quiz.py", "Grey cast iron", "Cast iron")
    course.generate(10)
    assert course.record.students[:9] == before
    course.edit("quiz.py", '"8": False, "16": True', '"8": True, "16": False')
    with pytest.raises(VarisheetError, match="no longer give the keys"):
        course.generate(10)
    course.generate(10, recompute_keys=True)
    assert [one.variants[0].orders for one in course.record.students[:9]] == [
        one.variants[0].orders for one in before
    ]
    assert course.marks({"1b": "8"}) == {"1b": "correct"}
    course.edit("quiz.py", '"Mild steel": True, "Glass": False', '"Window glass": False, "Steel": True')
    with pytest.raises(VarisheetError, match="options of 1a have other words and other keys"):
        course.generate(10, recompute_keys=True)
    course.edit("quiz.py", '"2": False, "4": False', '"4": False, "2": False')
    with pytest.raises(VarisheetError, match="the options of 'factor' are not those that were issued"):
        course.generate(10, recompute_keys=True)


def test_the_right_option_follows_from_the_numbers_and_is_never_a_close_call(tmp_path):
    course = Course.of(tmp_path, 'exercise = "resistors.py"', 400)
    found = [(float(own["1b"]), own["1d"]) for own in course.right_answers().values()]
    assert {(current > 250, letter) for current, letter in found} == {(False, "A"), (True, "B")}
    assert 0.029 < min(abs(current / 250 - 1) for current, _ in found) < 0.06


def test_an_option_that_follows_from_a_wrong_number_earns_its_share(tmp_path):
    course = Course.of(tmp_path, FUSE, 1)
    assert course.marks({"1b": "300", "1d": "no"}) == {"1b": "wrong", "1d": "follow_through"}
    assert course.details("001")["1d"]["follows"] == "1b"
    assert course.marks({"1a": "30", "1d": "no"})["1d"] == "follow_through"
    assert course.marks({"1b": "200", "1d": "no"})["1d"] == "wrong"
    assert course.marks({"1b": "100", "1d": "no"})["1d"] == "wrong"
    assert course.marks({"1b": "300", "1d": "yes"})["1d"] == "correct"


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("001.txt", "1a: copper, mild steel\n1b: 16\n"),
        ("001.txt", "1a)\ncopper, mild steel\n1b) 16\n"),
        ("001.csv", "student_id,question,answer,unit\n001,1a,copper,mild steel\n001,1b,16,\n"),
        ("001.csv", 'student_id,question,answer,unit\n001,1a,,"copper, mild steel"\n001,1b,16,\n'),
        ("form.csv", 'ID,Online text\n001,"1a: copper, mild steel; 1b: 16"\n'),
        (
            "form.csv",
            'ID,Online text\n001,"1a: copper, mild steel; 1b: 16"\n002,1a: A; 1b: B\n003,1a: A; 1b: C\n',
        ),
    ],
)
def test_an_answer_with_no_digit_is_found_in_any_kind_of_file(quiz, name, text):
    assert quiz.from_text(name, text) == ([], {"1a": "correct", "1b": "correct"})


def test_words_under_no_label_are_not_lost(quiz):
    review, _ = quiz.from_text("001.txt", "1b: 16\nand the ductile one is copper\n")
    assert ["copper" in item.typed for item in review] == [True]


@each_engine
def test_the_sheet_lists_the_students_own_order_and_takes_the_letters(tmp_path, engine):
    course = Course.of(tmp_path, 'exercise = "quiz.py"', 2, engine=engine)
    for id, right in course.right_answers().items():
        sheet = course.folder / "students" / f"{id}.pdf"
        assert f"({right['1b']})16" in pdf_text(sheet)
        (tmp_path / "in.pdf").write_bytes(pdf_viewers.filled_by_pypdf(sheet.read_bytes(), right))
        grades = course.grade(tmp_path / "in.pdf").grades
        assert [grade.student_id for grade in grades if grade.percent == 100] == [id]


def test_moodle_gets_the_same_options(quiz):
    question = import_bank(export_moodle(quiz.folder, variants=1).path)[0]
    right = quiz.right_answers()["001"]
    assert [field.mark(right[label])[0] for field, label in zip(question.fields, right, strict=True)] == [
        1,
        1,
    ]
    assert question.fields[0].mark("A, B, C, D")[0] == 0
    assert f"({right['1b']})</strong>\xa016" in question.text


CHOICE = (
    'a = ex.given("a", grid(1, 9), "m")\nb = ex.given("b", grid(1, 9), "kg")\nx = ex.step("x", 2 * a, "m")\n'
)


@pytest.mark.parametrize(
    ("options", "error"),
    [
        ('{"one": True}', "needs 2 to 10 options"),
        ('["one", "two"]', "needs 2 to 10 options"),
        ('{"one": True, "two": True}', "add several=True"),
        ('{"one": False, "two": False}', "No option is ever right"),
        ('{"one": a, "two": x}', 'add pick="greatest"'),
        ('{"one": a, "two": x}, pick="most"', "`pick` is"),
        ('{"one": x, "two": b}, pick="least"', "kg"),
        ('{"{{a}}": True, "two": False}', "cannot show values"),
    ],
)
def test_an_authors_fault_is_named_with_its_line(desk, options, error):
    desk.exercise(CHOICE + f'ex.ask_choice("q", "Which?", {options})')
    with pytest.raises(VarisheetError, match=f"(?s)line 7.*{error}"):
        desk.generate()


def test_the_least_is_picked_and_an_optional_question_waits_for_ask(desk):
    options = '{"The rod": x, "The gap": 9 * a**2 / (a + x + a**2 / x)}'
    path = desk.exercise(
        CHOICE + f'ex.ask(x, "x")\nex.ask_choice("q", "Which?", {options}, pick="least", optional=True)'
    )
    solution = varisheet.solve(path)
    assert (list(solution.answers), solution.optional["q"].exact) == (["x"], "The rod")
    desk.sheet(problem='ask = ["q"]')
    desk.generate()
    assert [question.kind for question in desk.record.questions] == ["choice"]
