"""Trusses put together at random, against finite elements."""

from itertools import combinations

import numpy as np
import pytest
from sympy import cos, pi, sin, sqrt, tan

from varisheet import Exercise
from varisheet.mechanics import Circle, Truss, Tube

from support.random_structures import Dice, PinnedBars, composed, refused, variants_of

LEAST = {"reaction": 1e-4, "force": 1e-4, "stress": 1.0, "movement": 1e-11}
WAYS = {"down": ("y", -1), "up": ("y", 1), "left": ("x", -1), "right": ("x", 1)}
AXES = {"below": "y", "above": "y", "left": "x", "right": "x"}


def held_by(supports):
    """`supports` has the kind and the side, by joint."""
    return [
        (joint, axis)
        for joint, (kind, side) in supports.items()
        for axis in ("xy" if kind == "pin" else AXES[side])
    ]


def is_rigid(cells, bars, supports):
    """Tell whether every movement of the joints strains a bar or a support."""
    index = {joint: n for n, joint in enumerate(cells)}
    held = held_by(supports)
    rows = np.zeros((len(bars) + len(held), len(cells), 2))
    for row, (start, end) in zip(rows, bars, strict=False):
        row[index[end]] = np.subtract(cells[end], cells[start])
        row[index[start]] = -row[index[end]]
    for row, (joint, axis) in zip(rows[len(bars) :], held, strict=True):
        row[index[joint], "xy".index(axis)] = 1
    return np.linalg.matrix_rank(rows.reshape(len(rows), -1)) == 2 * len(cells)


def random_layout(dice, kinds, degree, rigid=True):
    """Joints on a grid, with just as many bars as make that degree of indeterminacy."""
    while True:
        names = "ABCDG"[: dice.randint(max(3, len(kinds)), 5)]
        grid = [(x, y) for x in range(-1, 3) for y in range(-1, 2)]
        cells = dict(zip(names, dice.sample(grid, len(names)), strict=True))
        joints = dice.sample(names, len(kinds))
        supports = {at: (kind, dice.choice(list(AXES))) for at, kind in zip(joints, kinds, strict=True)}
        pairs, needed = list(combinations(names, 2)), 2 * len(names) - len(held_by(supports)) + degree
        if 0 < needed <= len(pairs):
            bars = [dice.sample(pair, 2) for pair in dice.sample(pairs, needed)]
            is_joined = {joint for bar in bars for joint in bar} == set(names)
            if is_joined and is_rigid(cells, bars, supports) == rigid:
                return cells, bars, supports


def on_a_grid(dice, cells):
    a, h = dice.given("a", 1, 3, "m"), dice.given("h", 800, 2500, "mm", 0)
    return {joint: (x * a, y * h) for joint, (x, y) in cells.items()}


def describe(dice, places, bars, supports):
    d, E = dice.given("d", 20, 40, "mm"), dice.given("E", 70, 210, "GPa")
    S, other_E = dice.given("S", 3, 9, "cm^2"), dice.given("E", 70, 210, "GPa")
    sections = [(None, pi * d**2 / 4)] * 2 + [(S, S), (2 * S, 2 * S), (Tube(2 * d, d), 3 * pi * d**2 / 4)]
    truss, made, loads = Truss(dice.ex, Circle(d), E), [], []
    for joint, place in places.items():
        truss.joint(joint, *place)
    for start, end in bars:
        (section, area), own = dice.choice(sections), dice.choice((None, None, other_E))
        truss.bar(start, end, section, E=own)
        made.append((start, end, area, own or E))
    for joint, (kind, side) in supports.items():
        getattr(truss, kind)(joint, side)
    free = [(at, axis) for at in places for axis in "xy" if (at, axis) not in held_by(supports)]
    anywhere = [(dice.choice(list(places)), dice.choice("xy")) for _ in range(dice.randint(0, 2))]
    for joint, axis in [dice.choice(free), *anywhere]:
        force = dice.sign() * dice.given("F", 5, 60, "kN")
        truss.force(joint, **({"right": force} if axis == "x" else {"down": -force}))
        loads.append((joint, axis, force))
    return truss, made, loads


def assert_agrees_with_elements(dice, places, bars, supports):
    truss, made, loads = describe(dice, places, bars, supports)
    held = held_by(supports)
    open_ways = [(at, way) for at in places for way, (axis, _) in WAYS.items() if (at, axis) not in held]
    ways = dice.sample(open_ways, min(3, len(open_ways)))
    calls = {"stress max": (truss.greatest_stress,), "end": (truss.conclusion,)}
    calls["bar"] = (truss.ask_most_stressed_bar, "Which bar?")
    calls |= {f"reaction {one}": (truss.reaction, *one) for one in held}
    calls |= {f"movement {one}": (truss.displacement, *one) for one in ways}
    for n in range(len(bars)):
        calls |= {f"force {n}": (truss.normal_force, n + 1), f"stress {n}": (truss.stress, n + 1)}
    results = dice.in_any_order(calls)

    for variant, _, _ in composed(variants_of(dice.ex, others=1)):
        model = PinnedBars(
            {joint: tuple(map(variant, place)) for joint, place in places.items()},
            [(start, end, variant(area * E)) for start, end, area, E in made],
            dict.fromkeys(held, 0),
            [(joint, axis, variant(force)) for joint, axis, force in loads],
        )
        stresses = [model.force(n) / variant(area) for n, (_, _, area, _) in enumerate(made)]
        expected = {"stress max": max(map(abs, stresses))}
        expected |= {f"reaction {one}": model.reaction(*one) for one in held}
        for joint, way in ways:
            expected[f"movement {joint, way}"] = WAYS[way][1] * model.movement(joint, WAYS[way][0])
        for n, stress in enumerate(stresses):
            expected |= {f"force {n}": model.force(n), f"stress {n}": stress}
        variant.assert_agrees(results, expected, LEAST)
        chosen = [abs(stresses[n]) for n in variant.chosen("bar")]
        assert chosen
        assert chosen == pytest.approx([expected["stress max"]] * len(chosen))


SUPPORTS = ("pin roller", "pin pin", "roller roller roller", "pin roller roller", "pin pin pin")
CASES = [(seed, SUPPORTS[seed % 5], seed // 5 % 2) for seed in range(10)]


@pytest.mark.parametrize(("seed", "kinds", "degree"), CASES)
def test_a_random_truss_agrees_with_finite_elements(seed, kinds, degree):
    dice = Dice(seed)
    cells, bars, supports = random_layout(dice, kinds.split(), degree)
    assert_agrees_with_elements(dice, on_a_grid(dice, cells), bars, supports)


def test_a_truss_with_three_bars_at_every_joint():
    dice = Dice(1)
    cells = {"A": (0, 0), "B": (6, 0), "C": (3, 6), "D": (2, 1), "G": (4, 2), "H": (3, 3)}
    bars = ["AB", "BC", "CA", "DG", "GH", "HD", "AD", "BG", "CH"]
    supports = {"A": ("pin", "below"), "B": ("roller", "below")}
    assert is_rigid(cells, bars, supports)
    assert_agrees_with_elements(dice, on_a_grid(dice, cells), bars, supports)


def test_a_three_hinged_arch_whose_reactions_need_every_joint():
    dice = Dice(2)
    cells = {"A": (0, 0), "B": (4, 1), "C": (2, 2), "D": (0, 2), "G": (4, 3)}
    bars = ["AD", "DC", "AC", "CG", "GB", "CB"]
    supports = {"A": ("pin", "below"), "B": ("pin", "right")}
    assert_agrees_with_elements(dice, on_a_grid(dice, cells), bars, supports)


def test_a_fan_of_bars_at_given_angles():
    dice = Dice(3)
    l, one, other = dice.given("l", 1, 2, "m"), *(dice.given("beta", 20, 60, "deg", 0) for _ in "12")
    places = {"A": (-l * tan(one), l), "B": (0, l), "C": (l * sin(other), l * cos(other)), "D": (0, 0)}
    assert_agrees_with_elements(dice, places, ["AD", "BD", "CD"], dict.fromkeys("ABC", ("pin", "above")))


def test_a_truss_of_equilateral_triangles():
    dice = Dice(4)
    a = dice.given("a", 1, 2, "m")
    places = {name: (n * a / 2, n % 2 * sqrt(3) * a / 2) for n, name in enumerate("ACDGB")}
    supports = {"A": ("roller", "below"), "B": ("pin", "below")}
    assert_agrees_with_elements(dice, places, ["AC", "AD", "CD", "CG", "DG", "DB", "GB"], supports)


def test_a_level_bar_may_point_either_way_for_different_students():
    dice = Dice(5)
    a, h = dice.ex.given("a", 2, "m"), dice.ex.given("h", 1.5, "m")
    b = dice.ex.given("b", [1, 1.2, 1.4, 1.6, 3], "m", example=3)
    places = {"A": (0, 0), "B": (4 * a, 0), "C": (a, h), "D": (b, h)}
    supports = {"A": ("pin", "below"), "B": ("roller", "below")}
    assert_agrees_with_elements(dice, places, ["AB", "AC", "CB", "CD", "DB"], supports)


@pytest.mark.parametrize("seed", range(100, 110))
def test_a_mechanism_with_enough_bars_is_refused(seed):
    dice = Dice(seed)
    cells, bars, supports = random_layout(dice, SUPPORTS[seed % 5].split(), seed % 2, rigid=False)
    truss, _, _ = describe(dice, on_a_grid(dice, cells), bars, supports)
    with refused("trusses.unstable"):
        truss.normal_force(1)


class Roof:
    def __init__(self):
        ex = Exercise("roof", title="Roof")
        self.a, self.F = ex.given("a", 2, "m"), ex.given("F", 30, "kN")
        truss = self.truss = Truss(ex, ex.given("S", 300, "mm^2"), ex.given("E", 210, "GPa"))
        for name, x, y in (("A", 0, 0), ("B", 2, 0), ("C", 1, 1)):
            truss.joint(name, x * self.a, y * self.a)
        for ends in ("AB", "AC", "BC"):
            truss.bar(*ends)
        truss.pin("A")
        truss.roller("B")
        truss.force("C", down=self.F)


@pytest.mark.parametrize(
    ("call", "code"),
    [
        (lambda t, a, F: t.joint("A", a, 3 * a), "beams.point_named_twice"),
        (lambda t, a, F: t.joint("D", a, a), "trusses.same_place"),
        (lambda t, a, F: t.joint("D", 3, 0), "mechanics.wrong_dimension"),
        (lambda t, a, F: t.joint("D", F, 0), "mechanics.wrong_dimension"),
        (lambda t, a, F: t.joint("top", a, 3 * a), "beams.bad_point_name"),
        (lambda t, a, F: t.bar("A", "A"), "trusses.bad_bar"),
        (lambda t, a, F: t.bar("B", "A"), "trusses.bad_bar"),
        (lambda t, a, F: t.bar("A", "Z"), "trusses.no_joint"),
        (lambda t, a, F: t.force("Z", down=F), "trusses.no_joint"),
        (lambda t, a, F: t.force("C", right=a), "mechanics.wrong_dimension"),
        (lambda t, a, F: t.roller("A"), "beams.two_supports"),
        (lambda t, a, F: (t.force("C", down=-F), t.stress(1)), "trusses.incomplete"),
        (lambda t, a, F: (t.joint("D", a, 3 * a), t.stress(1)), "trusses.unstable"),
        (lambda t, a, F: (t.pin("C"), t.stress(1)), "trusses.too_indeterminate"),
        (lambda t, a, F: t.reaction("B", "x"), "trusses.no_reaction"),
        (lambda t, a, F: t.reaction("C", "y"), "trusses.no_reaction"),
        (lambda t, a, F: t.normal_force(0), "trusses.no_bar"),
        (lambda t, a, F: t.stress(4), "trusses.no_bar"),
        (lambda t, a, F: t.displacement("B", "up"), "beams.held_point"),
        (lambda t, a, F: t.displacement("C", "downwards"), "trusses.unknown_direction"),
        (lambda t, a, F: (t.stress(1), t.force("C", down=F)), "mechanics.solved"),
    ],
)
def test_a_bad_call_is_refused(call, code):
    roof = Roof()
    with refused(code):
        call(roof.truss, roof.a, roof.F)
