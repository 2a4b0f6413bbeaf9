"""Which kind of answer a question has."""

from varisheet.generator.answers.choice import ChoiceAnswer
from varisheet.generator.answers.formula import FormulaAnswer
from varisheet.generator.answers.hand import HandMarked
from varisheet.generator.answers.kind import AnswerKind
from varisheet.generator.answers.number import NumberAnswer
from varisheet.generator.record.schema import Question

KINDS: dict[str, type[AnswerKind]] = {
    "number": NumberAnswer,
    "choice": ChoiceAnswer,
    "formula": FormulaAnswer,
    "hand": HandMarked,
}


def kind_of(question: Question) -> AnswerKind:
    return KINDS[question.kind](question)
