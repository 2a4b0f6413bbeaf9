"""Beams with hinges, linear loads and every way to give a section, at random against finite elements."""

from functools import partial
from itertools import accumulate, pairwise
from typing import Any, NamedTuple

import numpy as np
import pytest
from numpy.polynomial import Polynomial

from varisheet import Exercise
from varisheet.generator.model.exercise import definition_of
from varisheet.mechanics import Beam, Composite, Rectangle, Rolled

from support.beam_elements import Elements
from support.random_structures import Dice, composed, refused, variants_of

NAMES = "ABCDG"
LEAST = {"force": 1e-3, "moment": 1e-3, "stress": 10.0, "deflection": 1e-9, "slope": 1e-9, "section": 0}
WITH_SECTION, WITH_STIFFNESS = (
    ("no E", "rectangle", "stack", "rolled"),
    ("EI", "rectangle", "stack", "rolled"),
)


class Properties(NamedTuple):
    second_moment: Any
    top: Any
    bottom: Any
    shear_per_force: Any


def stack_properties(sizes):
    """Integrate over rectangles, each a width and a height, that are listed from the top."""
    levels = list(accumulate((height for _, height in reversed(sizes)), initial=0.0))
    bands = [(width, *ends) for (width, _), ends in zip(reversed(sizes), pairwise(levels), strict=True)]
    axis = sum(b * (hi**2 - lo**2) / 2 for b, lo, hi in bands) / sum(b * (hi - lo) for b, lo, hi in bands)
    moment = sum(b * ((hi - axis) ** 3 - (lo - axis) ** 3) / 3 for b, lo, hi in bands)
    above = sum(b * (max(hi - axis, 0) ** 2 - max(lo - axis, 0) ** 2) / 2 for b, lo, hi in bands)
    width = next(b for b, _, hi in bands if axis <= hi)
    return Properties(moment, levels[-1] - axis, axis, above / (moment * width))


def is_stable(supports, hinges):
    """Tell whether the supports stop every movement in which the beam only kinks at its hinges."""
    rows = [[1, at, *(max(at - hinge, 0) for hinge in hinges)] for at in supports]
    rows += [[0, 1, *(at > hinge for hinge in hinges)] for at, kind in supports.items() if kind == "clamp"]
    return len(rows) > 1 and np.linalg.matrix_rank(np.array(rows, dtype=float)) == 2 + len(hinges)


def random_layout(dice, hinges, degree, stable=True):
    while True:
        last = dice.randint(1 + hinges, min(3 + hinges, 4))
        kinks = dice.sample(range(1, last), hinges)
        supports = {at: "pin" for at in range(last + 1) if dice.chance(0.5)}
        supports |= {at: "clamp" for at in (0, last) if dice.chance(0.35)}
        reactions = len(supports) + list(supports.values()).count("clamp")
        if reactions == 2 + hinges + degree and is_stable(supports, kinks) == stable:
            return last, supports, kinks


class RandomBeam:
    def __init__(self, seed, method, make, hinges, degree, stable=True, gives=()):
        """`gives` lists what stands in for some of the pins: "spring" or "settled"."""
        dice = self.dice = Dice(seed)
        self.last, self.supports, self.hinges = random_layout(dice, hinges, degree, stable)
        self.supports |= zip([at for at, kind in self.supports.items() if kind == "pin"], gives, strict=False)
        self.make, self.spans, self.points = make, [], []
        self.beam = Beam(dice.ex, **self._made_of(), method=method, force_unit=dice.choice(("N", "kN")))
        loads, linear = [dice.given("q", 2, 9, "kN/m") for _ in "12"], dice.randrange(self.last)
        lengths = [dice.given("l", 0.8, 2, "m") for _ in "12"]
        for at in range(self.last + 1):
            if at:
                own = dice.choice((1, 2)) if make == "EI" and method != "integration" else 1
                self._span(dice.choice((1, 1, 2)) * dice.choice(lengths), loads, at - 1 == linear, own)
            self._point(at)

    def _made_of(self):
        dice, make = self.dice, self.make
        if make == "nothing":
            return {}
        if make == "EI":
            self.EI = dice.given("EI", 2000, 9000, "kN*m^2")
            return {"EI": self.EI}
        if make == "rolled":
            section = Rolled(dice.ex, *dice.sample(list(Rolled.table), 3))
        else:
            self.sizes = [
                (dice.given("b", 20, 200, "mm"), dice.given("h", 30, 150, "mm"))
                for _ in range(1 if make == "rectangle" else dice.randint(2, 3))
            ]
            parts = [Rectangle(*size) for size in self.sizes]
            section = parts[0] if make == "rectangle" else Composite(*parts)
        self.E = None if make == "no E" else dice.given("E", 70, 210, "GPa")
        return {"section": section, "E": self.E}

    def _span(self, length, loads, is_linear, stiffer):
        dice, sign = self.dice, self.dice.sign()
        q, p = dice.sample(loads, 2)
        shapes = [(0, q), (q, 0), (q, p), (q, 2 * q)] + ([] if is_linear else [(0, 0)] * 4 + [(q, q)] * 2)
        ends = tuple(sign * one for one in dice.choice(shapes))
        self.beam.segment(length, distributed=ends, EI=None if stiffer == 1 else stiffer * self.EI)
        self.spans.append((length, ends, stiffer))

    def _point(self, at):
        dice, beam, kind = self.dice, self.beam, self.supports.get(at)
        calls = {"name": (beam.hinge if at in self.hinges else beam.point, NAMES[at])}
        force, couple, give = 0, 0, {}
        if kind == "spring":
            give["compliance"] = 1 / dice.given("k", 500, 5000, "kN/m")
            calls["support"] = (beam.spring, NAMES[at], give["compliance"])
        elif kind == "settled":
            give["moved"] = dice.given("s", 1, 5, "mm")
            calls["support"] = (partial(beam.pin, settlement=give["moved"]), NAMES[at])
        elif kind:
            calls["support"] = (getattr(beam, kind), NAMES[at])
        if dice.chance(0.15 if kind else 0.4):
            calls["force"] = (beam.force, force := dice.sign() * dice.given("F", 2, 9, "kN"))
        if dice.chance(0.2) and kind != "clamp" and at not in self.hinges:
            calls["couple"] = (beam.couple, couple := dice.sign() * dice.given("K", 2, 9, "kN*m"))
        dice.in_any_order(calls)
        self.points.append({"force": force, "couple": couple, **give})

    def properties(self, number):
        if self.make != "rolled":
            return stack_properties([tuple(map(number, size)) for size in self.sizes])
        height = 1000 * number(definition_of(self.dice.ex).quantities["h_0"].symbol)
        moment = 1e8 * number(definition_of(self.dice.ex).quantities["I_x0"].symbol)
        row = next(one for one in Rolled.table.values() if np.allclose((one.h, one.I_x), (height, moment)))
        return Properties(row.I_x / 1e8, row.h / 2000, row.h / 2000, 1e5 * row.Q_x / (row.I_x * row.t_w))

    def elements(self, number):
        stiffness, elements = number(self.EI) if self.make == "EI" else 1e6, Elements()
        if self.make in WITH_SECTION and self.E:
            stiffness = number(self.E) * self.properties(number).second_moment
        for at, point in enumerate(self.points):
            if at:
                length, ends, stiffer = self.spans[at - 1]
                load = tuple(map(number, ends))
                elements.span(number(length), stiffer * stiffness, load, ends_in_hinge=at in self.hinges)
            kind, sizes = self.supports.get(at), {name: number(size) for name, size in point.items()}
            elements.node(NAMES[at], clamp=kind == "clamp", held=kind == "pin", **sizes)
        return elements.solve()


class Line:
    """A result of the elements along the beam. On each span it is a polynomial of degree 5 at most."""

    def __init__(self, result, spans, places):
        shares = np.linspace(0.02, 0.98, 6)
        self.pieces = [
            (low, high, Polynomial.fit(low + shares * (high - low), [result(*span, s) for s in shares], 5))
            for span, (low, high) in zip(spans, pairwise(places), strict=True)
        ]

    def at(self, x):
        """Its values there: two, where spans meet."""
        return [piece(x) for low, high, piece in self.pieces if low - 1e-9 <= x <= high + 1e-9]

    def samples(self, first=0, last=None):
        return np.concatenate([f(np.linspace(low, high, 4001)) for low, high, f in self.pieces[first:last]])


def calls_of(made):
    beam, dice, last = made.beam, made.dice, made.last
    calls = {f"force at {at}": (beam.reaction, NAMES[at]) for at in made.supports}
    calls |= {"force max": (beam.greatest_shear,), "moment max": (beam.greatest_moment,)}
    calls |= {
        "place M": (beam.place_of_greatest_moment,),
        "plots": (beam.diagrams,),
        "end": (beam.conclusion,),
    }
    for span in range(last):
        calls[f"force after {span}"] = (partial(beam.shear, side="right"), NAMES[span])
        calls[f"force before {span + 1}"] = (partial(beam.shear, side="left"), NAMES[span + 1])
    if made.make in WITH_SECTION:
        calls |= {"stress +": (beam.greatest_tension,), "stress -": (beam.greatest_compression,)}
        calls |= {"stress max": (beam.greatest_stress,), "stress shear": (beam.shear_stress,)}
        calls["section"] = (beam.second_moment,)
    if made.make in WITH_STIFFNESS:
        points = range(last + 1)
        calls |= {
            f"deflection {at}": (beam.deflection, NAMES[at]) for at in points if at not in made.supports
        }
        turning = [at for at in points if at not in made.hinges and made.supports.get(at) != "clamp"]
        calls |= {f"slope {at}": (beam.slope, NAMES[at]) for at in dice.sample(turning, min(2, len(turning)))}
        made.between = sorted(dice.sample(points, 2))
        calls["farthest"] = (beam.greatest_deflection,)
        calls["lowest"] = (beam.greatest_deflection, *(NAMES[at] for at in made.between))
    return calls


def assert_agrees_with_elements(made):
    results = made.dice.in_any_order(calls_of(made))
    for variant, _, curves in composed(variants_of(made.dice.ex)):
        elements = made.elements(variant)
        places = list(accumulate((variant(length) for length, _, _ in made.spans), initial=0.0))
        lines = [
            Line(result, elements.spans, places)
            for result in (elements.shear, elements.moment, elements.deflection_along)
        ]
        shear, moment, line = lines
        shears, moments = shear.samples(), moment.samples()
        expected = {f"force at {at}": elements.reaction(NAMES[at]) for at in made.supports}
        expected |= {"force max": max(abs(shears)), "moment max": max(abs(moments))}
        for span, (low, high, piece) in enumerate(shear.pieces):
            expected |= {f"force after {span}": piece(low), f"force before {span + 1}": piece(high)}
        at_place = max(map(abs, moment.at(variant(results["place M"]))))
        assert at_place == pytest.approx(expected["moment max"], rel=1e-5)
        if made.make in WITH_SECTION:
            section = made.properties(variant)
            stresses = np.outer(moments, (-section.top, section.bottom)) / section.second_moment
            expected |= {"stress +": stresses.max(), "stress -": stresses.min()}
            expected |= {"stress max": abs(stresses).max(), "section": section.second_moment}
            expected["stress shear"] = expected["force max"] * section.shear_per_force
        if made.make in WITH_STIFFNESS:
            for at, name in enumerate(NAMES[: made.last + 1]):
                moved = {f"deflection {at}": elements.deflection(name), f"slope {at}": elements.slope(name)}
                expected |= {label: value for label, value in moved.items() if label in results}
            assert_extremes_agree(made, variant, results, line, places)
        variant.assert_agrees(results, expected, LEAST, rel=1e-5)

        assert len(curves) == 2 + (made.make in WITH_STIFFNESS)
        for curve, true, kind in zip(curves, lines, ("force", "moment", "deflection"), strict=False):
            xs = [low + share * (high - low) for low, high in pairwise(places) for share in (0.2, 0.9)]
            assert list(map(curve, xs)) == pytest.approx([true.at(x)[0] for x in xs], 1e-5, LEAST[kind])


def assert_extremes_agree(made, variant, results, line, places):
    near = partial(pytest.approx, rel=1e-5, abs=LEAST["deflection"])
    place, depth = map(variant, results["farthest"])
    assert (abs(depth), depth) == near((max(abs(line.samples())), line.at(place)[0]))
    place, depth = map(variant, results["lowest"])
    assert (depth, depth) == near((max(line.samples(*made.between)), line.at(place)[0]))
    assert places[made.between[0]] - 1e-9 <= place <= places[made.between[1]] + 1e-9


CASES = [
    (1, "castigliano", "nothing", 0, 0),
    (2, "castigliano", "nothing", 1, 1),
    (3, "superposition", "nothing", 2, 0),
    (4, "integration", "nothing", 0, 1),
    (5, "castigliano", "no E", 1, 0),
    (6, "superposition", "no E", 0, 1),
    (7, "castigliano", "EI", 1, 0),
    (8, "superposition", "EI", 1, 1),
    (9, "integration", "EI", 0, 2),
    (10, "castigliano", "rectangle", 2, 0),
    (11, "integration", "stack", 0, 0),
    (12, "superposition", "stack", 1, 0),
    (13, "castigliano", "rolled", 0, 1),
    (14, "integration", "rolled", 0, 0),
]


@pytest.mark.parametrize(("seed", "method", "make", "hinges", "degree"), CASES)
def test_a_random_beam_agrees_with_finite_elements(seed, method, make, hinges, degree):
    assert_agrees_with_elements(RandomBeam(seed, method, make, hinges, degree))


@pytest.mark.parametrize(
    ("seed", "method", "make", "hinges", "degree", "give"),
    [
        (20, "castigliano", "EI", 1, 0, "spring"),
        (21, "superposition", "rectangle", 1, 0, "settled"),
        (3018, "superposition", "no E", 1, 0, "spring"),
    ],
)
def test_a_random_beam_on_a_support_that_gives(seed, method, make, hinges, degree, give):
    made = RandomBeam(seed, method, make, hinges, degree, gives=[give])
    assert give in made.supports.values()
    assert_agrees_with_elements(made)


@pytest.mark.parametrize("seed", range(100, 108))
def test_a_beam_that_folds_at_its_hinges_is_refused(seed):
    made = RandomBeam(seed, "castigliano", "EI", 1 + seed % 2, 0, stable=False)
    with refused("beams.unstable"):
        made.beam.greatest_moment()


class Givens:
    def __init__(self):
        ex = self.ex = Exercise("beam", title="Beam")
        self.a, self.q = ex.given("a", 2, "m"), ex.given("q", 5, "kN/m")
        self.E, self.EI = ex.given("E", 210, "GPa"), ex.given("EI", 4000, "kN*m^2")
        self.t = ex.given("t", 80, "mm")
        self.square = Rectangle(self.t, self.t)

    def hinged(self, *made_of, **options):
        beam = Beam(self.ex, *made_of, **options)
        beam.clamp("A")
        beam.segment(self.a)
        beam.hinge("C")
        beam.force(self.q * self.a)
        beam.segment(self.a, distributed=(0, self.q))
        beam.roller("B")
        return beam

    def longer(self, beam, *section, **options):
        beam.segment(self.a, *section, **options)
        return beam

    def angle(self):
        t = self.t
        return Composite((Rectangle(t, 4 * t), 0, 2 * t), (Rectangle(2 * t, t), 3 * t / 2, t / 2))


@pytest.mark.parametrize("has_stiffness", [False, True])
def test_a_beam_with_no_section_hangs_from_a_tie(has_stiffness):
    g = Givens()
    beam = Beam(g.ex, EI=g.EI if has_stiffness else None)
    beam.pin("A")
    beam.segment(g.a, distributed=(0, g.q))
    beam.tie("B", g.a, g.square, E=g.E)
    stress = beam.tie_stress("B")
    beam.diagrams()
    for variant, _, curves in composed(variants_of(g.ex, others=1)):
        assert len(curves) == 2 + has_stiffness
        assert variant(stress) == pytest.approx(variant(g.q * g.a / 3 / g.t**2))


def test_a_beam_with_no_section_hangs_from_two_different_ties():
    g = Givens()
    beam = Beam(g.ex, EI=g.EI)
    beam.tie("A", g.a, g.square, E=g.E)
    beam.segment(g.a, distributed=(0, g.q))
    beam.tie("B", g.a, Rectangle(g.t, 2 * g.t), E=g.E)
    stresses = beam.tie_stress("A"), beam.tie_stress("B")
    for variant, _, _ in composed(variants_of(g.ex, others=1)):
        assert list(map(variant, stresses)) == pytest.approx([variant(g.q * g.a / 6 / g.t**2)] * 2)


@pytest.mark.parametrize(
    ("call", "code"),
    [
        (lambda g: g.hinged().deflection("C"), "beams.no_stiffness"),
        (lambda g: g.hinged(g.square).greatest_deflection(), "beams.no_stiffness"),
        (lambda g: g.hinged().greatest_stress(), "beams.no_section"),
        (lambda g: g.hinged(EI=g.EI).greatest_tension(), "beams.no_section"),
        (lambda g: g.hinged(EI=g.EI).shear_stress(), "beams.no_section"),
        (lambda g: g.hinged().second_moment(), "beams.no_section"),
        (lambda g: g.hinged(None, g.E), "beams.no_section"),
        (lambda g: g.hinged(g.square, EI=g.EI), "beams.partly_described"),
        (lambda g: g.hinged(EI=g.E), "mechanics.wrong_dimension"),
        (lambda g: g.hinged(g.angle()), "mechanics.skew_section"),
        (lambda g: g.hinged(EI=g.EI).slope("C"), "beams.slope_at_hinge"),
        (lambda g: g.hinged().moment("C"), "beams.zero_moment"),
        (lambda g: g.hinged().shear("C"), "beams.which_side"),
        (lambda g: g.hinged().shear("A", side="left"), "beams.which_side"),
        (lambda g: g.hinged(EI=g.EI, method="integration").deflection("C"), "beams.not_uniform"),
        (lambda g: g.hinged(EI=g.EI).greatest_deflection("B", "A"), "beams.bad_span"),
        (lambda g: g.hinged(EI=g.EI).greatest_deflection("A"), "beams.bad_span"),
        (lambda g: g.longer(g.hinged(), distributed=(g.q, -g.q)), "beams.load_changes_sign"),
        (lambda g: g.longer(g.hinged(), distributed=(0, g.a)), "mechanics.wrong_dimension"),
        (lambda g: g.longer(g.hinged(), EI=g.EI).reaction("A"), "beams.partly_described"),
        (lambda g: g.longer(g.hinged(), g.square).reaction("A"), "beams.partly_described"),
        (lambda g: g.longer(g.hinged(g.square), Rectangle(g.t, g.a)).shear_stress(), "beams.one_section"),
        (lambda g: ((b := g.hinged()).hinge("B"), b.reaction("A")), "beams.bad_hinge"),
        (
            lambda g: ((b := g.longer(g.hinged())).pin("D", settlement=g.t), b.reaction("A")),
            "beams.stiffness_does_not_cancel",
        ),
    ],
)
def test_a_bad_call_is_refused(call, code):
    with refused(code):
        call(Givens())
