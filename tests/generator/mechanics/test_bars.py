"""Bars put together at random, against finite elements."""

from functools import partial
from itertools import accumulate
from typing import Any, NamedTuple

import pytest
from sympy import pi

from varisheet import Exercise
from varisheet.mechanics import Bar, Circle, Composite, Rectangle, Tube

from support import course_exercises as course
from support.random_structures import Dice, PinnedBars, composed, refused, variants_of

NAMES = "ACDGH"
LEAST = {"reaction": 1e-5, "force": 1e-5, "stress": 1e-2, "elongation": 1e-13, "movement": 1e-13}


class Segment(NamedTuple):
    length: Any
    area: Any
    E: Any
    free_strain: Any


class RandomBar:
    """`holding` is "left", "right", "both", "gap" or "none"."""

    def __init__(self, seed, holding):
        dice = self.dice = Dice(seed)
        self.last, self.segments, self.forces = dice.randint(1, 4), [], []
        ends = {"left": [0], "right": [self.last], "none": []}
        self.clamps = ends.get(holding, [0, self.last])
        self.gap = dice.given("g", 0.01, 0.3, "mm", 3) if holding == "gap" else 0
        loaded = [joint for joint in range(self.last + 1) if joint not in self.clamps and dice.chance(0.7)]
        if holding == "none":
            loaded = sorted({*loaded, *dice.sample(range(self.last + 1), 2)})
        E, alpha = dice.given("E", 70, 210, "GPa"), dice.given("alpha", 1e-5, 2e-5, "1/K", 7)
        sign = 1 if holding == "gap" else dice.sign()
        warming = sign * dice.given("dT", 10, 60, "delta_degC") if not loaded or dice.chance(0.5) else 0
        self.bar = Bar(dice.ex, E, alpha=alpha, warming=warming)
        for joint in range(self.last + 1):
            if joint:
                self._segment(E, alpha, warming, may_differ=joint > 1)
            if joint in self.clamps:
                self.bar.clamp(NAMES[joint], gap=self.gap if joint else 0)
            else:
                self.bar.point(NAMES[joint])
            if holding == "none" and joint == loaded[-1]:
                self._force(joint, -sum(force for _, force in self.forces))
            elif joint in loaded:
                for _ in range(dice.choice((1, 1, 2))):
                    self._force(joint, dice.sign() * dice.choice((1, 1, 2)) * dice.given("F", 5, 60, "kN"))

    def _force(self, joint, force):
        self.bar.force(force)
        self.forces.append((joint, force))

    def _segment(self, E, alpha, warming, may_differ):
        dice, own = self.dice, {}
        if may_differ and dice.chance(0.4):
            own = {"E": dice.given("E", 70, 210, "GPa"), "alpha": dice.given("alpha", 1e-5, 2e-5, "1/K", 7)}
        if may_differ and dice.chance(0.4):
            own["warming"] = dice.choice((0, 1, -1)) * dice.given("dT", 10, 60, "K")
        length = dice.given("l", 0.2, 0.9, "m") if dice.chance(0.5) else 2 * dice.given("l", 100, 400, "mm")
        section, area = self._section()
        self.bar.segment(length, section, **own)
        strain = own.get("alpha", alpha) * own.get("warming", warming)
        self.segments.append(Segment(length, area, own.get("E", E), strain))

    def _section(self):
        dice = self.dice
        if dice.chance(0.25):
            return (dice.choice((1, 2)) * dice.given("S", 3, 9, "cm^2"),) * 2
        D = dice.given("D", 25, 40, "mm")
        return dice.choice(
            (
                (Circle(D), pi * D**2 / 4),
                (Tube(D, D / 2), 3 * pi * D**2 / 16),
                (Rectangle(D, D / 2), D**2 / 2),
                (Composite(Rectangle(D, D / 4), Rectangle(D / 4, D)), D**2 / 2),
                (D**2 / 3, D**2 / 3),
            )
        )

    def elements(self, number, held):
        """Warming is the pair of forces that would stretch its segment as much."""
        places = list(accumulate((number(one.length) for one in self.segments), initial=0.0))
        bars = [(n, n + 1, number(one.E * one.area)) for n, one in enumerate(self.segments)]
        thermal = [number(one.E * one.area * one.free_strain) for one in self.segments]
        loads = [(joint, "x", number(force)) for joint, force in self.forces]
        loads += [(n + end, "x", (2 * end - 1) * force) for n, force in enumerate(thermal) for end in (0, 1)]
        held = {(joint, "x"): moved for joint, moved in held.items()}
        held |= {(joint, "y"): 0 for joint in range(self.last + 1)}
        model = PinnedBars({joint: (x, 0) for joint, x in enumerate(places)}, bars, held, loads)
        return model, places, [model.force(n) - force for n, force in enumerate(thermal)]


CASES = [(seed, "left") for seed in range(3)] + [(seed, "right") for seed in (10, 11, 12, 13, 1036)]
CASES += [(seed, "both") for seed in range(20, 25)] + [(seed, "gap") for seed in range(30, 36)]
CASES += [(seed, "none") for seed in range(40, 43)]


@pytest.mark.parametrize(("seed", "holding"), CASES)
def test_a_random_bar_agrees_with_finite_elements(seed, holding):
    made = RandomBar(seed, holding)
    bar, last, clamps = made.bar, made.last, made.clamps
    fixed = [0] if holding in ("gap", "none") else clamps
    moving = [joint for joint in range(last + 1) if joint not in fixed]
    calls = {"stress max": (bar.greatest_stress,), "diagrams": (bar.diagrams,), "end": (bar.conclusion,)}
    calls |= {f"reaction {joint}": (bar.reaction, NAMES[joint]) for joint in clamps}
    calls |= {f"movement {joint}": (bar.displacement, NAMES[joint]) for joint in moving}
    for n in range(last):
        calls[f"force {n}"] = (partial(bar.normal_force, unit=made.dice.choice((None, "N"))), n + 1)
        calls |= {f"stress {n}": (bar.stress, n + 1), f"elongation {n}": (bar.elongation, n + 1)}
    if len(clamps) == 2:
        calls["movement free"] = (bar.free_movement,)
    if holding == "gap":
        calls["closes"] = (bar.ask_whether_gap_closes, "Does it close?")
    results = made.dice.in_any_order(calls)

    for variant, _, curves in composed(variants_of(made.dice.ex)):
        free = made.elements(variant, {0: 0})[0].movement(last, "x")
        held, expected = dict.fromkeys(fixed, 0), {"movement free": free} if len(clamps) == 2 else {}
        if holding == "gap":
            closes = free > variant(made.gap)
            held |= {last: variant(made.gap)} if closes else {}
            assert variant.chosen("closes") == [0 if closes else 1]
        model, places, forces = made.elements(variant, held)
        moved = [model.movement(joint, "x") for joint in range(last + 1)]
        stresses = [force / variant(one.area) for force, one in zip(forces, made.segments, strict=True)]
        expected |= {f"reaction {joint}": model.reaction(joint, "x") for joint in clamps}
        expected |= {f"movement {joint}": moved[joint] for joint in moving}
        expected["stress max"] = max(stresses, key=abs)
        for n in range(last):
            expected |= {f"force {n}": forces[n], f"stress {n}": stresses[n]}
            expected[f"elongation {n}"] = moved[n + 1] - moved[n]
            assert [curve(0.75 * places[n] + 0.25 * places[n + 1]) for curve in curves] == [
                pytest.approx(forces[n], abs=LEAST["force"]),
                pytest.approx(stresses[n], rel=1e-6, abs=LEAST["stress"]),
                pytest.approx(0.75 * moved[n] + 0.25 * moved[n + 1], rel=1e-6, abs=LEAST["movement"]),
            ]
        variant.assert_agrees(results, expected, LEAST)


class Post:
    def __init__(self):
        ex = self.ex = Exercise("post", title="Post")
        self.a, self.S = ex.given("a", 500, "mm"), ex.given("S", 200, "mm^2")
        self.F, self.E = ex.given("F", [10, 20, 40], "kN"), ex.given("E", 200, "GPa")
        self.bar = Bar(ex, self.E)

    def describe(self, words):
        """A letter is a clamp, with a gap if a ! follows. - is a segment, > and < are forces, . a point."""
        for word in words.split():
            if word == "-":
                self.bar.segment(self.a, self.S)
            elif word in "<>":
                self.bar.force(self.F if word == ">" else -self.F)
            elif word[0] == ".":
                self.bar.point(word[1:])
            else:
                self.bar.clamp(word[0], gap=self.a / 2000 if "!" in word else 0)
        return self.bar


def test_a_gap_stays_open_is_just_reached_and_closes():
    post = Post()
    bar = post.describe("A - > - B!")
    wall, end = bar.reaction("B"), bar.displacement("B")
    bar.ask_whether_gap_closes("Does it close?")
    calculation = course.calculation_of(post.ex)
    for force, reaction, movement in ((10, 0, 1.25e-4), (20, 0, 2.5e-4), (40, -1e4, 2.5e-4)):
        values = course.in_si(calculation, calculation.definition.example | {"F": force})
        assert (values[wall.name], values[end.name]) == pytest.approx((reaction, movement))


@pytest.mark.parametrize(
    ("words", "code"),
    [
        ("A", "bars.no_length"),
        ("A - - B", "bars.no_load"),
        ("A - > < - B", "bars.no_load"),
        ("A > - > -", "bars.force_at_clamp"),
        ("- > - B >", "bars.force_at_clamp"),
        ("> - A - <", "shafts.inner_clamp"),
        ("A - > - B! - >", "shafts.inner_clamp"),
        ("A! - > - B", "bars.bad_gap"),
        ("> - B!", "bars.bad_gap"),
        ("> - >", "bars.unbalanced"),
        ("A - > - A", "beams.point_named_twice"),
        ("A .C - >", "beams.same_place"),
        ("A - .end >", "beams.bad_point_name"),
    ],
)
def test_a_bad_description_is_refused(words, code):
    with refused(code):
        Post().describe(words).normal_force(1)


@pytest.mark.parametrize(
    ("call", "code"),
    [
        (lambda p: p.bar.segment(500, p.S), "mechanics.bare_number"),
        (lambda p: p.bar.segment(-p.a, p.S), "mechanics.not_positive"),
        (lambda p: p.bar.segment(p.a, p.a), "mechanics.wrong_dimension"),
        (lambda p: p.bar.segment(p.a, 0), "mechanics.not_positive"),
        (lambda p: p.bar.segment(p.a, p.S, E=p.F), "mechanics.wrong_dimension"),
        (lambda p: p.bar.segment(p.a, p.S, warming=p.ex.given("dT", 5, "K")), "bars.no_alpha"),
        (lambda p: p.bar.force(p.a), "mechanics.wrong_dimension"),
        (lambda p: (p.describe("-"), p.bar.clamp("B", gap=-p.a)), "mechanics.not_positive"),
        (lambda p: p.bar.reaction("C"), "beams.no_support"),
        (lambda p: p.bar.reaction("Z"), "bars.no_point"),
        (lambda p: p.bar.stress(0), "shafts.no_segment"),
        (lambda p: p.bar.elongation(2), "shafts.no_segment"),
        (lambda p: p.bar.displacement("A"), "beams.held_point"),
        (lambda p: p.bar.free_movement(), "bars.one_wall"),
        (lambda p: p.bar.ask_whether_gap_closes("Does it?"), "bars.bad_gap"),
        (lambda p: p.bar.stress(1, unit="kN"), "mechanics.wrong_unit"),
        (lambda p: (p.bar.stress(1), p.bar.force(p.F)), "mechanics.solved"),
    ],
)
def test_a_bad_call_is_refused(call, code):
    post = Post()
    post.describe("A - .C >")
    with refused(code):
        call(post)


def test_a_hole_outside_its_section_is_refused():
    post = Post()
    section = Composite(Rectangle(post.a, post.a), holes=[(Circle(post.a / 2), post.a, 0)])
    with refused("mechanics.misplaced_part"):
        post.describe("A").segment(post.a, section)
        post.describe(">").stress(1)
