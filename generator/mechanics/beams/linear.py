"""Solving linear equations in the way that one would by hand, as steps of the key."""

from collections.abc import Iterator, Sequence

import sympy

from varisheet.generator.documents.ordered_sum import ordered_sum
from varisheet.generator.mechanics.beams.flexibility import Flexibility
from varisheet.generator.mechanics.beams.key import Key, phrase
from varisheet.generator.mechanics.beams.statics import Reaction
from varisheet.generator.mechanics.beams.structure import Kind
from varisheet.generator.model.symbols import latex_name

Formulas = list[tuple[sympy.Symbol, sympy.Expr]]
Matrix = list[list[sympy.Expr]]

_WORTH_TRYING = 160
_SHORT = 48


def one_by_one(zeros: Sequence[sympy.Expr], unknowns: Sequence[sympy.Symbol]) -> Formulas:
    """Each unknown from the equation that has fewest of them. A formula uses only the unknowns before it."""
    if not unknowns:
        return []
    slopes = [{u: slope for u in unknowns if sympy.cancel(slope := zero.diff(u)) != 0} for zero in zeros]
    chosen = min((row for row, found in enumerate(slopes) if found), key=lambda row: len(slopes[row]))
    unknown, slope = next(iter(slopes[chosen].items()))
    absent = {u: sympy.S.Zero for u in unknowns if u == unknown or u not in slopes[chosen]}
    rest = sympy.Add.make_args(zeros[chosen].xreplace(absent))
    sign = 1 if slope.could_extract_minus_sign() else -1
    if any(sympy.denom(term) != 1 for term in rest):
        formula = sympy.Add(*(-term / slope for term in rest))
    else:
        formula = sympy.Add(*(sign * term for term in rest)) / (-sign * slope)
    others = [zero for row, zero in enumerate(zeros) if row != chosen]
    remaining = [u for u in unknowns if u != unknown]
    if len(slopes[chosen]) == 1:
        return [(unknown, formula), *one_by_one(others, remaining)]
    return [
        *one_by_one([zero.xreplace({unknown: formula}) for zero in others], remaining),
        (unknown, formula),
    ]


def in_closed_form(redundant: Sequence[Reaction], matrix: Matrix, right: list[sympy.Expr]) -> Formulas | None:
    """Formulas for the redundants, if each is short. `matrix` multiplies them taken downwards."""
    size = len(redundant)
    if sum(map(sympy.count_ops, (*right, *(entry for row in matrix for entry in row)))) > _WORTH_TRYING:
        return None
    if all(matrix[i][j] == 0 for i in range(size) for j in range(i)):
        values = [
            sympy.together(r.sense * right[i]) / sympy.together(matrix[i][i]) for i, r in enumerate(redundant)
        ]
        formulas = [(r.symbol, value) for r, value in zip(redundant, values, strict=True)]
        return formulas if _are_short(formulas) else None
    return next(filter(_are_short, _of_two(redundant, matrix, right)), None) if size == 2 else None


def _are_short(formulas: Formulas) -> bool:
    return all(sympy.count_ops(value) <= _SHORT for _, value in formulas)


def _of_two(redundant: Sequence[Reaction], matrix: Matrix, right: list[sympy.Expr]) -> Iterator[Formulas]:
    """Ways to find one from the loads and the other from it; those that begin at the left come first.

    Sheets ask from left to right, and follow-through marks run in the order of the key.
    """
    (a, b), (_, d) = matrix
    tops = d * right[0] - b * right[1], a * right[1] - b * right[0]
    by_cramer = [r.sense * sympy.factor(top / (a * d - b**2)) for r, top in zip(redundant, tops, strict=True)]

    def by_condition(row: int, wanted: int, other: sympy.Expr) -> sympy.Expr:
        terms = right[row], -matrix[row][1 - wanted] * redundant[1 - wanted].sense * other
        divisor = sympy.together(matrix[row][wanted])
        return ordered_sum(*(sympy.together(redundant[wanted].sense * term) / divisor for term in terms))

    one, two = (reaction.symbol for reaction in redundant)
    if sympy.count_ops(by_cramer[0]) <= sympy.count_ops(by_cramer[1]):
        yield [(one, by_cramer[0]), (two, by_condition(1, 1, one))]
    else:
        yield [(one, by_condition(0, 0, by_cramer[1])), (two, by_condition(0, 1, one))]
        yield [(two, by_cramer[1]), (one, by_condition(0, 0, two))]


def eliminate(
    redundant: Sequence[Reaction], matrix: Matrix, right: list[sympy.Expr], flexibility: Flexibility, key: Key
) -> None:
    """Gaussian elimination on the upper half of a symmetric system, with a name for each new coefficient."""
    size, matrix, right = len(redundant), [list(row) for row in matrix], list(right)

    def gap(row: int, formula: sympy.Expr, stage: int = 0) -> sympy.Symbol:
        label = flexibility.label(redundant[row].pattern)
        latex = rf"\Delta_{{{latex_name(label)}}}" + (f"^{{({stage})}}" if stage else "")
        unit = "rad" if redundant[row].kind is Kind.COUPLE else "mm"
        return key.step(f"Delta_{label}" + (f"_e{stage}" if stage else ""), formula, unit, latex=latex)

    if size > 1 and (sums := [row for row in range(size) if right[row].is_Add]):
        key.introduce(phrase("load_terms"))
        for row in sums:
            right[row] = gap(row, right[row])
    for pivot in range(size - 1):
        coupled = [row for row in range(pivot + 1, size) if matrix[pivot][row] != 0]
        if coupled:
            key.introduce(phrase("eliminate", unknown=key.listed([redundant[pivot].symbol])))
        for row in coupled:
            ratio = matrix[pivot][row] / matrix[pivot][pivot]
            for column in (column for column in coupled if column >= row):
                symbol = flexibility.declare(redundant[row].pattern, redundant[column].pattern, pivot + 1)
                reduced = ordered_sum(matrix[row][column], -ratio * matrix[pivot][column])
                matrix[row][column] = key.define(symbol, reduced)
            if right[pivot] != 0:
                right[row] = gap(row, ordered_sum(right[row], -ratio * right[pivot]), pivot + 1)
    key.introduce(phrase("back_substitute" if size > 1 else "solve_condition"))
    for row, reaction in reversed(list(enumerate(redundant))):
        known = [-matrix[row][j] * redundant[j].sense * redundant[j].symbol for j in range(row + 1, size)]
        top = sympy.Add(*(reaction.sense * term for term in (right[row], *known)))
        key.define(reaction.symbol, top / matrix[row][row])
