"""Who is who: from what a row says about its author to a student of the class."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from difflib import SequenceMatcher
from functools import cached_property
from typing import NamedTuple

from varisheet.generator.base.messages import InputError, Message, suggest
from varisheet.generator.base.words import shorten
from varisheet.generator.record.schema import CODE_LETTERS, Student
from varisheet.generator.roster import id_key, name_key
from varisheet.generator.tables.cells import Row
from varisheet.generator.tables.columns import IDENTIFIERS, Columns, header_role, names_in
from varisheet.generator.tables.worksheet import participant_number

NOBODY = "-"
"""As the target of an alias: this row or file counts for no student."""

_NO_AUTHOR = {"", "-", "anonymous", "anonymní"}
_MOODLE_UPLOAD = re.compile(r"(.*)_([0-9]+)_assignsubmission_")  # Sam Sample_5501_assignsubmission_
_BRIGHTSPACE_UPLOAD = re.compile(r"[0-9]+-[0-9]+ - (.+?) - ")  # 101-2002 - Sam Sample - Mar 10, 2026 1037 AM
# samplesam_LATE_9002_771_answers.pdf, or samplesam_9002_text.html
_CANVAS_UPLOAD = re.compile(r"([^\W\d_]+)_(?:(?:late|LATE)_)?([0-9]+)_(?:[0-9]+_|(?:text|link)\.html)")
_CODE = re.compile(
    rf"(?:\w+:? )?([{CODE_LETTERS}]{{3}}) ?[-–—‐ ]? ?([{CODE_LETTERS}]{{3}})\.?", re.IGNORECASE
)
_COPY_MARK = re.compile(r" ?\([0-9]+\)$|-[0-9]$|\.new[0-9]*$")
# An address, or a word with a digit in it: `sam@example.edu`, `A21B007`.
_PIECE = re.compile(r"[\w.+-]+@[\w.-]+\w|(?<![^\W_])(?=[^\W_]*[0-9])[^\W_]{3,}")
_YEAR_FIRST = re.compile(r"20[0-9]{2}[01][0-9][0-3][0-9]$")
_SEARCH_EFFORT = 400
_ALIKE_WORDS = 0.75


class Claim(NamedTuple):
    """What a row or a file's name says about whose it is."""

    identifiers: tuple[tuple[str, str], ...] = ()
    """Roles with their texts."""
    names: tuple[str, ...] = ()
    code: str = ""
    """The variant code of the sheet that was worked on."""

    @property
    def texts(self) -> list[str]:
        return [text for _, text in self.identifiers] + list(self.names)

    @property
    def address(self) -> str:
        return next((id_key(text) for role, text in self.identifiers if role == "email"), "")

    def __str__(self) -> str:
        return " / ".join(f"'{shorten(text)}'" for text in dict.fromkeys(self.texts or [self.code]))


class Match(NamedTuple):
    student: str | None
    by: str = ""
    """`alias`, `name`, `file`, `code`, the role of the identifier, or a message that names other evidence."""
    doubt: Message | None = None
    """Why there is no student, or what the teacher should know about this one."""
    candidates: tuple[str, ...] = ()


class Uploader(NamedTuple):
    """Whom a course system has filed an upload under."""

    name: str
    students: tuple[str, ...]
    """Those who fit: several if they are namesakes, and none if the roster does not tell."""


def code_in(text: str) -> str:
    """Read a variant code, however it was typed. Returns "" for any other text."""
    found = _CODE.fullmatch(text)
    return f"{found[1]}-{found[2]}".upper() if found else ""


def claim_in(cells: list[str], columns: Columns) -> Claim:
    given = ((role, cells[index]) for role in IDENTIFIERS for index in columns.get(role, ()))
    identifiers = tuple((role, text) for role, text in given if text.lower() not in _NO_AUTHOR)
    names = tuple(name for name in names_in(cells, columns) if name.lower() not in _NO_AUTHOR)
    return Claim(identifiers, names, code_in(cells[columns["code"][0]]) if "code" in columns else "")


def are_alike(name: str, other: str) -> bool:
    """Tell whether two names may be one person's: they share a word, perhaps shortened or mistyped."""
    own, typed = name_key(name), name_key(other)
    pairs = ((one, two) for one in own.split() for two in typed.split() if min(len(one), len(two)) > 1)
    alike = (
        one[:3] == two[:3] or SequenceMatcher(None, one, two).ratio() >= _ALIKE_WORDS for one, two in pairs
    )
    return not (own and typed) or any(alike)


def claim_above(rows: Iterable[Row]) -> Claim:
    """Read a claim from lines such as `Student ID: 123` above a student's own table."""
    cells: list[str] = []
    columns: Columns = {}
    for row in rows:
        label, _, text = ":".join(cell.rstrip(": ") for cell in row.cells if cell).partition(":")
        if text.strip() and (found := header_role(label)):
            columns.setdefault(found[0], []).append(len(cells))
            cells.append(text.strip())
    return claim_in(cells, columns)


def _index(pairs: Iterable[tuple[str, str]]) -> dict[str, set[str]]:
    index = defaultdict(set)
    for key, student_id in pairs:
        if key:
            index[key].add(student_id)
    return dict(index)


class Directory:
    """The class, searchable by anything that names a student. It never picks one of two."""

    def __init__(
        self,
        students: Sequence[Student],
        aliases: Mapping[str, str] | None = None,
        aliased_work: Mapping[str, str] | None = None,
    ) -> None:
        self.students = {student.id: student for student in students}
        self._by_id = _index((id_key(s.id), s.id) for s in students)
        self._by_other = _index((id_key(text), s.id) for s in students for text in (s.email, *s.other_ids))
        self.aliases = {typed: self._alias_target(typed, target) for typed, target in (aliases or {}).items()}
        self._loose_aliases = _index((id_key(typed), typed) for typed in self.aliases)
        self._aliased_work = aliased_work or {}
        self.unused_aliases = set(self.aliases)

    def identify(self, claim: Claim, zeros_kept: bool = True) -> Match:
        """Find the one student whom a claim fits. `zeros_kept` is False if ids may have lost their zeros."""
        if student := self.alias(*claim.texts):
            return Match(student, "alias")
        match = self._by_texts(claim, zeros_kept)
        holders = self.holders_of_code(claim.code)
        if match.student:
            return match._replace(doubt=None) if match.student in holders else match
        # An address is often filled in by the form itself, so no code outweighs it.
        by_address = self._holders("email", claim.address, zeros_kept) if claim.address else set()
        fits = holders.intersection(match.candidates or holders, by_address or holders)
        return Match(min(fits), "code") if len(fits) == 1 else match

    def holders_of_code(self, code: str) -> set[str]:
        return self._by_code.get(code, set()) if code else set()

    def count_signs(self, claim: Claim, student: str) -> int:
        """Count the different things in a claim that point to this student."""
        texts = {
            id_key(text) for role, text in claim.identifiers if student in self._holders(role, text, False)
        }
        known = self.students[student]
        return len(texts) + any(known.name and are_alike(known.name, name) for name in claim.names)

    def _by_texts(self, claim: Claim, zeros_kept: bool) -> Match:
        holders = ((role, self._holders(role, text, zeros_kept)) for role, text in claim.identifiers)
        found = [(role, fits) for role, fits in holders if fits]
        unknown_ids = [text for role, text in claim.identifiers if role == "id"] if not found else []
        for name in (*claim.names, *unknown_ids):
            if len(found) == 1 and name == self.students[min(found[0][1])].name and len(found[0][1]) == 1:
                continue
            if namesakes := self._by_name.get(name_key(name)):
                found.append(("name", namesakes))
                unknown_ids = [text for text in unknown_ids if text != name]
        if not found and (found := [fit for text in claim.texts for fit in self._within(text, zeros_kept)]):
            unknown_ids = []
        if not found:
            if not claim.texts:
                return Match(None, doubt=Message("submissions.nobody_named"))
            return Match(None, doubt=Message("submissions.not_on_roster", claim=str(claim)))
        agreed = set.intersection(*(fits for _, fits in found))
        if len(agreed) == 1:
            doubt = Message("submissions.unknown_id", id=shorten(unknown_ids[0])) if unknown_ids else None
            return Match(agreed.pop(), found[0][0], doubt)
        everyone = (one for _, fits in found[::-1] for one in sorted(fits))
        candidates = tuple(sorted(agreed) or dict.fromkeys(everyone))
        doubt = Message(
            "submissions.several_students" if agreed else "submissions.different_students",
            claim=str(claim),
            students=list(map(self.describe, candidates[:4])),
        )
        return Match(None, doubt=doubt, candidates=candidates)

    def alias(self, *texts: str) -> str | None:
        """Return the student whom the teacher has named for one of `texts`."""
        for text in texts if self.aliases else ():
            alike = {text} if text in self.aliases else self._loose_aliases.get(id_key(text), set())
            # An alias for `ab1` must not take the rows of a classmate `AB1`.
            if len(alike) == 1 and (text in alike or text not in self.students):
                self.unused_aliases -= alike
                return self.aliases[min(alike)]
        return None

    def alias_of_work(self, typed: str) -> str | None:
        """Return the student whom the teacher has named for the same work in another place."""
        place = self._aliased_work.get(" ".join(typed.split()))
        return self.alias(place) if place else None

    def uploader(self, parts: Sequence[str]) -> Uploader | None:
        """Find the name under which Moodle or Canvas has filed an upload, and whose it may be."""
        for part in parts:
            if moodle := _MOODLE_UPLOAD.match(part):
                # Participants' numbers differ between assignments, so they only choose among namesakes.
                named = self._by_name.get(name_key(moodle[1]), set())
                numbered = self._by_participant.get(moodle[2], set())
                if not named and len(moodle[1].split()) > 1:
                    numbered = {one for one in numbered if are_alike(self.students[one].name, moodle[1])}
                return Uploader(moodle[1], tuple(sorted(named & numbered or named or numbered)))
            if brightspace := _BRIGHTSPACE_UPLOAD.match(part):
                return Uploader(
                    brightspace[1], tuple(sorted(self._by_name.get(name_key(brightspace[1]), ())))
                )
            if canvas := _CANVAS_UPLOAD.match(part):
                letters = sorted(name_key(canvas[1]))
                known = self._by_other.get(canvas[2], set())
                fits = {one for one in known if set(name_key(self.students[one].name)) & set(letters)}
                return Uploader(
                    canvas[1], tuple(sorted(fits or self._by_letters.get("".join(letters), set())))
                )
        return None

    def named_by_file(self, parts: Sequence[str]) -> str | None:
        """Find the student whose id or name a file, or the folder around it, is called by."""
        stem = parts[-1].rsplit(".", 1)[0]
        for text in (stem, _COPY_MARK.sub("", stem), *parts[-2:-1]):
            claim = Claim((("id", text),))
            if student := self._by_stem.get(text) or self.identify(claim).student:
                return student
        # Short numbers and dates more often tell the homework than the student.
        pieces = [p for p in _PIECE.findall(stem) if len(p) > 4 and not _YEAR_FIRST.match(p)]
        fits = set().union(*(self._by_id.get(id_key(piece), ()) for piece in pieces))
        return min(fits) if len(fits) == 1 else None

    def describe(self, student_id: str) -> str:
        name = self.students[student_id].name
        return f"{student_id} ({name})" if name and name != student_id else student_id

    def nearest(self, claim: Claim) -> str | None:
        """Find the most alike student, as a hint for the teacher."""
        scores: Counter[str] = Counter()
        keys = [id_key(text[:100]) for _, text in claim.identifiers]
        for key in (*keys, *map(name_key, claim.names)):
            # Comparing with everyone would take minutes in a large class with the wrong file.
            shared: Counter[tuple[str, str]] = Counter()
            effort = 0
            for holders in sorted((self._by_piece.get(piece, []) for piece in _pieces(key)), key=len):
                if effort < _SEARCH_EFFORT:
                    shared.update(holders[:_SEARCH_EFFORT])
                    effort += len(holders)
            best: dict[str, float] = {}
            for (text, student), _ in shared.most_common(8):
                best[student] = max(best.get(student, 0), SequenceMatcher(None, key, text).ratio() ** 3)
            scores.update(best)
        return scores.most_common(1)[0][0] if scores else None

    def _within(self, text: str, zeros_kept: bool) -> list[tuple[str, set[str]]]:
        """Find whom the parts of `Sam Sample (A21B007)` or `Sam Sample <sam@example.edu>` fit."""
        pieces, rest = _PIECE.findall(text[:300]), _PIECE.sub(" ", text[:300])
        fits = [("email" if "@" in one else "id", self._holders("id", one, zeros_kept)) for one in pieces]
        if not fits or not all(holders for _, holders in fits):
            return []
        if namesakes := self._by_name.get(name_key(rest)):
            return [*fits, ("name", namesakes)]
        # `123-4` or `x 123` may well be someone else's id, mistyped.
        return fits if any(role == "email" for role, _ in fits) else []

    def _holders(self, role: str, text: str, zeros_kept: bool) -> set[str]:
        if role == "lms_id" and text.isdigit():  # a course system's own count may equal someone's real id
            return self._by_other.get(id_key(text), set())
        key = id_key(text)
        alike = self._by_id.get(key, set())
        if text in alike and (zeros_kept or not key.isdigit()):
            return {text}
        if fits := alike or self._by_other.get(key):
            return fits
        if "@" not in key:
            return self._by_mailbox.get(key, set())
        mailbox, _, domain = key.partition("@")
        fits = self._by_id.get(id_key(mailbox)) or self._by_other.get(mailbox, set())
        # The same mailbox at another provider may be anyone's, unless it is an id with digits in it.
        if any(letter.isdigit() for letter in mailbox):
            return set(fits)
        emails = {one: self.students[one].email.lower() for one in fits}
        return {one for one, email in emails.items() if not email or email.endswith(domain)}

    def _alias_target(self, typed: str, target: str) -> str:
        fits = {NOBODY} if target == NOBODY else self._holders("id", target, zeros_kept=True)
        if len(fits) != 1:
            hint = suggest(target, self.students)
            hint = hint if len(hint) < 200 else Message("submissions.look_up_id")
            raise InputError("submissions.unknown_alias_target", typed=typed, target=target, hint=hint)
        return min(fits)

    @cached_property
    def _by_name(self) -> dict[str, set[str]]:
        spellings = (
            (name, s.id) for s in self.students.values() for name in (s.name, re.sub("['’]", " ", s.name))
        )
        return _index((name_key(name), id) for name, id in dict.fromkeys(spellings))

    @cached_property
    def _by_letters(self) -> dict[str, set[str]]:
        """Canvas runs the parts of a name together, in an order of its own."""
        return _index(("".join(sorted(name_key(s.name))).strip(), s.id) for s in self.students.values())

    @cached_property
    def _by_code(self) -> dict[str, set[str]]:
        return _index((code, s.id) for s in self.students.values() for code in s.codes)

    @cached_property
    def _by_mailbox(self) -> dict[str, set[str]]:
        return _index((id_key(s.email.partition("@")[0]), s.id) for s in self.students.values())

    @cached_property
    def _by_stem(self) -> dict[str, str]:
        return {s.file_stem: s.id for s in self.students.values()}

    @cached_property
    def _by_participant(self) -> dict[str, set[str]]:
        texts = ((text, s.id) for s in self.students.values() for text in (s.id, *s.other_ids))
        return _index((participant_number(text) or "", id) for text, id in texts)

    @cached_property
    def _by_piece(self) -> dict[str, list[tuple[str, str]]]:
        index = defaultdict(list)
        for s in self.students.values():
            for key in dict.fromkeys([*map(id_key, (s.id, s.email, *s.other_ids)), name_key(s.name)]):
                for piece in _pieces(key):
                    index[piece].append((key, s.id))
        return dict(index)


def _pieces(key: str) -> list[str]:
    padded = f" {key} "
    pieces = (padded[start : start + size] for size in (4, 2) for start in range(len(padded) - size + 1))
    return list(dict.fromkeys(pieces)) if key else []
