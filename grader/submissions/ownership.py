"""Giving each attempt to its student, or to the review list."""

from collections.abc import Iterator

from varisheet.generator.answers.typed_numbers.reader import is_blank
from varisheet.generator.base.messages import Message
from varisheet.generator.base.words import shorten
from varisheet.generator.files.places import part_of
from varisheet.generator.tables.table_reader import InputTable
from varisheet.grader.submissions.people import Directory, Match
from varisheet.grader.submissions.rows import Attempt
from varisheet.grader.submissions.submission import Doubt
from varisheet.grader.submissions.table_layout import TableLayout
from varisheet.grader.submissions.uploads import Upload


def assign(
    attempts: list[Attempt],
    upload: Upload,
    table: InputTable,
    layout: TableLayout,
    directory: Directory,
    review: list[Doubt],
) -> Iterator[tuple[str, Attempt]]:
    """Yield the attempts of one table that count, each with its student's id, and add doubts to `review`."""
    zeros_kept = any(row.cells[p].startswith("0") for p in layout.columns.get("id", ()) for row in table.rows)
    matches = {claim: directory.identify(claim, zeros_kept) for claim in {a.claim for a in attempts}}
    uploader = directory.uploader(upload.parts)
    is_personal = len(matches) == 1 and (layout.is_long or len(attempts) == 1)
    namesake = directory.named_by_file(upload.parts) if is_personal else None
    for attempt in attempts:
        match = matches[attempt.claim]
        if directory.aliases and (student := _by_place(attempt.source, upload, directory)):
            match = Match(student, "alias")
        elif match.by != "alias":
            match = _weigh_file(match, attempt, uploader, namesake, directory)
        texts = attempt.texts() if match.doubt or attempt.remarks else {}
        if match.student is None:
            review.append(_unmatched(attempt, match, directory))
            continue
        who = directory.describe(match.student)
        if match.doubt:
            remark = Message("submissions.counted", student=who, by=match.by, doubt=match.doubt)
            attempt.remarks.append(remark)
        review += [Doubt(attempt.source, remark, texts, match.student) for remark in attempt.remarks]
        if attempt.strays:
            message = Message("submissions.not_asked", student=who, places=list(attempt.strays)[:10])
            review.append(Doubt(attempt.source, message, attempt.strays, match.student))
        if not all(is_blank(typed.text) for typed in attempt.answers.values()):
            yield match.student, attempt


def _by_place(row: Message, upload: Upload, directory: Directory) -> str | None:
    """Find the student whom an alias names for a row or its file, given with or without the folders."""
    table, file = row.fields["table"], upload.parts[-1]
    short = part_of(file, table.fields["part"]) if isinstance(table, Message) else file
    short_row = Message("tables.row", table=short, number=row.fields["number"])
    return directory.alias(row, short_row, upload.source, file)


def _weigh_file(
    match: Match, attempt: Attempt, uploader: str | None, namesake: str | None, directory: Directory
) -> Match:
    """Set what a row says against who uploaded the file, and whose name the file has."""
    owner = uploader or namesake
    if owner is None or owner == match.student:
        return match
    if match.student is None:
        if not attempt.claim.texts or owner in match.candidates:
            return Match(owner, "file")
        if uploader and not match.candidates:
            return Match(uploader, Message("submissions.upload_name"), match.doubt)
        return match._replace(candidates=(owner, *match.candidates))
    if uploader:
        # Counting it for the one it names would let anyone replace a classmate's answers.
        actual, named = directory.describe(uploader), directory.describe(match.student)
        doubt = Message("submissions.other_uploader", uploader=actual, student=named)
        return Match(None, doubt=doubt, candidates=(uploader, match.student))
    return match._replace(doubt=Message("submissions.named_after_other", student=directory.describe(owner)))


def _unmatched(attempt: Attempt, match: Match, directory: Directory) -> Doubt:
    nearest = match.candidates[0] if match.candidates else directory.nearest(attempt.claim)
    # An alias for a text that is some student's own would take that student's rows too.
    typed = attempt.source if match.candidates or not attempt.claim.texts else attempt.claim.texts[0]
    typed = shorten(typed, 400)
    message = Message("submissions.not_graded", doubt=match.doubt, typed=typed)
    if nearest and not match.candidates:
        who = directory.describe(nearest)
        message = Message("submissions.near_miss", doubt=match.doubt, student=who, typed=typed, id=nearest)
    return Doubt(attempt.source, message, attempt.texts() | attempt.strays, nearest)
