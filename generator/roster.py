"""The class list, and the two things derived from a student's id: a file name and a matching key."""

import hashlib
import itertools
import re
import unicodedata
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path

from varisheet.generator.base.errors import InputError, suggest
from varisheet.generator.base.words import header_key, plain_words, shorten
from varisheet.generator.files.decoding import Hints
from varisheet.generator.files.limits import read_file
from varisheet.generator.record.schema import Person, Record
from varisheet.generator.tables.cells import DateCell, Row
from varisheet.generator.tables.columns import (
    IDENTIFIERS,
    PERSON_ROLES,
    Columns,
    check_roles,
    describe_columns,
    find_columns,
    find_header,
    header_score,
    is_canvas,
    names_in,
)
from varisheet.generator.tables.table_reader import InputTable, read_tables

MAX_FIELD_LENGTH = 500
_MAX_STEM_BYTES = 64
_DEVICE = re.compile(r"(con|prn|aux|nul|com[\d¹²³]|lpt[\d¹²³])(\.|$)", re.IGNORECASE)
_WHOLE_NUMBER = re.compile(r"([0-9]+)(?:[.,]0{1,2})?")
_ROUNDED_NUMBER = re.compile(r"\d[.,]\d+E\+\d+", re.IGNORECASE)
_FOOTER = re.compile(
    r"#\s|(total|celkem|pocet|exported|generated|printed|end of|overall average)\b|(count|sum)( \d| of |$)"
)
_NO_VALUE = {"", "-", "–", "—", "n/a", "#n/a"}


@dataclass(frozen=True)
class Roster:
    people: list[Person]
    notes: list[str]
    """Which column was taken for what, and which rows were passed over."""


def read_roster(
    path: Path,
    *,
    language: str = "en",
    encoding: str | None = None,
    columns: Mapping[str, str] | None = None,
) -> Roster:
    """Read a class list. `columns` maps a role to its header, where the guess would be wrong."""
    chosen = check_roles(columns or {}, PERSON_ROLES)
    tables = read_tables(
        read_file(path),
        str(path),
        lambda cells: header_score(cells, PERSON_ROLES, chosen),
        Hints(encoding, language),
    )
    main = max(tables, key=lambda table: (bool(table.score and table.rows), not table.hidden, table.score))
    _check_header(main, chosen)
    notes: list[str] = []
    listed: dict[str, list[tuple[Person, InputTable, Row]]] = {}
    people = []
    for table in tables:
        if table is not main and (table.hidden or _header_keys(table) != _header_keys(main)):
            notes.append(f"{table.source}: not read, as it is hidden or has other columns than the list.")
            continue
        for person, row in _people(table, chosen, notes):
            if _is_new(person, table, row, listed.setdefault(id_key(person.id), []), notes):
                people.append(person)
    if not people:
        raise InputError(f"{path}: there are no students under the header. Add a row for each student.")
    return Roster(people, list(dict.fromkeys(notes)))


def hints_for_class(record: Record, encoding: str | None) -> Hints:
    """Once the class is known its names are evidence, and a misread one merely fails to match."""
    names = {word for student in record.students for word in re.findall(r"\w+", student.name.casefold())}
    return Hints(encoding, record.language, names, must_be_sure=False)


def id_key(student_id: str) -> str:
    """The form in which ids match whatever their case, spaces, lost zeros or a spreadsheet's `.0`."""
    text = student_id
    if not text.isascii():
        text = unicodedata.normalize("NFKC", text)
        text = "".join(letter for letter in text if unicodedata.category(letter) != "Cf")
    key = "".join(text.casefold().split()).lstrip("'")
    number = _WHOLE_NUMBER.fullmatch(key)
    return (number[1].lstrip("0") or "0") if number else key


def file_stem(student_id: str, taken: set[str]) -> str:
    """A file name, without extension, that is safe on any system. It is added to `taken`, case-folded."""
    stem = re.sub(r"[^\w.@+-]", "_", unicodedata.normalize("NFKC", student_id))
    stem = stem.encode()[:_MAX_STEM_BYTES].decode(errors="ignore").lstrip(".-").rstrip(".")
    if _DEVICE.match(stem) or re.search(r"\.new\d*$|\.\.", stem, re.IGNORECASE):
        stem = stem.replace(".", "_")
    if stem != student_id or not stem or _DEVICE.match(stem) or _is_taken(stem, taken):
        # The mark comes from the id, so the name does not depend on who else needed one.
        mark = hashlib.sha256(student_id.encode(errors="replace")).hexdigest()[:6]
        base = f"{stem or 'student'}-{mark}"
        numbered = itertools.chain([base], (f"{base}-{number}" for number in itertools.count(2)))
        stem = next(name for name in numbered if not _is_taken(name, taken))
    taken.update((stem.casefold(), stem.upper().casefold()))
    return stem


def is_placeholder(table: InputTable, cells: list[str]) -> bool:
    """A row of a Canvas gradebook that stands for no student."""
    names = 2 if header_key(table.header[0]) == "lastname" else 1
    words = sorted(plain_words(" ".join(cells[:names])))
    if words in (["student", "test"], ["student", "testovaci"], ["points", "possible"]):
        return is_canvas(table.header)
    return not any(cells[1:4]) and is_canvas(table.header)


def is_footer(cells: list[str]) -> bool:
    """A total or a remark under a table."""
    first = next(cell for cell in cells if cell)
    return bool(_FOOTER.match(first) or _FOOTER.match(" ".join(plain_words(first[:50]))))


def _is_taken(stem: str, taken: set[str]) -> bool:
    # Windows compares names in upper case, which joins a few letters that folding keeps apart.
    return stem.casefold() in taken or stem.upper().casefold() in taken


def _header_keys(table: InputTable) -> list[str]:
    return sorted(header_key(cell) for cell in table.header if cell)


def _check_header(table: InputTable, chosen: Mapping[str, str]) -> None:
    for role, header in chosen.items():
        if header and find_header(table, header) is None:
            raise InputError(
                f"{table.source}: there is no column '{header}' (--column {role}). "
                + suggest(header, [shorten(cell) for cell in table.header if cell])
            )
    if not find_columns(table, PERSON_ROLES, chosen):
        raise InputError(
            f"{table.source}: no header names the students' ids or names; the first row is "
            f"{table.describe_header()}. Put the line 'student_id,name' above the students, "
            "or name the columns with --column id=HEADER --column name=HEADER."
        )


def _people(table: InputTable, chosen: Mapping[str, str], notes: list[str]) -> Iterator[tuple[Person, Row]]:
    columns = find_columns(table, PERSON_ROLES, chosen)
    notes.append(f"{table.source}: " + "; ".join([describe_columns(table, columns), *table.notes]) + ".")
    if not columns.keys() & {"name", "first_name", "last_name"}:
        notes.append(f"{table.source}: no column holds names (--column name=HEADER names one).")
    rows, headings = [], _group_headings(table, columns)
    for row in table.rows:
        if is_placeholder(table, row.cells) or _is_remark(row, columns) or row.number in headings:
            notes.append(f"{table.place(row)}: not a student ('{shorten(next(filter(None, row.cells)))}').")
        else:
            rows.append(row)
    sources = [index for role in IDENTIFIERS for index in columns.get(role, ())]
    sources = [index for index in sources if any(_value(row.cells[index]) for row in rows)]
    if rows and (not sources or sources[0] not in columns.get("id", ())):
        used = f"'{table.header[sources[0]]}'" if sources else "the name"
        notes.append(f"{table.source}: {used} serves as the id (--column id=HEADER changes that).")
    overfull = table.overfull_rows()
    for row in rows:
        if row.number in overfull:
            _mend_overfull(table, row, columns)
        person = _person(table, row, columns, sources)
        if sources and not _value(row.cells[sources[0]]):
            notes.append(
                f"{table.place(row)}: '{table.header[sources[0]]}' is empty, so the id is {person.id}."
            )
        yield person, row


def _group_headings(table: InputTable, columns: Columns) -> set[int]:
    """Rows like `Group B`: a few words alone in the id column, where no student's id has a space."""
    if "id" not in columns:
        return set()
    ids = [(row, row.cells[columns["id"][0]]) for row in table.rows]
    full = [text for row, text in ids if sum(map(bool, row.cells)) > 1]
    if not full or any(" " in text for text in full):
        return set()
    return {row.number for row, text in ids if re.search(r"[^\W\d]{3} |:$", text) and text not in full}


def _is_remark(row: Row, columns: Columns) -> bool:
    about_person = [row.cells[index] for indexes in columns.values() for index in indexes]
    wordy = [cell for cell in row.cells if cell and not cell.replace(".", "").isdigit()]
    labelled = len(wordy) == 1 and wordy[0] == next(filter(None, row.cells))
    is_rule = len(wordy) == 1 and bool(re.fullmatch(r"([-=_*`~])\1{2,}", "".join(row.cells)))
    return not any(about_person) or is_rule or (labelled and is_footer(row.cells))


def _mend_overfull(table: InputTable, row: Row, columns: Columns) -> None:
    last = len(table.header) - 1
    if columns.get("name") == [last] and table.separator == ",":  # an unquoted `Doe, Jan`
        row.cells[last:] = [", ".join(filter(None, row.cells[last:]))]
    elif any(row.cells[last + 1 :]):
        raise InputError(
            f"{table.place(row)}: this row has more cells than the header has columns. "
            f"Put quotes around a cell that holds '{table.separator}', or give the extra column a header."
        )


def _value(cell: str) -> str:
    if cell.casefold() in _NO_VALUE or cell == "NULL":  # in other letter cases, Null is a surname
        return ""
    return re.sub(r"[\x00-\x20\x7f]+", " ", unicodedata.normalize("NFC", cell))


def _person(table: InputTable, row: Row, columns: Columns, sources: list[int]) -> Person:
    for index in itertools.chain(*columns.values()):
        cell = row.cells[index]
        if len(cell) > MAX_FIELD_LENGTH or (len(cell) > 200 and cell.endswith("…")):
            raise InputError(
                f"{table.place(row)}: '{table.header[index]}' is longer than the limit of "
                f"{MAX_FIELD_LENGTH} characters ('{shorten(cell)}'). Shorten it."
            )
    name = _value(next(iter(names_in(row.cells, columns)), ""))
    cells = [row.cells[index] for index in sources if _value(row.cells[index])]
    if not cells and (sources or not name):
        raise InputError(
            f"{table.place(row)}: '{shorten(name)}' has no id. "
            "Fill it in, or delete the row if it is no student."
        )
    if cells and (isinstance(cells[0], DateCell) or _ROUNDED_NUMBER.fullmatch(cells[0])):
        raise InputError(
            f"{table.place(row)}: a spreadsheet has turned this id into '{cells[0]}'. "
            "Use the list as it was downloaded, or format the column as text and type the ids again."
        )
    ids = [re.sub(r"^(\d+)\.0$", r"\1", _value(cell)) for cell in cells] or [name]
    emails = [_value(row.cells[index]) for index in columns.get("email", ())]
    email = next((address for address in emails if "@" in address), "")
    others = [other for other in dict.fromkeys(ids) if other not in (ids[0], email)]
    return Person(id=ids[0], name=name, email=email, other_ids=others)


def _is_new(
    person: Person, table: InputTable, row: Row, alike: list[tuple[Person, InputTable, Row]], notes: list[str]
) -> bool:
    """Check `person` against those whose ids have the same key, and join them."""
    for other, other_table, other_row in alike:
        if other == person and other_table.source != table.source:
            return False
        there = (
            f"row {other_row.number}" if other_table.source == table.source else other_table.place(other_row)
        )
        if other.id == person.id or (
            person.name and (other.name, other.email) == (person.name, person.email)
        ):
            raise InputError(
                f"{table.place(row)}: duplicate student: the id '{person.id}' is also on {there}"
                + (f" ({other.name} and {person.name})" if other.name != person.name else "")
                + ". Delete one of the rows, or give each student an id of their own."
            )
        notes.append(
            f"{table.place(row)}: '{person.id}' and '{other.id}' on {there} are taken for two students, "
            "who must each type their id exactly."
        )
    alike.append((person, table, row))
    return True
