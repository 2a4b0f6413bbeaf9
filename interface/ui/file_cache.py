"""Reading a file again only when it has changed. A terminal may change any of them at any time."""

from collections.abc import Callable
from functools import lru_cache
from pathlib import Path
from typing import Any, TypeVar

T = TypeVar("T")


def stamp(path: Path) -> tuple[int, int, int] | None:
    try:
        status = path.stat()
    except OSError:
        return None
    return status.st_mtime_ns, status.st_size, status.st_ino


def cached(read: Callable[[Path], T], path: Path, *watched: Path) -> T:
    """Return `read(path)`, as it was last time unless the `watched` files, or else `path`, have changed."""
    return _read(read, path, tuple(map(stamp, watched or (path,))))


@lru_cache(maxsize=256)
def _read(read: Callable[[Path], Any], path: Path, stamps: object) -> Any:
    return read(path)
