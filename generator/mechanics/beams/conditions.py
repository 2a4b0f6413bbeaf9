"""Solving a beam's deformation conditions as one would by hand, in steps of the key."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache

import sympy

from varisheet.generator.documents.ordered_sum import ordered_sum
from varisheet.generator.mechanics.beams.equilibrium import Reaction
from varisheet.generator.mechanics.beams.flexibility import Flexibility
from varisheet.generator.mechanics.beams.structure import LoadKind
from varisheet.generator.mechanics.key_writer import KeyWriter
from varisheet.generator.mechanics.linear import Formulas
from varisheet.generator.model.symbols import latex_name

_WORTH_TRYING = 160
_SHORT = 48
# The members of a family have many terms in common.
_together = lru_cache(maxsize=256)(sympy.together)


@dataclass
class Conditions:
    """Deformation conditions: the symmetric `matrix` times the redundants, taken downwards, is `right`."""

    redundant: Sequence[Reaction]
    matrix: list[list[sympy.Expr]]
    right: list[sympy.Expr]

    def in_closed_form(self) -> Formulas | None:
        """Find formulas for the redundants, or return None if some would be long."""
        size, entries = len(self.redundant), [entry for row in self.matrix for entry in row]
        if sum(map(sympy.count_ops, (*self.right, *entries))) > _WORTH_TRYING:
            return None
        if all(self.matrix[row][column] == 0 for row in range(size) for column in range(row)):
            ways = iter([[self._uncoupled(row) for row in range(size)]])
        elif size == 2:
            ways = self._ways_for_two()
        else:
            return None
        return next((way for way in ways if all(sympy.count_ops(f) <= _SHORT for _, f in way)), None)

    def _uncoupled(self, row: int) -> tuple[sympy.Symbol, sympy.Expr]:
        reaction = self.redundant[row]
        top = _together(reaction.sense * self.right[row])
        return reaction.symbol, top / _together(self.matrix[row][row])

    def _ways_for_two(self) -> Iterator[Formulas]:
        """Yield ways to find one redundant from the loads, and the other from it.

        Those that begin at the left come first: sheets ask from left to right, and follow-through marks
        run in the order of the key.
        """
        (a, b), (_, d) = self.matrix
        (one, two), (p, q) = self.redundant, self.right
        first = one.sense * sympy.factor((d * p - b * q) / (a * d - b**2))
        second = two.sense * sympy.factor((a * q - b * p) / (a * d - b**2))

        def isolated(row: int, wanted: int, other: sympy.Expr) -> sympy.Expr:
            """Solve the condition `row` for the redundant `wanted`, with `other` for the other one."""
            known = 1 - wanted
            terms = self.right[row], -self.matrix[row][known] * self.redundant[known].sense * other
            sense, divisor = self.redundant[wanted].sense, _together(self.matrix[row][wanted])
            return ordered_sum(*(_together(sense * term) / divisor for term in terms))

        if sympy.count_ops(first) <= sympy.count_ops(second):
            yield [(one.symbol, first), (two.symbol, isolated(row=1, wanted=1, other=one.symbol))]
        else:
            by_second = isolated(row=0, wanted=0, other=second)
            yield [(one.symbol, by_second), (two.symbol, isolated(row=0, wanted=1, other=one.symbol))]
            yield [(two.symbol, second), (one.symbol, isolated(row=0, wanted=0, other=two.symbol))]

    def eliminate(self, flexibility: Flexibility, key: KeyWriter) -> None:
        """Write Gaussian elimination on the upper half, in place, with a name for each new coefficient."""
        redundant, matrix, right, size = self.redundant, self.matrix, self.right, len(self.redundant)
        sums = [row for row in range(size) if right[row].is_Add]
        if size > 1 and sums:
            key.introduce(key.phrase("load_terms"))
            for row in sums:
                right[row] = _load_term(flexibility, key, redundant[row], right[row], stage=0)
        for pivot in range(size - 1):
            coupled = [row for row in range(pivot + 1, size) if matrix[pivot][row] != 0]
            if coupled:
                key.introduce(key.phrase("eliminate", unknown=key.inline(redundant[pivot].symbol)))
            for index, row in enumerate(coupled):
                ratio = matrix[pivot][row] / matrix[pivot][pivot]
                for column in coupled[index:]:
                    symbol = flexibility.declare(redundant[row].pattern, redundant[column].pattern, pivot + 1)
                    reduced = ordered_sum(matrix[row][column], -ratio * matrix[pivot][column])
                    matrix[row][column] = key.define(symbol, reduced)
                if right[pivot] != 0:
                    reduced = ordered_sum(right[row], -ratio * right[pivot])
                    right[row] = _load_term(flexibility, key, redundant[row], reduced, stage=pivot + 1)
        key.introduce(key.phrase("back_substitute" if size > 1 else "solve_condition"))
        for row in reversed(range(size)):
            known = [-matrix[row][j] * redundant[j].sense * redundant[j].symbol for j in range(row + 1, size)]
            top = sympy.Add(*(redundant[row].sense * term for term in (right[row], *known)))
            key.define(redundant[row].symbol, top / matrix[row][row])


def _load_term(
    flexibility: Flexibility, key: KeyWriter, of: Reaction, formula: sympy.Expr, stage: int
) -> sympy.Symbol:
    """Write a condition's right side as a step. `stage` counts the unknowns eliminated so far."""
    label = flexibility.label(of.pattern)
    name, latex = f"Delta_{label}", rf"\Delta_{{{latex_name(label)}}}"
    if stage:
        name, latex = f"{name}_e{stage}", f"{latex}^{{({stage})}}"
    return key.step(
        name,
        formula,
        flexibility.unit("rad" if of.kind is LoadKind.COUPLE else "mm"),
        latex=latex,
        positive=False,
    )
