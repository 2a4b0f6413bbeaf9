"""Many variants of one exercise, worked out in floating point, for `check` to look through."""

import numpy as np

from varisheet.generator.answers.slips import Flags
from varisheet.generator.base.floats import Floats
from varisheet.generator.base.messages import Message
from varisheet.generator.model.calculation import spell_givens
from varisheet.generator.record.schema import Question
from varisheet.generator.variants.space import Picks, Space


class Trial:
    """`reference` is what the user calls the exercise."""

    def __init__(self, space: Space, picks: Picks, reference: str) -> None:
        self.space, self.picks, self._reference = space, picks, reference
        self.planned = space.planned
        self.calculation, self.definition = self.planned.calculation, self.planned.calculation.definition
        self.givens = space.givens(picks)
        self.values = self.calculation.floats(self.givens)

    def keys(self, question: Question) -> Floats:
        return self.calculation.float_answer(self.values, question.name) * np.ones(len(self.picks))

    def witness(self, found: Flags, row: int | None = None) -> Message:
        """Count the variants `found`, and name one of them to try."""
        spelt = spell_givens(self.space.exactly(self.picks[int(found.argmax()) if row is None else row])[0])
        exercise = f"{self._reference} {self.definition.structure}".strip()
        return Message(
            "authoring.witness", count=int(found.sum()), tried=len(found), exercise=exercise, givens=spelt
        )
