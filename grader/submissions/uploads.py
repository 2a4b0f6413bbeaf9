"""Finding the files that were handed in, in folders and archives too."""

import codecs
import io
import os
import re
import zipfile
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from varisheet.generator.base.messages import InputError, Message
from varisheet.generator.base.words import natural_order, shorten
from varisheet.generator.files import limits
from varisheet.generator.files.output_folder import LEDGER_NAME
from varisheet.generator.files.places import error_in

_TABLE_SUFFIXES = {"", ".csv", ".tsv", ".tab", ".txt", ".xlsx", ".xlsm", ".xls", ".ods", ".html", ".htm"}
_LITTER = {"__macosx", "thumbs.db", "desktop.ini", LEDGER_NAME}
_OFFICE_PARTS = {"[content_types].xml", "content.xml", "xl/workbook.xml"}
_MAX_NESTING = 3
_UTF8_NAME = 0x800


@dataclass(frozen=True)
class Upload:
    source: str
    parts: tuple[str, ...]
    """The folders and the file's name, which may tell whose it is."""
    named: bool = False
    """Named by the teacher, not found in a folder or an archive."""
    data: bytes | None = None
    """None for a file that is of no kind that we read, is a PDF past the limit, or has an error."""
    error: Message | None = None

    @property
    def is_pdf(self) -> bool:
        return _is_called_pdf(self.parts[-1]) or (self.data or b"")[:1024].lstrip().startswith(b"%PDF-")

    @property
    def is_web_page(self) -> bool:
        start = (self.data or b"")[:200].removeprefix(codecs.BOM_UTF8).lstrip().lower()
        return self.parts[-1].lower().endswith((".html", ".htm")) or start.startswith(
            (b"<!doctype html", b"<html")
        )


def kept_folder(folder: Path) -> Path:
    """Name the place in an output folder for downloads that every grading reads."""
    return folder / "teacher" / "handed-in"


def kept_files(folder: Path) -> list[Path]:
    return _files_under(kept_folder(folder)) if kept_folder(folder).is_dir() else []


def files_in(path: Path) -> list[Path]:
    return _files_under(path) if path.is_dir() else [path]


def find_uploads(paths: Sequence[Path], names: Mapping[Path, str]) -> Iterator[Upload]:
    for path in paths:
        if not path.exists():
            raise limits.missing_file(path)
    seen: set[Path] = set()
    for path in paths:
        for file in files_in(path):
            if (real := file.resolve()) not in seen:
                seen.add(real)
                source = Path(names.get(path, path), file.relative_to(path))
                yield from _from_disk(file, str(source), named=file is path)


def unpack_member(path: Path, name: str) -> bytes | None:
    """Unpack the file that an archive's `Upload.source` calls `name`, if there is one."""
    if (archive := _open_archive(path, path.name)) is None:
        return None
    with archive:
        members = (one for one in archive.infolist() if _member_name(_member_parts(one)) == name)
        return next((_unpack(archive, member, name) for member in members), None)


def _member_name(parts: Sequence[str]) -> str:
    return shorten("/".join(parts), 300)


def _is_litter(name: str) -> bool:
    is_hidden = name.startswith(".") and name.strip(".") != ""
    return is_hidden or name.startswith("~$") or name.lower() in _LITTER


def _may_be_table(name: str) -> bool:
    return Path(name).suffix.lower() in {*_TABLE_SUFFIXES, ".zip"}


def _is_called_pdf(name: str) -> bool:
    return name.lower().endswith(".pdf")


def _is_opened(name: str, size: int) -> bool:
    return size <= limits.MAX_PDF_BYTES if _is_called_pdf(name) else _may_be_table(name)


def _natural_order(parts: Sequence[str]) -> list[list[tuple[int, str]]]:
    """Make a sort key by which `a.csv` comes before `a (2).csv`, and that before `a (10).csv`."""
    return list(map(natural_order, [*parts[:-1], *parts[-1].rsplit(".", 1)]))


def _files_under(folder: Path) -> list[Path]:
    files: list[Path] = []
    unopened: list[OSError] = []
    for parent, folders, names in os.walk(folder, onerror=unopened.append):
        folders[:] = [name for name in folders if not _is_litter(name)]
        links = [name for name in folders if Path(parent, name).is_symlink()]
        files += [Path(parent, name) for name in names + links if not _is_litter(name)]
        if len(files) > limits.MAX_FILES:
            raise error_in(str(folder), Message("submissions.too_many_files", limit=limits.MAX_FILES))
    # A folder that cannot be opened is listed like a file, so that it gets its own message.
    files += [Path(error.filename) for error in unopened]
    return sorted(files, key=lambda file: (_natural_order(file.parts), file))


def _from_disk(path: Path, source: str, named: bool) -> Iterator[Upload]:
    parts = path.parts[-3:]
    is_opened = path.is_file() and _is_opened(path.name, path.stat().st_size)
    if not is_opened and (not named or _is_called_pdf(path.name)):
        yield Upload(source, parts)
        return
    try:
        # Read from the disk, an archive may be of any size: most of it is often photographs.
        if path.is_file() and (archive := _open_archive(path, source)):
            yield from _from_archive(archive, source, parts, _Allowance(source), 1)
        else:
            yield Upload(source, parts, named, limits.read_file(path))
    except InputError as error:
        yield Upload(source, parts, named, error=error.message)


def _open_archive(file: Path | io.BytesIO, source: str) -> zipfile.ZipFile | None:
    """Open a zip archive. Returns None for anything else, and for workbooks, which are archives too."""
    try:
        archive = zipfile.ZipFile(file)
    except Exception:  # a damaged archive raises many types
        if source.lower().endswith(".zip"):
            raise error_in(source, Message("submissions.damaged_archive")) from None
        return None
    if _OFFICE_PARTS.isdisjoint(name.lower() for name in archive.namelist()):
        return archive
    archive.close()
    return None


class _Allowance:
    """What one archive, with all the archives in it, may still unpack."""

    def __init__(self, source: str) -> None:
        self._source = source
        self._bytes = self._pdf_bytes = self._files = 0

    def spend(self, members: list[zipfile.ZipInfo]) -> None:
        opened = [member for member in members if _is_opened(member.filename, member.file_size)]
        sizes = [(one.file_size, _is_called_pdf(one.filename)) for one in opened]
        tables = self._bytes + sum(
            size for size, is_pdf in sizes if not is_pdf and size <= limits.MAX_FILE_BYTES
        )
        # PDFs are read one by one and then let go, so a class's scans need not fit where its tables must.
        pdfs = self._pdf_bytes + sum(size for size, is_pdf in sizes if is_pdf)
        limits.check_unpacked(self._source, tables, self._files + len(members))
        limits.check_unpacked(self._source, pdfs, 0, limits.MAX_UNPACKED_PDF_BYTES)
        self._bytes, self._pdf_bytes, self._files = tables, pdfs, self._files + len(members)


def _member_parts(member: zipfile.ZipInfo) -> list[str]:
    name = member.filename
    if not member.flag_bits & _UTF8_NAME:
        with suppress(UnicodeError):  # macOS writes UTF-8 and does not say so
            name = name.encode("cp437").decode()
    return re.split(r"[/\\]", name)


def _from_archive(
    archive: zipfile.ZipFile, source: str, outer: tuple[str, ...], allowance: _Allowance, depth: int
) -> Iterator[Upload]:
    with archive:
        listed = [(_member_parts(member), member) for member in archive.infolist()]
        members = [(parts, one) for parts, one in listed if parts[-1] and not any(map(_is_litter, parts))]
        allowance.spend([member for _, member in members])
        for inner, member in sorted(members, key=lambda entry: _natural_order(entry[0])):
            name, parts = f"{source}/{_member_name(inner)}", (*outer, *inner)
            try:
                data = _unpack(archive, member, name) if _is_opened(inner[-1], member.file_size) else None
                nested = _open_archive(io.BytesIO(data), name) if data else None
                if nested is None:
                    yield Upload(name, parts, data=data)
                elif depth < _MAX_NESTING:
                    yield from _from_archive(nested, name, parts, allowance, depth + 1)
                else:
                    raise error_in(name, Message("submissions.nested_too_deeply"))
            except InputError as error:
                if error.message.fields["place"] != name:  # the outermost archive has reached its limit
                    error = error_in(name, Message("submissions.not_unpacked", cause=error.message))
                yield Upload(name, parts, error=error.message)


def _unpack(archive: zipfile.ZipFile, member: zipfile.ZipInfo, source: str) -> bytes:
    limits.check_size(source, member.file_size)
    try:
        return limits.read_member(archive, member)
    except Exception:  # each compression has its own errors
        raise error_in(source, Message("submissions.damaged_member")) from None
