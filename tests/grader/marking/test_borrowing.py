import pytest

from varisheet.grader.simulation import simulate_submissions

from support.homework import Homework


@pytest.fixture(scope="module")
def large(tmp_path_factory):
    exercises = ["i-section-torsion", "shaft-clamped-stepped", "beam-on-spring"]
    return Homework.issue(tmp_path_factory.mktemp("large"), exercises, size=300)


def honest(homework, seed):
    return simulate_submissions(homework.record, homework.folder, seed=seed)


def pairs(result):
    return {(found.student_id, found.other_id) for found in result.similar}


def test_honest_classes_are_seldom_flagged(large):
    assert sum(bool(large.grade(honest(large, seed)).similar) for seed in range(10)) <= 1


def test_copied_sheets_are_found_and_their_owners_are_not_accused(large):
    typed = honest(large, 1)
    ids = list(typed)
    sources = dict(zip(ids[:40], ids[40:80], strict=True))
    found = pairs(large.grade(typed | {copier: typed[source] for copier, source in sources.items()}))
    assert len(found & sources.items()) >= 38
    assert not {student for student, _ in found} & set(sources.values())


def test_rounding_and_nudging_do_not_hide_a_copy(large):
    disguised = {
        label: f"{key * (1.003 if label[1] in 'ace' else 0.997):.3g}"
        for label, key in large.keys("s2").items()
    }
    assert pairs(large.grade({"s1": disguised, "s2": large.keys("s2")})) == {("s1", "s2")}
    (row,) = large.table("similar")
    assert len(row["questions"].split()) >= 12
    assert float(row["chance"]) < 1e-4


def test_a_single_answer_that_fits_a_classmate_is_no_evidence(large):
    assert large.grade({"s1": large.keys() | {"1a": large.keys("s2")["1a"]}}).similar == []


def test_answers_that_follow_from_one_slip_count_once(large):
    own, other = large.keys(), large.keys("s2")
    # The support's force happens to be a classmate's, and the spring's deflection follows from it.
    assert (
        large.grade({"s1": own | {"3a": other["3a"], "3d": own["3d"] * other["3a"] / own["3a"]}}).similar
        == []
    )


def test_lending_answers_costs_no_points(large):
    result = large.grade({"s1": large.keys("s2"), "s2": large.keys("s2")})
    assert (pairs(result), result.grades[1].percent) == ({("s1", "s2")}, 100)
