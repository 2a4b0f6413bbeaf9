"""What the web page needs of a grading run, and the CSV files do not hold."""

import json
from functools import cache

from pydantic import BaseModel

from varisheet.generator.base.page_texts import Translations, translations
from varisheet.generator.files.digests import digest
from varisheet.grader.results.last_grading import GradingChoices
from varisheet.grader.results.outcome import Outcome

PAGE_FILE = ".page.json"


class PageItem(BaseModel):
    """A `ReviewItem`, worded for the page."""

    code: str
    kind: str
    message: Translations
    cause: str
    """The code of the message."""
    student_id: str
    question: str
    typed: str
    source: Translations
    other_ids: list[str]
    alias: str
    """For one author's work, its place."""
    work: str
    """All that is typed in that place."""
    is_set_aside: bool
    time: str


class PageFacts(BaseModel):
    choices: str
    """The `choices_fingerprint` of the run."""
    review: list[PageItem]
    notes: list[Translations]
    warnings: list[Translations]
    similar: int
    times: dict[str, str]
    """When the work that counts came, by student id."""


def choices_fingerprint(choices: GradingChoices) -> str:
    """Fingerprint the choices that can change a mark."""
    return digest(ascii(choices.model_dump(exclude={"solutions", "keys_for_all"})))


def page_bytes(outcome: Outcome, choices: GradingChoices) -> bytes:
    worded, typed_at = cache(translations), outcome.typed_at
    items = [
        PageItem.model_construct(
            code=item.code,
            kind=item.kind,
            message=worded(item.message),
            cause=item.message.code,
            student_id=item.student_id,
            question=item.question,
            typed=item.typed,
            source=worded(item.source),
            other_ids=list(item.other_ids),
            alias=item.source if item.kind == "submission" and item.source in typed_at else "",
            work=typed_at.get(item.source, "") if item.kind == "submission" else "",
            is_set_aside=item.is_set_aside,
            time=str(item.time or ""),
        )
        for item in outcome.review
    ]
    facts = PageFacts.model_construct(
        choices=choices_fingerprint(choices),
        review=items,
        notes=list(map(worded, outcome.notes)),
        warnings=list(map(worded, outcome.warnings)),
        similar=len({one.student_id for one in outcome.similar}),
        times={
            one.student.id: f"{one.submission.time:%Y-%m-%d %H:%M}"
            for one in outcome.scripts
            if one.submission and one.submission.time
        },
    )
    return json.dumps(facts.model_dump()).encode()
