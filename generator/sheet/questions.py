"""Which questions a problem asks, and each of them as the record keeps it."""

import string
from collections.abc import Sequence
from fractions import Fraction
from typing import Any

from varisheet.generator.answers.typed_options import letters_for
from varisheet.generator.base.messages import InputError, at, suggest
from varisheet.generator.base.rounding import as_fraction
from varisheet.generator.base.tolerance import Tolerance
from varisheet.generator.documents.markup import checked_maths, parse_line
from varisheet.generator.documents.plain_text import plain_text
from varisheet.generator.model.calculation import Calculation
from varisheet.generator.model.definition import Definition
from varisheet.generator.model.notation import Symbols
from varisheet.generator.model.parts import Ask, ChoiceAsk
from varisheet.generator.record.schema import Options, Question
from varisheet.generator.sheet.file import AnswerEntry, ProblemEntry, SheetFile
from varisheet.generator.wording import PLACEHOLDER, Wording

_NOT_A_QUANTITY = {"latex": "", "unit": "", "signed": False, "tolerance": Tolerance(relative=0)}


def chosen_questions(definition: Definition, file: SheetFile, index: int) -> list[str]:
    """Name the questions in the exercise's order. Another step goes where it is worked out.

    Those marked by hand come last, so that the others are numbered alike in a form or a quiz.
    """
    entry, authors = file.entries.problem[index], definition.questions
    added = [name for name, answer in entry.answers.items() if answer.kind]
    wanted = {*(entry.ask or (name for name, ask in authors.items() if not ask.optional)), *added}
    by_hand = [name for name in added if entry.answers[name].kind == "hand"]
    names = [name for name in authors if name in wanted and name not in by_hand]
    steps = list(definition.steps)

    def place_in_key(name: str) -> int:
        ask = definition.question(name)
        return steps.index(ask.step) if isinstance(ask, Ask) else len(steps)

    for at_step, step in enumerate(steps):
        if step in wanted and step not in (*authors, *by_hand):
            if twin := next((name for name in names if place_in_key(name) == at_step), None):
                raise InputError("sheet.asked_as", place=file.place("problem", index), step=step, name=twin)
            later = (at for at, name in enumerate(names) if place_in_key(name) > at_step)
            names.insert(next(later, len(names)), step)
    if not names and not (by_hand and set(entry.ask or ()) <= set(by_hand)):
        place = file.place("problem", index, "ask")
        exercise = f"{definition.id} {definition.structure}".strip()
        raise InputError("sheet.nothing_asked", place=place, exercise=exercise)
    if len(names) + len(by_hand) > len(string.ascii_lowercase):
        raise InputError("sheet.too_many_questions", place=file.place("problem", index))
    return names + by_hand


def usual_points(entry: ProblemEntry, names: Sequence[str]) -> Fraction:
    """Return the problem's points, or else one for each question that has none of its own."""
    own = _own_points(entry, names)
    return as_fraction(len(names) - len(own) + sum(own.values()) if entry.points is None else entry.points)


def shared_points(entry: ProblemEntry, names: Sequence[str], total: Fraction) -> dict[str, Fraction]:
    """Give each answer its own points if it has any, and share the rest evenly among the others."""
    own = _own_points(entry, names)
    others, rest = len(names) - len(own), total - sum(own.values())
    if rest < 0 or (rest and not others):
        raise InputError("sheet.points_disagree", points=float(total), total=float(total - rest))
    return {name: own[name] if name in own else rest / others for name in names}


def _own_points(entry: ProblemEntry, names: Sequence[str]) -> dict[str, Fraction]:
    points = {name: entry.answers[name].points for name in names if name in entry.answers}
    return {name: as_fraction(own) for name, own in points.items() if own is not None}


class QuestionMaker:
    def __init__(
        self, calculation: Calculation, symbols: Symbols, wording: Wording, file: SheetFile, index: int
    ) -> None:
        self._symbols = symbols
        self._calculation, self._definition, self._wording = calculation, calculation.definition, wording
        self._file, self._index, self._entry = file, index, file.entries.problem[index]

    def question(self, name: str, label: str, points: Fraction) -> Question:
        """Make a question. One that is to be asked in letters is still a number here."""
        answer, ask = self._entry.answers.get(name, AnswerEntry()), self._definition.question(name)
        place = self._file.place("problem", self._index, "answers", name)
        text = answer.text or (self._symbols.text(ask.text, self._wording) if ask else "")
        if answer.kind == "hand" or ask is None:
            if not text:
                raise InputError("sheet.hand_needs_text", place=place, name=name)
            fields = {"kind": "hand", **_NOT_A_QUANTITY}
        elif answer.kind and (answer.kind == "choice") != isinstance(ask, ChoiceAsk):
            raise InputError("sheet.other_kind", place=place, name=name, kind=answer.kind)
        elif isinstance(ask, ChoiceAsk):
            fields = {"kind": "choice", "options": self._options(ask), **_NOT_A_QUANTITY}
        else:
            fields = self._quantity(ask, answer)
            if not text and name not in self._definition.questions:
                text = self._wording("sheet.unworded_step", symbol=f"${fields['latex']}$")
        with at(place if answer.text or ask is None else ask.place):
            self._check_text(text)
        return Question.model_validate(
            {"label": label, "name": name, "text": text, "points": str(points)} | fields
        )

    def _quantity(self, ask: Ask, answer: AnswerEntry) -> dict[str, Any]:
        definition, sources = self._definition, self._calculation.sources(ask.name)
        hints = {}
        for name, mistake in definition.mistakes.items():
            if sources & mistake.formulas.keys():
                hints[name] = self._symbols.text(mistake.hint, self._wording)
                with at(mistake.place):
                    parse_line(hints[name])
        with at(ask.place):
            checked_maths(latex := self._symbols.of(ask.step))
        unit, tolerance = definition.units[ask.step].text, answer.tolerance or self._tolerance(ask)
        marking = {"signed": ask.signed, "tolerance": tolerance, "period": ask.period and str(ask.period)}
        return {"latex": latex, "unit": unit, "hints": hints, **marking}

    def _tolerance(self, ask: Ask) -> Tolerance:
        problems = self._entry.tolerance
        if problems and ask.tolerance and ask.tolerance.absolute is not None:
            # The author's absolute tolerance is there for a key of 0, and is in this answer's unit.
            return Tolerance.model_validate(problems.model_dump() | {"absolute": ask.tolerance.absolute})
        return problems or ask.tolerance or self._file.entries.tolerance

    def _options(self, ask: ChoiceAsk) -> Options:
        texts = [self._symbols.text(option, self._wording) for option in ask.options]
        with at(ask.place):
            plain = [plain_text(parse_line(text)) for text in texts]
            if len(set(plain) - {""}) < len(texts) or any(map(PLACEHOLDER.search, texts)):
                raise InputError("sheet.bad_option_texts", name=ask.name)
            if not (letters := letters_for(texts, ask.shuffled)):
                raise InputError("sheet.no_free_letters", name=ask.name)
        return Options(texts=texts, letters=letters, several=ask.several, shuffled=ask.shuffled)

    def _check_text(self, text: str) -> None:
        parse_line(text)
        outside_maths = "".join(text.split("$")[::2])
        for name in PLACEHOLDER.findall(outside_maths):
            if name not in self._definition.example:
                hint = suggest(name, self._definition.example)
                raise InputError("sheet.question_shows_step", name=name, hint=hint)
