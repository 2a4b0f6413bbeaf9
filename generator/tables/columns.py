"""Which column holds what, from the headers of plain files and of the course systems' exports."""

import re
from collections.abc import Collection, Mapping
from functools import lru_cache

from varisheet.generator.base.messages import InputError, Message, suggest
from varisheet.generator.base.words import header_key, plain_words, shorten
from varisheet.generator.tables.table_reader import InputTable
from varisheet.generator.tables.worksheet import find_worksheet

Columns = dict[str, list[int]]
"""For each role, the columns that have it, the most trusted first."""

IDENTIFIERS = ("id", "login", "email", "lms_id")
PERSON_ROLES = (*IDENTIFIERS, "name", "first_name", "last_name")
ROSTER_ROLES = (*PERSON_ROLES, "section")
ANSWER_ROLES = ("code", "time", "question", "answer", "unit")

# Within a role, the earlier header is the more trusted.
_HEADERS = {
    "id": "student id, student number, student no, student nr, id number, sis user id, sis id, os cislo, "
    "osobni cislo, uco, id studenta, cislo studenta, studijni cislo, identifikacni cislo, "
    "matriculation number, matric no, matrikelnummer, registration number, roll number, roll no, "
    "personal number, candidate number, org defined id, sid, id",
    "login": "login, sis login id, username, login id, uzivatelske jmeno, prihlasovaci jmeno, netid, user",
    "email": "email, email address, emailova adresa, mail, student email, emailadresse",
    "lms_id": "identifier, identifikator, user id, integration id",
    "name": "full name, student name, name, cele jmeno, cely nazev, jmeno a prijmeni, prijmeni a jmeno, "
    "jmeno studenta, name and surname, first name last name, first name surname, jmeno, student",
    "first_name": "first name, given name, given names, forename, krestni jmeno, vorname, first",
    "last_name": "last name, surname, family name, prijmeni, nachname, last",
    "time": "timestamp, casova znacka, casove razitko, completion time, cas dokonceni, completed, dokonceno, "
    "submitted at, submitted, submitted on, submission time, submission date, odevzdano, zeitstempel, "
    "last modified submission, date time, time, cas, date, datum",
    "code": "variant, variant code, varianta, kod varianty",
    "question": "question, otazka, label, question label, question id",
    "answer": "answer, odpoved, response, value, hodnota, result, vysledek",
    "unit": "unit, units, jednotka, jednotky",
}
_KNOWN = {
    header_key(header): (role, rank)
    for role, headers in _HEADERS.items()
    for rank, header in enumerate(headers.split(", "))
}
# Only a roster has sections. Above answers, `Section` may well be a question.
_SECTION_HEADERS = (
    "section, sections, group, groups, tutorial, tutorial group, seminar group, lab group, skupina, skupiny, "
    "studijni skupina, seminarni skupina, cviceni, paralelka, kruh"
)
# Forms ask in free text: "What is your student number?"
_PHRASES = {
    "id": r"student (s )?(id|number|no)|(id|matriculation|personal) number|(your|vase|university) id|uco"
    r"|(osobni|studijni|os) cislo|(id|cislo) studenta|^id ?\d$",
    "email": r"(your|vas|vase|student|school|university|skolni) e ?mail\w*|^e ?mail( address)? ?\d?$",
    "login": r"(your|vas|vase) (login|username|uzivatelske jmeno)",
    "name": r"(your|full) name|jmeno a prijmeni|(vase|cele) jmeno|first and last name|^(name|jmeno) ?\d$",
    "first_name": r"your (first|given) name",
    "last_name": r"your (last name|surname|family name)|vase prijmeni",
}
_PHRASE_RANK = _KNOWN["id"][1] - 1
_FORMS_EXTRA = re.compile(
    r"(points|feedback|body|zpětná vazba|váš názor)\s+[-–]\s|.*\[(score|feedback)\]$", re.I
)
_FORMS_TIMES = {"starttime", "completiontime", "caszahajeni", "casdokonceni"}
_ADDRESS = re.compile(r"[^\s@]+@[^\s@]+\.[^\s@]+")
_CLOCK_TIME = re.compile(r".*[0-9] [0-9]{1,2}:[0-9]{2}")


def is_forms_extra(header: str) -> bool:
    """Tell whether this is a column of points or feedback, which quiz forms put beside each question."""
    return bool(_FORMS_EXTRA.match(header))


@lru_cache(maxsize=4096)
def header_role(header: str) -> tuple[str, int] | None:
    """Return the role that a header names and its rank, where 0 is the most trusted."""
    if len(header) > 200 or is_forms_extra(header):
        return None
    header = re.sub(r"(?<=\w) ?#$", " number", header)
    for text in (header, re.sub(r"\(.*\)|\[.*\]", "", header)):
        if known := _KNOWN.get(header_key(text)):
            return known
    words = " ".join(plain_words(header))
    for role, phrase in _PHRASES.items():
        if re.search(rf"\b(?:{phrase})\b", words):
            return role, _PHRASE_RANK
    return None


def has_role(header: str, role: str) -> bool:
    return (found := header_role(header)) is not None and found[0] == role


def header_score(cells: list[str], roles: Collection[str], chosen: Mapping[str, str]) -> int:
    """Score how much a row looks like a header. A mere phrase counts least, as a title may hold it too."""
    wanted = {header_key(header) for header in chosen.values()} - {""}
    score = 0
    for cell in set(cells):
        if wanted and header_key(cell[:500]) in wanted:
            score += 3
        elif cell and (found := header_role(cell)) and found[0] in roles:
            score += 2 if header_key(cell) in _KNOWN else 1
    return score


def find_header(table: InputTable, header: str) -> int | None:
    if header in table.header:
        return table.header.index(header)
    keys = [header_key(cell) for cell in table.header]
    return keys.index(header_key(header)) if header_key(header) and header_key(header) in keys else None


def check_roles(chosen: Mapping[str, str], roles: Collection[str]) -> dict[str, str]:
    """Refuse a role that is not one of `roles`, and return `chosen` with each role in its own spelling."""
    by_key = {"studentid": "id"} | {header_key(role): role for role in roles}
    for role in chosen:
        if header_key(role) not in by_key:
            raise InputError("tables.unknown_role", role=role, hint=suggest(role, roles))
    return {by_key[header_key(role)]: header for role, header in chosen.items()}


def find_columns(
    table: InputTable, roles: Collection[str], chosen: Mapping[str, str], taken: Collection[int] = ()
) -> Columns:
    """Give each role its columns. `chosen` overrides the guess, and an empty header there drops the role."""
    fixed = {role: find_header(table, header) for role, header in chosen.items() if role in roles}
    settled = {role: [index] for role, index in fixed.items() if index is not None}
    ranked = sorted(
        (found[1], index, found[0])
        for index, found in enumerate(_roles_in_context(table))
        if found and found[0] in roles and index not in taken and index not in fixed.values()
    )
    columns: Columns = {}
    for _, index, role in ranked:
        if role not in settled and chosen.get(role) != "":
            columns.setdefault(role, []).append(index)
    if settled.keys() & {"first_name", "last_name"}:
        columns.pop("name", None)
    return columns | settled


def find_section_column(table: InputTable, chosen: Mapping[str, str]) -> int | None:
    """Find the column of a roster that says who is in which section. It may be there, but empty."""
    headers = [chosen["section"]] if "section" in chosen else _SECTION_HEADERS.split(", ")
    found = (find_header(table, header) for header in headers if header)
    return next((at for at in found if at is not None and any(row.cells[at] for row in table.rows)), None)


def describe_columns(table: InputTable, columns: Columns) -> Message:
    described = [
        Message("tables.column", role=role, headers=[shorten(table.header[index], 40) for index in indexes])
        for role, indexes in sorted(columns.items(), key=lambda item: item[1])
    ]
    return Message("tables.columns", columns=described)


def is_canvas(header: list[str]) -> bool:
    keys = {header_key(cell) for cell in header}
    return {"student", "id", "section"} <= keys or {"id", "sisloginid"} <= keys


def response_counter(table: InputTable) -> int | None:
    """Find the `ID` that counts responses in Microsoft Forms. Two times and an address follow it."""
    first = next(index for index, cell in enumerate(table.header) if cell)
    keys = [header_key(cell) for cell in table.header[first : first + 4]]
    if keys[0] != "id":
        return None
    if _FORMS_TIMES.intersection(keys):
        return first
    rows = [row.cells[first + 1 : first + 4] for row in table.rows[:20]] if len(keys) == 4 else []
    fits = [
        _CLOCK_TIME.match(start) and _CLOCK_TIME.match(end) and re.search("@|^an[oó]n", address, re.I)
        for start, end, address in rows
    ]
    return first if fits and all(fits) else None


def names_in(cells: list[str], columns: Columns) -> list[str]:
    """List the full names that a row gives, the most trusted first."""
    names = [cells[index] for index in columns.get("name", ())]
    parts = [cells[columns[role][0]] for role in ("first_name", "last_name") if role in columns]
    # Brightspace fills a missing surname with `_`.
    names.insert(0 if len(parts) == 2 else len(names), " ".join(part for part in parts if part.strip("_.")))
    return [name for name in names if name]


def _roles_in_context(table: InputTable) -> list[tuple[str, int] | None]:
    header, counter = table.header, response_counter(table)
    keys = [header_key(cell) for cell in header]
    found = [header_role(cell) for cell in header]
    roles = {role[0] for role in found if role}
    for index, key in enumerate(keys):
        if index == counter:
            found[index] = None
            if not _FORMS_TIMES.intersection(keys):  # a language whose headers are not listed
                found[index + 2 : index + 4] = [("time", 0), ("email", 0)]
        elif key == "id" and (is_canvas(header) or "sisid" in keys):
            found[index] = ("lms_id", 0)
        elif key in ("name", "jmeno") and "last_name" in roles and "first_name" not in roles:
            found[index] = ("first_name", 0)
        elif key == "student" and "id" not in roles and {"name", "fullname"}.intersection(keys):
            found[index] = ("id", 0)
    if (worksheet := find_worksheet(table)) and worksheet.times:
        first = next(index for index, cell in enumerate(header) if cell)
        found[first] = ("lms_id", 0)
        if worksheet.grade > first + 2:  # under anonymous marking, only the status stands between them
            found[first + 1] = ("name", 0)
        if worksheet.submitted is not None:
            found[worksheet.submitted] = ("time", 0)
    if not any(role and role[0] == "email" for role in found):
        # In a list with no header, the first student's address would be taken for one.
        free = (index for index, role in enumerate(found) if role is None and "@" not in header[index])
        if (addresses := next((index for index in free if _holds_addresses(table, index)), None)) is not None:
            found[addresses] = ("email", _PHRASE_RANK)
    return found


def _holds_addresses(table: InputTable, position: int) -> bool:
    """Tell a column of the students' own addresses. That of a tutor would repeat one."""
    cells = [cell for row in table.rows[:200] if (cell := row.cells[position])]
    addresses = [cell for cell in cells if _ADDRESS.fullmatch(cell[:300])]
    is_varied = len(cells) < 4 or len(set(addresses)) > len(cells) / 4
    return len(addresses) > len(cells) / 2 and is_varied
