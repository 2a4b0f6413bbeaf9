"""How near the key an answer has to be."""

from fractions import Fraction
from functools import cached_property, lru_cache
from typing import Annotated, Any, Self

import numpy as np
from numpy.typing import NDArray
from pydantic import BaseModel, ConfigDict, Field, model_validator

from varisheet.generator.base.messages import Message
from varisheet.generator.base.rounding import MOST_DIGITS, SHOWN_DIGITS, as_fraction, round_to


class Tolerance(BaseModel):
    """A tolerance, in which the widest of the parts that are set applies. Its boundary is accepted."""

    model_config = ConfigDict(extra="forbid", frozen=True, allow_inf_nan=False)

    relative: Annotated[float, Field(ge=0, lt=1, strict=True)] | None = None
    absolute: Annotated[float, Field(ge=0, strict=True)] | None = None
    significant_figures: Annotated[int, Field(ge=1, le=15, strict=True)] | None = None

    @model_validator(mode="before")
    @classmethod
    def _bare_number_is_relative(cls, written: Any) -> Any:
        return written if isinstance(written, dict | Tolerance) else {"relative": written}

    @model_validator(mode="after")
    def _not_empty(self) -> Self:
        if self.relative is None and self.absolute is None and self.significant_figures is None:
            raise ValueError(Message("model.empty_tolerance"))
        return self

    @cached_property
    def _exact_parts(self) -> tuple[Fraction, Fraction]:
        return as_fraction(self.relative or 0), as_fraction(self.absolute or 0)

    def margin(self, key: Fraction) -> Fraction:
        """Return the greatest accepted distance from `key`, in the answer's unit."""
        relative, absolute = self._exact_parts
        margin = max(relative * abs(key), absolute)
        if self.significant_figures and key:
            last_digit = round_to(key, 30).adjusted() + 1 - self.significant_figures
            margin = max(margin, Fraction(10) ** last_digit / 2)
        return margin

    @property
    def is_exact(self) -> bool:
        return not (self.relative or self.absolute or self.significant_figures)

    def digits_to_show(self, key: Fraction, least: int = SHOWN_DIGITS) -> int:
        """Count the significant digits to which `key` can be rounded, and still be accepted."""
        if (self.relative or 0) > 5 * 10.0**-least:  # more than rounding can ever cost
            return least
        margin = self.margin(key)
        fitting = (n for n in range(least, MOST_DIGITS) if abs(Fraction(round_to(key, n)) - key) <= margin)
        return next(fitting, MOST_DIGITS)

    def digits_to_carry(self, key: Fraction) -> int:
        """Count the digits that any key of this size needs, and one more for the working."""
        return self._digits_by_exponent(round_to(key, MOST_DIGITS).adjusted())

    @lru_cache(maxsize=256)  # noqa: B019 (a class has few tolerances, and keys of few sizes)
    def _digits_by_exponent(self, exponent: int) -> int:
        size = Fraction(10) ** exponent
        margin = self.margin(size)
        return next((n for n in range(1, MOST_DIGITS) if size * 5 / 10**n <= margin), MOST_DIGITS) + 1

    def margins(self, keys: NDArray[np.float64]) -> NDArray[np.float64]:
        """Return the `margin` of many keys at once, in floating point: for searching, not for the verdict."""
        sizes = np.abs(keys)
        margins = np.maximum((self.relative or 0) * sizes, self.absolute or 0)
        if self.significant_figures:
            with np.errstate(divide="ignore"):
                last_digit = np.floor(np.log10(sizes) + 1e-12) + 1 - self.significant_figures
            margins = np.maximum(margins, 10.0**last_digit / 2)
        return margins


DEFAULT_TOLERANCE = Tolerance(relative=0.01)
