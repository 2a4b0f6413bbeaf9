"""Who is in the class. A student who has a sheet keeps it."""

from collections.abc import Iterable, Sequence

from varisheet.generator.base.messages import InputError, did_you_mean
from varisheet.generator.issuing.recognition import find_holders
from varisheet.generator.record.schema import Person, Student
from varisheet.generator.roster import file_stem, folded_stems, id_key

MOST_STUDENTS = 10_000


def check_class_size(size: int, issued: int) -> None:
    """Refuse a class past the limit. One that an earlier release has issued may still take late students."""
    if size > MOST_STUDENTS >= issued or size > issued + MOST_STUDENTS:
        raise InputError("issuing.too_many_students", count=size, most=MOST_STUDENTS)


def numbered_people(count: int) -> list[Person]:
    if count < 1:
        raise InputError("issuing.bad_count", count=count, most=MOST_STUDENTS)
    return [Person(id=f"{number:03}") for number in range(1, count + 1)]


def find_students(ids: Iterable[str], students: Sequence[Student]) -> set[str]:
    known = {id_key(student.id): student.id for student in students} | {s.id: s.id for s in students}
    found = set()
    for id in ids:
        if not (match := known.get(id) or known.get(id_key(id))):
            hint = did_you_mean(id, [student.id for student in students])
            raise InputError("issuing.nothing_to_redraw", student=id, hint=hint)
        found.add(match)
    return found


def enrolled(people: Sequence[Person], issued: Sequence[Student]) -> list[Student]:
    """List the roster in its order, then those who have left it. Newcomers have no variants yet."""
    holders = find_holders(people, issued)
    taken = folded_stems(student.file_stem for student in issued)
    stems = {id: file_stem(id, taken) for id in sorted(one.id for one in people if one.id not in holders)}
    listed = {id_key(text) for person in people for text in (person.id, *person.other_ids)}
    students = []
    for person in people:
        if known := holders.get(person.id):
            # An earlier id stays good for matching, unless it is somebody else's now.
            earlier = [text for text in known.other_ids if id_key(text) not in listed]
            details = {field: value for field, value in person if value and field != "id"}
            details |= {
                "on_roster": True,
                "section": person.section,
                "other_ids": [*person.other_ids, *earlier],
            }
            students.append(known.model_copy(update=details))
        else:
            students.append(Student(**dict(person), file_stem=stems[person.id], code="", variants=[]))
    present = {student.id for student in students}
    return students + [s.model_copy(update={"on_roster": False}) for s in issued if s.id not in present]


def withdrawn(student: Student) -> Student:
    return student.model_copy(update={"variants": [], "withdrawn": [*student.withdrawn, student.variants]})


def are_enrolled(people: Sequence[Person], students: Sequence[Student]) -> bool:
    """Tell whether the roster is the one that the record has, so that enrolling it would change nothing."""
    ids = [student.id for student in students if student.on_roster]
    return [person.id for person in people] == ids and enrolled(people, students) == list(students)
