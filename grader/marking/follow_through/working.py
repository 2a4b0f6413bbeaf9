"""The class's answers to one problem, as the numbers that each student would have gone on with."""

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from varisheet.generator.answers.formula import JudgedFormulas
from varisheet.generator.answers.number import JudgedNumbers
from varisheet.generator.answers.slips import Flags
from varisheet.generator.base.floats import Floats
from varisheet.generator.model.calculation import Calculation
from varisheet.generator.model.notation import Symbols
from varisheet.generator.model.parts import Route
from varisheet.generator.record.arrays import float_givens
from varisheet.grader.marking.follow_through.findings import Cause, Following

RowNumbers = NDArray[np.intp]

_ABSURD_FACTOR = 1000
_FILLER_REPEATS = 3


class Working:
    """Its arrays have a row for each student, and its dictionaries an entry for each asked step."""

    def __init__(self, calculation: Calculation, symbols: Symbols, columns: Sequence[JudgedNumbers]) -> None:
        self.symbols = symbols
        self.calculation, definition = calculation, calculation.definition
        by_step = {definition.ask_for_step(column.question.name).step: column for column in columns}
        self.columns = {step: by_step[step] for step in definition.steps if step in by_step}
        """In the order of the solution."""
        self.in_letters = {step for step, column in by_step.items() if isinstance(column, JudgedFormulas)}
        self.givens = float_givens(columns[0].variants)
        self.true = calculation.floats(self.givens)
        self.followed: dict[str, dict[int, Following]] = {step: {} for step in self.columns}
        self.unexplained: dict[str, Flags] = {}
        """The wrong answers that may yet turn out to follow."""
        self.carried: dict[str, Flags] = {}
        """The wrong answers that others may follow from."""
        for step, column in self.columns.items():
            is_wrong = np.array([verdict.status == "wrong" for verdict in column.verdicts], dtype=bool)
            earnest = column.misses & is_wrong & (column.values != 0) & ~_is_filler(column, columns)
            self.unexplained[step], self.carried[step] = earnest, earnest & _is_believable(column)

    def follow(self, step: str, row: int, earlier: Sequence[str], cause: Cause | None = None) -> None:
        labels = tuple(self.columns[name].question.label for name in self.columns if name in earlier)
        self.followed[step][row] = Following(labels, cause)
        self.unexplained[step][row], self.carried[step][row] = False, True

    def own_values(self, steps: Sequence[str], rows: RowNumbers) -> Iterator[dict[str, Floats]]:
        """Yield what these students may have carried on from their answers to `steps`; NaN if nothing.

        A magnitude takes the sign of its step. But a minus typed before one may be the student's own
        convention, or a slip that has turned the result round.
        """
        sizes, usual, typed = {}, {}, {}
        for step in steps:
            column = self.columns[step]
            sizes[step], typed[step] = np.abs(column.values[rows]), np.sign(column.signed_values[rows])
            usual[step] = (
                typed[step] if column.question.signed else np.where(self.true[step][rows] < 0, -1, 1)
            )
        choices = [usual]
        unsigned = [step for step in steps if not self.columns[step].question.signed]
        if any((typed[step] < 0).any() for step in unsigned):
            turned = {step: usual[step] * typed[step] for step in unsigned}
            has_minus = np.any([typed[step] < 0 for step in unsigned], axis=0)
            as_typed = {step: np.where(has_minus, typed[step], usual[step]) for step in unsigned}
            choices += [usual | turned, usual | as_typed]
        for signs in choices:
            yield {step: self._carried_as(step, rows, sizes[step] * signs[step]) for step in steps}

    def _carried_as(self, step: str, rows: RowNumbers, own: Floats) -> Floats:
        # A right answer is carried as the key, so that its small error never earns anything.
        key = np.where(self.columns[step].within_tolerance[rows], self.true[step][rows], math.nan)
        return np.where(self.carried[step][rows], own, key)

    def untyped_digits(self, step: str, rows: RowNumbers) -> Floats:
        """Tell how far digits that were carried but not typed can move a wrong answer."""
        column = self.columns[step]
        most = np.minimum(column.rounding[rows], column.question.tolerance.margins(column.values[rows]))
        return np.where(self.carried[step][rows], most, 0)

    def answers(
        self,
        steps: Iterable[str],
        rows: RowNumbers,
        changes: Mapping[str, Floats],
        route: Route | None = None,
    ) -> list[Floats]:
        """Work out these students' answers with `changes` to some values, and one step by another `route`."""
        calculation, true = self.calculation, {name: values[rows] for name, values in self.true.items()}
        values = calculation.reworked(true, changes)
        if route:
            found = self.route_signs[route][rows] * calculation.by_route(route, values)
            values = calculation.reworked(true, {**changes, route.step: found})
        return [calculation.float_answer(values, self.columns[step].question.name) for step in steps]

    @cached_property
    def route_signs(self) -> dict[Route, Floats]:
        """The other routes that hold for some of the class, with 0 for each student for whom one does not."""
        signs = {route: self.calculation.route_signs(route, self.true) for route in self.calculation.routes}
        return {route: own for route, own in signs.items() if own.any()}

    def sources(self, route: Route) -> set[str]:
        """Collect all that a route rests on."""
        used = {symbol.name for symbol in route.formula.free_symbols}
        return used.union(*(self.calculation.ancestors[name] for name in used))

    def reached_by(self, name: str) -> list[str]:
        """List the asked steps that are this quantity or rest on it."""
        return [step for step in self.columns if name == step or name in self.calculation.ancestors[step]]


def _is_believable(column: JudgedNumbers) -> Flags:
    sizes, keys = np.abs(column.values), np.abs(column.keys)
    too_large = np.maximum(keys, column.margins) * _ABSURD_FACTOR
    believable = (sizes * _ABSURD_FACTOR >= keys) & (sizes <= too_large)
    believable[list(column.slips)] = True
    return believable


def _is_filler(column: JudgedNumbers, columns: Sequence[JudgedNumbers]) -> Flags:
    """Find where a number also fills other boxes, so that a ratio or a maximum could fit it by accident."""
    same = np.array([np.abs(other.values) == np.abs(column.values) for other in columns])
    other_key = np.array(
        [~np.isclose(np.abs(other.keys), np.abs(column.keys), rtol=0.01) for other in columns]
    )
    return (same.sum(axis=0) >= _FILLER_REPEATS) & (same & other_key).any(axis=0)
