"""An answer that picks one or several options. Its key is a number, as model/options.py explains."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from varisheet.generator.answers.kind import (
    AMBIGUOUS,
    CORRECT,
    NO_ANSWER,
    UNREADABLE,
    AnswerKind,
    Judgement,
    MoodleField,
    Samples,
    Verdict,
)
from varisheet.generator.answers.reading import NO_SETTING, Reading, Setting
from varisheet.generator.answers.typed_numbers.reader import is_blank, unreadable
from varisheet.generator.answers.typed_options import OptionReader, Picks
from varisheet.generator.base.messages import Message
from varisheet.generator.documents.blocks import Line, Styled
from varisheet.generator.documents.markup import parse_line, phrase_line
from varisheet.generator.model.option_keys import as_key, options_in
from varisheet.generator.record.schema import Question, Variant
from varisheet.generator.wording import Wording


@dataclass(frozen=True, slots=True)
class PickedOptions(Reading):
    picks: Picks = Picks(frozenset(), frozenset())  # noqa: RUF009


class ChoiceAnswer(AnswerKind):
    own_reasons = ("incomplete",)

    def __init__(self, question: Question) -> None:
        super().__init__(question)
        assert question.options
        self._options = question.options

    def how_to_answer(self, wording: Wording) -> str:
        return wording("sheet.several_options" if self._options.several else "sheet.one_option")

    def listed_options(self, variant: Variant) -> tuple[Line, ...]:
        return tuple(self._option(letter, place) for letter, place in self._lettered(variant))

    def spell(self, variant: Variant, digits: int | None = None) -> str:
        return self.letters_of(int(self.key(variant)), variant)

    def letters_of(self, key: int, variant: Variant) -> str:
        """Spell the letters that some options have on one student's sheet."""
        return ", ".join(letter for letter, place in self._lettered(variant) if place in options_in(key))

    def show(self, variant: Variant, symbol: str = "") -> Line:
        return self._shown(int(self.key(variant)), variant)

    def in_brief(self, variant: Variant, wording: Wording) -> tuple[Line, Line]:
        return (self.spell(variant),), ()

    def show_accepted(self, variant: Variant, wording: Wording) -> Line:
        return (self.spell(variant),)

    def show_reading(self, variant: Variant, reading: Reading, wording: Wording) -> Line:
        return phrase_line(
            wording, "feedback.picked", options=self._shown(self.picked(reading, variant), variant)
        )

    def doubt(self, reading: Reading, reason: str) -> Message:
        return Message("marking.no_option" if reason == "unreadable" else "marking.several_options")

    def read(self, typed: str, setting: Setting = NO_SETTING) -> Reading:
        if picks := self._reader.read(typed):
            return PickedOptions(str(typed), "options", picks=picks)
        return Reading(str(typed), "blank") if is_blank(typed) else unreadable(typed)

    def picked(self, reading: Reading, variant: Variant) -> int:
        """Tell which options an answer picks. Returns 0 if letters and words disagree, or it hedges."""
        if not isinstance(reading, PickedOptions):
            return 0
        order, (letters, named) = self._order(variant), reading.picks
        by_letter = {order[at] for at in letters}
        places = by_letter or named
        if (named and named != places) or (len(places) > 1 and not self._options.several):
            return 0
        return as_key(place in places for place in range(len(order)))

    def judge(self, variants: Sequence[Variant], readings: Sequence[Reading]) -> "JudgedOptions":
        return JudgedOptions(self, variants, readings)

    def export(self, variant: Variant, credit: Mapping[str, float]) -> MoodleField:
        right = options_in(int(self.key(variant)))
        options = [(letter, "" if place in right else None) for letter, place in self._lettered(variant)]
        return MoodleField("MULTIRESPONSE_H" if self._options.several else "MULTICHOICE", options)

    def samples(self, variant: Variant) -> Samples:
        right, letters = self.spell(variant), self._options.letters
        wrong = next(letter for letter in letters if letter != right)
        return Samples(right, wrong, f"{letters[0]} or {letters[1]}")

    @cached_property
    def _reader(self) -> OptionReader:
        return OptionReader(self._options.texts, self._options.letters, self._options.several)

    def _order(self, variant: Variant) -> Sequence[int]:
        return variant.orders.get(self.question.name) or range(len(self._options.texts))

    def _lettered(self, variant: Variant) -> list[tuple[str, int]]:
        return list(zip(self._options.letters, self._order(variant), strict=True))

    def _option(self, letter: str, place: int) -> Line:
        return (Styled("strong", (f"({letter})",)), "\xa0", *parse_line(self._options.texts[place]))

    def _shown(self, key: int, variant: Variant) -> Line:
        options = [self._option(*pair) for pair in self._lettered(variant) if pair[1] in options_in(key)]
        return tuple(span for option in options for span in ("; ", *option))[1:]


class JudgedOptions(Judgement):
    def __init__(self, kind: ChoiceAnswer, variants: Sequence[Variant], readings: Sequence[Reading]) -> None:
        self.question, self._kind, self._variants = kind.question, kind, variants
        picked = list(map(kind.picked, readings, variants))
        self.picked = np.array(picked)
        """Each answer in the form of a key, or 0 if it has no one meaning."""
        keys = [int(kind.key(variant)) for variant in variants]
        self.verdicts = list(map(_verdict, readings, picked, keys))

    def read_as(self, digits: int) -> list[str]:
        return list(map(self._kind.letters_of, self.picked.tolist(), self._variants))

    def expected(self, digits: int) -> list[str]:
        return list(map(self._kind.spell, self._variants))


def _verdict(reading: Reading, picked: int, key: int) -> Verdict:
    if not picked:
        return {"blank": NO_ANSWER, "options": AMBIGUOUS}.get(reading.kind, UNREADABLE)
    if picked == key:
        return CORRECT
    return Verdict("wrong", "incomplete" if picked | key == key else "")
