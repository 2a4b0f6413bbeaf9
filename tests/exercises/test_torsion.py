from types import SimpleNamespace

import numpy as np
import pytest
import sympy

from support import course_exercises as course
from support.numerical_torsion import NumericalShaft, Part


def two_torques(g):
    shaft = NumericalShaft([Part(g.a, g.D, g.D, g.G)] * 3, [0, g.M, g.M, 0], [0])
    return [shaft.stress[0, 0], shaft.stress[1, 0], shaft.rate[0, 0], shaft.angle[-1, -1]]


def stepped_distributed(g):
    shaft = NumericalShaft([Part(g.l, d, d, g.G, m=g.m) for d in (2 * g.D, g.D)], [0, 0, 0], [0])
    return [*shaft.reactions, shaft.stress.max(), shaft.angle[-1, -1]]


def conical(g):
    parts = [Part(g.l, 2 * g.D, 2.5 * g.D, g.G), Part(g.l, 2.5 * g.D, 3 * g.D, g.G, bore=g.D)]
    shaft = NumericalShaft(parts, [-g.P / g.omega, 0, g.P / g.omega], [])
    return [shaft.torque[0, 0], shaft.stress.max(), *shaft.twists, shaft.angle[-1, -1]]


def clamped_torque(g):
    shaft = NumericalShaft([Part(l, g.D, g.D, g.G) for l in (g.a, 3 * g.a)], [0, g.M, 0], [0, 2])
    return [*shaft.reactions, abs(shaft.stress).max(), shaft.angle.max()]


def clamped_distributed(g):
    shaft = NumericalShaft([Part(2 * g.b, g.D, g.D, g.G, m=g.m), Part(g.b, g.D, g.D, g.G)], [0, 0, 0], [0, 2])
    peaks = abs(shaft.stress).max(), abs(shaft.rate).max()
    return [*shaft.reactions, *peaks, shaft.place_of_greatest(shaft.angle), shaft.angle.max()]


def clamped_stepped(g):
    G = g.E / (2 + 2 * g.mu)
    parts = [Part(g.a, g.d, g.d, G, m=g.m), Part(g.a, g.d, g.d, G), Part(2 * g.a, 2 * g.d, 2 * g.d, G)]
    shaft = NumericalShaft(parts, [0, 0, -2 * g.m * g.a, 0], [0, 3])
    tau = abs(shaft.stress).max()
    strain = np.linalg.eigvalsh(np.array([[0, tau], [tau, 0]]) / (2 * G)).max()
    return [*shaft.reactions, tau, shaft.place_of_greatest(shaft.stress), strain]


def i_section(g):
    """Prandtl's stress function across each strip, at the twist rate that takes the flanges to tau_D."""
    rate, torque, stresses = g.tau_D / (g.G * g.t2), 0, []
    for long, thick in ((g.a1, g.t1), (g.a2, g.t2), (g.a2, g.t2)):
        y = np.linspace(-thick / 2, thick / 2, 4001)
        function = g.G * rate * (thick**2 / 4 - y**2)
        torque += 2 * long * function.sum() * (y[1] - y[0])
        stresses.append(np.gradient(function, y, edge_order=2).max())
    assert max(stresses) == pytest.approx(g.tau_D)
    return [torque / (g.G * rate), torque, stresses[0], rate * g.L]


NUMERICAL = {
    "shaft-two-torques": two_torques,
    "shaft-stepped-distributed": stepped_distributed,
    "shaft-conical": conical,
    "shaft-clamped-torque": clamped_torque,
    "shaft-clamped-distributed": clamped_distributed,
    "shaft-clamped-stepped": clamped_stepped,
    "i-section-torsion": i_section,
}
U = "P*l/(pi*omega*G*D**4)"


@pytest.mark.parametrize(
    ("id", "name", "expected"),
    [
        ("shaft-two-torques", "tau_I", "32*M/(pi*D**3)"),
        ("shaft-two-torques", "phi", "96*M*a/(pi*G*D**4)"),
        ("shaft-stepped-distributed", "phi", "19*m*l**2/(pi*G*D**4)"),
        ("shaft-conical", "phi_1", f"488*{U}/375"),
        ("shaft-conical", "phi_2", f"32*(-atan(1/17) + log(7/6)/2)*{U}"),
        ("shaft-clamped-torque", "M_A", "3*M/4"),
        ("shaft-clamped-distributed", "M_A", "4*m*b/3"),
        ("shaft-clamped-distributed", "x_phi_max", "4*b/3"),
        ("shaft-clamped-stepped", "M_A", "11*m*a/17"),
        ("shaft-clamped-stepped", "tau_max", "176*m*a/(17*pi*d**3)"),
        ("shaft-clamped-stepped", "eps_max", "(1 + mu)*176*m*a/(17*pi*d**3*E)"),
        ("shaft-clamped-stepped", "x_max", "0"),
        ("i-section-torsion", "J_k", "(a1*t1**3 + 2*a2*t2**3)/3"),
        ("i-section-torsion", "tau_web", "tau_D*t1/t2"),
    ],
)
def test_closed_forms(id, name, expected):
    course.assert_closed_form(id, name, expected)


def test_the_cones_one_arctangent_is_the_difference_of_the_courses_two():
    difference = sympy.atan(3) - sympy.atan(sympy.Rational(5, 2))
    assert 0 < difference < sympy.pi / 2
    assert sympy.expand_trig(sympy.tan(difference)) == sympy.Rational(1, 17)


def test_four_digits_give_the_cones_twist_under_the_sheets_tolerance():
    definition = course.loaded("shaft-conical").definition
    formula = definition.steps["phi_2"].formula
    by_hand = formula.xreplace({call: float(f"{float(call):.4g}") for call in formula.atoms(sympy.Function)})
    assert float(by_hand / formula) == pytest.approx(1, rel=0.003)
    assert definition.asks["phi_2"].tolerance is None


@pytest.mark.parametrize("id", NUMERICAL)
def test_random_variants_agree_with_quadrature(id):
    calculation = course.loaded(id)
    for givens in course.random_givens(calculation, 10):
        values = course.in_si(calculation, givens)
        expected = NUMERICAL[id](SimpleNamespace(**{name: values[name] for name in givens}))
        assert [values[name] for name in calculation.definition.asks] == pytest.approx(
            np.abs(expected), rel=1e-6, abs=1e-16
        )


@pytest.mark.parametrize(
    ("id", "stress", "twist", "most"),
    [("shaft-two-torques", 0, 3, 2), ("shaft-clamped-distributed", 2, 3, 3)],
)
def test_the_limits_that_a_shaft_meets(id, stress, twist, most):
    calculation, seen = course.loaded(id), set()
    options = [option.by_language["en"] for option in calculation.definition.questions["limits"].options]
    for givens in course.random_givens(calculation, 40):
        found = NUMERICAL[id](SimpleNamespace(**course.in_si(calculation, givens)))
        is_strong, is_stiff = found[stress] <= 50e6, np.degrees(found[twist]) <= most
        expected = [["neither", "stiffness only"], ["strength only", "both"]][int(is_strong)][int(is_stiff)]
        assert float(calculation.answer(calculation.exact(givens), "limits")) == 2 ** options.index(expected)
        seen.add(expected)
    assert seen == set(options)


@pytest.mark.parametrize(
    ("id", "shown"),
    [
        ("shaft-two-torques", r"\frac{96 M a}{\pi G D^{4}}"),
        ("shaft-stepped-distributed", r"\frac{19 m l^{2}}{\pi G D^{4}}"),
        ("shaft-conical", r"\frac{488 P l}{375 \pi G \omega D^{4}}"),
        ("shaft-conical", r"2 \arctan\left(\frac{5}{2}\right) + \ln\left(\frac{7}{6}\right) - 2 \arctan(3)"),
        ("shaft-conical", r"\ln\left(\frac{7}{6}\right) - 2 \arctan\left(\frac{1}{17}\right)"),
        ("shaft-conical", "modulus of the circle of diameter 2 D"),
        ("shaft-clamped-torque", "statically indeterminate"),
        ("shaft-clamped-distributed", r"\varphi(x) = \frac{16 m x (8 b - 3 x)}{3 \pi G D^{4}}"),
        ("shaft-clamped-distributed", r"\varphi(x) = \frac{64 m b (3 b - x)}{3 \pi G D^{4}}"),
        ("shaft-clamped-stepped", r"-M_{A} + m a - 2 m a + M_{B} = 0"),
        ("shaft-clamped-stepped", r"\frac{176 m a}{17 \pi d^{3}}"),
    ],
)
def test_the_key_shows(id, shown):
    assert shown in course.key_text(course.loaded(id))


@pytest.mark.parametrize(
    ("id", "later", "earlier"),
    [
        ("shaft-two-torques", "phi", "theta_I"),
        ("shaft-stepped-distributed", "tau_max phi", "M_R"),
        ("shaft-conical", "tau_max phi_1 phi_2", "M_k"),
        ("shaft-conical", "phi", "phi_1 phi_2"),
        ("shaft-clamped-torque", "M_B tau_max phi_max", "M_A"),
        ("shaft-clamped-distributed", "M_B tau_max theta_max x_phi_max", "M_A"),
        ("shaft-clamped-distributed", "phi_max", "x_phi_max"),
        ("shaft-clamped-stepped", "eps_max", "M_A tau_max"),
        ("i-section-torsion", "tau_web phi", "J_k M_k"),
    ],
)
def test_later_answers_rest_on_earlier_ones(id, later, earlier):
    for name in later.split():
        assert set(earlier.split()) <= course.loaded(id).ancestors[name]


@pytest.mark.parametrize(
    ("id", "mistake", "expected"),
    [
        ("shaft-two-torques", "axial_modulus", {"tau_I": 2, "tau_II": 2}),
        ("shaft-two-torques", "axial_moment", {"theta_I": 2, "phi": 2}),
        ("shaft-two-torques", "one_torque", {"tau_I": 1 / 2, "theta_I": 1 / 2, "phi": 2 / 3}),
        ("shaft-stepped-distributed", "stress_at_clamp", {"tau_max": 1 / 4}),
        ("shaft-conical", "axial_moment", {"phi_1": 2, "phi_2": 2, "phi": 2}),
        (
            "shaft-clamped-torque",
            "reactions_swapped",
            {"M_A": 1 / 3, "M_B": 3, "tau_max": 1 / 3, "phi_max": 1 / 3},
        ),
        ("shaft-clamped-stepped", "axial_modulus", {"tau_max": 2, "eps_max": 2}),
        (
            "shaft-clamped-stepped",
            "equal_stiffness",  # M_A = -ma/8
            {"M_A": -17 / 88, "M_B": 17 / 32, "tau_max": -17 / 88, "eps_max": -17 / 88},
        ),
        ("shaft-clamped-stepped", "uniaxial_strain", {"eps_max": 1 / 1.3}),
        ("i-section-torsion", "web_thickness", dict.fromkeys(["M_k", "tau_web", "phi"], 8 / 6)),
    ],
)
def test_known_mistakes(id, mistake, expected):
    assert course.mistaken(id, mistake) == pytest.approx(expected)
