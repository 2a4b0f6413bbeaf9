"""Recognising on a new roster the students who already have a sheet, also under another id."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence

from varisheet.generator.base.messages import InputError, did_you_mean
from varisheet.generator.record.schema import Person, Student
from varisheet.generator.roster import file_stem, folded_stems, id_key, name_key
from varisheet.generator.tables.worksheet import participant_number


def check_renames(
    renames: Mapping[str, str], issued: Sequence[Student], people: Sequence[Person] | None
) -> dict[str, str]:
    """Return the teacher's renames by issued id. One that an earlier run has carried out is left out."""
    by_id = {id_key(student.id): student for student in issued} | {student.id: student for student in issued}
    listed = {id_key(one.id): one.id for one in people or ()} | {one.id: one.id for one in people or ()}
    checked: dict[str, str] = {}
    for old, new in renames.items():
        student, holder = (by_id.get(text) or by_id.get(id_key(text)) for text in (old, new))
        if student is None and holder and id_key(old) in map(id_key, (holder.email, *holder.other_ids)):
            continue
        if student is None:
            hint = did_you_mean(old, [one.id for one in issued])
            raise InputError("issuing.nobody_to_rename", old=old, new=new, hint=hint)
        if (holder and holder is not student) or id_key(new) in map(id_key, checked.values()):
            raise InputError("issuing.new_id_has_sheet", old=old, new=new)
        if people is not None and (id_key(new) not in listed or (holder is None and student.id in listed)):
            raise InputError("issuing.rename_not_on_roster", old=old, new=new)
        checked[student.id] = listed.get(new) or listed.get(id_key(new), new)
    return checked


def find_renames(people: Sequence[Person], issued: Sequence[Student]) -> dict[str, str]:
    """Find the new id of each student whom the roster lists under another one, by their address or login.

    Where only the name tells, the teacher must say so: a namesake may have joined as this student left.
    """
    holders = find_holders(people, issued)
    _refuse_passed_ids(people, holders)
    placed = {student.id for student in holders.values()}
    newcomers = [person for person in people if person.id not in holders]
    missing = [student for student in issued if student.id not in placed]
    certain = [(old, new) for old, new in _alike(missing, newcomers, _identifiers) if _may_be_one(old, new)]
    olds, news = Counter(old.id for old, _ in certain), Counter(new.id for _, new in certain)
    renames = {old.id: new.id for old, new in certain if olds[old.id] == news[new.id] == 1}
    new_ids = set(renames.values())
    leaving = [student for student in missing if student.on_roster and student.id not in renames]
    joining = [person for person in newcomers if person.id not in new_ids]
    if doubtful := _alike(leaving, joining, lambda one: [name_key(one.name), *_identifiers(one)]):
        old, new = doubtful[0]
        raise InputError(
            "issuing.perhaps_renamed", name=new.name or new.email, old=old.id, new=new.id, count=len(doubtful)
        )
    return renames


def find_holders(people: Sequence[Person], issued: Sequence[Student]) -> dict[str, Student]:
    """Find the issued student for each listed id. A spreadsheet may have dropped its zeros since."""
    by_id = {student.id: student for student in issued}
    listed = {person.id for person in people}
    unclaimed = [student for student in issued if student.id not in listed]
    alike = Counter(id_key(student.id) for student in unclaimed)
    by_key = {id_key(student.id): student for student in unclaimed if alike[id_key(student.id)] == 1}
    found = ((person.id, by_id.get(person.id) or by_key.pop(id_key(person.id), None)) for person in people)
    return {id: student for id, student in found if student}


def renamed(students: Sequence[Student], renames: Mapping[str, str]) -> list[Student]:
    """Give students their new ids. The old one is kept, as it is printed on the sheet that they hold."""
    taken = folded_stems(student.file_stem for student in students if student.id not in renames)

    def under_new_id(student: Student) -> Student:
        new = renames[student.id]
        others = [text for text in dict.fromkeys([*student.other_ids, student.id]) if text != new]
        return student.model_copy(update={"id": new, "other_ids": others, "file_stem": file_stem(new, taken)})

    return [under_new_id(student) if student.id in renames else student for student in students]


def _refuse_passed_ids(people: Sequence[Person], holders: Mapping[str, Student]) -> None:
    """Refuse a roster that gives a student's id to somebody else, as after renumbering the class."""
    for trait in (lambda one: one.email.lower(), lambda one: name_key(one.name)):
        changed = [one for one in people if one.id not in holders or trait(holders[one.id]) != trait(one)]
        now = {trait(person): person for person in changed if trait(person)}
        for person in changed:
            holder = holders.get(person.id)
            keeps_address = holder and holder.email and holder.email.lower() == person.email.lower()
            if holder and not keeps_address and (moved := now.get(trait(holder))):
                who = holder.name or holder.email
                raise InputError("issuing.id_passed_on", name=who, old=holder.id, new=moved.id)


def _identifiers(person: Person) -> list[str]:
    """List what names a person on any list. Moodle's participant numbers change with the assignment."""
    others = (text for text in person.other_ids if not participant_number(text))
    return [id_key(text) for text in (person.id, person.email, *others)]


def _may_be_one(first: Person, second: Person) -> bool:
    words, others = (set(name_key(person.name).split()) for person in (first, second))
    return not (words and others) or bool(words & others)


def _alike(
    students: Sequence[Student], people: Sequence[Person], keys_of: Callable[[Person], Iterable[str]]
) -> list[tuple[Student, Person]]:
    by_key = defaultdict(list)
    for student in students:
        for key in filter(None, set(keys_of(student))):
            by_key[key].append(student)
    pairs = ((student, person) for person in people for key in keys_of(person) for student in by_key[key][:2])
    return list({(student.id, person.id): (student, person) for student, person in pairs}.values())
