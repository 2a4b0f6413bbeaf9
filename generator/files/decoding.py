"""From the bytes of a text file to its text."""

import codecs
import re
from collections.abc import Collection
from dataclasses import dataclass
from pathlib import Path

from varisheet.generator.base.messages import InputError, Message
from varisheet.generator.base.words import shorten
from varisheet.generator.files.code_pages import COMMON, RARE, best_code_pages, guesses, reads_as_words
from varisheet.generator.files.limits import read_file
from varisheet.generator.files.places import error_in, part_of

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
)
_CENTRAL_EUROPEAN = {"cs", "sk", "pl", "hu", "sl", "hr", "ro"}
_SAMPLE_BYTES = 200_000
_UTF8_LETTER = re.compile(rb"([\xc2-\xdf][\x80-\xbf]|[\xe1-\xec][\x80-\xbf]{2})")


@dataclass(frozen=True)
class Hints:
    """What is known about a file's encoding before it is opened."""

    encoding: str | None = None
    language: str = "en"
    known_words: Collection[str] = ()
    must_be_sure: bool = True
    """False where a misread letter cannot do harm unnoticed, so that a doubt need not stop the work."""
    can_be_named: bool = True
    """False for a file whose encoding the user has no way to state."""

    def way_out(self, pages: list[str]) -> Message:
        return Message("files.name_encoding" if self.can_be_named else "files.save_as_utf8", pages=pages)


@dataclass(frozen=True)
class Decoded:
    text: str
    encoding: str
    mark: bytes = b""
    note: Message | None = None


def read_text(path: Path) -> str:
    """Read a text file as any editor may have saved it, with `\\n` line ends."""
    data = read_file(path)
    czech = any(b"language=%bcs" % quote in data.replace(b" ", b"") for quote in (b'"', b"'"))
    hints = Hints(language="cs" if czech else "en", can_be_named=False)
    return decode(data, str(path), hints).text.replace("\r\n", "\n").replace("\r", "\n")


def check_encoding(encoding: str | None) -> None:
    try:
        "a".encode(encoding or "utf-8")
    except (LookupError, ValueError):
        raise InputError("files.no_such_encoding", encoding=encoding) from None


def decode(data: bytes, source: str, hints: Hints) -> Decoded:
    check_encoding(hints.encoding)
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            body = data[len(mark) :]
            if encoding == "utf-8" and not _is_utf8(body):
                return _decode_legacy(body, source, hints)
            return Decoded(_decode_as(body, encoding, source), encoding, mark)
    if wide := _utf16_without_mark(data):
        return Decoded(_decode_as(data, wide, source), wide)
    if b"\0" in data[:1000].rstrip(b"\0") and sum(byte < 9 for byte in data[:1000]) > 4:
        raise error_in(source, Message("files.not_text"))
    # Legacy text is next to never valid UTF-8, so one --encoding can serve a mixed set of files.
    if _is_utf8(data):
        return Decoded(data.decode(), "utf-8")
    if hints.encoding:
        return Decoded(_decode_as(data, hints.encoding, source), hints.encoding)
    return _decode_legacy(data, source, hints)


def _is_utf8(data: bytes) -> bool:
    try:
        data.decode()
    except UnicodeDecodeError:
        return False
    return True


def _utf16_without_mark(data: bytes) -> str | None:
    start = data[:2000]
    even, odd = start[::2].count(0), start[1::2].count(0)
    if max(even, odd) * 5 < len(start) or min(even, odd) * 10 >= max(even, odd):
        return None
    return "utf-16-le" if odd > even else "utf-16-be"


def _decode_as(data: bytes, encoding: str, source: str) -> str:
    try:
        return data.decode(encoding)
    except UnicodeDecodeError as error:
        line = data[: error.start].decode(encoding, "replace").count("\n") + 1
        place = part_of(source, Message("files.line", number=line))
        raise error_in(place, Message("files.invalid_text", encoding=encoding)) from None


def _decode_legacy(data: bytes, source: str, hints: Hints) -> Decoded:
    lines = data.splitlines(keepends=True)
    accented = [line for line in lines if not line.isascii()]
    legacy = [line for line in accented if not _is_utf8(line)]
    # Rows pasted together from two files. A legacy line that is UTF-8 by chance gives no words.
    modern = {line for line in accented if _is_utf8(line) and reads_as_words(line.decode())}
    mixed = {line for line in legacy if _is_mostly_utf8(line)}
    strays = (_UTF8_LETTER.sub(b"e", line) if line in mixed else line for line in legacy)
    sample = b"".join(strays)[:_SAMPLE_BYTES]

    def read(line: bytes, page: str) -> str:
        if line not in mixed:
            return line.decode() if line in modern else _decode_as(line, page, source)
        pieces = enumerate(_UTF8_LETTER.split(line))
        return "".join(piece.decode() if at % 2 else _decode_as(piece, page, source) for at, piece in pieces)

    if not (page := hints.encoding):
        pages, fits = best_code_pages(sample, hints.known_words)
        if pages[0] not in COMMON + RARE and (modern or mixed):
            mixed, fits = set(), False  # in these pages, a line is often UTF-8 by chance
        if hints.language in _CENTRAL_EUROPEAN and "cp1250" in pages:
            pages = ["cp1250"]
        if hints.must_be_sure and len(pages) > 1:
            readings = [[read(line, page).rstrip("\r\n") for line in lines] for page in pages[:2]]
            raise _two_readings(readings, pages, source, hints.way_out(pages[:2]))
        if hints.must_be_sure and not fits:
            way_out = hints.way_out([guess.encoding for guess in guesses(sample)[:3]] or pages)
            raise error_in(source, Message("files.unknown_encoding", way_out=way_out))
        page = "cp1252" if "cp1252" in pages else pages[0]
    text = "".join(read(line, page) for line in lines)
    if modern or mixed:
        return Decoded(text, "utf-8", note=Message("files.read_as_mixed", count=len(legacy), page=page))
    return Decoded(text, page, note=Message("files.read_as", page=page))


def _is_mostly_utf8(line: bytes) -> bool:
    """Tell whether this is a line of UTF-8 to which an editor working in a code page has added a letter."""
    rest, letters = _UTF8_LETTER.subn(b"", line)
    strays = sum(byte > 127 for byte in rest)
    return letters > strays and reads_as_words(line.decode(errors="ignore"))


def _two_readings(readings: list[list[str]], pages: list[str], source: str, way_out: Message) -> InputError:
    """Make the error that shows the first line which two pages read differently."""
    number, both = next((n, (a, b)) for n, (a, b) in enumerate(zip(*readings, strict=True), 1) if a != b)
    start = max(0, next(at for at, (a, b) in enumerate(zip(*both, strict=False)) if a != b) - 30)
    shown = [Message("files.reading", text=shorten(both[n][start:]), page=pages[n]) for n in (0, 1)]
    cause = Message("files.two_readings", readings=shown, way_out=way_out)
    return error_in(part_of(source, Message("files.line", number=number)), cause)
