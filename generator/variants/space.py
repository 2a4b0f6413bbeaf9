"""The variants that a problem allows, in an order that depends on the seed alone."""

import math
from collections import Counter
from collections.abc import Iterator
from fractions import Fraction

import numpy as np
from numpy.typing import NDArray

from varisheet.generator.base.messages import InputError, Message
from varisheet.generator.base.tolerance import DEFAULT_TOLERANCE
from varisheet.generator.model.calculation import Floats
from varisheet.generator.model.evaluation import float_evaluator
from varisheet.generator.model.text import name_of
from varisheet.generator.sheet.problems import PlannedProblem
from varisheet.generator.variants.conditioning import hand_errors
from varisheet.generator.variants.stream import random_words, shuffled

Picks = NDArray[np.intp]
"""A row for each variant, with the index of its value along each axis."""

_BATCH = 16_384
_MOST_LISTED = 250_000
_MOST_TRIED = 2_000_000


class Space:
    def __init__(self, planned: PlannedProblem, key: str) -> None:
        self._planned, self._calculation, self._key = planned, planned.calculation, key
        self._sizes = [len(axis.rows) for axis in planned.axes]
        self._tables = [np.array(axis.rows, dtype=float) for axis in planned.axes]
        rules = self._calculation.definition.constraints
        self._rules = [(rule, float_evaluator(rule.condition)) for rule in rules]
        self._tried = 0
        self._refusals: Counter[Message] = Counter()
        self.combinations = math.prod(self._sizes)
        self._unscreened = self.candidates()
        self._usable: Picks = np.empty((0, len(self._sizes)), dtype=np.intp)

    def candidates(self) -> Iterator[Picks]:
        """Yield batches of combinations: all of them where there are few, else random ones."""
        if self.combinations <= _MOST_LISTED:
            order = shuffled(self._key, self.combinations)
            for start in range(0, self.combinations, _BATCH):
                yield np.stack(np.unravel_index(order[start : start + _BATCH], self._sizes), axis=1)
            return
        width = len(self._sizes)
        for start in range(0, _MOST_TRIED, _BATCH):
            words = random_words(self._key, start * width, _BATCH * width).reshape(_BATCH, width)
            yield (words % np.array(self._sizes, dtype=np.uint64)).astype(np.intp)

    def usable(self, wanted: int) -> Picks:
        """Find the first `wanted` different variants that can be handed out, or as many as there are."""
        found, count = [self._usable], len(self._usable)
        while count < wanted and (picks := next(self._unscreened, None)) is not None:
            found.append(self._screened(picks))
            count += len(found[-1])
            if count >= wanted:
                found = [self._distinct(np.concatenate(found))]
                count = len(found[0])
        self._usable = self._distinct(np.concatenate(found)) if len(found) > 1 else found[0]
        if not len(self._usable):
            raise self._nothing_fits()
        return self._usable[:wanted]

    def givens(self, picks: Picks) -> dict[str, Floats]:
        return {
            name: table[picks[:, along], column]
            for along, (axis, table) in enumerate(zip(self._planned.axes, self._tables, strict=True))
            for column, name in enumerate(axis.givens)
        }

    def keys(self, picks: Picks) -> Floats:
        """Work out the keys in floating point, with a column for each question."""
        values = self._calculation.floats(self.givens(picks))
        questions = self._planned.problem.questions
        keys = [self._calculation.float_answer(values, question.name) for question in questions]
        return np.stack(keys, axis=1)

    def exactly(self, pick: Picks) -> tuple[dict[str, Fraction], dict[str, str]]:
        """Return one variant's exact givens, and the options of its choices."""
        chosen = list(zip(self._planned.axes, pick.tolist(), strict=True))
        rows = (zip(axis.givens, axis.rows[at], strict=True) for axis, at in chosen)
        givens = {name: value for row in rows for name, value in row}
        return givens, {axis.name: name_of(axis.labels[at]) for axis, at in chosen if axis.labels}

    def allowed(self, picks: Picks) -> Picks:
        """Keep the variants that meet the author's conditions."""
        self._tried += len(picks)
        calculation = self._calculation
        values = calculation.in_si(calculation.floats(self.givens(picks)))
        with np.errstate(all="ignore"):
            tests = {
                Message("variants.condition", condition=rule.text, place=rule.place): holds(values)
                for rule, holds in self._rules
            }
        picks = self._passing(picks, tests)
        if not (calculation.definition.only_well_conditioned and len(picks)):
            return picks
        givens = self.givens(picks)
        right, errors = calculation.floats(givens), hand_errors(calculation, givens)
        tests = {}
        for name, ask in calculation.definition.asks.items():
            margins = (ask.tolerance or DEFAULT_TOLERANCE).margins(right[ask.step])
            tests[Message("variants.well_conditioned", name=name)] = errors[name] <= 0.75 * margins
        return self._passing(picks, tests)

    def _screened(self, picks: Picks) -> Picks:
        picks = self.allowed(picks)
        values = self._calculation.floats(self.givens(picks))
        steps = self._calculation.definition.steps
        tests = {
            Message("variants.finite", name=name, place=step.place): np.isfinite(values[name])
            for name, step in steps.items()
        }
        for question in self._planned.problem.questions:
            if question.tolerance.absolute is None:
                demand = Message("variants.not_zero", name=question.name)
                tests[demand] = self._calculation.float_answer(values, question.name) != 0
        return self._passing(picks, tests)

    def _passing(self, picks: Picks, tests: dict[Message, NDArray[np.bool_]]) -> Picks:
        passed = np.ones(len(picks), dtype=bool)
        for demand, holds in tests.items():
            self._refusals[demand] += int(np.count_nonzero(~np.broadcast_to(holds, passed.shape)))
            passed &= holds
        return picks[passed]

    def _distinct(self, picks: Picks) -> Picks:
        # Two options of a choice may have the same numbers, so values are compared, not indices.
        rows = np.ascontiguousarray(np.stack(list(self.givens(picks).values()), axis=1))
        _, first = np.unique(rows.view(f"V{rows.shape[1] * rows.itemsize}").ravel(), return_index=True)
        return picks[np.sort(first)]

    def _nothing_fits(self) -> InputError:
        failures = [
            Message("variants.failure", share=count / self._tried, demand=demand)
            for demand, count in self._refusals.most_common(4)
            if count
        ]
        place, exercise = self._planned.place, self._planned.problem.exercise
        return InputError("variants.none_fits", place=place, exercise=exercise, failures=failures)
