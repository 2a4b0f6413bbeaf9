import random
from fractions import Fraction

import numpy as np
import pytest

from varisheet import Exercise, grid
from varisheet.generator.base.messages import InputError
from varisheet.generator.documents.blocks import Picture
from varisheet.generator.documents.figures.figure import contents
from varisheet.mechanics import Circle, Rectangle, Shaft, Strips, Tube

from support import course_exercises as course
from support.numerical_torsion import NumericalShaft, Part


class Bench:
    def __init__(self):
        ex = self.ex = Exercise("bench", title="Bench")
        self.a, self.b = ex.given("a", grid(200, 500, 10), "mm"), ex.given("b", grid(150, 700, 10), "mm")
        self.d, self.D = ex.given("d", grid(20, 30), "mm"), ex.given("D", grid(33, 39), "mm")
        self.M, self.m = ex.given("M", grid(50, 400), "N*m"), ex.given("m", grid(200, 900), "N*m/m")
        self.G, self.G_2 = ex.given("G", 80, "GPa"), ex.given("G_2", 26, "GPa")
        self.shaft = Shaft(ex, self.G)

    def cantilever(self):
        self.shaft.clamp()
        self.shaft.segment(self.a, Circle(self.d))
        self.shaft.torque(self.M)
        return self.shaft


@pytest.fixture
def bench():
    return Bench()


def random_shaft(seed):
    """A shaft, and its description for the numerical model, in symbols."""
    rng, b = random.Random(seed), Bench()
    count = rng.randint(1, 4)
    clamps = rng.choice([[0], [count], [0, count], [0, count], []])
    parts = []
    for index in range(count):
        first, last = rng.sample([b.d, b.D, 2 * b.d], 2)
        last = last if rng.random() < 0.3 else first
        m = rng.choice([0, b.m, -b.m, 2 * b.m]) if index else rng.choice([b.m, -b.m])
        bore = rng.choice([0, 0, b.d / 2]) if first == last or m == 0 else 0
        parts.append(
            Part(rng.choice([b.a, b.b, 2 * b.a]), first, last, rng.choice([b.G, b.G, b.G_2]), bore, m)
        )
    torques = [0 if joint in clamps else rng.choice([0, b.M, -b.M, 3 * b.M]) for joint in range(count + 1)]
    if not clamps:
        torques[-1] = -sum(torques[:-1]) - sum(part.m * part.length for part in parts)
    for joint, torque in enumerate(torques):
        b.shaft.clamp() if joint in clamps else b.shaft.torque(torque)
        for part in parts[joint : joint + 1]:
            first, last = (Tube(d, part.bore) if part.bore else Circle(d) for d in (part.first, part.last))
            b.shaft.segment(part.length, first, to=last, distributed=part.m, G=part.G)
    return b, parts, torques, clamps


@pytest.mark.parametrize("seed", range(12))
def test_random_shafts_agree_with_quadrature(seed):
    bench, parts, torques, clamps = random_shaft(seed)
    shaft = bench.shaft
    reactions = shaft.reactions()
    shaft.stress("tau")
    shaft.place_of_greatest_stress("x_tau")
    shaft.twist_rate("theta")
    twists = [shaft.twist(f"phi_{n + 1}", segment=n + 1) for n in range(len(parts))]
    shaft.place_of_greatest_twist("x_phi")
    shaft.greatest_twist("phi")
    shaft.diagrams(formulas=True)
    calculation = course.calculation_of(bench.ex)
    pages = course.pages_of(calculation, "cs" if seed % 2 else "en")
    for givens in course.random_givens(calculation, 4, seed):
        values = course.in_si(calculation, givens)
        known = {
            quantity.symbol: values[name] for name, quantity in calculation.definition.quantities.items()
        }
        numbers = np.vectorize(
            lambda formula, known=known: float(formula and formula.xreplace(known)), otypes=[float]
        )
        model = NumericalShaft([Part(*numbers(list(part))) for part in parts], numbers(torques), clamps)
        assert [abs(values[r.name]) for r in reactions] == pytest.approx(abs(model.reactions), abs=1e-8)
        assert [values[twist.name] for twist in twists] == pytest.approx(model.twists, abs=1e-12)
        for name, along in (("tau", model.stress), ("theta", model.rate), ("phi", model.angle)):
            assert values[name] == pytest.approx(abs(along).max(), rel=1e-6), name
            if name != "theta":
                near = abs(model.x - values[f"x_{name}"]) < 2e-4
                assert abs(along[near]).max() == pytest.approx(values[name], rel=1e-6), name
        blocks = course.key_blocks(pages, givens)
        course.assert_pictures_are_clean(blocks)
        written = {
            abs(number) for number in numbers_in([b for b in blocks if isinstance(b, Picture)][-1].figure)
        }
        for extreme in (model.torque, model.stress / 1e6, np.degrees(model.rate), np.degrees(model.angle)):
            assert pytest.approx(abs(extreme).max(), rel=6e-4) in list(written)


def numbers_in(figure):
    texts = (getattr(label.content, "latex", "x") for label in contents(figure)[1])
    return [float(text.replace(r" \cdot 10^{", "e").strip("}")) for text in texts if text[0] in "-0123456789"]


def test_reactions_take_the_sense_in_which_they_are_positive(bench):
    shaft = bench.shaft
    shaft.clamp()
    shaft.segment(bench.a, Circle(bench.d))
    shaft.torque(-bench.M)
    shaft.segment(bench.b, Circle(bench.d))
    shaft.clamp()
    assert [reaction.name for reaction in shaft.reactions()] == ["M_A", "M_B"]
    calculation = course.calculation_of(bench.ex)
    values = course.in_si(calculation)
    assert values["M_A"] == pytest.approx(values["M"] * values["b"] / (values["a"] + values["b"]))
    assert values["M_B"] > 0
    assert "M_{A} - M + M_{B} = 0" in course.key_text(calculation)


def test_a_long_reaction_is_found_from_named_twists(bench):
    shaft = bench.shaft
    shaft.clamp()
    shaft.segment(bench.a, Tube(bench.D, bench.d), distributed=bench.m)
    shaft.torque(bench.M)
    shaft.segment(bench.b, Circle(bench.d), G=bench.G_2)
    shaft.clamp()
    shaft.reactions()
    assert {"c_k", "phi_0"} <= course.calculation_of(bench.ex).ancestors["M_A"]


@pytest.mark.parametrize(
    ("outer", "bore", "known"),
    [
        ("d", False, set()),
        ("D", False, {"equal_stiffness"}),
        ("D", True, {"equal_stiffness", "bore_ignored"}),
    ],
)
def test_a_reaction_knows_the_mistakes_that_its_shaft_allows(bench, outer, bore, known):
    shaft, diameter = bench.shaft, getattr(bench, outer)
    shaft.clamp()
    shaft.segment(bench.a, Circle(bench.d))
    shaft.torque(bench.M)
    shaft.segment(bench.b, Tube(diameter, bench.d) if bore else Circle(diameter))
    shaft.clamp()
    shaft.reactions()
    calculation = course.calculation_of(bench.ex)
    assert calculation.definition.mistakes.keys() == known
    g = calculation.example_floats()
    for name in known:
        ratio = 1 if name == "equal_stiffness" else (g["D"] / g["d"]) ** 4
        expected = g["M"] * g["b"] / (g["b"] + ratio * g["a"])
        assert calculation.floats(g, mistake=name)["M_A"] == pytest.approx(expected)


def test_a_symmetric_shaft_cannot_be_mistaken_for_a_uniform_one(bench):
    shaft = bench.shaft
    shaft.clamp()
    for diameter, load in ((bench.d, 0), (bench.D, bench.m), (bench.d, 0)):
        shaft.segment(bench.a, Circle(diameter), distributed=load)
    shaft.clamp()
    shaft.reactions()
    assert course.calculation_of(bench.ex).definition.mistakes == {}


def test_a_result_asked_after_the_kit_needed_it_is_the_same_step(bench):
    shaft = bench.cantilever()
    shaft.segment(bench.a, Circle(2 * bench.d))
    shaft.torque(bench.M)
    shaft.twist("phi")
    shaft.twist("phi_I", segment=1, ask="Twist")
    shaft.twist("second", "rad", segment=2, ask="Twist")
    calculation = course.calculation_of(bench.ex)
    values = course.in_si(calculation)
    assert list(calculation.definition.asks) == ["phi_I", "second"]
    assert values["phi"] == pytest.approx(values["phi_I"] + values["second"])


def test_an_open_section_is_most_stressed_in_its_thickest_strip(bench):
    t = bench.ex.given("t", 4, "mm")
    bench.shaft.clamp()
    bench.shaft.segment(bench.a, Strips((2 * bench.d, t), (bench.d, 2 * t)))
    bench.shaft.torque(bench.M)
    bench.shaft.stress("tau")
    calculation = course.calculation_of(bench.ex)
    values = calculation.exact(calculation.definition.example | {"M": Fraction(100), "d": Fraction(30)})
    assert float(values["tau"]) == pytest.approx(100e3 * 8 / ((60 * 4**3 + 30 * 8**3) / 3) * 1e6)
    assert not calculation.definition.mistakes
    course.assert_pictures_are_clean(
        course.key_blocks(course.pages_of(calculation), calculation.definition.example)
    )


def test_no_variant_has_a_flat_cone_or_a_bore_wider_than_its_tube(bench):
    bore = bench.ex.given("c", grid(10, 28), "mm")
    bench.shaft.segment(bench.a, Tube(bench.d, bore), to=Tube(2 * bore, bore))
    for givens in course.random_givens(course.calculation_of(bench.ex), 300):
        assert givens["c"] < givens["d"] != 2 * givens["c"]


def described(*calls):
    def build(b):
        for call in calls:
            {
                "clamp": b.shaft.clamp,
                "segment": lambda: b.shaft.segment(b.a, Circle(b.d)),
                "torque": lambda: b.shaft.torque(b.M),
                "solve": b.shaft.reactions,
                "twist": lambda: b.shaft.twist("phi"),
            }[call]()

    return build


def loaded_bored_cone(b):
    b.shaft.clamp()
    b.shaft.segment(b.a, Tube(2 * b.d, b.d), to=Tube(3 * b.d, b.d), distributed=b.m)
    b.shaft.stress("tau")


@pytest.mark.parametrize(
    ("build", "message"),
    [
        (described("segment", "torque", "solve"), "Nothing holds the shaft, and its torques add up to M"),
        (described("clamp", "solve"), "no length"),
        (described("clamp", "segment", "solve"), "Nothing twists"),
        (described("clamp", "clamp"), "clamp here already"),
        (described("segment", "clamp", "segment", "torque", "solve"), "clamp A is inside"),
        (described("clamp", "torque", "segment", "solve"), "acts at the clamp A"),
        (described("clamp", "segment", "torque", "solve", "segment"), "solved already"),
        (described("clamp", "segment", "torque", "segment", "clamp", "twist"), "Both ends are clamped"),
        (lambda b: b.cantilever().stress("tau", segment=2), "no segment 2. They are counted from 1 to 1"),
        (lambda b: b.cantilever().ask_governing_segment("Where?"), "only one segment"),
        (lambda b: b.cantilever().reactions("M_A", "M_B"), "one name for each clamp"),
        (lambda b: b.cantilever().clamp("A"), "letter of its own"),
        (lambda b: b.shaft.segment(300, Circle(b.d)), "bare number 300"),
        (lambda b: b.shaft.segment(-b.a, Circle(b.d)), "must be positive"),
        (lambda b: b.shaft.segment(b.a, b.d), "needs a section"),
        (lambda b: b.shaft.segment(b.a, Rectangle(b.d, b.D)), "no formula for its torsional stiffness"),
        (lambda b: b.shaft.segment(b.a, Circle(b.D), to=Tube(b.D, b.d)), "of the same bore"),
        (lambda b: b.shaft.segment(b.a, Circle(b.d), distributed=b.M), r"in units like N\*m/m, but M is not"),
        (lambda b: b.shaft.torque(b.m), r"A torque must be in units like N\*m"),
        (lambda b: b.shaft.torque(500), r"A torque must be in units like N\*m"),
        (lambda b: Shaft(b.G, b.ex), "first argument must be the exercise"),
        (loaded_bored_cone, "no closed form"),
    ],
)
def test_bad_descriptions(bench, build, message):
    with pytest.raises(InputError, match=message):
        build(bench)
