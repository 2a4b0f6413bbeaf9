"""Structures put together at random, against finite elements."""

import random
from itertools import count
from math import pi

import numpy as np
import pytest

from varisheet import Exercise
from varisheet.generator.documents.blocks import Picture
from varisheet.generator.documents.figures.figure import bounds
from varisheet.generator.mechanics.beams.diagrams import course_of
from varisheet.generator.model.evaluation import float_evaluator
from varisheet.mechanics import Beam, Circle, Rectangle, Tube

from support import course_exercises as course
from support.beam_elements import Elements

SUPPORTS = ("pin", "pin", "settled", "spring", "tie", "push")


class Twins:
    """The same structure, told to the kit in symbols and to the finite elements in N and mm."""

    def __init__(self, seed, method="castigliano", beams=1):
        self.random, self._numbers = random.Random(seed), count(1)
        self.ex, self.elements = Exercise("random", title="Random"), Elements()
        is_uniform = method == "integration" or self.random.random() < 0.4
        self._makes = [self._make(shape) for shape in self.random.sample(range(3), 1 if is_uniform else 3)]
        self.beam = Beam(self.ex, *self._makes[0]["given"], method=method)
        self.supports, self.free, self.spans, self.ties = {}, {}, {}, {}
        if beams == 1:
            self._describe(self.beam, "ABCDE")
            return
        lower = self.beam.add_beam()
        contact, x = self._describe(self.beam, "ABC", rests_on=lower)
        self._describe(lower, "PQR", carries=(contact, x))

    def _given(self, letter, low, high, unit, either_sign=False):
        value = round(self.random.uniform(low, high), 3)
        symbol = self.ex.given(f"{letter}{next(self._numbers)}", value, unit)
        sign = self.random.choice((1, 1, -1)) if either_sign else 1
        return sign * symbol, sign * value

    def _make(self, shape):
        (D, outer), (d, inner) = self._given("D", 25, 35, "mm"), self._given("d", 12, 20, "mm")
        (E, modulus), (sigma_K, limit) = self._given("E", 7e4, 2e5, "MPa"), self._given("R", 200, 500, "MPa")
        section, J, area = (
            (Circle(D), pi * outer**4 / 64, pi * outer**2 / 4),
            (Tube(D, d), pi * (outer**4 - inner**4) / 64, pi * (outer**2 - inner**2) / 4),
            (Rectangle(d, D), inner * outer**3 / 12, inner * outer),
        )[shape]
        given = (section, E, sigma_K)
        return {
            "given": given,
            "EJ": modulus * J,
            "W": 2 * J / outer,
            "limit": limit,
            "S": area,
            "E": modulus,
        }

    def _describe(self, beam, letters, rests_on=None, carries=None):
        chance, pick = self.random.random, self.random.choice
        names = list(letters[: self.random.randint(3, len(letters))])
        lengths = [self._given("l", 200, 500, "mm") for _ in names[1:]]
        places = np.cumsum([0, *(value for _, value in lengths)])
        contact = pick(range(len(names))) if rests_on or carries else None
        kinds = self._supports(len(names), contact, bool(rests_on))
        if carries:
            self.elements.new_beam(carries[1] - places[contact])
            names[contact] = carries[0]
        nodes = [name + "_lower" * bool(carries) for name in names]
        spread = self._given("q", 0.5, 3, "N/mm", True)
        for index, (name, node) in enumerate(zip(names, nodes, strict=True)):
            if index:
                make, (length, value) = pick(self._makes), lengths[index - 1]
                load = spread if index == 1 and not carries else pick((spread, (0, 0), (0, 0)))
                section, E, sigma_K = make["given"]
                beam.segment(length, section, distributed=load[0], E=E, sigma_K=sigma_K)
                self.elements.span(value, make["EJ"], load[1])
                self.spans[nodes[index - 1], node] = make
            beam.point(name)
            state = self._support(beam, name, node, kinds.get(index))
            if chance() < 0.4:
                force, state["force"] = self._given("P", 200, 900, "N", True)
                beam.force(force)
            if chance() < 0.2 and kinds.get(index) != "clamp":
                couple, state["couple"] = self._given("T", 5e4, 2e5, "N*mm", True)
                beam.couple(couple)
            if rests_on and index == contact:
                beam.rest(name, on=rests_on)
                self.supports[node] = (beam, name, 1)
            self.elements.node(node, **state)
        if carries:
            self.elements.touch(carries[0], nodes[contact])
        return (names[contact], places[contact]) if rests_on else None

    def _supports(self, points, contact, is_carried):
        """Enough to hold the beam, and often more."""
        chance, open_places = self.random.random, [index for index in range(points) if index != contact]
        kinds = {index: "clamp" for index in (0, points - 1) if index != contact and chance() < 0.4}
        self.random.shuffle(open_places)
        for index in open_places:
            is_held = "clamp" in kinds.values() or len(kinds) + is_carried >= 2
            if index not in kinds and (not is_held or chance() < 0.45):
                kinds[index] = self.random.choice(SUPPORTS)
        return kinds

    def _support(self, beam, name, node, kind):
        if kind not in ("clamp", "pin"):
            self.free[node] = (beam, name)
        if kind:
            self.supports[node] = (beam, name, -1 if kind == "push" else 1)
        if kind in ("clamp", "pin"):
            getattr(beam, kind)(name)
            return {"clamp": kind == "clamp", "held": True}
        if kind in ("settled", "push"):
            moved, value = self._given("s", 0.1, 1, "mm", True)
            beam.push(name, moved) if kind == "push" else beam.pin(name, settlement=moved)
            return {"moved": value}
        if kind == "spring":
            stiffness, value = self._given("k", 200, 3000, "N/mm")
            beam.spring(name, 1 / stiffness)
            return {"compliance": 1 / value}
        if kind == "tie":
            (length, value), make = self._given("h", 500, 2000, "mm"), self._makes[0]
            beam.tie(name, length)
            self.ties[node] = make
            return {"compliance": value / (make["E"] * make["S"])}
        return {}


CASES = [(seed, "castigliano", 1) for seed in range(16)]
CASES += [(seed, "castigliano", 2) for seed in range(100, 107)]
CASES += [(seed, "integration", 1) for seed in range(200, 206)]


@pytest.mark.parametrize(("seed", "method", "beams"), CASES)
def test_a_random_structure_agrees_with_finite_elements(seed, method, beams):
    twins = Twins(seed, method, beams)
    beam, elements = twins.beam, twins.elements.solve()
    some = twins.random.sample(sorted(twins.free), min(2, len(twins.free)))
    moments = {span: elements.greatest_moment(*span) for span in elements.spans}
    stresses = {span: moment / twins.spans[span]["W"] for span, moment in moments.items()}
    safeties = [twins.spans[span]["limit"] / stress for span, stress in stresses.items() if stress]
    safeties += [
        make["limit"] * make["S"] / abs(elements.reaction(node)) for node, make in twins.ties.items()
    ]
    expected = {
        **{
            on.reaction(name): sense * elements.reaction(node)
            for node, (on, name, sense) in twins.supports.items()
        },
        **{twins.free[node][0].deflection(twins.free[node][1]): elements.deflection(node) for node in some},
        **{twins.free[node][0].slope(twins.free[node][1]): elements.slope(node) for node in some[:1]},
        beam.greatest_moment(): max(moments.values()) / 1000,
        beam.greatest_stress(): max(stresses.values()),
        beam.safety(): min(safeties),
    }
    beam.diagrams()
    beam.conclusion()

    calculation = course.calculation_of(twins.ex)
    example = calculation.definition.example
    values = calculation.exact(example)
    found = {symbol: float(calculation.in_own_unit(values, symbol.name)) for symbol in expected}
    assert found == pytest.approx(expected, rel=1e-4, abs=1e-7)
    assert_diagrams_agree(beam, {name: np.float64(float(value)) for name, value in values.items()}, elements)

    for block in course.key_blocks(course.pages_of(calculation, twins.random.choice(("en", "cs"))), example):
        if isinstance(block, Picture):
            left, _, right, _ = bounds(block.figure)
            assert right - left <= 162


def assert_diagrams_agree(beam, si, elements):
    solution, spans = beam._problem.solution, iter(elements.spans)
    for member in solution.structure.members:
        drawn_as, scope = course_of(solution, [member]), dict(si)
        for symbol, formula in drawn_as.where:
            scope[symbol.name] = float_evaluator(formula)(scope)

        def value_of(pieces, scope=scope):
            return next(
                float_evaluator(f)(scope) for _, end, f in pieces if scope["x"] < float_evaluator(end)(scope)
            )

        for (start, end, _), span in zip(drawn_as.deflection, spans, strict=False):
            scope["x"] = float_evaluator((3 * start + end) / 4)(scope)
            drawn = [
                value_of(drawn_as.shear),
                value_of(drawn_as.moment),
                1000 * value_of(drawn_as.deflection),
            ]
            true = [
                elements.shear(*span, 0.25),
                elements.moment(*span, 0.25) / 1000,
                elements.line(*span, 5)[1][1],
            ]
            assert drawn == pytest.approx(true, rel=1e-4, abs=2e-3)
