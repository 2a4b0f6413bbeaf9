"""Plane stress, against the eigenvalues of the tensor and the tensor rotated."""

import math

import numpy as np
import pytest
from sympy import pi

from varisheet import Exercise
from varisheet.generator.base.messages import InputError
from varisheet.generator.documents.blocks import Picture
from varisheet.generator.documents.figures.figure import contents
from varisheet.mechanics import PlaneStress

from support import course_exercises as course
from support.random_structures import Dice, Variant, composed, refused, variants_of

LEAST = {"stress": 1e-2}


def on_plane(tensor, angle):
    normal, along = np.array([[math.cos(angle), math.sin(angle)], [-math.sin(angle), math.cos(angle)]])
    return normal @ tensor @ normal, along @ tensor @ normal


def results_of(dice, stresses, angles):
    state = PlaneStress(dice.ex, *stresses)
    state.figure(angles[0])
    calls = {"stress 1": (state.greater_principal,), "stress 2": (state.lesser_principal,)}
    calls |= {"stress shear": (state.greatest_shear,), "angle": (state.principal_angle,)}
    calls |= {"stress Tresca": (state.tresca,), "stress Mises": (state.von_mises,)}
    results = dice.in_any_order(calls)
    for number, angle in enumerate(angles):
        calls = {f"stress normal {number}": (state.normal_stress, angle)}
        results |= dice.in_any_order(calls | {f"stress along {number}": (state.shear_stress, angle)})
    state.mohr_circle()
    return results


def assert_agrees_with_the_tensor(variants, results, stresses, angles):
    for variant, blocks, _ in composed(variants):
        x, y, shear = map(variant, stresses)
        tensor = np.array([[x, shear], [shear, y]])
        lesser, greater = np.linalg.eigvalsh(tensor)
        in_space = np.linalg.eigvalsh(np.pad(tensor, (0, 1)))
        expected = {"stress 1": greater, "stress 2": lesser, "stress shear": (greater - lesser) / 2}
        expected["stress Tresca"] = np.ptp(in_space)
        expected["stress Mises"] = math.sqrt(1.5) * np.linalg.norm(in_space - in_space.mean())
        for number, angle in enumerate(map(variant, angles)):
            expected[f"stress normal {number}"], expected[f"stress along {number}"] = on_plane(tensor, angle)
        variant.assert_agrees(results, expected, LEAST)
        assert on_plane(tensor, variant(results["angle"])) == pytest.approx((greater, 0), abs=1)
        figure = [block.figure for block in blocks if isinstance(block, Picture)][-1]
        assert_circle_is_true(figure, tensor, variant(angles[0]), variant(results["angle"]))


def assert_circle_is_true(figure, tensor, angle, principal):
    """The shear stress is plotted downwards."""
    shapes, labels = contents(figure)
    rounds = [
        (shape.fill, np.array([piece[-2:] for piece in shape.outlines[0][1:]]))
        for shape in shapes
        if [len(piece) for piece in shape.outlines[0]] == [2, 6, 6, 6, 6]
    ]
    (rim,) = (points for fill, points in rounds if fill < 1)
    dots = [points.mean(axis=0) for fill, points in rounds if fill == 1]
    centre, (lesser, greater) = rim.mean(axis=0), np.linalg.eigvalsh(tensor)
    radii = np.linalg.norm(rim - centre, axis=1)
    if math.isclose(lesser, greater):
        assert radii == pytest.approx([0] * 4)
        return
    assert radii == pytest.approx([radii[0]] * 4)
    # The arc's label lies halfway from X to the greater principal stress, the way that the key turns.
    for box in (label.box for label in labels if "theta_1" in str(label.content)):
        across, up = np.reshape(box, (2, 2)).mean(axis=0) - centre
        assert -math.atan2(up, across) == pytest.approx(principal, abs=0.1)
    scale = radii[0] / ((greater - lesser) / 2)
    for name, normal in (("X", 0), ("Y", math.pi / 2), ("P", angle)):
        sigma, tau = on_plane(tensor, normal)
        place = centre + scale * np.array([sigma - (greater + lesser) / 2, -tau])
        assert min(math.dist(place, dot) for dot in dots) < 1e-6
        (label,) = (one for one in labels if one.content == name)
        assert math.dist(place, (label.x, label.y)) < 10
    for label in (one for one in labels if one.content == r"$\tau$"):
        assert label.x == pytest.approx(centre[0] - scale * (greater + lesser) / 2, abs=1.5)


STATES = {
    "general": lambda s, p, t: (s, -p, t),
    "y_greater": lambda s, p, t: (-s, p, -t),
    "either_greater": lambda s, p, t: (s, p, t),
    "equal_normal": lambda s, p, t: (s, s, t),
    "equal_normal_and_negative_shear": lambda s, p, t: (-s, -s, -t),
    "no_shear": lambda s, p, t: (s, p, 0),
    "only_x": lambda s, p, t: (s, 0, 0),
    "only_y": lambda s, p, t: (0, p, 0),
    "only_compression": lambda s, p, t: (-s, 0, 0),
    "pure_shear": lambda s, p, t: (0, 0, t),
    "negative_pure_shear": lambda s, p, t: (0, 0, -t),
    "opposite": lambda s, p, t: (s, -s, 0),
    "all_round": lambda s, p, t: (s, s, 0),
    "pressure": lambda s, p, t: (-s, -s, 0),
    "both_in_tension": lambda s, p, t: (s + 2 * t, p + 2 * t, t),
    "both_in_compression": lambda s, p, t: (-s - 2 * t, -p - 2 * t, t),
    "one_principal_is_zero": lambda s, p, t: (s, s, s),
    "vessel": lambda s, p, t: (s / 2, s, 0),
}


@pytest.mark.parametrize("kind", STATES)
def test_a_state_of_stress_agrees_with_its_tensor(kind):
    dice = Dice(kind)
    stresses = STATES[kind](*(dice.given(letter, 10, 150, "MPa", 0) for letter in "spt"))
    theta = dice.given("theta", 5, 175, "deg", 0)
    angles = dice.sample([theta, -theta, theta + pi / 2, pi / 6, pi / 4], 2)
    results = results_of(dice, stresses, angles)
    assert_agrees_with_the_tensor(variants_of(dice.ex), results, stresses, angles)


def test_one_exercise_serves_students_with_every_kind_of_state():
    dice, sizes = Dice(0), [-60, 0, 60]
    stresses = [
        dice.ex.given(name, sizes, "MPa", example=size) for name, size in (("s", 60), ("p", -60), ("t", 60))
    ]
    angles = [dice.ex.given("theta", [-30, 0, 45, 90], "deg")]
    results = results_of(dice, stresses, angles)
    calculation = course.calculation_of(dice.ex)
    variants = [
        Variant(calculation, {"s": s, "p": p, "t": t, "theta": dice.choice((-30, 0, 45, 90))})
        for s in sizes
        for p in sizes
        for t in sizes
    ]
    assert_agrees_with_the_tensor(variants, results, stresses, angles)


def test_stresses_may_be_formulas_in_other_units():
    dice = Dice(1)
    p, r, t = dice.given("p", 100, 300, "psi"), dice.given("r", 10, 30, "in"), dice.given("t", 0.2, 0.5, "in")
    torque = dice.given("K", 50, 200, "kip*ft")
    stresses, angles = (p * r / (2 * t), p * r / t, -torque / (2 * pi * r**2 * t)), [pi / 3]
    results = results_of(dice, stresses, angles)
    assert_agrees_with_the_tensor(variants_of(dice.ex), results, stresses, angles)


def test_a_bare_angle_that_can_only_be_meant_in_degrees_is_refused():
    ex = Exercise("point", title="Point")
    state = PlaneStress(ex, ex.given("s", 80, "MPa"), 0, 0)
    with pytest.raises(InputError):
        state.normal_stress(30)


@pytest.mark.parametrize(
    ("call", "code"),
    [
        (lambda ex, s, F: PlaneStress(ex, F, 0, s), "mechanics.wrong_dimension"),
        (lambda ex, s, F: PlaneStress(ex, s, 50, 0), "mechanics.wrong_dimension"),
        (lambda ex, s, F: PlaneStress(s, s, s, s), "mechanics.not_an_exercise"),
        (lambda ex, s, F: PlaneStress(ex, s, 0, s).normal_stress(F), "mechanics.not_a_pure_number"),
        (lambda ex, s, F: PlaneStress(ex, s, 0, s).tresca(unit="kN"), "mechanics.wrong_unit"),
    ],
)
def test_a_bad_call_is_refused(call, code):
    ex = Exercise("point", title="Point")
    with refused(code):
        call(ex, ex.given("s", 80, "MPa"), ex.given("F", 3, "kN"))
