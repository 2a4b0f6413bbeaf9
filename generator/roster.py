"""The class list, and what is derived from a student's id and name: a file name, and keys to match by."""

import hashlib
import itertools
import re
import unicodedata
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import NamedTuple

from varisheet.generator.base.messages import InputError, Message, suggest
from varisheet.generator.base.words import header_key, plain_words, shorten, unscrambled
from varisheet.generator.files.decoding import Hints
from varisheet.generator.files.limits import read_file
from varisheet.generator.record.schema import Person, Record
from varisheet.generator.tables.cells import DateCell, Row, first_filled
from varisheet.generator.tables.columns import (
    IDENTIFIERS,
    PERSON_ROLES,
    ROSTER_ROLES,
    Columns,
    check_roles,
    describe_columns,
    find_columns,
    find_header,
    find_section_column,
    header_score,
    is_canvas,
    names_in,
)
from varisheet.generator.tables.table_reader import InputTable, read_tables

MAX_FIELD_LENGTH = 500
_MAX_STEM_BYTES = 64
_GROUP_HEADING = re.compile(r"[^\W\d]{3} |:$")
_DEVICE = re.compile(r"(con|prn|aux|nul|com[\d¹²³]|lpt[\d¹²³])(\.|$)", re.IGNORECASE)
_WHOLE_NUMBER = re.compile(r"([0-9]+)(?:[.,]0{1,2})?")
_ROUNDED_NUMBER = re.compile(r"\d[.,]\d+E\+\d+", re.IGNORECASE)
_FOOTER = re.compile(
    r"""\#\s | (total|celkem|pocet|exported|generated|printed|end[ ]of|overall[ ]average)\b
    | (count|sum)([ ]\d|[ ]of[ ]|$)  # `Count 31`, but not a student called Sum Lee""",
    re.VERBOSE,
)
_NO_VALUE = {"", "-", "–", "—", "n/a", "#n/a"}
_TITLES = {"bc", "ing", "mgr", "bca", "mga", "dis", "bsc", "msc", "mr", "mrs", "ms"}


class _Entry(NamedTuple):
    person: Person
    place: Message
    cells: list[str]


@dataclass(frozen=True)
class Roster:
    people: list[Person]
    notes: list[Message]
    """Which column was taken for what, and which rows were passed over."""


def read_roster(
    *paths: Path, language: str = "en", encoding: str | None = None, columns: Mapping[str, str] | None = None
) -> Roster:
    """Read a class list, or one for each section. `columns` maps a role to its header, if need be."""
    chosen = check_roles(columns or {}, ROSTER_ROLES)
    files = {path: roster_tables(path, Hints(encoding, language), chosen) for path in paths}
    _check_headers([main_table(tables) for tables in files.values()], chosen)
    notes: list[Message] = []
    listed: dict[str, list[_Entry]] = {}
    lists: list[tuple[Path, str, list[Person]]] = []
    for path, tables in files.items():
        main, is_empty = main_table(tables), True
        for table in tables:
            if table is not main and (table.hidden or _header_keys(table) != _header_keys(main)):
                notes.append(Message("roster.other_table", table=table.source))
            elif entries := list(_people(table, chosen, notes)):
                new = (e for e in entries if _is_new(e, listed.setdefault(id_key(e.person.id), []), notes))
                lists.append((path, table.tab, [entry.person for entry in new]))
                is_empty = False
        if is_empty:
            raise InputError("roster.no_students", path=path)
    _refuse_two_ids(listed.values())
    if chosen.get("section") != "":
        _name_sections_after_lists(lists)
    return Roster([person for *_, people in lists for person in people], list(dict.fromkeys(notes)))


def roster_tables(path: Path, hints: Hints, chosen: Mapping[str, str]) -> list[InputTable]:
    score = partial(header_score, roles=PERSON_ROLES, chosen=chosen)
    return read_tables(read_file(path), str(path), score, hints)


def main_table(tables: Sequence[InputTable]) -> InputTable:
    return max(tables, key=lambda table: (bool(table.score and table.rows), not table.hidden, table.score))


def roster_columns(table: InputTable, chosen: Mapping[str, str]) -> Columns:
    section = find_section_column(table, chosen)
    return find_columns(table, PERSON_ROLES, chosen) | ({} if section is None else {"section": [section]})


def _name_sections_after_lists(lists: Sequence[tuple[Path, str, list[Person]]]) -> None:
    """Where several files or tabs name no sections themselves, each is one."""
    plain = [(path, tab, own) for path, tab, own in lists if own and not any(one.section for one in own)]
    places = {(path, tab) for path, tab, _ in plain}
    paths = {path for path, _ in places}
    are_stems_apart = len({path.stem for path in paths}) == len(paths)
    for path, tab, people in plain if len(places) > 1 else ():
        file = path.stem if are_stems_apart else f"{path.parent.name}/{path.name}"
        has_tabs = any(other == path and its_tab != tab for other, its_tab in places)
        for person in people:
            person.section = f"{file if len(paths) > 1 else ''} {tab if has_tabs else ''}".strip()


def hints_for_class(record: Record, encoding: str | None) -> Hints:
    """Offer the class's names as evidence of an encoding. A misread one then merely fails to match."""
    names = {word for student in record.students for word in re.findall(r"\w+", student.name.casefold())}
    return Hints(encoding, record.language, names, must_be_sure=False)


def id_key(student_id: str) -> str:
    """Reduce an id so that it matches whatever its case, spaces, lost zeros, a `.0` or Brightspace's `#`."""
    text = student_id
    if not text.isascii():
        text = unicodedata.normalize("NFKC", text)
        text = "".join(letter for letter in text if unicodedata.category(letter) != "Cf")
    key = "".join(text.casefold().split()).lstrip("'#")
    number = _WHOLE_NUMBER.fullmatch(key)
    return (number[1].lstrip("0") or "0") if number else key


def name_key(name: str) -> str:
    """Reduce a name so that it matches in any order, with or without accents, apostrophes and titles."""
    words = plain_words(re.sub("['’ʼ´`]", "", unscrambled(name[:300])))
    return " ".join(sorted(word for word in words if word not in _TITLES))


def file_stem(student_id: str, taken: set[str]) -> str:
    """Make a file name, without extension, that is safe on any system, and add it to `taken`, case-folded."""
    stem = re.sub(r"[^\w.@+-]", "_", unicodedata.normalize("NFKC", student_id))
    stem = stem.encode()[:_MAX_STEM_BYTES].decode(errors="ignore").lstrip(".-").rstrip(".")
    if is_device_name(stem) or re.search(r"\.new\d*$|\.\.", stem, re.IGNORECASE):
        stem = stem.replace(".", "_")
    if stem != student_id or not stem or is_device_name(stem) or _is_taken(stem, taken):
        # The mark comes from the id, so the name does not depend on who else needed one.
        mark = hashlib.sha256(student_id.encode(errors="replace")).hexdigest()[:6]
        base = f"{stem or 'student'}-{mark}"
        numbered = itertools.chain([base], (f"{base}-{number}" for number in itertools.count(2)))
        stem = next(name for name in numbered if not _is_taken(name, taken))
    taken.update(folded_stems([stem]))
    return stem


def is_device_name(stem: str) -> bool:
    """Tell whether Windows keeps this name for itself, as it does `CON`."""
    return bool(_DEVICE.match(stem))


def folded_stems(stems: Iterable[str]) -> set[str]:
    """Give the forms under which file names clash."""
    # Windows compares names in upper case, which joins a few letters that folding keeps apart.
    return {form for stem in stems for form in (stem.casefold(), stem.upper().casefold())}


def is_placeholder(table: InputTable, cells: list[str]) -> bool:
    """Tell whether this is a row of a Canvas gradebook that stands for no student."""
    names = 2 if header_key(table.header[0]) == "lastname" else 1
    words = sorted(plain_words(" ".join(cells[:names])))
    if words in (["student", "test"], ["student", "testovaci"], ["points", "possible"]):
        return is_canvas(table.header)
    return not any(cells[1:4]) and is_canvas(table.header)


def is_footer(cells: list[str]) -> bool:
    """Tell whether a row starts like a total or a remark under a table."""
    first = first_filled(cells)
    return bool(_FOOTER.match(first) or _FOOTER.match(" ".join(plain_words(first[:50]))))


def _is_taken(stem: str, taken: set[str]) -> bool:
    return not taken.isdisjoint(folded_stems([stem]))


def _header_keys(table: InputTable) -> list[str]:
    return sorted(header_key(cell) for cell in table.header if cell)


def _check_headers(tables: Sequence[InputTable], chosen: Mapping[str, str]) -> None:
    for role, header in chosen.items():
        if header and all(find_header(table, header) is None for table in tables):
            hint = suggest(header, [shorten(cell) for table in tables for cell in table.header if cell])
            raise InputError(
                "roster.no_such_column", table=tables[0].source, header=header, role=role, hint=hint
            )
    for table in tables:
        if not find_columns(table, PERSON_ROLES, chosen):
            raise InputError("roster.no_header", table=table.source, header=table.describe_header())


def _people(table: InputTable, chosen: Mapping[str, str], notes: list[Message]) -> Iterator[_Entry]:
    columns = roster_columns(table, chosen)
    findings = [describe_columns(table, columns), *table.notes]
    section = columns.pop("section", None)
    notes.append(Message("roster.read", table=table.source, findings=findings))
    if not columns.keys() & {"name", "first_name", "last_name"}:
        notes.append(Message("roster.no_names", table=table.source))
    rows, headings = [], _group_headings(table, columns)
    for row in table.rows:
        if is_placeholder(table, row.cells) or _is_remark(row, columns) or row.number in headings:
            text = shorten(first_filled(row.cells))
            notes.append(Message("roster.not_a_student", place=table.place(row), text=text))
        else:
            rows.append(row)
    sources = [index for role in IDENTIFIERS for index in columns.get(role, ())]
    sources = [index for index in sources if any(_value(row.cells[index]) for row in rows)]
    if sources and sources[0] not in columns.get("id", ()):
        notes.append(Message("roster.column_as_id", table=table.source, header=table.header[sources[0]]))
    elif rows and not sources:
        notes.append(Message("roster.name_as_id", table=table.source))
    overfull = table.overfull_rows()
    for row in rows:
        if row.number in overfull:
            _mend_overfull(table, row, columns)
        person = _person(table, row, columns, sources)
        if section:
            person.section = _value(row.cells[section[0]])[:MAX_FIELD_LENGTH]
        elif chosen.get("section") != "" and (above := [at for at in headings if at < row.number]):
            person.section = _value(headings[max(above)]).rstrip(":")
        if sources and not _value(row.cells[sources[0]]):
            header = table.header[sources[0]]
            notes.append(Message("roster.empty_id", place=table.place(row), header=header, id=person.id))
        yield _Entry(person, table.place(row), row.cells)


def _group_headings(table: InputTable, columns: Columns) -> dict[int, str]:
    """Find rows like `Group B`: a few words alone in the id column, where no student's id has a space."""
    if "id" not in columns:
        return {}
    ids = [(row, row.cells[columns["id"][0]]) for row in table.rows]
    full = [text for row, text in ids if sum(map(bool, row.cells)) > 1]
    if not full or any(" " in text for text in full):
        return {}
    headings = {row.number: text for row, text in ids if _GROUP_HEADING.search(text) and text not in full}
    # Where each group has its own header, the first one's name stands above the table.
    if headings and ids[0][0].number not in headings and table.above:
        number, cells = table.above[-1]
        if sum(map(bool, cells)) == 1 and _GROUP_HEADING.search(first_filled(cells)):
            headings[number] = first_filled(cells)
    return headings


def _is_remark(row: Row, columns: Columns) -> bool:
    about_person = [row.cells[index] for indexes in columns.values() for index in indexes]
    wordy = [cell for cell in row.cells if cell and not cell.replace(".", "").isdigit()]
    labelled = len(wordy) == 1 and wordy[0] == first_filled(row.cells)
    is_rule = len(wordy) == 1 and bool(re.fullmatch(r"([-=_*`~])\1{2,}", "".join(row.cells)))
    return not any(about_person) or is_rule or (labelled and is_footer(row.cells))


def _mend_overfull(table: InputTable, row: Row, columns: Columns) -> None:
    last = len(table.header) - 1
    if columns.get("name") == [last] and table.separator == ",":  # an unquoted `Doe, Jan`
        row.cells[last:] = [", ".join(filter(None, row.cells[last:]))]
    elif any(row.cells[last + 1 :]):
        raise InputError("roster.overfull_row", place=table.place(row), separator=table.separator)


def _value(cell: str) -> str:
    if cell.casefold() in _NO_VALUE or cell == "NULL":  # in other letter cases, Null is a surname
        return ""
    return re.sub(r"[\x00-\x20\x7f]+", " ", unicodedata.normalize("NFC", cell))


def _person(table: InputTable, row: Row, columns: Columns, sources: list[int]) -> Person:
    place = table.place(row)
    for index in itertools.chain(*columns.values()):
        cell = row.cells[index]
        if len(cell) > MAX_FIELD_LENGTH or (len(cell) > 200 and cell.endswith("…")):
            header, text = table.header[index], shorten(cell)
            raise InputError("roster.too_long", place=place, header=header, limit=MAX_FIELD_LENGTH, text=text)
    name = _value(next(iter(names_in(row.cells, columns)), ""))
    cells = [row.cells[index] for index in sources if _value(row.cells[index])]
    if not cells and (sources or not name):
        raise InputError("roster.no_id", place=place, name=shorten(name))
    if cells and (isinstance(cells[0], DateCell) or _ROUNDED_NUMBER.fullmatch(cells[0])):
        raise InputError("roster.spoilt_id", place=place, id=cells[0])
    ids = [re.sub(r"^(\d+)\.0$", r"\1", _value(cell)) for cell in cells] or [name]
    emails = [_value(row.cells[index]) for index in columns.get("email", ())]
    email = next((address for address in emails if "@" in address), "")
    others = [other for other in dict.fromkeys(ids) if other not in (ids[0], email)]
    return Person(id=ids[0], name=name, email=email, other_ids=others)


def _is_new(entry: _Entry, alike: list[_Entry], notes: list[Message]) -> bool:
    """Check an entry against those whose ids have the same key, and add it to them unless it is a copy."""
    person, place, cells = entry
    for other, there, other_cells in alike:
        is_one = other.id == person.id and name_key(other.name) == name_key(person.name)
        is_one &= other.email.lower() == person.email.lower() or not (other.email and person.email)
        if there.fields["table"] == place.fields["table"]:
            there = Message("tables.row_alone", number=there.fields["number"])
            # Canvas has a row for each of a student's sections. Two rows with a name alone may be namesakes.
            is_one &= cells != other_cells and person.id != person.name
        if is_one:
            notes.append(Message("roster.listed_again", place=place, id=person.id, there=there))
            return False
        is_same_person = person.name and (other.name, other.email) == (person.name, person.email)
        if other.id == person.id or is_same_person:
            both = [other.name, person.name]
            names = Message("roster.names", names=both) if other.name != person.name else ""
            raise InputError("roster.duplicate", place=place, id=person.id, there=there, names=names)
        notes.append(Message("roster.alike_ids", place=place, id=person.id, other_id=other.id, there=there))
    alike.append(entry)
    return True


def _refuse_two_ids(listed: Iterable[list[_Entry]]) -> None:
    """Refuse a student whom two lists have under different ids, and who would get two sheets."""
    seen: dict[tuple[str, str], _Entry] = {}
    for entry in itertools.chain.from_iterable(listed):
        person, place, _ = entry
        other, there, _ = seen.setdefault((name_key(person.name), person.email.lower()), entry)
        if person.email and there.fields["table"] != place.fields["table"]:
            raise InputError("roster.two_ids", place=place, id=person.id, there=there, other_id=other.id)
