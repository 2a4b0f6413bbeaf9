"""How much input is accepted. The figures are listed in docs/inputs.md."""

import difflib
import zipfile
from pathlib import Path

from varisheet.generator.base.messages import InputError, Message
from varisheet.generator.files.places import error_in

MEGABYTE = 1_000_000
MAX_FILE_BYTES = 50 * MEGABYTE
MAX_UNPACKED_BYTES = 200 * MEGABYTE
MAX_UPLOAD_BYTES = 1_000 * MEGABYTE
MAX_UPLOAD_FILES = 1_000
MAX_ROWS = 500_000
MAX_COLUMNS = 2_000
MAX_CELLS = 10_000_000
MAX_CELL_LENGTH = 10_000
MAX_FILES = 50_000
MAX_PDF_BYTES = 20 * MEGABYTE
MAX_UNPACKED_PDF_BYTES = 6_000 * MEGABYTE
MAX_PDF_PAGES = 50
MAX_PDF_SECONDS = 20
MAX_PDF_MEMORY = 1_000 * MEGABYTE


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
        cause = Message("files.is_folder" if path.is_dir() else "files.unreadable", reason=error.strerror)
        raise error_in(str(path), cause) from None
    check_size(str(path), len(data))
    return data


def missing_file(path: Path) -> InputError:
    try:
        close = difflib.get_close_matches(path.name, [other.name for other in path.parent.iterdir()], n=1)
    except OSError:
        close = []
    hint = Message("base.did_you_mean", word=close[0]) if close else Message("files.check_path")
    return error_in(str(path), Message("files.missing", hint=hint))


def check_size(source: str, size: int) -> None:
    if size > MAX_FILE_BYTES:
        raise error_in(source, Message("files.too_large", megabytes=MAX_FILE_BYTES // MEGABYTE))


def check_unpacked(source: str, size: int, files: int, most_bytes: int | None = None) -> None:
    most_bytes = most_bytes or MAX_UNPACKED_BYTES
    if files > MAX_FILES or size > most_bytes:
        megabytes = most_bytes // MEGABYTE
        raise error_in(source, Message("files.unpacks_too_large", megabytes=megabytes, files=MAX_FILES))


def read_member(archive: zipfile.ZipFile, member: zipfile.ZipInfo) -> bytes:
    """Unpack a member, but no more of it than the size that it declares. One that lies fails its checksum."""
    if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        raise NotImplementedError("a compression that cannot be unpacked piece by piece")
    with archive.open(member) as file:
        return file.read(member.file_size + 1)


def check_extent(source: str, rows: int, columns: int, cells: int = 0) -> None:
    if rows > MAX_ROWS or columns > MAX_COLUMNS or max(rows * columns, cells) > MAX_CELLS:
        limits = Message("files.table_limits", rows=MAX_ROWS, columns=MAX_COLUMNS, cells=MAX_CELLS)
        if cells > MAX_CELLS:
            raise error_in(source, Message("files.too_many_cells", cells=cells, limits=limits))
        raise error_in(source, Message("files.too_far", rows=rows, columns=columns, limits=limits))
