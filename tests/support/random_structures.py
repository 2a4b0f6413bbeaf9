"""Exercises with random givens, their variants in SI units, and pin-jointed bars by finite elements."""

import math
import random
from contextlib import contextmanager
from itertools import count
from unittest import mock

import numpy as np
import pytest
import sympy
from Pynite import FEModel3D

from varisheet import Exercise
from varisheet.generator.base.messages import InputError
from varisheet.generator.documents.blocks import Picture
from varisheet.generator.documents.figures.figure import bounds
from varisheet.generator.documents.sizes import TEXT_WIDTH_MM
from varisheet.generator.model.evaluation import exact_evaluator, float_evaluator
from varisheet.generator.pages import problem_pages

from support import course_exercises as course

_CASE = "Combo 1"


class Dice(random.Random):
    """A seeded generator, and the exercise whose givens it makes."""

    def __init__(self, seed):
        super().__init__(seed)
        self.ex, self._numbers = Exercise("random", title="Random"), count(1)

    def given(self, letter, low, high, unit, digits=2):
        values = sorted({round(self.uniform(low, high), digits) for _ in range(4)})
        return self.ex.given(f"{letter}{next(self._numbers)}", values, unit)

    def sign(self):
        return self.choice((1, 1, -1))

    def chance(self, share):
        return self.random() < share

    def in_any_order(self, calls):
        """Make each of the `calls`, a function and its arguments by a label. Return the results by label."""
        labels = self.sample(list(calls), len(calls))
        return {label: calls[label][0](*calls[label][1:]) for label in labels}


class Variant:
    """One student's values. Calling it evaluates a result, or a formula of the givens, in SI units."""

    def __init__(self, calculation, givens):
        self.calculation, self.givens = calculation, givens
        self._exact = calculation.exact(givens)
        self._si = {name: float(value) for name, value in self._exact.items()}

    def __call__(self, formula):
        formula = sympy.sympify(formula)
        return float(formula.xreplace({one: self._si[one.name] for one in formula.free_symbols}))

    def chosen(self, question):
        """The options that are right, counted from 0."""
        conditions = self.calculation.definition.question(question).conditions
        return [number for number, one in enumerate(conditions) if exact_evaluator(one)(self._exact)]

    def assert_agrees(self, results, expected, least, rel=1e-6):
        """Compare exactly and in floats. `least` is the negligible size, by the first word of a label."""
        givens = {name: np.array(float(value)) for name, value in self.givens.items()}
        floats = self.calculation.in_si(self.calculation.floats(givens))
        for values in (self._si, floats):
            found = {label: float(values[results[label].name]) for label in expected}
            wrong = {
                label: (found[label], float(value))
                for label, value in expected.items()
                if found[label] != pytest.approx(value, rel=rel, abs=least[label.split()[0]])
            }
            assert not wrong, f"Found and expected: {wrong}"

    def compose(self, pages):
        """Compose the statement and the key. Return their blocks, and the curves of their diagrams."""
        with mock.patch.object(problem_pages, "draw_diagram", wraps=problem_pages.draw_diagram) as drawing:
            blocks = course.key_blocks(pages, self.givens)
        figures = [block.figure for block in blocks if isinstance(block, Picture)]
        assert figures
        widest = max(right - left for left, _, right, _ in map(bounds, figures))
        assert widest <= TEXT_WIDTH_MM, f"A figure is {widest:.0f} mm wide."
        plots = [call.args[:2] for call in drawing.call_args_list]
        return blocks, [_curve(plot, curve, values) for plot, values in plots for curve in plot._curves]


def _curve(diagram, curve, values):
    def number(formula):
        return float_evaluator(sympy.sympify(formula))(scope)

    def value_at(x):
        scope[diagram._x.name] = np.float64(x)
        return float(next(number(f) for start, end, f in curve.pieces if number(start) < x < number(end)))

    scope = dict(values)
    for symbol, formula in diagram._where:
        scope[symbol.name] = number(formula)
    return value_at


def variants_of(ex, others=2):
    """The example, and some others that meet the exercise's conditions."""
    calculation = course.calculation_of(ex)
    givens = [calculation.definition.example, *course.random_givens(calculation, others)]
    return [Variant(calculation, one) for one in givens]


def composed(variants):
    """Yield each variant with its blocks and curves, in English and in Czech by turns."""
    pages = [course.pages_of(variants[0].calculation, language) for language in ("en", "cs")]
    for number, variant in enumerate(variants):
        yield variant, *variant.compose(pages[number % 2])


@contextmanager
def refused(code):
    with pytest.raises(InputError) as raised:
        yield
    assert raised.value.message.code == code, raised.value


class PinnedBars:
    """Bars in a plane through PyNite. All is positive to the right, upwards and in tension."""

    def __init__(self, places, bars, held, loads):
        """Each bar is its two joints and its EA. `held` has the movement imposed, by joint and axis."""
        model = self._model = FEModel3D()
        for joint, (x, y) in places.items():
            model.add_node(f"n{joint}", x, y, 0)
            model.def_support(f"n{joint}", (joint, "x") in held, (joint, "y") in held, True, True, True, True)
        for number, (start, end, stiffness) in enumerate(bars):
            length = math.dist(places[start], places[end])
            model.add_spring(f"s{number}", f"n{start}", f"n{end}", stiffness / length)
        for (joint, axis), moved in held.items():
            if moved:
                model.def_node_disp(f"n{joint}", f"D{axis.upper()}", moved)
        for joint, axis, force in loads:
            model.add_node_load(f"n{joint}", f"F{axis.upper()}", force)
        model.analyze_linear(check_stability=False, sparse=False)

    def force(self, bar):
        return -float(self._model.springs[f"s{bar}"].axial(_CASE))

    def reaction(self, joint, axis):
        return float(getattr(self._model.nodes[f"n{joint}"], f"RxnF{axis.upper()}")[_CASE])

    def movement(self, joint, axis):
        return float(getattr(self._model.nodes[f"n{joint}"], f"D{axis.upper()}")[_CASE])
