"""What was handed in and gave no answers. It goes to review, unless it only came along with some."""

from collections.abc import Sequence
from typing import NamedTuple

from varisheet.generator.base.messages import Message
from varisheet.grader.submissions.attempt import NoAnswers
from varisheet.grader.submissions.people import Directory
from varisheet.grader.submissions.submission import Collected, Doubt, Submission
from varisheet.grader.submissions.uploads import Upload


class Unread(NamedTuple):
    source: str
    found: NoAnswers
    owners: tuple[str, ...]
    """The students whose it may be."""

    @property
    def is_row(self) -> bool:
        return isinstance(self.source, Message)


def unread_file(upload: Upload, found: NoAnswers, directory: Directory) -> Unread:
    """Find whose a file may be: by the teacher's word, its contents, its uploader or its name."""
    named = directory.alias(upload.source, upload.parts[-1])
    uploader = directory.uploader(upload.parts)
    owners = uploader.students if uploader else ()
    if named:
        owners = (named,)
    elif found.owner and (not owners or found.owner in owners):
        owners = (found.owner,)
    elif not owners and (namesake := directory.named_by_file(upload.parts)):
        owners = (namesake,)
    return Unread(upload.source, found, owners)


def list_unread(unread: Sequence[Unread], result: Collected, problems: Sequence[Sequence[str]]) -> list[str]:
    """Add to the review list all but the mere attachments, whose places are returned."""
    attachments = []
    listed = {student for doubt in result.review for student in (doubt.nearest, *doubt.others)}
    # A row that only shows that something was handed in adds nothing to a word about the file itself.
    for entry in sorted(unread, key=lambda one: one.is_row):
        source, found, owners = entry
        lacking = [owner for owner in owners if owner not in result.submissions]
        if entry.is_row and (not lacking or lacking[0] in listed):
            continue
        answered = (_answers_most(result.submissions[owner][-1], problems) for owner in owners)
        if found.may_be_extra and owners and not lacking and all(answered):
            attachments.append(source)
        else:
            likely = lacking or list(owners)
            result.review.append(
                Doubt(source, found.why, nearest=next(iter(likely), None), others=tuple(likely[1:]))
            )
            listed.update(owners)
    return attachments


def _answers_most(submission: Submission, problems: Sequence[Sequence[str]]) -> bool:
    """Tell whether half of the questions are answered, and some of every problem."""
    answered = {label for label, reading in submission.readings.items() if reading.kind != "blank"}
    return len(answered) >= len(submission.readings) / 2 and not any(map(answered.isdisjoint, problems))
