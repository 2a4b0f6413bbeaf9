"""Matching the rows of a course system's file with the class."""

from collections import defaultdict
from collections.abc import Mapping

from varisheet.generator.base.errors import InputError
from varisheet.generator.base.messages import Message
from varisheet.generator.base.words import some_of
from varisheet.generator.record.schema import Record, Student
from varisheet.generator.tables.cells import Row
from varisheet.generator.tables.columns import PERSON_ROLES, find_columns, is_canvas
from varisheet.grader.course.download import Download
from varisheet.grader.submissions.people import Claim, Directory, Match, claim_in


def match_participants(
    download: Download,
    rows: list[Row],
    record: Record,
    aliases: Mapping[str, str] | None,
    warnings: list[str],
) -> list[tuple[Row, Student]]:
    """Each student gets at most one row, so that a namesake never gets their grade or their files."""
    directory = Directory(record.students, aliases)
    table = download.table
    columns = find_columns(table, PERSON_ROLES, {})
    if not is_canvas(table.header) and "lms_id" not in columns:
        # A worksheet in a language whose headers are unknown still starts with the identifier and the name.
        addresses = [p for p in range(len(table.header)) if all("@" in row.cells[p] for row in rows)]
        columns = {"lms_id": [0], "name": [1], "email": addresses[:1]} | columns
    claimed: defaultdict[str, list[tuple[Row, Match]]] = defaultdict(list)
    for row in rows:
        claim = claim_in(row.cells, columns)
        match = directory.identify(claim)
        if (
            match.by == "name"
            and match.student
            and _is_namesake(claim, match, directory.students[match.student])
        ):
            match = Match(
                None,
                doubt=Message(
                    f"it has the name of {directory.describe(match.student)}, but another id or address"
                ),
            )
        if match.student:
            claimed[match.student].append((row, match))
        else:
            warnings.append(
                f"{download.label(row)} is left out: {match.doubt}. "
                f'To assign it, add --alias "{_alias_for(claim)}=ID".'
            )
    pairs = []
    for student, found in claimed.items():
        surest = min(found, key=lambda entry: _weakness(entry[1]))
        rivals = [entry for entry in found if _weakness(entry[1]) == _weakness(surest[1])]
        if len(rivals) == 1:
            pairs.append((surest[0], directory.students[student]))
        warnings += [
            f"{download.label(row)} is left out: another row also fits {directory.describe(student)}."
            for row, _ in found
            if len(rivals) > 1 or row is not surest[0]
        ]
    if not pairs:
        raise InputError(
            f"{table.source}: none of its {len(rows)} students can be matched with this class by id, address "
            "or name. Check that it is from the right course, and that anonymous marking is off."
            + (f" For one: {warnings[-1]}" if rows else "")
        )
    placed = {student.id for _, student in pairs}
    if absent := [directory.describe(s.id) for s in record.students if s.on_roster and s.id not in placed]:
        warnings.append(f"No row in {table.source} for: {some_of(absent)}.")
    warnings += [f"--alias {typed}: nothing matches it." for typed in sorted(directory.unused_aliases)]
    return pairs


def _weakness(match: Match) -> int:
    return {"alias": 0, "name": 2}.get(match.by, 1)


def _is_namesake(claim: Claim, match: Match, student: Student) -> bool:
    """A course system makes no typing errors: if its id and address differ from ours, so does the person."""
    has_address = any(role == "email" for role, _ in claim.identifiers)
    return bool(match.doubt) and has_address and bool(student.email)


def _alias_for(claim: Claim) -> str:
    own = [text for role, text in claim.identifiers if role == "lms_id"]
    return next(iter(own + claim.texts), "TYPED")
