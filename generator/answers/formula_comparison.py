"""Holding one reading of a typed formula against the key, at the points that the record has."""

import math
import re

import numpy as np

from varisheet.generator.answers.kind import AMBIGUOUS, CORRECT, Verdict
from varisheet.generator.answers.typed_formulas.tree import TypedFormula
from varisheet.generator.base.floats import Floats
from varisheet.generator.base.units import parse_unit
from varisheet.generator.record.schema import FormulaKey, Question

# The tolerance is there for rounded numbers. With none, `L` is near `L(1 + αΔT)` only as the term is small.
APPROXIMATE = Verdict("review", "approximate")
# Where terms nearly cancel, a rounded coefficient would miss 1 % of the little that is left.
_LEAST_SHARE_OF_USUAL_SIZE = 1 / 5
_POWERS_OF_A_LETTER = (-4, -3, -2, -1, 1, 2, 3, 4)
_CHANGES_OF_UNIT = [10.0**power for power in range(-18, 19) if abs(power) != 1]
_BARE_DEGREES = re.compile(r"(?<![\d.])(90|180|360)(?![\d.^])")


class FormulaComparison:
    def __init__(self, question: Question, formula: FormulaKey) -> None:
        self._question, self._mistakes, self._unit = question, formula.mistakes, parse_unit(formula.unit)
        self._key = np.array(formula.values)
        self._units = {name: parse_unit(unit) for name, (_, unit) in formula.symbols.items()}
        self._as_printed = {name: np.array(values) for name, values in formula.points.items()}
        self._in_si = {name: values * self._units[name].size for name, values in self._as_printed.items()}

    @np.errstate(all="ignore")
    def verdict(self, meaning: TypedFormula) -> Verdict:
        values = meaning.values(self._in_si) / self._unit.size * np.ones_like(self._key)
        has_dimension = meaning.dimension == self._unit.dimension
        for found in (values, values * self._allowed_factor()):
            if has_dimension and self._agree(found, self._key):
                is_rounded = "." in meaning.latex
                return CORRECT if is_rounded or self._is_proportional(found) else APPROXIMATE
        if not meaning.names:
            return Verdict("wrong", "not_in_letters")
        if self._has_units_written_in(meaning, values):
            return AMBIGUOUS
        if not has_dimension:
            mended = (
                values * given**power for given in self._in_si.values() for power in _POWERS_OF_A_LETTER
            )
            # Credit needs all but one letter right, or any stray letter would earn it.
            return Verdict("wrong", "dimension", may_earn=any(self._agree(one, self._key) for one in mended))
        ratios = values / self._key if self._question.signed else np.abs(values / self._key)
        slips = {name: (values, np.array(wrong)) for name, wrong in self._mistakes.items()}
        slips |= {"sign": (-values, self._key), "factor": (values / np.median(ratios), self._key)}
        return Verdict("wrong", next((reason for reason, pair in slips.items() if self._agree(*pair)), ""))

    def _allowed_factor(self) -> float:
        """A formula may give an angle in degrees, or a share in per cent, if that is the result's unit."""
        if self._unit.pi_power:
            return math.pi / 180
        return 1 if self._unit.dimension else self._unit.size

    def _has_units_written_in(self, meaning: TypedFormula, values: Floats) -> bool:
        """Tell whether a formula may be meant for the numbers as printed: `9.81 m`, `F/1000` or `90 - α`."""
        if any(self._units[name].pi_power for name in meaning.names) and _BARE_DEGREES.search(meaning.latex):
            return True
        ways = meaning.values(self._as_printed), *(values * factor for factor in _CHANGES_OF_UNIT)
        return any(self._agree(one, self._key) for one in ways)

    def _is_proportional(self, values: Floats) -> bool:
        sizes, keys = np.abs(values) / np.abs(values).sum(), np.abs(self._key) / np.abs(self._key).sum()
        return np.allclose(sizes, keys, rtol=1e-7, atol=1e-10)

    def _agree(self, values: Floats, key: Floats) -> bool:
        sizes = np.maximum(np.abs(key), np.median(np.abs(key)) * _LEAST_SHARE_OF_USUAL_SIZE)
        gaps = np.abs(values - key if self._question.signed else np.abs(values) - np.abs(key))
        return bool((gaps <= self._question.tolerance.margins(sizes) + 1e-9 * sizes).all())
