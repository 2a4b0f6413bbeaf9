"""Matching the rows of a course system's file with the class."""

from collections import defaultdict
from collections.abc import Mapping

from varisheet.generator.base.messages import InputError, Message
from varisheet.generator.record.schema import Record, Student
from varisheet.generator.tables.cells import Row
from varisheet.generator.tables.columns import PERSON_ROLES, find_columns, is_canvas
from varisheet.grader.course.download import Download
from varisheet.grader.submissions.people import NOBODY, Claim, Directory, Match, claim_in


def match_participants(
    download: Download,
    rows: list[Row],
    record: Record,
    aliases: Mapping[str, str] | None,
    warnings: list[Message],
) -> list[tuple[Row, Student]]:
    """Pair rows with students, at most one row each, so that nobody gets a namesake's grade or files."""
    directory = Directory(record.students, aliases)
    table = download.table
    columns = find_columns(table, PERSON_ROLES, {})
    if not is_canvas(table.header) and "lms_id" not in columns:
        # A worksheet with no times, in a language whose headers are unknown, still starts with these two.
        columns = {"lms_id": [0], "name": [1]} | columns
    claimed: defaultdict[str, list[tuple[Row, Match]]] = defaultdict(list)
    for row in rows:
        claim = claim_in(row.cells, columns)
        match = directory.identify(claim)
        if match.student == NOBODY:
            continue
        by_name = match.student if match.by == "name" else None
        if by_name and _is_namesake(claim, match, directory.students[by_name]):
            match = Match(None, doubt=Message("course.namesake", student=directory.describe(by_name)))
        if match.student:
            claimed[match.student].append((row, match))
        else:
            label, typed = download.label(row), _alias_for(claim)
            warnings.append(Message("course.unmatched_row", row=label, doubt=match.doubt, typed=typed))
    pairs = []
    for student, found in claimed.items():
        surest = min(found, key=lambda entry: _weakness(entry[1]))
        rivals = [entry for entry in found if _weakness(entry[1]) == _weakness(surest[1])]
        # Canvas may have a row for each of a student's sections.
        is_one = len({claim_in(row.cells, columns) for row, _ in rivals}) == 1 and surest[1].by != "name"
        taken = [row for row, _ in rivals] if is_one or len(rivals) == 1 else []
        pairs += [(row, directory.students[student]) for row in taken]
        warnings += [
            Message("course.rival_row", row=download.label(row), student=directory.describe(student))
            for row, _ in found
            if row not in taken
        ]
    if not pairs:
        example = Message("course.example", warning=warnings[-1]) if rows else ""
        raise InputError("course.nobody_matches", source=table.source, count=len(rows), example=example)
    placed = {student.id for _, student in pairs}
    if absent := [directory.describe(s.id) for s in record.students if s.on_roster and s.id not in placed]:
        warnings.append(Message("course.no_row", source=table.source, students=absent))
    unused = sorted(directory.unused_aliases)
    warnings += [Message("submissions.unused_alias", typed=typed) for typed in unused]
    return pairs


def _weakness(match: Match) -> int:
    return {"alias": 0, "name": 2}.get(match.by, 1)


def _is_namesake(claim: Claim, match: Match, student: Student) -> bool:
    """Tell whether the row has another id and address. A course system mistypes neither."""
    has_address = any(role == "email" for role, _ in claim.identifiers)
    return bool(match.doubt) and has_address and bool(student.email)


def _alias_for(claim: Claim) -> str:
    own = [text for role, text in claim.identifiers if role == "lms_id"]
    return next(iter(own + claim.texts), "TYPED")
