import pytest

from support.homework import BAR


def worked_from(homework, area=None, stress=None):
    """The answers of a student who gets these wrong, and does all the rest right."""
    given = homework.givens()
    area = area or given["b"] * given["h"]
    stress = stress or given["F"] / area
    energy = stress**2 * area * given["L"] / (2 * given["E"])
    return {"1a": area, "1b": stress, "1c": given["R"] / stress, "1d": energy}


def test_it_runs_along_a_chain_and_earns_the_sheets_share(homework):
    homework.set_marking(follow_through=0.75)
    marks = homework.marks(worked_from(homework, area=homework.keys()["1a"] * 1.37))
    assert marks == {"1a": "wrong", "1b": "follow_through", "1c": "follow_through", "1d": "follow_through"}
    details = homework.details()
    assert [details[label]["points"] for label in marks] == ["0", "0.75", "0.75", "0.75"]
    assert (details["1b"]["follows"], details["1c"]["follows"]) == ("1a", "1b")


def test_a_second_slip_loses_only_its_own_answer(homework):
    keys = homework.keys()
    marks = homework.marks(worked_from(homework, area=keys["1a"] * 1.37, stress=keys["1b"] * 1.61))
    assert marks == {"1a": "wrong", "1b": "wrong", "1c": "follow_through", "1d": "follow_through"}
    assert homework.details()["1d"]["follows"] == "1a 1b"


def test_a_student_may_reuse_one_wrong_answer_and_not_another(homework):
    keys = homework.keys()
    typed = worked_from(homework, area=keys["1a"] * 1.37) | {"1b": keys["1b"] * 1.61}
    assert homework.marks(typed)["1d"] == "follow_through"
    assert homework.details()["1d"]["follows"] == "1a"


def test_a_blank_in_the_middle_does_not_break_the_chain(homework):
    typed = worked_from(homework, area=homework.keys()["1a"] * 1.37) | {"1b": ""}
    assert homework.marks(typed)["1c"] == "follow_through"


def test_the_right_answer_after_a_wrong_one_has_full_points(homework):
    keys = homework.keys()
    assert homework.marks(keys | {"1a": keys["1a"] * 1.37})["1b"] == "correct"


def test_an_answer_that_does_not_follow_is_wrong(homework):
    typed = worked_from(homework, area=homework.keys()["1a"] * 1.37)
    assert homework.marks(typed | {"1c": typed["1c"] * 1.03})["1c"] == "wrong"


def test_a_slip_in_the_unit_is_carried_however_large(homework):
    marks = homework.marks(worked_from(homework, area=homework.keys()["1a"] * 1e-6))
    assert (marks["1a"], marks["1b"]) == ("wrong/power_of_ten", "follow_through")


def test_an_error_within_tolerance_is_not_carried(homework):
    marks = homework.marks(worked_from(homework, stress=homework.keys()["1b"] * 1.009))
    assert (marks["1b"], marks["1d"]) == ("correct", "wrong")


@pytest.mark.parametrize("early", ["0", "1e-30", "no idea", ""])
def test_zero_or_nonsense_earns_nothing_later(homework, early):
    assert homework.grade({"s1": {"1b": early, "1c": "0", "1d": "0"}}).grades[0].points == 0


def test_an_absurd_number_earns_nothing_even_if_used_consistently(homework):
    assert homework.grade({"s1": worked_from(homework, area=123456789.0)}).grades[0].points == 0


def test_a_share_of_zero_turns_it_off(homework):
    homework.set_marking(follow_through=0)
    assert set(homework.marks(worked_from(homework, area=homework.keys()["1a"] * 1.37)).values()) == {"wrong"}


@pytest.mark.parametrize("edited", [BAR.replace("R / sigma", "2 * R / sigma"), "not Python", None])
def test_an_exercise_that_changed_is_graded_as_issued_and_the_teacher_is_told(homework, edited):
    file = homework.folder.parent / "bar.py"
    record = homework.record
    record.problems[0, 0].source.absolute = file.as_posix()
    homework.save(record)
    file.write_text(edited, encoding="utf-8") if edited else file.unlink()
    result = homework.grade(
        {"s1": worked_from(homework, area=homework.keys()["1a"] * 1.37), "s2": homework.keys("s2")}
    )
    assert [grade.points for grade in result.grades[:2]] == [0, 5]
    assert "no follow-through marks" in result.warnings[0]
    assert "no follow-through marks" in result.report.read_text(encoding="utf-8")


def test_digits_that_were_carried_but_not_typed_are_allowed_for(homework):
    energy = worked_from(homework, stress=100.49)["1d"] * 1.005
    assert homework.marks({"1b": "100", "1d": energy})["1d"] == "follow_through"
    assert homework.marks({"1b": "100.00", "1d": energy})["1d"] == "wrong"


def test_an_ambiguous_number_that_may_follow_goes_to_review_and_spares_the_classmates(homework):
    stress = f"{homework.givens()['R'] / 1.234:.0f}"
    homework.grade({"s1": {"1b": stress, "1c": "1,234"}, "s2": homework.keys("s2")})
    assert homework.details()["1c"]["reason"] == "ambiguous"
    assert {row["status"] for row in homework.details("s2").values()} == {"correct"}
