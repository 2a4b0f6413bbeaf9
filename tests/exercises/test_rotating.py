import numpy as np
import pytest

from support import course_exercises as course
from support.numerical_rotation import NumericalRotor

ENDS = {"disc-solid": None, "disc-annular": None, "rotor-fixed-ends": "fixed", "rotor-free-ends": "free"}
S = "rho*omega**2*R**2"


@pytest.mark.parametrize(
    ("id", "name", "expected"),
    [
        ("disc-solid", "sigma_0", f"(3 + nu)*{S}/8"),
        ("disc-solid", "dR", f"(1 - nu)*{S}*R/(4*E)"),
        ("disc-annular", "r_max", "sqrt(r1*r2)"),
        ("disc-annular", "sigma_r_max", "(3 + nu)*rho*omega**2*(r2 - r1)**2/8"),
        ("rotor-fixed-ends", "sigma_0", f"(3 - 2*nu)*{S}/(8*(1 - nu))"),
        ("rotor-fixed-ends", "dR", f"(1 - nu - 2*nu**2)*{S}*R/(4*E)"),
        ("rotor-free-ends", "eps_a", f"-nu*{S}/(2*E)"),
    ],
)
def test_closed_forms(id, name, expected):
    course.assert_closed_form(id, name, expected)


@pytest.mark.parametrize("id", ENDS)
def test_random_variants_agree_with_a_boundary_value_solver(id):
    calculation = course.loaded(id)
    for givens in course.random_givens(calculation, 6):
        values = course.in_si(calculation, givens)
        radii = values.get("r1", 0), values.get("r2") or values["R"]
        body = NumericalRotor(*radii, *(values[name] for name in ("rho", "omega", "E", "nu")), ENDS[id])
        expected = {
            **dict.fromkeys(["sigma_0", "sigma_t_r1"], body.hoop[0]),
            **dict.fromkeys(["sigma_t_R", "sigma_t_r2"], body.hoop[-1]),
            **dict.fromkeys(["dR", "dr2"], body.growth[-1]),
            "sigma_r_max": body.radial.max(),
            "r_max": np.interp(0, -np.gradient(body.radial, body.r), body.r),
            "sigma_a_R": body.axial[-1],
            "eps_a": body.axial_strain,
        }
        for name in calculation.definition.asks:
            assert values[name] == pytest.approx(expected[name], rel=1e-6), name


@pytest.mark.parametrize(
    ("id", "shown"),
    [
        ("disc-solid", r"r^{2} \psi'' + r \psi' - \psi = -(3 + \nu) \rho \omega^{2} r^{3}"),
        ("disc-annular", r"= C_{1} - \frac{C_{2}}{r_{1}^{2}} - \frac{(1 + 3 \nu)"),
        ("disc-annular", r"= C_{1} + \frac{C_{2}}{r_{\mathrm{max}}^{2}} - "),
        ("disc-annular", r"\sqrt{r_{1} r_{2}}"),
        ("rotor-fixed-ends", r"- \psi = -\frac{(3 - 2 \nu) \rho \omega^{2} r^{3}}{1 - \nu}"),
        ("rotor-free-ends", r"-\frac{\nu \rho \omega^{2} R^{2}}{2 E}"),
    ],
)
def test_the_key_shows(id, shown):
    assert shown in course.key_text(course.loaded(id))


@pytest.mark.parametrize(
    ("id", "later", "earlier"),
    [
        ("disc-solid", "dR", "sigma_0 sigma_t_R"),
        ("disc-annular", "dr2", "sigma_t_r2"),
        ("disc-annular", "sigma_r_max", "r_max"),
        ("rotor-fixed-ends", "dR", "sigma_0 sigma_t_R sigma_a_R"),
        ("rotor-free-ends", "dR", "sigma_0 eps_a sigma_a_R"),
    ],
)
def test_later_answers_rest_on_earlier_ones(id, later, earlier):
    assert set(earlier.split()) <= course.loaded(id).ancestors[later]


def test_plane_stress_in_a_rotor_gives_the_discs_stresses():
    disc, rotor = (course.in_si(course.loaded(id)) for id in ("disc-solid", "rotor-fixed-ends"))
    wrong = course.mistaken("rotor-fixed-ends", "plane_stress")
    for name in ("sigma_0", "sigma_t_R"):
        assert wrong[name] * rotor[name] == pytest.approx(disc[name])


@pytest.mark.parametrize(("omega", "answer"), [(690, "no"), (710, "yes")])
def test_the_disc_rubs_once_it_has_grown_by_its_clearance(omega, answer):
    # The example's radius grows by 0.7*7850*omega**2*0.25**3/(4*210e9), which is 50 µm at 699 rad/s.
    disc = course.loaded("disc-solid")
    key = disc.answer(disc.exact(disc.definition.example | {"omega": omega}), "rubs")
    assert disc.definition.questions["rubs"].options[int(float(key)) - 1].by_language["en"] == answer
