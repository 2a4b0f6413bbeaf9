"""A sum that a key prints in the order in which it was written."""

from typing import Any

import sympy


class OrderedSum(sympy.Add):
    """A sum that keeps its order. Whatever is computed from it is an ordinary sum again."""

    @property
    def func(self) -> Any:
        return sympy.Add


def ordered_sum(*terms: sympy.Expr) -> sympy.Expr:
    kept = [part for term in terms for part in sympy.Add.make_args(term) if part != 0]
    return OrderedSum(*kept, evaluate=False) if len(kept) > 1 else sympy.Add(*kept)
