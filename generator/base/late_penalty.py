"""How much of its points late work loses."""

from fractions import Fraction
from typing import Annotated, Any

from pydantic import BaseModel, ConfigDict, Field, model_validator

from varisheet.generator.base.rounding import as_fraction

_Share = Annotated[float, Field(ge=0, le=1, strict=True)]


class LatePenalty(BaseModel):
    """Shares of the points that the work has earned: one for being late, and one for each day begun."""

    model_config = ConfigDict(extra="forbid", frozen=True, allow_inf_nan=False)

    once: _Share = 0
    per_day: _Share = 0
    at_most: _Share = 1

    @model_validator(mode="before")
    @classmethod
    def _bare_number_is_once(cls, written: Any) -> Any:
        return written if isinstance(written, dict | LatePenalty) else {"once": written}

    def share(self, days_late: int) -> Fraction:
        if not days_late:
            return Fraction(0)
        return min(as_fraction(self.once) + days_late * as_fraction(self.per_day), as_fraction(self.at_most))
