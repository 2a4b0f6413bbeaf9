"""The variants that a problem allows, in an order that depends on the seed alone."""

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from fractions import Fraction

import numpy as np
from numpy.typing import NDArray

from varisheet.generator.base.floats import Floats
from varisheet.generator.base.messages import InputError, Message
from varisheet.generator.base.tolerance import DEFAULT_TOLERANCE
from varisheet.generator.base.units import parse_unit
from varisheet.generator.model.evaluation import float_evaluator
from varisheet.generator.model.options import has_fit_key
from varisheet.generator.model.parts import ChoiceAsk
from varisheet.generator.model.text import name_of
from varisheet.generator.record.schema import Question
from varisheet.generator.sheet.problems import PlannedProblem
from varisheet.generator.variants.conditioning import hand_errors
from varisheet.generator.variants.shortcuts import Passing, passing_members, passing_mistakes
from varisheet.generator.variants.stream import random_words, shuffled

Picks = NDArray[np.intp]
"""A row for each variant, with the index of its value along each axis."""

# A family's member needs only a few variants, so the batches start small.
_FIRST_BATCH, _BATCH = 512, 16_384
_MOST_LISTED = 250_000
_MOST_TRIED = 2_000_000
# A student who takes a shortcut also rounds, and must still miss the tolerance.
_CLEAR_MISS = 1.5
_ENOUGH_TO_JUDGE, _LEAST_SHARE_LEFT = 100, 0.02


class Space:
    def __init__(self, planned: PlannedProblem, key: str) -> None:
        self.planned, self._calculation, self._key = planned, planned.calculation, key
        self._sizes = [len(axis.rows) for axis in planned.axes]
        self._tables = [np.array(axis.rows, dtype=float) for axis in planned.axes]
        rules = self._calculation.definition.constraints
        self._rules = [(rule, float_evaluator(rule.condition)) for rule in rules]
        self._tried = 0
        self._refusals: Counter[Message] = Counter()
        self.combinations = math.prod(self._sizes)
        self.waived: list[str] = []
        """The shortcuts that keep full marks in so many variants that these cannot be left out."""
        self._batches: Iterator[Picks] = map(self._screened, self.candidates())
        if self._calculation.definition.only_where_mistakes_show or planned.relatives:
            self._batches = self._without_shortcuts(self._batches)
        self._usable: Picks = np.empty((0, len(self._sizes)), dtype=np.intp)

    def candidates(self) -> Iterator[Picks]:
        """Yield batches of combinations: all of them where there are few, else random ones."""
        width = len(self._sizes)
        if not width:
            yield np.empty((1, 0), dtype=np.intp)
        elif self.combinations <= _MOST_LISTED:
            order = shuffled(self._key, self.combinations)
            for start, count in _batches(self.combinations):
                yield np.stack(np.unravel_index(order[start : start + count], self._sizes), axis=1)
        else:
            for start, count in _batches(_MOST_TRIED):
                words = random_words(self._key, start * width, count * width).reshape(count, width)
                yield (words % np.array(self._sizes, dtype=np.uint64)).astype(np.intp)

    def usable(self, wanted: int) -> Picks:
        """Find the first `wanted` different variants that can be handed out, or as many as there are."""
        found, count = [self._usable], len(self._usable)
        while count < wanted and (picks := next(self._batches, None)) is not None:
            found.append(picks)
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
            for along, (axis, table) in enumerate(zip(self.planned.axes, self._tables, strict=True))
            for column, name in enumerate(axis.givens)
        }

    def rows(self, picks: Picks) -> Floats:
        """Return the givens, with a row for each variant."""
        columns = list(self.givens(picks).values())
        return np.array(columns).reshape(len(columns), len(picks)).T

    def keys(self, picks: Picks, questions: Sequence[Question]) -> Floats:
        """Work out the keys in floating point, with a column for each question."""
        values = self._calculation.floats(self.givens(picks))
        keys = [self._calculation.float_answer(values, question.name) for question in questions]
        return np.array(keys).reshape(len(questions), len(picks)).T

    def exactly(self, pick: Picks) -> tuple[dict[str, Fraction], dict[str, str]]:
        """Return one variant's exact givens, and the options of its choices."""
        chosen = list(zip(self.planned.axes, pick.tolist(), strict=True))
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
        for name, ask in calculation.definition.number_asks.items():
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
        for question in self.planned.problem.typed_questions:
            tests |= self._demands_of(question, values)
        return self._passing(picks, tests)

    def _demands_of(self, question: Question, values: dict[str, Floats]) -> dict[Message, NDArray[np.bool_]]:
        calculation, name = self._calculation, question.name
        ask, keys = calculation.definition.question(name), calculation.float_answer(values, name)
        if isinstance(ask, ChoiceAsk):
            return {
                Message("variants.right_options", name=name): has_fit_key(ask, keys),
                Message("variants.clear_choice", name=name): ~calculation.is_close_call(values, ask),
            }
        tests = {}
        if question.tolerance.absolute is None:
            tests[Message("variants.not_zero", name=name)] = keys != 0
        if question.formula:
            with np.errstate(all="ignore"):
                closed = float_evaluator(self.planned.closed_forms[name])(calculation.in_si(values))
            fits = np.isclose(np.abs(closed) / parse_unit(question.formula.unit).size, np.abs(keys), atol=0)
            tests[Message("variants.formula_holds", name=name)] = fits
        return tests

    def _without_shortcuts(self, batches: Iterator[Picks]) -> Iterator[Picks]:
        """Keep the variants on which every shortcut loses marks.

        A sheet's own ranges, questions and tolerances may hide a mistake. It must still get its variants.
        """
        first = next(batches)
        while len(first) < _ENOUGH_TO_JUDGE and (more := next(batches, None)) is not None:
            first = np.concatenate([first, more])
        kept = np.ones(len(first), dtype=bool)
        for name, passes in sorted(self._shortcuts(first).items(), key=lambda one: one[1].sum()):
            if (kept & ~passes).sum() >= _LEAST_SHARE_LEFT * len(first):
                kept &= ~passes
            else:
                self.waived.append(name)
        yield first[kept]
        for picks in batches:
            found = self._shortcuts(picks).items()
            tests = {
                Message("variants.shows", name=name): ~one for name, one in found if name not in self.waived
            }
            yield self._passing(picks, tests)

    def _shortcuts(self, picks: Picks) -> Passing:
        planned, givens = self.planned, self.givens(picks)
        members = passing_members(planned, planned.relatives, givens, _CLEAR_MISS)
        is_wanted = self._calculation.definition.only_where_mistakes_show
        return members | passing_mistakes(planned, givens, _CLEAR_MISS) if is_wanted else members

    def _passing(self, picks: Picks, tests: dict[Message, NDArray[np.bool_]]) -> Picks:
        passed = np.ones(len(picks), dtype=bool)
        for demand, holds in tests.items():
            self._refusals[demand] += int(np.count_nonzero(~np.broadcast_to(holds, passed.shape)))
            passed &= holds
        return picks[passed]

    def _distinct(self, picks: Picks) -> Picks:
        # Two options of a choice may have the same numbers, so values are compared, not indices.
        if len(picks) < 2:
            return picks
        rows = np.ascontiguousarray(self.rows(picks))
        _, first = np.unique(rows.view(f"V{rows.shape[1] * rows.itemsize}").ravel(), return_index=True)
        return picks[np.sort(first)]

    def _nothing_fits(self) -> InputError:
        failures = [
            Message("variants.failure", share=count / self._tried, demand=demand)
            for demand, count in self._refusals.most_common(4)
            if count
        ]
        place, exercise = self.planned.place, self.planned.problem.name
        return InputError("variants.none_fits", place=place, exercise=exercise, failures=failures)


def _batches(total: int) -> Iterator[tuple[int, int]]:
    """Yield the start and the size of each batch."""
    start, size = 0, _FIRST_BATCH
    while start < total:
        yield start, size
        start, size = start + size, min(4 * size, _BATCH)
