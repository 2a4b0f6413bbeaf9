"""An answer that the teacher marks, such as a diagram or the working. It has no key."""

from collections.abc import Mapping, Sequence

from varisheet.generator.answers.kind import AnswerKind, Judgement, Samples, Verdict
from varisheet.generator.answers.reading import NO_SETTING, Reading, Setting
from varisheet.generator.answers.typed_numbers.reader import is_blank
from varisheet.generator.base.messages import Message
from varisheet.generator.documents.blocks import Line
from varisheet.generator.record.schema import Variant
from varisheet.generator.wording import Wording

BY_HAND = "by_hand"


class HandMarked(AnswerKind):
    """It is under review even if nothing was typed, since the work is on paper or in an attachment."""

    def how_to_answer(self, wording: Wording) -> str:
        return wording("sheet.by_hand")

    def spell(self, variant: Variant, digits: int | None = None) -> str:
        return ""

    def show(self, variant: Variant, symbol: str = "") -> Line:
        return ()

    def show_accepted(self, variant: Variant, wording: Wording) -> Line:
        return (wording("key.by_hand"),)

    def show_reading(self, variant: Variant, reading: Reading, wording: Wording) -> Line:
        return ()

    def doubt(self, reading: Reading, reason: str) -> Message:
        return Message("marking.by_hand")

    def read(self, typed: str, setting: Setting = NO_SETTING) -> Reading:
        return Reading(str(typed), "blank" if is_blank(typed) else "text")

    def judge(self, variants: Sequence[Variant], readings: Sequence[Reading]) -> Judgement:
        return _Waiting(len(readings))

    def export(self, variant: Variant, credit: Mapping[str, float]) -> None:
        return None

    def samples(self, variant: Variant) -> Samples:
        return Samples("See the diagram on my paper.", "I did not draw it.", "?")


class _Waiting(Judgement):
    def __init__(self, count: int) -> None:
        self.verdicts = [Verdict("review", BY_HAND)] * count

    def read_as(self, digits: int) -> list[str]:
        return [""] * len(self.verdicts)

    expected = read_as
