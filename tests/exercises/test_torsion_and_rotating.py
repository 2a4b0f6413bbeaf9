"""What holds for each of the exercises on shafts and rotating bodies alike."""

import pytest

from support import course_exercises as course

pytestmark = pytest.mark.parametrize("id", [id for id in course.REFERENCE if not id.startswith("beam-")])


def test_reference_values(id):
    course.assert_matches_reference(id)


@pytest.mark.parametrize("language", ["en", "cs"])
def test_nothing_overlaps_in_the_pictures(id, language):
    calculation = course.loaded(id)
    pages = course.pages_of(calculation, language)
    for givens in course.random_givens(calculation, 15):
        course.assert_pictures_are_clean(course.key_blocks(pages, givens))


def test_one_to_three_mistakes_change_an_answer(id):
    mistakes = course.loaded(id).definition.mistakes
    assert 1 <= len(mistakes) <= 3
    assert all(mistake.hint and course.mistaken(id, name) for name, mistake in mistakes.items())


def test_only_the_free_rotors_axial_answers_are_signed(id):
    signed = [name for name, ask in course.loaded(id).definition.asks.items() if ask.signed]
    assert signed == (["eps_a", "sigma_a_R"] if id == "rotor-free-ends" else [])
