"""Loading exercises, drawing variants of them, and reading their keys."""

import json
import random
from functools import cache
from itertools import combinations
from pathlib import Path

import numpy as np
import pytest
import sympy

from varisheet.generator.base.rounding import decimal_text
from varisheet.generator.documents.blocks import Formula, Heading, Paragraph, Picture, flattened
from varisheet.generator.documents.figures.figure import bounds, contents, overlap
from varisheet.generator.documents.sizes import TEXT_WIDTH_MM
from varisheet.generator.model.calculation import Calculation
from varisheet.generator.model.closed_form import in_givens
from varisheet.generator.model.dimensions import dimension_faults
from varisheet.generator.model.exercise import definition_of
from varisheet.generator.model.loading import load_exercise
from varisheet.generator.pages.problem_pages import ProblemPages
from varisheet.generator.record.schema import Problem, Variant
from varisheet.generator.wording import load_wording

REFERENCE = json.loads((Path(__file__).parents[1] / "data" / "reference-values.json").read_text("utf-8"))

loaded = cache(load_exercise)
wording = cache(load_wording)


def calculation_of(ex):
    definition = definition_of(ex)
    assert list(dimension_faults(definition)) == []
    return Calculation(definition)


def random_givens(calculation, count, seed=1):
    """Variants that meet the exercise's conditions."""
    rng, found = random.Random(seed), []
    while len(found) < count:
        axes = calculation.definition.axes
        givens = {n: v for axis in axes for n, v in zip(axis.givens, rng.choice(axis.rows), strict=True)}
        if not calculation.broken_constraints(calculation.exact(givens)):
            found.append(givens)
    return found


def in_si(calculation, givens=None):
    values = calculation.exact(givens or calculation.definition.example)
    return {name: float(value) for name, value in values.items()}


def assert_matches_reference(id):
    calculation, reference = loaded(id), REFERENCE[id]
    definition = calculation.definition
    units = {name: quantity.unit.text for name, quantity in definition.quantities.items()}
    values = calculation.exact(definition.example)
    givens = {name: [float(value), units[name]] for name, value in definition.example.items()}
    assert (definition.id, givens) == (id, reference["givens"])
    assert list(definition.asks) == list(reference["answers"])
    for name, (value, unit) in reference["answers"].items():
        assert (float(calculation.answer(values, name)), units[name]) == (
            pytest.approx(value, rel=1e-6),
            unit,
        )
    assert calculation.broken_constraints(values) == []


def assert_closed_form(id, name, expected):
    definition = loaded(id).definition
    symbols = {name: quantity.symbol for name, quantity in definition.quantities.items()}
    difference = in_givens(definition, symbols[name]) - sympy.sympify(expected, locals=symbols)
    assert sympy.simplify(sympy.expand_log(difference, force=True)) == 0


def mistaken(id, mistake):
    """The answers that a mistake changes, as multiples of the right ones."""
    calculation = loaded(id)
    example = {name: np.array(float(value)) for name, value in calculation.definition.example.items()}
    right, wrong = calculation.floats(example), calculation.floats(example, mistake=mistake)
    changed = (
        name for name in calculation.definition.asks if not np.isclose(wrong[name], right[name], atol=0)
    )
    return {name: float(wrong[name] / right[name]) for name in changed}


def pages_of(calculation, language="en", **symbols):
    """With the Czech notation, in which exercises are written, unless `symbols` has another."""
    problem = Problem(exercise=calculation.definition.id, title="", given_units={}, questions=[], **symbols)
    return ProblemPages(calculation, problem, wording(language))


def key_blocks(pages, givens):
    variant = Variant(givens={name: decimal_text(value) for name, value in givens.items()}, answers={})
    return list(flattened(pages.statement(variant) + pages.solution(variant)))


def key_text(calculation, language="en", **symbols):
    """The example's key as LaTeX and plain words, with no thin spaces."""
    lines = []
    for block in key_blocks(pages_of(calculation, language, **symbols), calculation.definition.example):
        if isinstance(block, Formula):
            lines.append(" ".join([block.left, *block.rows]))
        elif isinstance(block, Paragraph | Heading):
            lines.append("".join(s if isinstance(s, str) else getattr(s, "latex", "") for s in block.content))
    return "\n".join(lines).replace(r"\,", " ")


def assert_pictures_are_clean(blocks):
    figures = [block.figure for block in blocks if isinstance(block, Picture)]
    assert figures
    for figure in figures:
        left, _, right, _ = bounds(figure)
        assert right - left <= TEXT_WIDTH_MM
        clashes = [pair for pair in combinations(contents(figure)[1], 2) if overlap(pair[0].box, pair[1].box)]
        assert clashes == [], clashes
