"""Many variants' stored numbers as NumPy arrays."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from varisheet.generator.record.schema import Question, Variant, to_float


def float_givens(variants: Sequence[Variant]) -> dict[str, NDArray[np.float64]]:
    names = variants[0].givens
    return {name: np.array([to_float(variant.givens[name]) for variant in variants]) for name in names}


def float_keys(questions: Sequence[Question], variants: Sequence[Variant]) -> NDArray[np.float64]:
    """Collect the keys, with a row for each variant and a column for each question."""
    rows = [[to_float(variant.answers[q.name]) for q in questions] for variant in variants]
    return np.array(rows, dtype=float).reshape(len(variants), len(questions))
