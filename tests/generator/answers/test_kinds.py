"""One test for every kind of answer: a new kind adds its keys to `CASES`, and must pass as it stands."""

from fractions import Fraction

import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st

from varisheet.generator.answers.registry import KINDS, kind_of
from varisheet.generator.base.tolerance import Tolerance
from varisheet.generator.documents.blocks import Math
from varisheet.generator.documents.maths import to_mathml
from varisheet.generator.model.loading import load_exercise
from varisheet.generator.model.notation import Symbols
from varisheet.generator.record.schema import Options, Question, Variant
from varisheet.generator.sheet.formula_keys import in_letters
from varisheet.generator.wording import load_wording
from varisheet.grader.course.cloze import answer_field

from support.moodle import extract_fields


def question(unit="", signed=True, tolerance=0.01, name="x"):
    tolerance = Tolerance.model_validate(tolerance)
    return Question(
        label="1a", name=name, latex="x", text="", unit=unit, signed=signed, points="1", tolerance=tolerance
    )


def choice(several):
    options = Options(texts=["Steel", "Glass", "$k > 1$"], letters="ABC", several=several, shuffled=True)
    return question().model_copy(update={"kind": "choice", "options": options})


def formula():
    calculation = load_exercise("i-section-torsion")
    return in_letters(
        question("mm^4", name="J_k"),
        calculation,
        Symbols(calculation.definition),
        calculation.definition.axes,
    )[0]


CASES = [
    (question("N*m", signed=False), "1294/3"),
    (question("deg"), "-20.46277839752940031314220"),
    (question("mm^4", tolerance={"significant_figures": 3}), "1.25e+21"),
    (question(tolerance={"absolute": 500}), "0"),
    (question("%", tolerance=0.5), "3e-14"),
    (choice(several=False), "4"),
    (choice(several=True), "5"),
    (formula(), "21566.6"),
    (question().model_copy(update={"kind": "hand"}), "0"),
]
each_case = pytest.mark.parametrize(("asked", "key"), CASES, ids=[f"{one.kind} {key}" for one, key in CASES])


def variant_of(asked, key):
    givens = dict.fromkeys(asked.formula.symbols, "2") if asked.formula else {}
    return Variant(givens=givens, answers={asked.name: key}, orders={asked.name: [2, 0, 1]})


def verdicts(asked, variant, texts):
    kind = kind_of(asked)
    return kind.judge([variant] * len(texts), [kind.read(text) for text in texts]).verdicts


def moodle_field(asked, variant, credit):
    _, (field,) = extract_fields(answer_field(asked, variant, 1, credit, str))
    return field


def test_every_kind_has_a_case():
    assert {asked.kind for asked, _ in CASES} == KINDS.keys()


@each_case
def test_the_samples_are_judged_as_what_they_are(asked, key):
    kind, variant = kind_of(asked), variant_of(asked, key)
    found = verdicts(asked, variant, [*kind.samples(variant), "", kind.spell(variant)])
    expected = ["correct", "wrong", "review", "blank", "correct"] if asked.is_typed else ["review"] * 5
    assert [verdict.status for verdict in found] == expected
    assert kind.doubt(kind.read(kind.samples(variant).unreadable), found[2].reason).endswith(".")


@each_case
def test_moodle_judges_the_samples_alike(asked, key):
    variant = variant_of(asked, key)
    if not asked.is_typed:
        assert kind_of(asked).export(variant, {}) is None
        return
    right, wrong, _ = kind_of(asked.as_number()).samples(variant)
    shares = [
        moodle_field(asked, variant, {}).mark(text if asked.options else float(text))[0]
        for text in (right, wrong)
    ]
    assert shares[0] == 1 and shares[1] <= (0.5 if asked.options and asked.options.several else 0)


@each_case
@pytest.mark.parametrize("language", ["en", "cs"])
def test_what_is_shown_can_be_typeset(asked, key, language):
    kind, variant, wording = kind_of(asked), variant_of(asked, key), load_wording(language)
    read = kind.show_reading(variant, kind.read(kind.samples(variant).wrong), wording)
    assert kind.show_accepted(variant, wording) and bool(read) == bool(kind.show(variant)) == asked.is_typed
    for span in (*kind.show(variant), *kind.show_accepted(variant, wording), *read):
        assert len(to_mathml(span.latex)) if isinstance(span, Math) else "{{" not in str(span)


def test_a_number_is_stored_exactly_where_it_can_be():
    calculation = load_exercise("i-section-torsion")
    values = calculation.exact(calculation.definition.example)
    torque, angle = (kind_of(question(name=name)) for name in ("M_k", "phi"))
    assert torque.store(calculation, values) == "1294/3"
    assert abs(sympy.Rational(angle.store(calculation, values)) - 450 / (7 * sympy.pi)).evalf(40) < 1e-23
    assert torque.is_same("431.3333333333333333", "1294/3") and not torque.is_same("431.3333333", "1294/3")


@settings(derandomize=True, deadline=None, max_examples=200)
@given(
    st.fractions(Fraction(1, 10), 1000, max_denominator=997),
    st.sampled_from(["N", "deg"]),
    st.booleans(),
    st.sampled_from([0.002, 0.1, {"absolute": 0.3}]),
    st.sampled_from([1, -1, 0.5, 10, 1e-3, 1e9, 57.29578, 1 / 57.29578, 0.7]),
    st.sampled_from([1, 1.0013, 0.971, 1.063]),
)
def test_grading_and_moodle_find_the_same_slip(key, unit, signed, tolerance, factor, error):
    asked = question(unit, signed, tolerance)
    variant = Variant(givens={}, answers={"x": str(key)}, mistakes={"halved": {"x": float(key / 2)}})
    typed = f"{float(key) * factor * error * 1.00000123:.11e}"
    (verdict,) = verdicts(asked, variant, [typed])
    share, reason = moodle_field(asked, variant, {"power_of_ten": 0.5}).mark(float(typed))
    assert (verdict.status == "correct", verdict.reason) == (share == 1, reason)


@pytest.mark.parametrize("typed", ["400", "430"])
def test_grading_and_moodle_agree_on_rounding(typed):
    asked, variant = question(tolerance=0.001), Variant(givens={}, answers={"x": "1294/3"})
    assert verdicts(asked, variant, [typed])[0].reason == "rounding"
    assert moodle_field(asked, variant, {}).mark(float(typed)) == (0, "rounding")
