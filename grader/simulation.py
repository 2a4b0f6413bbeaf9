"""A simulated class of honest students, who slip as real ones do. For the demo, tests and benchmarks."""

import math
from collections.abc import Mapping, Sequence
from pathlib import Path

import numpy as np

from varisheet.generator.base.errors import InputError
from varisheet.generator.base.units import pretty_unit
from varisheet.generator.issuing.reproduction import reproducing_calculations
from varisheet.generator.model.calculation import Calculation
from varisheet.generator.record.arrays import float_givens
from varisheet.generator.record.schema import Question, Record, Variant
from varisheet.generator.tables.csv_output import csv_bytes
from varisheet.grader.marking.column import Floats

TypedAnswers = dict[str, dict[str, str]]
"""Answers as typed, by student id and then by label. A student who handed in nothing is absent."""

_SLIP_RATE = 0.35
_ABSENT = 0.04
_CLASSIC_FACTORS = (2, 1 / 2, 4, 1 / 4, 3, 1 / 3, 3 / 2, math.pi, 1 / math.pi, 10, 1 / 10, 1000, 1 / 1000)
_SLIPS_IN_WORKING = {"classic factor": 0.3, "arithmetic": 0.3, "misread given": 0.15, "known mistake": 0.25}
_SLIPS_IN_TYPING = {"sign": 0.2, "unit": 0.25, "rounding": 0.2, "guess": 0.1, "blank": 0.22, "words": 0.03}
_WORDS = ("?", "see my paper", "no idea", "{} or twice that")


def simulate_submissions(
    record: Record, folder: Path, *, seed: int, slip_rate: float = _SLIP_RATE
) -> TypedAnswers:
    """`slip_rate` is the mean share of problems in whose working a student slips."""
    calculations = []
    for calculation in reproducing_calculations(record, folder):
        if isinstance(calculation, str):
            raise InputError(f"{folder}: this class cannot be simulated: in one problem, {calculation}.")
        calculations.append(calculation)
    return SimulatedClass(record, calculations, seed, slip_rate).typed()


def submissions_csv(record: Record, typed: Mapping[str, Mapping[str, str]]) -> bytes:
    labels = [question.label for question in record.questions]
    rows = ([student, *(answers.get(label, "") for label in labels)] for student, answers in typed.items())
    return csv_bytes([["student_id", *labels], *rows])


class SimulatedClass:
    def __init__(
        self, record: Record, calculations: Sequence[Calculation], seed: int, slip_rate: float = _SLIP_RATE
    ) -> None:
        self._record, self._calculations = record, calculations
        self._random = np.random.default_rng(seed)
        self._size = len(record.students)
        self._carelessness = np.minimum(1, slip_rate * self._random.gamma(2, 1 / 2, self._size))
        self._digits = self._random.choice([3, 4, 5, 6], self._size, p=[0.3, 0.45, 0.15, 0.1])
        self._writes_commas = self._random.random(self._size) < (0.8 if record.language == "cs" else 0.1)
        self._writes_units = self._random.random(self._size) < 0.25

    def typed(self) -> TypedAnswers:
        students = self._record.students
        columns: dict[str, list[str]] = {}
        for number, problem in enumerate(self._record.problems):
            calculation = self._calculations[number]
            values = self._work_out(calculation, [student.variants[number] for student in students])
            gives_up = self._random.random(self._size) < self._carelessness / 20
            for question in problem.questions:
                results = np.where(gives_up, math.nan, calculation.float_answer(values, question.name))
                columns[question.label] = self._type(question, results)
        present = np.flatnonzero(self._random.random(self._size) >= _ABSENT).tolist()
        return {students[row].id: {label: texts[row] for label, texts in columns.items()} for row in present}

    def _draw(self, slips: Mapping[str, float], share: float) -> np.ndarray:
        """For each student, the name of a slip or an empty text."""
        kinds = self._random.choice(list(slips), self._size, p=list(slips.values()))
        return np.where(self._random.random(self._size) < share * self._carelessness, kinds, "")

    def _work_out(self, calculation: Calculation, variants: Sequence[Variant]) -> dict[str, Floats]:
        """A slip in one step is carried through all that follows."""
        random, size, definition = self._random, self._size, calculation.definition
        slips = self._draw(_SLIPS_IN_WORKING, 1)
        givens = float_givens(variants)
        misread = np.where(slips == "misread given", random.choice(list(givens), size), "")
        # Another value of the same grid, which is the slip most likely to resemble a classmate's sheet.
        givens = {
            name: np.where(misread == name, random.permutation(values), values)
            for name, values in givens.items()
        }
        asked = {ask.step for ask in definition.asks.values()}
        used = asked.union(*(calculation.ancestors[step] for step in asked))
        spoilt = random.choice([step for step in definition.steps if step in used], size)
        factors = np.select(
            [slips == "classic factor", slips == "arithmetic"],
            [random.choice(_CLASSIC_FACTORS, size), random.lognormal(0, 0.35, size)],
            1,
        )
        values = calculation.floats(
            givens, alter=lambda step, value: value * np.where(spoilt == step, factors, 1)
        )
        known = random.choice(list(definition.mistakes) or [""], size)
        for mistake in definition.mistakes:
            made, wrong = (
                (slips == "known mistake") & (known == mistake),
                calculation.floats(givens, mistake=mistake),
            )
            values = {name: np.where(made, wrong[name], value) for name, value in values.items()}
        return values

    def _type(self, question: Question, results: Floats) -> list[str]:
        slips = self._draw(_SLIPS_IN_TYPING, 0.2)
        unit_factor = (
            math.pi / 180 if question.unit == "deg" else self._random.choice([1e-3, 1e3], self._size)
        )
        results = results * np.select(
            [slips == "sign", slips == "unit", slips == "guess", slips == "blank"],
            [-1, unit_factor, self._random.lognormal(0, 1, self._size), math.nan],
            1,
        )
        digits = np.where(
            np.isin(slips, ("rounding", "guess")), self._random.integers(1, 3, self._size), self._digits
        )
        unit = pretty_unit(question.unit)
        texts = []
        for row, (result, count) in enumerate(zip(results.tolist(), digits.tolist(), strict=True)):
            text = f"{float(f'{result:.{count}g}'):.10g}"
            text = text.replace(".", ",") if self._writes_commas[row] else text
            text = f"{text} {unit}".strip() if self._writes_units[row] else text
            text = str(self._random.choice(_WORDS)).format(text) if slips[row] == "words" else text
            texts.append(text if math.isfinite(result) else "")
        return texts
