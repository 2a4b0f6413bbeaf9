"""Fingerprints of texts and files."""

import hashlib


def digest(*parts: str | bytes) -> str:
    """Return a short hash of the parts, which is the same on every machine."""
    hashed = hashlib.sha256()
    for part in parts:
        hashed.update(part.encode() if isinstance(part, str) else part)
        hashed.update(b"\0")
    return hashed.hexdigest()[:24]
