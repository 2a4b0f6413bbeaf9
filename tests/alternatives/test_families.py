"""An exercise whose structure is drawn."""

import json
from collections import Counter

import numpy as np
import pytest

import varisheet
from varisheet import VarisheetError
from varisheet.generator.authoring.solve import Answer
from varisheet.grader.course.question_bank import export_moodle
from varisheet.grader.marking.difficulty import compare_alternatives
from varisheet.grader.marking.marks import Mark, Script
from varisheet.grader.simulation import simulate_submissions

from support.courses import RESISTORS, Course
from support.engines import run
from support.moodle import import_bank

FAMILY = 'exercise = "resistors.py"\n'


@pytest.fixture(scope="module")
def course(tmp_path_factory):
    return Course.of(tmp_path_factory.mktemp("family"), FAMILY, 100)


@pytest.fixture
def path(tmp_path):
    (tmp_path / "resistors.py").write_text(RESISTORS, encoding="utf-8")
    return tmp_path / "resistors.py"


def edit(path, old, new):
    assert old in RESISTORS
    path.write_text(RESISTORS.replace(old, new), encoding="utf-8")


def test_members_are_dealt_evenly_with_keys_of_their_own(course):
    assert sorted(Counter(course.dealt().values()).values()) == [20] * 5
    assert "resistors joined=parallel count=4" not in course.dealt().values()
    givens = course.listed("givens")
    for row in (row for row in course.listed() if row["name"] == "R"):
        own = [one for one in givens if one["student_id"] == row["student_id"] and one["name"] != "U"]
        parts = np.array([float(one["value"]) for one in own])
        assert {one["structure"] for one in own} == {row["structure"]} and f"count={len(parts)}" in row[
            "structure"
        ]
        assert float(row["value"]) == pytest.approx(
            parts.sum() if "series" in row["structure"] else 1 / (1 / parts).sum()
        )
    assert {grade.percent for grade in course.grade(course.right_answers()).grades} == {100}


def test_solve_takes_a_structure_whole_or_choice_by_choice(path, capsys):
    whole = varisheet.solve(path, structure="joined=parallel count=3", R1=30, R2=30, R3=30, U=5)
    assert (whole.answers["R"].value, whole.answers["fuse"]) == (10, Answer("B", "", "No, it blows"))
    assert varisheet.solve(path, joined="parallel", count=3, R1=30, R2=30, R3=30, U=5) == whole
    assert run("solve", path, "count=4", "--json") == 0
    assert json.loads(capsys.readouterr().out)["structure"] == "joined=series count=4"
    with pytest.raises(VarisheetError, match="leaves out every structure with these options"):
        varisheet.solve(path, joined="parallel", count=4)
    with pytest.raises(VarisheetError, match=r"'joined' has no option 'serial'\. Did you mean 'series'"):
        varisheet.solve(path, joined="serial")


def test_a_sheet_narrows_the_structures_and_limits_their_number(tmp_path):
    course = Course.of(tmp_path, FAMILY + 'givens.joined = "series"\ngivens.R4 = 50\nstructures = 2', 12)
    names = set(course.dealt().values())
    assert len(names) == 2 and all("series" in name for name in names)


def test_the_seed_picks_the_structures(tmp_path):
    picked = set()
    for seed in range(6):
        (root := tmp_path / str(seed)).mkdir()
        picked.update(Course.of(root, FAMILY + "structures = 1", 1, top=f"seed = {seed}").dealt().values())
    assert len(picked) > 2


def test_an_issued_class_keeps_its_members_when_the_family_grows(tmp_path):
    course = Course.of(tmp_path, FAMILY + "structures = 3", 5, top="")
    before, mark = course.record, course.record.homework_mark
    course.edit("resistors.py", "count=[2, 3, 4]", "count=[6, 5, 4, 3, 2]")
    assert course.generate(6).added == ["006"]
    after = course.record
    assert (after.slots, after.students[:5], after.homework_mark) == (before.slots, before.students, mark)
    assert set(Counter(course.dealt().values()).values()) == {2}


def test_an_issued_member_that_is_gone_stops_generate_but_not_grade(tmp_path):
    course = Course.of(tmp_path, FAMILY, 5)
    right = course.right_answers()
    course.edit("resistors.py", "count=[2, 3, 4]", "count=[2, 3]")
    with pytest.raises(
        VarisheetError, match="'resistors joined=series count=4' was issued, and is no longer"
    ):
        course.generate(6)
    result = course.grade(right)
    assert {grade.percent for grade in result.grades} == {100}
    assert ["no follow-through" in warning and "count=4" in warning for warning in result.warnings] == [True]


def test_a_redrawn_sheet_keeps_the_deal_even_and_the_old_one_known(tmp_path):
    course = Course.of(tmp_path, FAMILY, 10)
    old = course.right_answers()["003"]
    course.generate(10, redraw="003")
    assert set(Counter(course.dealt().values()).values()) == {2}
    assert "withdrawn" in {item.kind for item in course.grade({"003": old}).review}


def test_a_copier_is_found_whatever_member_the_lender_has(course):
    dealt = course.dealt()
    lender = next(id for id in dealt if dealt[id] != dealt["001"])
    typed = simulate_submissions(course.record, course.folder, seed=1, slip_rate=0.1)
    result = course.grade(typed | {"001": course.right_answers()[lender]})
    found = [(one.student_id, one.other_id) for one in result.similar]
    assert found == [("001", lender)] or any(lender in item.message for item in result.review)


def test_a_wrong_key_is_found_in_one_member_or_once_for_the_family(course):
    def doubled(right, structure):
        return {
            id: own | {"1c": str(float(own["1c"]) * (2 if structure in course.dealt()[id] else 1))}
            for id, own in right.items()
        }

    right = course.right_answers()
    for structure, name in (("series count=3", "resistors joined=series count=3"), ("", "resistors")):
        (item,) = course.grade(doubled(right, structure)).review
        assert (item.question, item.message.fields["problem"]) == ("1c", name)


def findings(record, points_of):
    scripts = [Script(one, object(), {"1a": Mark("wrong", points_of(one))}) for one in record.students]
    return [one for one in compare_alternatives(record, scripts) if one.is_telling]


def test_fair_structures_are_seldom_called_harder_and_an_unfair_one_is(course):
    record, dealt, random = course.record, course.dealt(), np.random.RandomState(1)

    def skewed(student):
        return int(random.choice([4, 4, 4, 4, 4, 3, 2, 0]))

    assert sum(bool(findings(record, skewed)) for _ in range(40)) <= 5
    found = findings(record, lambda one: max(0, skewed(one) - 2 * ("parallel" in dealt[one.id])))
    assert "resistors joined=parallel" in [one.group for one in found if one.mean < one.others]


def test_the_bank_takes_the_members_in_turn(course):
    questions = import_bank(export_moodle(course.folder, variants=5).path)
    assert len({question.text.split(".")[0] for question in questions}) == 5


def test_preview_shows_different_members_and_lists_them_all(path, tmp_path):
    assert run("preview", path, "--out", tmp_path / "page.html") == 0
    page = (tmp_path / "page.html").read_text(encoding="utf-8")
    assert (page.count("<summary>"), page.count("<figure>")) == (3, 5)


def test_check_tries_every_member(path):
    report = varisheet.check(path, engine="typst", class_size=300)
    assert (report.faults, report.serves) == ([], 300)
    assert "The family has 5 structures, with solutions of 3 to 3 steps." in report.notes
    edit(path, "U / R,", "U / R * (parts[0] / (parts[0] - parts[1]) if count == 4 else 1),")
    fault = varisheet.check(path, engine="none").faults[0]
    assert "'I' is not finite" in fault and "resistors.py joined=series count=4 U=" in fault


def test_check_finds_members_that_one_formula_solves(path):
    edit(path, "total = sum(parts) if", "total = sum(parts[:3]) if")
    (warning,) = (one for one in varisheet.check(path, engine="none").warnings if "earn full marks" in one)
    assert "formulas of joined=series count=3 earn" in warning and "joined=series count=4 U=" in warning


def test_nobody_gets_a_variant_that_another_members_formulas_solve(path):
    edit(
        path,
        "sum(parts) if",
        "sum(parts[:2]) + sum(3 * abs(parts[0] - one) / 20 for one in parts[2:]) if",
    )
    course = Course.of(path.parent, FAMILY + 'givens = { joined = "series", count = [2, 3] }', 200)
    givens = [one.variants[0].exact_givens() for one in course.record.students]
    gaps = [0.15 * abs(own["R1"] - own["R3"]) / (own["R1"] + own["R2"]) for own in givens if "R3" in own]
    assert course.generated.warnings == [] and 0.0074 < min(gaps) < 0.02  # the power is off by twice that


def test_generate_warns_of_members_that_one_formula_solves(path):
    edit(path, "total = sum(parts) if", "total = sum(parts[:3]) if")
    (warning,) = Course.of(path.parent, FAMILY).generated.warnings
    assert "can keep full marks (joined=series count=3)" in warning


@pytest.mark.parametrize(
    ("old", "new", "error"),
    [
        ("    return ex\n", "", "has no member. End its function with the line `return ex`"),
        ("    return ex\n", "    return R\n", "must return its Exercise"),
        ("(joined, count):", "(joined):", "line 4: The function under @family must take just its choices"),
        ("[2, 3, 4]", "{2, 3}", "line 4: The options of 'count' must be a list"),
        ('Exercise("resistors"', 'Exercise(f"r{count}"', "Give them all one id"),
        ('given("U"', 'given("count"', "'count' cannot name a structural choice"),
        (
            "U / R,",
            "U / R / (R if count == 3 else 1),",
            r"(?s)In the structure joined=\w+ count=3: .*line 13",
        ),
        ("parts[0]", "parts[2]", r"(?s)In the structure joined=\w+ count=2: .*line 14.*IndexError"),
    ],
)
def test_an_authors_fault_is_named(path, old, new, error):
    edit(path, old, new)
    with pytest.raises(VarisheetError, match=error):
        Course.of(path.parent, FAMILY)
    assert not (path.parent / "out").exists()
