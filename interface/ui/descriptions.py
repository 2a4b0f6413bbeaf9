"""What the Compose step needs to know of an exercise. Texts are HTML."""

from collections.abc import Iterable
from typing import Self

from pydantic import BaseModel


class Asked(BaseModel):
    text: str
    symbol: str = ""
    is_usual: bool = False
    is_number: bool = False


class Given(BaseModel):
    symbol: str
    about: str
    unit: str
    low: str
    high: str
    step: str
    """Empty if its values are not evenly apart."""

    def widened(self, other: Self) -> Self:
        """Take in the range that another member has for this given."""
        if other.unit != self.unit:
            return self
        low, high = min(self.low, other.low, key=float), max(self.high, other.high, key=float)
        return self.model_copy(
            update={"low": low, "high": high, "step": self.step if self.step == other.step else ""}
        )


class Description(BaseModel):
    title: str = ""
    figure: str = ""
    """The address of its picture."""
    is_family: bool = False
    questions: dict[str, Asked] = {}
    givens: dict[str, Given] = {}
    choices: dict[str, dict[str, str]] = {}
    """A family's choices and the choices of givens: for each, its options' words by their names."""

    @classmethod
    def joined(cls, descriptions: Iterable[Self]) -> Self:
        """Describe a pool or a family. Where two have the same name, the first one's words are used."""
        whole = cls()
        for one in descriptions:
            whole.title, whole.figure = whole.title or one.title, whole.figure or one.figure
            whole.is_family |= one.is_family
            for name, asked in one.questions.items():
                known = whole.questions.setdefault(name, asked.model_copy())
                known.is_usual |= asked.is_usual
            whole.givens |= {
                name: whole.givens.get(name, own).widened(own) for name, own in one.givens.items()
            }
            whole.choices |= {name: whole.choices.get(name, {}) | own for name, own in one.choices.items()}
        return whole
