"""Follow-through and diagnosis in the whole library, with students' numbers worked out by SymPy alone."""

from fractions import Fraction

import pytest
import sympy

from varisheet.generator.model.library import library_files
from varisheet.generator.model.loading import load_exercise
from varisheet.generator.model.structure_names import options_of

from support.courses import Course

CLASS_SIZE = 6
# Where a solution by hand reuses an earlier answer: the later answers, by the one that they reuse.
# A reuse that one natural route has and another lacks is left to test_routes_and_slips.py.
REUSED = {
    "shaft-two-torques": {"theta_I": "phi"},
    "shaft-stepped-distributed": {"M_R": "phi"},
    "shaft-conical": {"M_k": "tau_max phi_1 phi_2 phi", "phi_1": "phi", "phi_2": "phi"},
    "shaft-clamped-torque": {"M_A": "M_B tau_max phi_max"},
    "shaft-clamped-distributed": {"M_A": "M_B tau_max theta_max x_phi_max phi_max"},
    "shaft-clamped-stepped": {"M_A": "M_B tau_max eps_max", "tau_max": "eps_max"},
    "i-section-torsion": {"J_k": "M_k", "M_k": "tau_web phi"},
    "disc-solid": {"sigma_t_R": "dR"},
    "disc-annular": {"sigma_t_r2": "dr2", "r_max": "sigma_r_max"},
    "rotor-fixed-ends": {"sigma_t_R": "sigma_a_R dR"},
    "rotor-free-ends": {"eps_a": "sigma_a_R", "sigma_a_R": "dR"},
    "beam-two-materials": {"F_B": "sigma_A sigma_C sigma_E k w_F"},
    "beam-three-supports": {"F_B": "F_C sigma_max"},
    "beam-on-cantilever": {"F_B": "sigma_max k w_B", "sigma_max": "k"},
    "beam-on-spring": {"F_B": "sigma_max k w_B w_F", "sigma_max": "k"},
    "beam-imposed-deflection": {"F_1": "sigma_1 ratio", "F_2": "sigma_2 ratio", "sigma_1": "ratio"},
    "beam-grooved-overhang": {"F_B": "sigma_A sigma_groove w_F", "sigma_groove": "k"},
    "beam-spring-overhang": {"F_B": "sigma_max k w_B w_C", "sigma_max": "k"},
    "beam-tie-rod": {"q_beam": "q_max", "q_max": "F_B"},
    "beam-pair-sizing": {"F_B": "M_max h w_B", "M_max": "h", "h": "w_B"},
    "shaft-mixed": {"M_A": "M_B tau_max phi_II"},
    "beam-indeterminate": {"F_B": "sigma_max k w_C", "sigma_max": "k"},
    "pin-connection": {},
    "tensile-test": {"sigma_1": "E", "E": "dL_p"},
    "bar-two-materials": {"N1": "sigma1", "N2": "sigma2"},
    "bar-thermal-gap": {"delta_0": "N sigma", "N": "sigma"},
    "rigid-beam-on-wires": {"sigma1": "sigma2"},
    "bar-stepped": {"N_I": "sigma_max u", "N_II": "sigma_max u"},
    "truss": {"N_1": "w", "N_3": "w", "N_4": "w"},
    "shaft-gears": {"M_AB": "d_min d", "M_BC": "d_min d", "d_min": "d"},
    "section-unequal-i": {"y_c": "I_x"},
    "section-t-shear": {"y_c": "I_x tau_axis tau_joint", "I_x": "tau_axis tau_joint"},
    "beam-determinate": {"F_A": "T_max M_max"},
    "beam-pick-section": {"M_max": "W_min sigma", "W_min": "sigma"},
    "beam-t-bending": {"I_x": "sigma_t sigma_c", "F_A": "sigma_t sigma_c"},
    "beam-deflection": {},
    "plane-stress": {},
    "strain-rosette": {"eps_1": "sigma_1 sigma_2", "eps_2": "sigma_1 sigma_2"},
    "vessel-weld": {"sigma_a": "sigma_w tau_w", "sigma_h": "sigma_w tau_w"},
    "shaft-bending-torsion": {"sigma_Mises": "k"},
    "column-buckling": {"F_cr": "F_max"},
}


@pytest.fixture(scope="module", params=library_files())
def issued(request, tmp_path_factory):
    root = tmp_path_factory.mktemp(request.param)
    definition = load_exercise(request.param).definition
    member = "".join(
        f'givens.{choice} = "{option}"\n' for choice, option in options_of(definition.structure).items()
    )
    ask = f"ask = {list(definition.asks)}"
    return Course.of(root, f'exercise = "{request.param}"\n{member}{ask}', CLASS_SIZE), definition


def worked_with_slip(definition, variant, spoilt, factor):
    """The answers of a student who gets one wrong, writes four digits of it, and goes on with those."""
    quantities, slipped = definition.quantities, definition.asks[spoilt].step
    values = {
        quantities[n].symbol: float(Fraction(v)) * quantities[n].unit.size for n, v in variant.givens.items()
    }
    for name, step in definition.steps.items():
        value, size = step.formula.xreplace(sympy.Dict(values)).evalf(), quantities[name].unit.size
        values[quantities[name].symbol] = (
            float(f"{float(value) * factor / size:.4g}") * size if name == slipped else value
        )
    results = {
        name: values[quantities[a.step].symbol] / quantities[a.step].unit.size
        for name, a in definition.asks.items()
    }
    return {name: f"{float(result):.4g}" if sympy.im(result) == 0 else "" for name, result in results.items()}


def test_a_slip_carried_on_correctly_loses_only_its_own_answer(issued):
    homework, definition = issued
    record = homework.record
    labels = {question.name: question.label for question in record.questions}
    for spoilt, label in labels.items():
        typed = {}
        for number, student in enumerate(record.students):
            answers = worked_with_slip(definition, student.variants[0], spoilt, (1.13, 0.83, 1.6)[number % 3])
            typed[student.id] = {labels[name]: text for name, text in answers.items()}
        homework.grade(typed)
        later = [row for row in homework.table("details") if row["question"] != label]
        assert [row for row in later if row["status"] == "wrong"] == []
        followed = {row["question"] for row in later if row["status"] == "follow_through"}
        assert followed >= {labels[name] for name in REUSED[definition.id].get(spoilt, "").split()}


@pytest.mark.parametrize("filler", ["0", "1", "123456789"])
def test_one_number_in_every_box_earns_no_follow_through(issued, filler):
    homework, _ = issued
    record = homework.record
    homework.grade({student.id: {q.label: filler for q in record.questions} for student in record.students})
    assert "follow_through" not in {row["status"] for row in homework.table("details")}


def test_each_known_mistake_is_recognised(issued):
    homework, definition = issued
    record = homework.record
    for mistake in definition.mistakes:
        typed = {}
        for student in record.students:
            results = student.variants[0].mistakes.get(mistake, {})
            typed[student.id] = {q.label: results.get(q.name, "") for q in record.questions}
        homework.grade(typed)
        assert mistake in {row["reason"] for row in homework.table("details")}


def test_no_known_mistake_keeps_full_marks(issued):
    homework, definition = issued
    assert homework.generated.warnings == [] and definition.only_where_mistakes_show
    assert all(
        one.variants[0].mistakes.keys() == definition.mistakes.keys() for one in homework.record.students
    )
