"""How much input is accepted. The figures are listed in docs/inputs.md."""

import zipfile
from pathlib import Path

from varisheet.generator.base.errors import InputError

MEGABYTE = 1_000_000
MAX_FILE_BYTES = 50 * MEGABYTE
MAX_UNPACKED_BYTES = 200 * MEGABYTE
MAX_ROWS = 500_000
MAX_COLUMNS = 2_000
MAX_CELLS = 10_000_000
MAX_CELL_LENGTH = 10_000
MAX_FILES = 50_000


def read_file(path: Path) -> bytes:
    try:
        with path.open("rb") as file:
            # Asking for the whole limit at once would allocate it for every small file.
            data = file.read(MEGABYTE // 16)
            if len(data) == MEGABYTE // 16:
                data += file.read(MAX_FILE_BYTES)
    except FileNotFoundError:
        raise missing_file(path) from None
    except OSError as error:
        cause = "it is a folder" if path.is_dir() else error.strerror
        raise InputError(f"{path}: cannot be read: {cause}. Name a file that you can open.") from None
    check_size(str(path), len(data))
    return data


def missing_file(path: Path) -> InputError:
    import difflib

    try:
        close = difflib.get_close_matches(path.name, [other.name for other in path.parent.iterdir()], n=1)
    except OSError:
        close = []
    way_out = f"Did you mean '{close[0]}'?" if close else "Check the path."
    return InputError(f"{path}: there is no such file. {way_out}")


def check_size(source: str, size: int) -> None:
    if size > MAX_FILE_BYTES:
        raise InputError(
            f"{source}: the file is larger than the limit of {MAX_FILE_BYTES // MEGABYTE} MB. "
            "Check that it is the right file, or split it."
        )


def check_unpacked(source: str, size: int, files: int) -> None:
    if files > MAX_FILES or size > MAX_UNPACKED_BYTES:
        raise InputError(
            f"{source}: it unpacks to more than the limit of {MAX_UNPACKED_BYTES // MEGABYTE} MB or "
            f"{MAX_FILES:,} files. Check that it is the right file, or split it."
        )


def read_member(archive: zipfile.ZipFile, member: zipfile.ZipInfo) -> bytes:
    """Unpack no more than the size that the member declares. One that lies fails its checksum."""
    if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        raise NotImplementedError("a compression that cannot be unpacked piece by piece")
    with archive.open(member) as file:
        return file.read(member.file_size + 1)


def check_extent(source: str, rows: int, columns: int, cells: int = 0) -> None:
    if rows > MAX_ROWS or columns > MAX_COLUMNS or max(rows * columns, cells) > MAX_CELLS:
        reach = f"{cells:,} cells" if cells > MAX_CELLS else f"row {rows:,} and column {columns:,}"
        raise InputError(
            f"{source}: the table reaches {reach}, past the limit of "
            f"{MAX_ROWS:,} rows, {MAX_COLUMNS:,} columns or {MAX_CELLS:,} cells. "
            "Delete stray cells far from the data, or split the file."
        )
