"""Fingerprints of texts and files."""

import hashlib
from collections.abc import Iterable
from functools import cache
from importlib.metadata import version
from pathlib import Path

from varisheet.generator.base.messages import TEMPLATES

_OUR_FOLDERS = ("exercises", "generator", "grader", "templates")


def digest(*parts: str | bytes) -> str:
    """Return a short hash of the parts, which is the same on every machine."""
    hashed = hashlib.sha256()
    for part in parts:
        hashed.update(part.encode() if isinstance(part, str) else part)
        hashed.update(b"\0")
    return hashed.hexdigest()[:24]


def files_digest(paths: Iterable[Path]) -> str:
    """Fingerprint what is in some files and folders. One that cannot be read counts as a change, too."""
    parts: list[str | bytes] = []
    for path in paths:
        for file in sorted(path.rglob("*")) if path.is_dir() else [path]:
            if file.suffix != ".pyc" and not file.is_dir():
                try:
                    parts += [file.name, file.read_bytes()]
                except OSError:
                    parts.append("unreadable")
    return digest(*parts)


@cache
def our_digest() -> str:
    """Fingerprint this copy of Varisheet: its version, and all that could change under the same number."""
    return digest(version("varisheet"), files_digest(TEMPLATES.parent / name for name in _OUR_FOLDERS))
