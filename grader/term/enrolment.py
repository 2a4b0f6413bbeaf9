"""One class from the classes of several homeworks, which may know a student under different ids."""

from collections.abc import Iterator, Mapping
from typing import NamedTuple

from varisheet.generator.base.messages import Message
from varisheet.generator.record.schema import Record, Student
from varisheet.generator.roster import id_key, name_key
from varisheet.grader.submissions.people import are_alike


class Member(NamedTuple):
    student: Student
    """As the last of their homeworks has them, with their earlier ids among the others."""
    ids: dict[str, str]
    """Their id in each homework that they have a sheet of."""


def join_classes(
    records: Mapping[str, Record], aliases: Mapping[str, str], warnings: list[Message]
) -> list[Member]:
    """List the students of all the homeworks' `records`. `aliases` pair two ids of one student."""
    members: list[Member] = []
    known: dict[tuple[str, str], set[int]] = {}
    for homework, record in records.items():
        waiting = {student.id: student for student in record.students}
        # The surest sign is tried for the whole class first, so that a weaker one cannot take its place.
        for sign in ("id", "key", "email", "other"):
            for student in list(waiting.values()):
                fits = {at for key in _keys(student, aliases, sign) for at in known.get(key, ())}
                fits = {at for at in fits if homework not in members[at].ids}
                if sign != "id":
                    fits = {at for at in fits if are_alike(members[at].student.name, student.name)}
                if len(fits) == 1:
                    members[min(fits)] = _joined(
                        members[min(fits)], homework, waiting.pop(student.id), warnings
                    )
        members += [Member(student, {homework: student.id}) for student in waiting.values()]
        for at, member in enumerate(members):
            for key in _known_as(member.student, aliases):
                known.setdefault(key, set()).add(at)
    warnings += _namesakes(members)
    return members


def _keys(student: Student, aliases: Mapping[str, str], sign: str) -> list[tuple[str, str]]:
    """List what to look a student up by. Two lists' other ids are never compared: they may be mere counts."""
    return {
        "id": [("id", aliases.get(student.id, student.id))],
        "key": [("key", id_key(student.id))],
        "email": [("email", student.email.lower())] if student.email else [],
        "other": [("other", id_key(student.id)), *(("key", id_key(text)) for text in _others(student))],
    }[sign]


def _known_as(student: Student, aliases: Mapping[str, str]) -> list[tuple[str, str]]:
    own = [key for sign in ("id", "key", "email") for key in _keys(student, aliases, sign)]
    return own + [("other", id_key(text)) for text in _others(student)]


def _others(student: Student) -> list[str]:
    return [text for text in (student.email, *student.other_ids) if text]


def _joined(member: Member, homework: str, student: Student, warnings: list[Message]) -> Member:
    earlier = member.student
    if earlier.name and student.name and name_key(earlier.name) != name_key(student.name):
        names = [earlier.name, student.name]
        warnings.append(Message("totals.two_names", id=student.id, homework=homework, names=names))
    others = [text for text in (*student.other_ids, earlier.id, *earlier.other_ids) if text != student.id]
    details = {
        field: getattr(student, field) or getattr(earlier, field) for field in ("name", "email", "section")
    }
    latest = student.model_copy(update={"other_ids": list(dict.fromkeys(others)), **details})
    return Member(latest, member.ids | {homework: student.id})


def _namesakes(members: list[Member]) -> Iterator[Message]:
    """Warn of two ids with one name that are never in the same homework."""
    by_name: dict[str, list[Member]] = {}
    for member in members:
        earlier = by_name.setdefault(name_key(member.student.name), []) if member.student.name else []
        for other in earlier:
            if other.ids.keys().isdisjoint(member.ids):
                old, new = other.student.id, member.student.id
                yield Message("totals.perhaps_one", name=member.student.name, old=old, new=new)
        earlier.append(member)
