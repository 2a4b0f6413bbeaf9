"""Writing into a folder so that no file is left half-written and nobody else's file is lost."""

import itertools
import json
import os
import time
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any, NamedTuple

from filelock import FileLock, Timeout

from varisheet.generator.base.messages import BuildError, InputError, Message
from varisheet.generator.files.digests import digest

LEDGER_NAME = "varisheet-files.log"
_TEXT_SUFFIXES = (".csv", ".html", ".tex", ".toml", ".txt", ".xml")
_PAUSES_SECONDS = (0.05, 0.1, 0.2, 0.4, 0.8)


def _patiently(action: Callable[[], object]) -> None:
    """Try again for a moment, as a virus scanner or a cloud drive holds a new file only briefly."""
    for pause in _PAUSES_SECONDS:
        with suppress(PermissionError):
            action()
            return
        time.sleep(pause)
    action()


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
        _patiently(lambda: partial.replace(path))
    except BaseException:
        with suppress(OSError):
            partial.unlink()
        raise


class _Place(NamedTuple):
    path: Path
    data: bytes | None = None
    """What is there now."""
    contents: str = ""
    """The digest by which the ledger knows that."""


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
        self._notes: dict[str, Any] = {}
        with suppress(FileNotFoundError, NotADirectoryError):
            for line in ledger.read_bytes().splitlines():
                with suppress(ValueError, TypeError):  # a line cut short by a killed run
                    if isinstance(entry := json.loads(line), dict):
                        self._notes |= entry
                    else:
                        self._remember(*entry)

    def current(self, name: str, source: str) -> Path | None:
        """Return our file for `name`, if it was made from what has the fingerprint `source`."""
        path, made_from = self.found(name)
        return path if made_from == source else None

    def found(self, name: str) -> tuple[Path, str | None]:
        """Return the place of our file for `name`, and if it is there, what it was made from."""
        path, _, contents = self._place(name)
        return path, self._written.get(name, {}).get(contents)

    def note(self, topic: str, facts: Any) -> None:
        """Keep in the ledger what may save a later run some work."""
        if self._notes.get(topic) != facts:
            self._append({topic: facts})
            self._notes[topic] = facts

    def noted(self, topic: str) -> Any:
        return self._notes.get(topic)

    def state(self, *others: Path) -> str:
        """Fingerprint the size and the date of each output, which is far quicker than reading them all."""

        def stamp(path: Path) -> str:
            try:
                status = path.stat()
            except OSError:
                return ""
            return f"{status.st_size} {status.st_mtime_ns}"

        return digest(*map(stamp, [*(self.root / name for name in self._written), *others]))

    def write(self, name: str, data: bytes, source: str = "") -> Path:
        """Write `root/name`, and return where it went. `source` fingerprints what it was made from."""
        wanted, contents = self.root / name, next(_digests(name, data))
        path, present, _ = self._place(name, contents)
        known = self._written.get(name, {})
        if path != wanted:
            if present is None and next(reversed(known), "") in _digests(name, data):
                return wanted  # the user has worked on it, and we have nothing newer
            self.warnings.append(Message("files.left_alone", path=wanted, current=path.name))
        if known.get(contents) != source or present != data:
            self._append([name, contents, source])
            self._remember(name, contents, source)
        if present != data:
            try:
                replace_file(path, data)
            except PermissionError:
                self.locked.append(path)
        return path

    def remove(self, name: str) -> bool:
        """Delete an outdated output, if it is still as we wrote it."""
        path, present, _ = self._place(name)
        if present is not None:
            try:
                _patiently(path.unlink)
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

    def _append(self, entry: object) -> None:
        with self._ledger.open("a", encoding="utf-8") as ledger:
            ledger.write("\n" + json.dumps(entry))

    def _remember(self, name: str, contents: str, source: str) -> None:
        versions = self._written.setdefault(name, {})
        versions.pop(contents, None)
        versions[contents] = source

    def _place(self, name: str, also_ours: str = "") -> _Place:
        """Find the first place for `name` that is free or ours."""
        wanted, known = self.root / name, {also_ours, *self._written.get(name, ())}
        marks = itertools.chain(("", ".new"), (f".new{n}" for n in itertools.count(2)))
        while True:
            path = wanted.with_stem(wanted.stem + next(marks))
            try:
                data = path.read_bytes()
            except FileNotFoundError:
                return _Place(path)
            except (IsADirectoryError, PermissionError):
                if not os.path.lexists(path):  # it is the folder that is closed to us, so no name would do
                    raise InputError("files.folder_closed", folder=path.parent) from None
                continue
            if contents := next((one for one in _digests(name, data) if one in known), None):
                return _Place(path, data, contents)


def _digests(name: str, data: bytes) -> Iterator[str]:
    """Yield the digests that a file may have been noted under. Other line ends, as git makes, are no edit."""
    if not name.endswith(_TEXT_SUFFIXES):
        yield digest(data)
        return
    plain = data.replace(b"\r\n", b"\n")
    # The last two are for the ledgers of releases that noted a file with its own line ends.
    yield digest(plain)
    yield digest(data)
    yield digest(plain.replace(b"\n", b"\r\n"))


def look_into(root: Path, private: str = ".") -> OutputFolder:
    """Open a folder's ledger, only to ask what is there."""
    try:
        return OutputFolder(root, root / private / LEDGER_NAME)
    except OSError:
        raise InputError("files.folder_closed", folder=root / private) from None


@contextmanager
def open_folder(root: Path, private: str = ".") -> Iterator[OutputFolder]:
    """Hold `root` for one run. The ledger and the lock go into its subfolder `private`."""
    home = root / private
    lock_file = home / ".varisheet.lock"
    try:
        home.mkdir(parents=True, exist_ok=True)
        lock = FileLock(lock_file)
        with warnings.catch_warnings(action="ignore"):  # that this drive has no locks of its own
            lock.acquire(timeout=0)
    except Timeout:
        # On a drive with no locks a file stands for the lock, and a killed run may leave it behind.
        raise BuildError("files.folder_busy", folder=root, lock=lock_file) from None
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
