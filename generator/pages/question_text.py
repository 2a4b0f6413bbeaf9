"""How questions, their points and their tolerances are put to students."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from decimal import Decimal
from fractions import Fraction

from varisheet.generator.answers.registry import kind_of
from varisheet.generator.base.rounding import SHOWN_DIGITS, as_fraction, decimal_text
from varisheet.generator.base.tolerance import DEFAULT_TOLERANCE, Tolerance
from varisheet.generator.base.units import latex_unit, pretty_unit
from varisheet.generator.documents.blocks import AnswerBox, Block, Line, Math, Styled, Table
from varisheet.generator.documents.markup import parse_line
from varisheet.generator.documents.maths import with_unit
from varisheet.generator.documents.plain_text import plain_text
from varisheet.generator.model.symbols import latex_name
from varisheet.generator.record.schema import Problem, Question, Variant
from varisheet.generator.wording import PLACEHOLDER, Wording

_MOST_LISTED, _SHORT_OPTION, _OPTIONS_ACROSS = 6, 11, 3


def question_line(question: Question, problem: Problem, variant: Variant | None = None) -> Line:
    """Word a question with the variant's givens in it, or else their symbols. It needs the record alone."""
    if "{{" not in question.text:
        return parse_line(question.text)

    def filled(found: re.Match[str]) -> str:
        name = found[1]
        if name not in problem.given_units:
            return found[0]
        unit = problem.given_units[name]
        latex = with_unit(Decimal(variant.givens[name]), unit) if variant else latex_name(name)
        is_in_maths = question.text.count("$", 0, found.start()) % 2
        return f"{{{latex}}}" if is_in_maths else f"${latex}$"

    return parse_line(PLACEHOLDER.sub(filled, question.text))


def plain_question(
    question: Question, problem: Problem, wording: Wording, variant: Variant | None = None
) -> str:
    """Put a question into one line of plain text, with its label, symbol, and unit or how to answer."""
    text = plain_text(question_line(question, problem, variant))
    if question.latex and (symbol := plain_text((Math(question.latex),))) not in text.split():
        text = f"{text}, {symbol}"
    how = kind_of(question).how_to_answer(wording)
    return f"{question.label}) {text} " + (f"({how})" if how else f"[{pretty_unit(question.unit) or '-'}]")


def slip_line(question: Question, reason: str, wording: Wording) -> Line:
    """Explain a reason code to a student, in the author's words if they have written a hint."""
    if hint := question.hints.get(reason):
        return parse_line(hint)
    keys = f"feedback.{question.kind}.{reason}", f"feedback.reason.{reason}", "feedback.known_mistake"
    return (next(filter(None, map(wording.phrases.get, keys))),)


def points_text(points: Fraction, wording: Wording) -> str:
    number = decimal_text(round(points, 2))
    forms = wording.section("points")
    form = number if number in forms else "fraction" if "." in number else "other"
    return wording(f"points.{form}", number=wording.number(number))


def digits_to_carry(problems: Iterable[tuple[Problem, Variant]]) -> int:
    """Count the significant digits that a student needs for these problems; 0 if all must be exact."""
    needed = [
        question.tolerance.digits_to_carry(Fraction(variant.answers[question.name]))
        for problem, variant in problems
        for question in problem.number_questions
        if not question.tolerance.is_exact
    ]
    return max(SHOWN_DIGITS, *needed) if needed else 0


def _run_together(options: tuple[Line, ...]) -> tuple[Line, ...]:
    """Put many short options, such as a table's sections, several to a line."""
    if len(options) <= _MOST_LISTED or any(len(plain_text(option)) > _SHORT_OPTION for option in options):
        return options
    rows = (options[start : start + _OPTIONS_ACROSS] for start in range(0, len(options), _OPTIONS_ACROSS))
    return tuple(tuple(span for option in row for span in ("\u2003", *option))[1:] for row in rows)


class Rules:
    """What a sheet says of tolerances and signs: once what holds for most questions, the rest beside each."""

    def __init__(self, questions: Sequence[Question], wording: Wording) -> None:
        self._wording = wording
        quantities = [question for question in questions if question.is_quantity]
        tolerances = Counter(question.tolerance for question in quantities)
        self._usual = max(tolerances, key=tolerances.__getitem__, default=DEFAULT_TOLERANCE)
        self._signs = {question.signed for question in quantities}

    def sentences(self, digits: int) -> Line:
        words = self._wording
        if not self._signs:
            return ()
        if self._usual.is_exact:
            sentences = [words("sheet.only_exact")]
        else:
            sentences = [words("sheet.tolerance", tolerance=self._tolerance(self._usual))]
        if digits:
            sentences.append(
                words("sheet.digits") if digits == SHOWN_DIGITS else words("sheet.more_digits", count=digits)
            )
        if False in self._signs:
            rule = "sheet.magnitudes_unless_signed" if True in self._signs else "sheet.magnitudes"
            sentences.append(words(rule))
        return parse_line(" ".join(sentences))

    def answer_box(self, question: Question, problem: Problem, variant: Variant) -> AnswerBox:
        kind, words = kind_of(question), self._wording
        remarks = [how] if (how := kind.how_to_answer(words)) else []
        if question.signed and False in self._signs:
            remarks.append(words("sheet.signed"))
        if question.is_quantity and question.tolerance != self._usual:
            remarks.append(self._tolerance(question.tolerance, question.as_number().unit))
        text = question_line(question, problem, variant)
        if remarks:
            text += (" ", *parse_line(f"(*{'; '.join(remarks)}*)"))
        symbol = Math(question.latex or rf"\text{{{words('sheet.letter')}}}")
        options = _run_together(kind.listed_options(variant))
        return AnswerBox(question.label, text, symbol, Math(latex_unit(question.unit)), options)

    def asked(self, question: Question, problem: Problem, variant: Variant) -> Block:
        """Put a question on the sheet. One that is marked by hand has no box."""
        box = self.answer_box(question, problem, variant)
        return box if question.is_typed else Table("lp", (((Styled("strong", (box.label,)),), box.text),))

    def _tolerance(self, tolerance: Tolerance, unit: str | None = None) -> str:
        words, parts = self._wording, []
        if tolerance.relative:
            percent = words.number(decimal_text(100 * as_fraction(tolerance.relative)))
            parts.append(words("sheet.relative", percent=words("format.percent", number=percent)))
        if tolerance.absolute:
            amount = words.number(decimal_text(as_fraction(tolerance.absolute)))
            if unit is None:
                amount = words("sheet.in_answers_unit", amount=amount)
            else:
                amount = f"{amount}\xa0{pretty_unit(unit)}".strip() if unit != "deg" else f"{amount}°"
            parts.append(words("sheet.absolute", amount=amount))
        if tolerance.significant_figures:
            parts.append(words("sheet.significant_figures", count=tolerance.significant_figures))
        text = parts[0] if parts else words("sheet.exactly")
        for part in parts[1:]:
            text = words("sheet.either", first=text, second=part)
        return text
