"""Keeping the files that are dropped on the page. None is ever run, and none takes another's place."""

import filecmp
import re
import secrets
import unicodedata
from collections.abc import Iterator
from itertools import count
from pathlib import Path

from flask import request
from werkzeug.datastructures import FileStorage
from werkzeug.exceptions import RequestEntityTooLarge

from varisheet.generator.base.messages import InputError
from varisheet.generator.base.words import shorten
from varisheet.generator.files.limits import MAX_FILE_BYTES, MAX_UPLOAD_BYTES, MAX_UPLOAD_FILES, MEGABYTE
from varisheet.generator.roster import is_device_name

TABLES = (".csv", ".tsv", ".txt", ".xlsx", ".xlsm", ".xls", ".ods")
_LONGEST_STEM_BYTES = 150


def dropped_files(tables_only: bool) -> list[tuple[str, FileStorage]]:
    """Take the request's files, each with a safe name. All are refused if one is."""
    most = request.max_content_length = MAX_FILE_BYTES if tables_only else MAX_UPLOAD_BYTES
    request.max_form_parts = MAX_UPLOAD_FILES
    try:
        files = [(safe_name(file.filename), file) for file in request.files.getlist("files") if file.filename]
    except RequestEntityTooLarge:
        raise InputError("ui.too_large", megabytes=most // MEGABYTE, files=MAX_UPLOAD_FILES) from None
    for name, _ in files:
        suffix = Path(name).suffix.lower()
        if tables_only and suffix not in TABLES:
            raise InputError("ui.not_a_table", name=shorten(name))
        if suffix.startswith(".py"):
            raise InputError("ui.program", name=shorten(name))
    return files


def safe_name(name: str) -> str:
    """Keep as much of a file's name as any system allows, since it may tell whose the file is."""
    last = re.split(r"[/\\]", unicodedata.normalize("NFC", name))[-1]
    plain = "".join(letter if letter.isprintable() and letter not in '<>:"|?*' else "_" for letter in last)
    path = Path(plain.lstrip(".~ ").rstrip(". ") or "file")  # grading passes over hidden files
    stem = path.stem.encode()[:_LONGEST_STEM_BYTES].decode(errors="ignore")
    return f"{'_' if is_device_name(stem) else ''}{stem}{path.suffix[:12]}"


def keep(file: FileStorage, path: Path, earlier: Path, replaces: bool) -> Path:
    """Store a file at `path`. One that is there moves to the folder `earlier` if the new one `replaces` it.

    Otherwise the new one is numbered, also past the names in `earlier`: a decision about `a.csv, row 3` must
    never apply to another file of that name.
    """
    path.parent.mkdir(parents=True, exist_ok=True)
    partial = path.with_name(f".{secrets.token_hex(8)}.varisheet-partial")

    def is_free(place: Path) -> bool:
        return not place.exists() or filecmp.cmp(place, partial, shallow=False)

    try:
        file.save(partial)
        if not replaces:
            path = next(one for one in _numbered(path) if is_free(one) and is_free(earlier / one.name))
        elif not is_free(path):
            set_aside(path, earlier)
        partial.replace(path)
    finally:
        partial.unlink(missing_ok=True)
    return path


def keep_download(folder: Path) -> Path:
    """Keep the gradebook that comes with the request, under `folder`. With none, return the last one."""
    downloads = folder / "gradebooks"
    for name, file in dropped_files(tables_only=True)[:1]:
        return keep(file, downloads / name, downloads / "earlier", replaces=True)
    if last := last_download(folder):
        return last
    raise InputError("ui.no_file")


def last_download(folder: Path) -> Path | None:
    files = (path for path in (folder / "gradebooks").glob("[!.]*") if path.is_file())
    return max(files, key=lambda path: path.stat().st_mtime, default=None)


def set_aside(path: Path, folder: Path) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    path.rename(next(place for place in _numbered(folder / path.name) if not place.exists()))


def _numbered(path: Path) -> Iterator[Path]:
    yield path
    yield from (path.with_stem(f"{path.stem} ({number})") for number in count(2))
