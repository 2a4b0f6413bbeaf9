"""The semester's exercises against formulas worked apart from them, also for values that no student gets."""

import math
import random
from pathlib import Path

import numpy as np
import pytest

import varisheet
from varisheet.generator.model.library import library_files
from varisheet.generator.model.loading import ExerciseFile
from varisheet.generator.model.trials import allowed_givens

ROOT = Path(__file__).parents[2]


def answers(id, **givens):
    return {
        name: one.exact if isinstance(one.value, str) else one.value
        for name, one in varisheet.solve(id, **givens).answers.items()
    }


def agrees(found, **expected):
    return {name: found[name] for name in expected} == pytest.approx(expected, rel=1e-9, abs=1e-9)


def test_the_contents_list_every_file_once():
    assert sorted(path.name for path in library_files().values()) == sorted(
        path.name for path in ROOT.glob("exercises/*/*.py")
    )


@pytest.mark.parametrize("F", [90, -90, 0])
def test_two_parts_share_a_force_by_their_stiffness(F):
    found = answers("bar-two-materials", F=F, L1=500, L2=250, A1=1000, A2=100, E1=100, E2=100)
    assert agrees(found, N1=F * 5 / 6, N2=-F / 6, sigma1=F * 5 / 6, sigma2=-F * 10 / 6)


@pytest.mark.parametrize(
    ("dT", "delta", "closes", "sigma"),
    [(50, 0.2, "yes", -80), (50, 0, "yes", -120), (10, 0.2, "no", 0), (-40, 0.2, "no", 0)],
)
def test_a_gap_closes_or_not(dT, delta, closes, sigma):
    found = answers("bar-thermal-gap", L=1000, dT=dT, delta=delta, E=200, alpha=12e-6)
    assert found["closes"] == closes and agrees(found, sigma=sigma)


@pytest.mark.parametrize(
    ("dT", "outer", "middle"), [(0, 80, 40), (25, 90, 20), (-25, 70, 60), (100, 100, 0), (-400, 0, 200)]
)
def test_wires_share_a_load_and_never_push(dT, outer, middle):
    found = answers("rigid-beam-on-wires", Q=20, A=100, dT=dT, E1=200, E2=100, alpha1=10e-6, alpha2=20e-6)
    assert agrees(found, sigma1=outer, sigma2=middle)


def strips(*sizes):
    """The centroid and I_x of rectangles that are stacked from the bottom, by the moments of their edges."""
    edges = np.cumsum([0, *(height for _, height in sizes)])
    area, first, second = (
        sum(b * (edges[i + 1] ** n - edges[i] ** n) / n for i, (b, _) in enumerate(sizes)) for n in (1, 2, 3)
    )
    return first / area, second - first**2 / area


@pytest.mark.parametrize(("top", "bottom"), [(100, 200), (200, 100), (150, 150)])
def test_an_i_section(top, bottom):
    y_c, I_x = strips((bottom, 20), (10, 300), (top, 20))
    found = answers("section-unequal-i", b_top=top, b_bottom=bottom, t_f=20, t_w=10, h_w=300)
    assert agrees(found, y_c=y_c, I_x=I_x, I_y=(20 * (top**3 + bottom**3) + 300e3) / 12)


@pytest.mark.parametrize(("b_f", "h_w"), [(100, 200), (400, 60), (160, 80)], ids=["web", "flange", "joint"])
def test_a_t_section_wherever_its_neutral_axis_lies(b_f, h_w):
    y_c, I_x = strips((10, h_w), (b_f, 20))
    on_axis = y_c**2 / 2 if y_c <= h_w else (h_w + 20 - y_c) ** 2 / 2
    found = answers("section-t-shear", V=10, b_f=b_f, t_f=20, t_w=10, h_w=h_w)
    assert agrees(
        found, y_c=y_c, I_x=I_x, tau_axis=1e4 * on_axis / I_x, tau_joint=1e4 * h_w * (y_c - h_w / 2) / I_x
    )


STATES = [
    (50, 50, 30, 0),
    (50, 50, -30, 200),
    (-80, 20, 0, -30),
    (20, -80, 0, 90),
    (0, 0, 40, 45),
    (-70, -70, 0, 10),
]
STATES += [tuple(random.Random(seed).choices(range(-200, 200), k=4)) for seed in range(6)]


@pytest.mark.parametrize(("x", "y", "shear", "theta"), STATES)
def test_plane_stress_against_eigenvalues(x, y, shear, theta):
    found, tensor = (
        answers("plane-stress", sigma_x=x, sigma_y=y, tau_xy=shear, theta=theta),
        np.array([[x, shear], [shear, y]]),
    )
    normal, tangent, principal = (
        np.array([math.cos(a), math.sin(a)]) for a in np.radians([theta, theta + 90, found["theta_1"]])
    )
    low, high = np.linalg.eigvalsh(tensor)
    assert agrees(found, sigma_1=high, sigma_2=low, tau_max=(high - low) / 2)
    assert agrees(found, sigma_theta=normal @ tensor @ normal, tau_theta=tangent @ tensor @ normal)
    assert tensor @ principal == pytest.approx(high * principal, abs=1e-9)


def test_a_rosette_gives_back_the_stresses_that_strain_it():
    stress = np.array([[90.0, 25], [25, -40]])
    strain = (1.25 * stress - 0.25 * np.trace(stress) * np.eye(2)) / 0.2
    found = answers(
        "strain-rosette", eps_a=strain[0, 0], eps_b=strain.sum() / 2, eps_c=strain[1, 1], E=200, nu=0.25
    )
    (low, high), (short, long) = np.linalg.eigvalsh(stress), np.linalg.eigvalsh(strain)
    assert agrees(found, sigma_1=high, sigma_2=low, eps_1=long, eps_2=short)


@pytest.mark.parametrize(
    ("theta", "across", "along"), [(0, 100, 0), (90, 50, 0), (45, 75, 25), (60, 62.5, 12.5 * 3**0.5)]
)
def test_a_weld_at_any_angle(theta, across, along):
    assert agrees(
        answers("vessel-weld", p=2, r=500, t=10, theta=theta),
        sigma_a=50,
        sigma_h=100,
        sigma_w=across,
        tau_w=along,
    )


@pytest.mark.parametrize(("F", "M_k"), [(1, 400), (0, 400), (1, 0), (-1, -400)])
def test_bending_with_torsion_by_the_equivalent_moments(F, M_k):
    W, M = math.pi * 40**3 / 32e3, 300 * abs(F)
    found = answers("shaft-bending-torsion", d=40, L=300, F=F, M_k=M_k, sigma_K=300)
    tresca, mises = math.hypot(M, M_k) / W, math.sqrt(M**2 + 0.75 * M_k**2) / W
    assert agrees(
        found,
        sigma_1=(M / W + tresca) / 2,
        tau_max=tresca / 2,
        sigma_Tresca=tresca,
        sigma_Mises=mises,
        k=300 / mises,
    )


@pytest.mark.parametrize(
    ("ends", "factor", "governs"),
    [
        ("pinned-pinned", 1, "buckling"),
        ("fixed-free", 2, "buckling"),
        ("fixed-pinned", 0.7, "yielding"),
        ("fixed-fixed", 0.5, "yielding"),
    ],
)
def test_a_column_for_each_way_of_holding_it(ends, factor, governs):
    found, euler = (
        answers("column-buckling", ends=ends, L=4, E=200, sigma_K=250, A=40, I_min=500),
        math.pi**2 * 1000 / (4 * factor) ** 2,
    )
    assert found["governs"] == governs and agrees(found, F_cr=euler, F_max=min(euler, 1000))


@pytest.mark.parametrize(
    ("id", "holds"),
    [
        ("bar-thermal-gap", lambda v: v["sigma"] == 0),
        ("section-t-shear", lambda v: v["y_c"] > v["h_w"]),
        ("column-buckling", lambda v: v["F_cr"] < v["F_y"]),
    ],
)
def test_a_class_gets_both_cases(id, holds):
    for member in ExerciseFile(library_files()[id]).sample(4, "test"):
        assert 0.2 < holds(member.floats(allowed_givens(member, member.definition.axes, 500))).mean() < 0.8


@pytest.mark.parametrize("id", library_files())
def test_each_sign_that_is_asked_has_a_convention_and_the_example_is_a_fair_variant(id):
    for member in ExerciseFile(library_files()[id]).sample(1, "test"):
        definition = member.definition
        signed = [ask.step for ask in definition.number_asks.values() if ask.signed]
        assert [step for step in signed if not (definition.signs or definition.sign_of(step))] == []
        assert definition.structure or member.broken_constraints(member.exact(definition.example)) == []


def test_the_weekly_sheets_take_every_exercise():
    weeks = sorted(ROOT.glob("examples/semester/week-*.toml"))
    text = "".join(path.read_text("utf-8") for path in weeks)
    assert len(weeks) == 13 and [id for id in library_files() if f'"{id}"' not in text] == []
