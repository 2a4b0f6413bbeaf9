"""A simulated class of honest students, who slip as real ones do. For the demo, tests and benchmarks."""

import math
from collections.abc import Mapping, Sequence
from pathlib import Path

import numpy as np

from varisheet.generator.answers.choice import ChoiceAnswer
from varisheet.generator.base.floats import Floats
from varisheet.generator.base.messages import InputError
from varisheet.generator.base.units import pretty_unit
from varisheet.generator.issuing.reproduction import reproducing_calculations
from varisheet.generator.model.calculation import Calculation
from varisheet.generator.record.arrays import float_givens, float_keys
from varisheet.generator.record.schema import FormulaKey, Position, Question, Record, Variant
from varisheet.generator.tables.csv_output import csv_bytes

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
    """Make up the class's answers. On average, a student slips in the share `slip_rate` of the problems."""
    calculations, faults = reproducing_calculations(record, folder)
    if faults:
        raise InputError("grading.cannot_simulate", folder=folder, cause=faults[min(faults)])
    return SimulatedClass(record, calculations, seed, slip_rate).typed()


def submissions_csv(record: Record, typed: Mapping[str, Mapping[str, str]]) -> bytes:
    labels = record.typed_labels
    rows = ([student, *(answers.get(label, "") for label in labels)] for student, answers in typed.items())
    return csv_bytes([["student_id", *labels], *rows])


class SimulatedClass:
    def __init__(
        self,
        record: Record,
        calculations: Mapping[Position, Calculation],
        seed: int,
        slip_rate: float = _SLIP_RATE,
    ) -> None:
        self._record, self._calculations = record, calculations
        self._random = np.random.default_rng(seed)
        size = len(record.students)
        self._carelessness = np.minimum(1, slip_rate * self._random.gamma(2, 1 / 2, size))
        self._digits = self._random.choice([3, 4, 5, 6], size, p=[0.3, 0.45, 0.15, 0.1])
        self._writes_commas = self._random.random(size) < (0.8 if record.language == "cs" else 0.1)
        self._writes_units = self._random.random(size) < 0.25

    def typed(self) -> TypedAnswers:
        students = self._record.students
        typed: list[dict[str, str]] = [{} for _ in students]
        for position, problem, rows, variants in self._record.groups():
            calculation = self._calculations[position]
            values = self._work_out(calculation, problem.typed_questions, variants, rows)
            gives_up = self._random.random(len(rows)) < self._carelessness[rows] / 20
            for question in problem.typed_questions:
                results = np.where(gives_up, math.nan, calculation.float_answer(values, question.name))
                if question.options:
                    texts = self._pick(question, variants, results * np.ones(len(rows)), rows)
                elif question.formula:
                    texts = _formulas(question.formula, results / float_keys([question], variants)[:, 0])
                else:
                    texts = self._type(question, results, rows)
                for row, text in zip(rows, texts, strict=True):
                    typed[row][question.label] = text
        present = np.flatnonzero(self._random.random(len(students)) >= _ABSENT).tolist()
        return {students[row].id: typed[row] for row in present}

    def _draw(self, slips: Mapping[str, float], share: float, rows: list[int]) -> np.ndarray:
        """Draw the name of a slip, or an empty text, for each student of `rows`."""
        kinds = self._random.choice(list(slips), len(rows), p=list(slips.values()))
        return np.where(self._random.random(len(rows)) < share * self._carelessness[rows], kinds, "")

    def _work_out(
        self,
        calculation: Calculation,
        questions: Sequence[Question],
        variants: Sequence[Variant],
        rows: list[int],
    ) -> dict[str, Floats]:
        """Work out every step. A slip in one is carried through all that follows."""
        random, size, definition = self._random, len(rows), calculation.definition
        if not definition.steps:
            return calculation.floats(float_givens(variants))
        slips = self._draw(_SLIPS_IN_WORKING, 1, rows)
        givens = float_givens(variants)
        misread = np.where(slips == "misread given", random.choice(list(givens), size), "")
        # Another value of the same grid, which is the slip most likely to resemble a classmate's sheet.
        givens = {
            name: np.where(misread == name, random.permutation(values), values)
            for name, values in givens.items()
        }
        used = set[str]().union(*(calculation.sources(question.name) for question in questions))
        spoilt = random.choice([step for step in definition.steps if step in used] or [""], size)
        classic, arithmetic = random.choice(_CLASSIC_FACTORS, size), random.lognormal(0, 0.35, size)
        factors = np.select([slips == "classic factor", slips == "arithmetic"], [classic, arithmetic], 1)
        values = calculation.floats(
            givens, alter=lambda step, value: value * np.where(spoilt == step, factors, 1)
        )
        known = random.choice(list(definition.mistakes) or [""], size)
        for mistake in definition.mistakes:
            made = (slips == "known mistake") & (known == mistake)
            wrong = calculation.floats(givens, mistake=mistake)
            values = {name: np.where(made, wrong[name], value) for name, value in values.items()}
        return values

    def _pick(
        self, question: Question, variants: Sequence[Variant], keys: Floats, rows: list[int]
    ) -> list[str]:
        """Give the letters that each student's own working leads to, or a guess."""
        assert question.options
        guesses = 2 ** self._random.integers(len(question.options.texts), size=len(rows))
        keys = np.where(
            self._random.random(len(rows)) < self._carelessness[rows] / 3, guesses, np.nan_to_num(keys)
        )
        return list(map(ChoiceAnswer(question).letters_of, keys.astype(int).tolist(), variants))

    def _type(self, question: Question, results: Floats, rows: list[int]) -> list[str]:
        slips = self._draw(_SLIPS_IN_TYPING, 0.2, rows)
        unit_factor = math.pi / 180 if question.unit == "deg" else self._random.choice([1e-3, 1e3], len(rows))
        results = results * np.select(
            [slips == "sign", slips == "unit", slips == "guess", slips == "blank"],
            [-1, unit_factor, self._random.lognormal(0, 1, len(rows)), math.nan],
            1,
        )
        few_digits = self._random.integers(1, 3, len(rows))
        digits = np.where(np.isin(slips, ("rounding", "guess")), few_digits, self._digits[rows])
        unit = pretty_unit(question.unit)
        texts = []
        for row, result, count, slip in zip(rows, results.tolist(), digits.tolist(), slips, strict=True):
            text = f"{float(f'{result:.{count}g}'):.10g}"
            text = text.replace(".", ",") if self._writes_commas[row] else text
            text = f"{text} {unit}".strip() if self._writes_units[row] else text
            text = str(self._random.choice(_WORDS)).format(text) if slip == "words" else text
            texts.append(text if math.isfinite(result) else "")
        return texts


def _formulas(key: FormulaKey, factors: Floats) -> list[str]:
    """Write the key's formula, with the factor by which each student's working has missed it."""
    texts = (key.text if math.isclose(one, 1) else f"{one:.4g}*({key.text})" for one in factors.tolist())
    return [text if math.isfinite(factor) else "" for text, factor in zip(texts, factors, strict=True)]
