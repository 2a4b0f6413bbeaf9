"""One variant's numbers as its pages show them."""

from decimal import Decimal
from functools import cached_property, lru_cache

import numpy as np

from varisheet.generator.documents.maths import with_unit
from varisheet.generator.model.calculation import Values
from varisheet.generator.pages.step_lines import Workings
from varisheet.generator.record.schema import Variant


class Numbers:
    """One variant's values. A sheet needs the givens alone, so the steps are worked out on demand."""

    def __init__(self, variant: Variant, workings: Workings) -> None:
        self.variant, self._workings = variant, workings

    @cached_property
    def values(self) -> Values:
        return self._workings.calculation.exact(self.variant.exact_givens())

    @cached_property
    def working(self) -> dict[str, Decimal]:
        return self._workings.in_working_units(self.values)

    @cached_property
    def floats(self) -> dict[str, np.float64]:
        return {name: np.float64(float(value)) for name, value in self.values.items()}

    def shown(self, name: str) -> str:
        """Print a quantity with its unit, as LaTeX."""
        unit = self._workings.result_units[name].text
        if name in self.variant.givens:
            return _given_latex(self.variant.givens[name], unit)
        value = self._workings.result(self.values, name)
        return with_unit(self._workings.rounded(name, value), unit)


@lru_cache(maxsize=4096)
def _given_latex(number: str, unit: str) -> str:
    """Print a given with all its digits: the number printed is the number used."""
    return with_unit(Decimal(number), unit)
