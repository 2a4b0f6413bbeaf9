import itertools
from collections import Counter
from fractions import Fraction

import numpy as np
import pytest

from varisheet.generator.base.tolerance import Tolerance
from varisheet.generator.variants.spreading import Neighbours

LINE = 'n = ex.given("n", grid({}, {}))\nex.step("x", 2 * n, ask="x")'


def clashing_pairs(record):
    """By the grader's own rule, in exact arithmetic."""
    keys = [[Fraction(s.variants[0].answers[q.name]) for q in record.questions] for s in record.students]
    margins = [
        [q.tolerance.margin(key) for q, key in zip(record.questions, own, strict=True)] for own in keys
    ]
    return sum(
        all(abs(a - b) <= margin for a, b, margin in zip(keys[i], keys[j], margins[j], strict=True))
        for i, j in itertools.permutations(range(len(keys)), 2)
    )


def test_nobodys_answers_earn_a_classmate_full_marks_even_with_late_students(desk):
    assert desk.generate(120).warnings == []
    assert desk.generate(170).warnings == []
    assert clashing_pairs(desk.record) == 0
    variants = desk.variants().values()
    assert all(Fraction(v.answers["sigma"]) < Fraction(v.givens["R"]) for v in variants)
    assert {(v.givens["E"], v.givens["R"]) for v in variants} == {("210", "355"), ("100", "200")}


def test_the_rosters_order_does_not_matter(desk):
    desk.generate("abcdef")
    first = desk.variants()
    desk.out = desk.root / "again"
    desk.generate("fdbcea")
    assert desk.variants() == first


def test_a_seed_gives_the_same_variants_everywhere(desk):
    desk.generate()
    assert {id: " ".join(v.givens.values()) for id, v in desk.variants().items()} == {
        "a": "3 21 0.8 210 355",
        "b": "8.1 24 1.3 100 200",
        "c": "5.2 30 2.1 100 200",
    }


def test_with_no_seed_one_is_drawn_and_kept(desk):
    desk.sheet(top="")
    desk.generate()
    seed, variants = desk.record.seed, desk.variants()
    desk.out = desk.root / "unseeded"
    desk.generate()
    assert desk.record.seed != seed
    desk.out = desk.root / "seeded"
    desk.sheet(f"seed = {seed}")
    desk.generate()
    assert desk.variants() == variants


def test_a_tight_range_is_packed_as_closely_as_it_can_be(desk):
    desk.exercise(LINE.format(100, 199))
    # From 100 to 199, keys must be two apart.
    assert desk.generate(50).warnings == []
    assert clashing_pairs(desk.record) == 0


def test_givens_stay_different_when_answers_cannot(desk):
    desk.exercise(LINE.format(100, 199))
    (warning,) = desk.generate(80).warnings
    assert "too few variants for 80 students" in warning and "80 different sets" in warning


def test_too_few_variants_are_shared_evenly_with_a_warning(desk):
    desk.exercise(LINE.format(1, 4))
    desk.generate(6)
    (warning,) = desk.generate(10).warnings
    assert "4 different sets" in warning
    assert sorted(Counter(v.givens["n"] for v in desk.variants().values()).values()) == [2, 2, 3, 3]


def test_variants_with_no_usable_key_are_passed_over(desk):
    desk.exercise('n = ex.given("n", grid(0, 6))\nex.step("x", sqrt(n - 2) / (n - 4), ask="x")')
    desk.generate(3)
    assert {v.givens["n"] for v in desk.variants().values()} == {"3", "5", "6"}


def test_ill_conditioned_variants_can_be_passed_over(desk):
    desk.exercise("""
        n = ex.given("n", [2, 3, 500, 1000])
        root = ex.step("root", sqrt(n**2 + n))
        ex.step("x", n / (root - n), ask="x")
        ex.require_well_conditioned()
    """)
    desk.generate(4)
    assert {v.givens["n"] for v in desk.variants().values()} == {"2", "3"}


@pytest.mark.parametrize("tolerance", [0.05, {"absolute": 0.3}, {"significant_figures": 1}])
def test_the_neighbour_search_misses_nothing(tolerance):
    tolerance = Tolerance.model_validate(tolerance)
    keys = np.random.default_rng(1).normal(1, 2, (800, 2))
    margins, neighbours = tolerance.margins(keys), Neighbours(keys, [tolerance] * 2)
    for key, margin in zip(keys[:200], margins, strict=False):
        gaps = np.abs(keys - key)
        overlapping, clashing = neighbours.near(key)
        assert set(overlapping) == set(np.flatnonzero((gaps <= margins + margin).all(axis=1)))
        assert set(clashing) == set(
            np.flatnonzero((gaps <= margins).all(axis=1) | (gaps <= margin).all(axis=1))
        )
