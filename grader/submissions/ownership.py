"""Whose an attempt says it is: its own claim, set against who uploaded the file and what that is called."""

from collections.abc import Iterator

from varisheet.generator.base.messages import Message
from varisheet.generator.files.places import part_of
from varisheet.generator.roster import name_key
from varisheet.grader.submissions.attempt import Attempt
from varisheet.grader.submissions.people import Directory, Match, Uploader, are_alike
from varisheet.grader.submissions.uploads import Upload


def find_owners(
    attempts: list[Attempt], upload: Upload, directory: Directory, is_personal: bool, zeros_kept: bool = True
) -> Iterator[tuple[Match, Attempt]]:
    """Match the attempts of one table or sheet. `is_personal` says that its shape is for one student."""
    matches = {claim: directory.identify(claim, zeros_kept) for claim in {one.claim for one in attempts}}
    uploader = directory.uploader(upload.parts)
    namesake = directory.named_by_file(upload.parts) if is_personal and len(matches) == 1 else None
    for attempt in attempts:
        match = matches[attempt.claim]
        has_own_code = match.student in directory.holders_of_code(attempt.claim.code)
        if directory.aliases and (student := directory.alias(*_places(attempt, upload))):
            match = Match(student, "alias")
        elif match.by != "alias" and uploader:
            match = _weigh_uploader(match, attempt, uploader, namesake, directory)
        elif match.by != "alias" and namesake and not has_own_code:
            match = _weigh_file_name(match, attempt, namesake, directory)
        # A newer download repeats a row. Work that has an owner of its own may only be a copy of it.
        is_stray = match.student is None and attempt.claim.texts and not uploader
        if is_stray and (student := directory.alias_of_work(attempt.as_typed())):
            match = Match(student, "alias")
        is_uploader = uploader is not None and uploader.students == (match.student,)
        attempt.is_vouched_for = has_own_code or is_uploader or match.by == "alias"
        yield match, attempt


def _places(attempt: Attempt, upload: Upload) -> list[str]:
    """List what an alias may call a row or its file, with or without the folders."""
    row, file = attempt.source, upload.parts[-1]
    if not isinstance(row, Message):
        return [upload.source, file]
    table = row.fields["table"]
    short = part_of(file, table.fields["part"]) if isinstance(table, Message) else file
    return [row, Message("tables.row", table=short, number=row.fields["number"]), upload.source, file]


def _weigh_uploader(
    match: Match, attempt: Attempt, uploader: Uploader, namesake: str | None, directory: Directory
) -> Match:
    if match.student:
        if _may_have_uploaded(match.student, uploader, directory):
            return match
        # Counting it for the one it names would let anyone replace a classmate's answers.
        actual = list(map(directory.describe, uploader.students)) or [f"'{uploader.name}'"]
        doubt = Message(
            "submissions.other_uploader", uploader=actual, student=directory.describe(match.student)
        )
        return Match(None, doubt=doubt, candidates=(*uploader.students, match.student))
    if not uploader.students:
        is_named = namesake and _may_have_uploaded(namesake, uploader, directory)
        if namesake and is_named:
            return _weigh_file_name(match, attempt, namesake, directory)
        stranger = Message("submissions.not_on_roster", claim=f"'{uploader.name}'")
        return match if attempt.claim.texts else match._replace(doubt=stranger)
    owners = [one for one in uploader.students if one in (match.candidates or uploader.students)]
    if namesake in owners:
        owners = [namesake]
    if len(owners) == 1:
        is_plain = match.candidates or not attempt.claim.texts
        return (
            Match(owners[0], "file")
            if is_plain
            else Match(owners[0], Message("submissions.upload_name"), match.doubt)
        )
    if owners and not attempt.claim.texts:
        students = list(map(directory.describe, owners))
        doubt = Message("submissions.several_students", claim=f"'{uploader.name}'", students=students)
        return Match(None, doubt=doubt, candidates=tuple(owners))
    return match._replace(candidates=tuple(dict.fromkeys((*uploader.students, *match.candidates))))


def _may_have_uploaded(student_id: str, uploader: Uploader, directory: Directory) -> bool:
    if uploader.students:
        return student_id in uploader.students
    student, words = directory.students[student_id], name_key(uploader.name).split()
    if len(words) > 1:
        # The course system may know a middle name that the roster lacks, but one shared name is not enough.
        shorter, longer = sorted((name_key(student.name).split(), words), key=len)
        return all(are_alike(" ".join(longer), word) for word in shorter if len(word) > 1)
    # One word is Moodle's `Participant` under anonymous marking, or a name that Canvas has run together.
    own = name_key(student.name).split()
    return not (own and uploader.name.islower()) or any(word in "".join(words) for word in own)


def _weigh_file_name(match: Match, attempt: Attempt, namesake: str, directory: Directory) -> Match:
    if namesake == match.student:
        return match
    if match.student:
        return match._replace(
            doubt=Message("submissions.named_after_other", student=directory.describe(namesake))
        )
    if not attempt.claim.texts or namesake in match.candidates:
        return Match(namesake, "file")
    return match._replace(candidates=(namesake, *match.candidates))
