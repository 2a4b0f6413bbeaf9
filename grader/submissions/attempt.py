"""What one author handed in at one time, still as text."""

from dataclasses import dataclass, field
from typing import NamedTuple

from varisheet.generator.answers.reading import Reading
from varisheet.generator.answers.typed_numbers.reader import is_blank
from varisheet.generator.base.messages import Message
from varisheet.grader.submissions.people import Claim
from varisheet.grader.submissions.submission import listed_answers
from varisheet.grader.submissions.times import Stamp


class Typed(NamedTuple):
    text: str
    unit: str = ""
    """That of its column or row."""
    garbled: bool = False
    """The text may not be this question's answer, so it is for the teacher to read."""


@dataclass(slots=True)
class Attempt:
    source: str
    claim: Claim
    time_text: str
    answers: dict[str, Typed] = field(default_factory=dict)
    """Only for the questions that the table asks."""
    strays: dict[str, str] = field(default_factory=dict)
    """Answers to questions that the sheet does not have."""
    remarks: list[Message] = field(default_factory=list)
    stamp: Stamp = field(default_factory=dict)
    decimal_comma: bool = False
    unfinished: bool = False
    from_named_file: bool = False
    is_vouched_for: bool = False
    """The teacher, the course system's folder or the variant code says whose it is."""
    readings: dict[str, Reading] = field(default_factory=dict)
    """Of `answers`, once it is known whose questions they answer."""

    def texts(self) -> dict[str, str]:
        return {label: str(typed.text) for label, typed in self.answers.items() if not is_blank(typed.text)}

    def as_typed(self) -> str:
        """Spell whose it says it is, and its answers. By this it is known again in another download."""
        return listed_answers({"by": " / ".join(self.claim.texts)} | self.texts() | self.strays)

    def is_empty(self) -> bool:
        return not self.strays and all(is_blank(typed.text) for typed in self.answers.values())

    def put(self, label: str, typed: Typed) -> None:
        earlier = self.answers.get(label)
        if earlier is None or is_blank(earlier.text):
            self.answers[label] = typed
        elif not is_blank(typed.text) and typed != earlier:
            self.answers[label] = Typed(f"{earlier.text} | {typed.text}", garbled=True)


class NoAnswers(NamedTuple):
    """Something that was handed in, from which nothing is graded."""

    why: Message
    owner: str | None = None
    """Whose it is, if its contents tell."""
    may_be_extra: bool = False
    """Whether it may well be an attachment, to answers that came in another file."""
