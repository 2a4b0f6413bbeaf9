"""Writing into a folder so that no file is left half-written and nobody else's file is lost."""

import itertools
import json
import os
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from filelock import FileLock, Timeout

from varisheet.generator.base.messages import BuildError, InputError, Message
from varisheet.generator.files.digests import digest

LEDGER_NAME = "varisheet-files.log"


def replace_file(path: Path, data: bytes, durable: bool = False) -> None:
    """Put `data` at `path` in one step. `durable` also survives a power cut, and is slower."""
    partial = path.with_name(f".{path.name}.varisheet-partial")
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        with partial.open("wb") as file:
            file.write(data)
            if durable:
                file.flush()
                os.fsync(file.fileno())
        partial.replace(path)
    except BaseException:
        with suppress(OSError):
            partial.unlink()
        raise


class OutputFolder:
    """Overwrites only the files whose contents its ledger shows to be our own.

    Anything else at an output's place stays, and ours goes beside it as `NAME.new.EXT`.
    A ledger line is written before its file, so a killed run leaves no file unaccounted for.
    """

    def __init__(self, root: Path, ledger: Path) -> None:
        self.root = root
        self.warnings: list[Message] = []
        self.locked: list[Path] = []
        self._ledger = ledger
        self._written: dict[str, dict[str, str]] = {}
        with suppress(FileNotFoundError):
            for line in ledger.read_bytes().splitlines():
                with suppress(ValueError, TypeError):  # a line cut short by a killed run
                    name, contents, source = json.loads(line)
                    self._remember(name, contents, source)

    def current(self, name: str, source: str) -> Path | None:
        """Return our file for `name`, if it was made from what has the fingerprint `source`."""
        path, contents = self._place(name)
        return path if self._written.get(name, {}).get(contents or "") == source else None

    def write(self, name: str, data: bytes, source: str = "") -> Path:
        """Write `root/name`, and return where it went. `source` fingerprints what it was made from."""
        wanted, contents = self.root / name, digest(data)
        path, present = self._place(name, contents)
        known = self._written.get(name, {})
        if path != wanted:
            if present is None and contents == next(reversed(known), None):
                return wanted  # the user has worked on it, and we have nothing newer
            self.warnings.append(Message("files.left_alone", path=wanted, current=path.name))
        if known.get(contents) != source or present != contents:
            with self._ledger.open("a", encoding="utf-8") as ledger:
                ledger.write("\n" + json.dumps([name, contents, source]))
            self._remember(name, contents, source)
        if present != contents:
            try:
                replace_file(path, data)
            except PermissionError:
                self.locked.append(path)
        return path

    def remove(self, name: str) -> bool:
        """Delete an outdated output, if it is still as we wrote it."""
        path, present = self._place(name)
        if present is not None:
            try:
                path.unlink()
            except PermissionError:
                self.locked.append(path)
        return present is not None

    def last_source(self, name: str) -> str | None:
        """Return the fingerprint of what `name` was last made from."""
        return next(reversed(self._written.get(name, {}).values()), None)

    def has_written(self, name: str) -> bool:
        return name in self._written

    def names(self) -> list[str]:
        """List every output written here so far."""
        return list(self._written)

    def _remember(self, name: str, contents: str, source: str) -> None:
        versions = self._written.setdefault(name, {})
        versions.pop(contents, None)
        versions[contents] = source

    def _place(self, name: str, also_ours: str = "") -> tuple[Path, str | None]:
        """Find the first place for `name` that is free or ours, and the digest of what is there."""
        wanted = self.root / name
        marks = itertools.chain(("", ".new"), (f".new{n}" for n in itertools.count(2)))
        while True:
            path = wanted.with_stem(wanted.stem + next(marks))
            try:
                present = digest(path.read_bytes())
            except FileNotFoundError:
                return path, None
            except (IsADirectoryError, PermissionError):
                continue
            if present == also_ours or present in self._written.get(name, {}):
                return path, present


@contextmanager
def open_folder(root: Path, private: str = ".") -> Iterator[OutputFolder]:
    """Hold `root` for one run. The ledger and the lock go into its subfolder `private`."""
    home = root / private
    try:
        home.mkdir(parents=True, exist_ok=True)
        lock = FileLock(home / ".varisheet.lock")
        lock.acquire(timeout=0)
    except Timeout:
        raise BuildError("files.folder_busy", folder=root) from None
    except OSError as error:
        raise InputError("files.folder_unwritable", folder=root, reason=error.strerror) from None
    try:
        folder = OutputFolder(root, home / LEDGER_NAME)
        yield folder
    except OSError as error:
        path, reason = error.filename or root, error.strerror or str(error)
        raise BuildError("files.unwritable", path=path, reason=reason) from None
    finally:
        lock.release()
    if folder.locked:
        raise BuildError("files.locked", paths=folder.locked[:5])
