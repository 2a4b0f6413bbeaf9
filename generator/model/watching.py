"""Telling an author which line of their exercise is slow, as SymPy can work for hours in silence."""

import logging
import sys
import threading
import traceback
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from varisheet.generator.base.messages import Message

PATIENCE_SECONDS = 5.0


@contextmanager
def watched(path: Path, source: str) -> Iterator[None]:
    """Log a warning, once, for each line of `path` that this thread is found at twice in a row."""
    worker, is_done = threading.get_ident(), threading.Event()

    def current_line() -> int | None:
        frame = sys._current_frames().get(worker)
        stack = traceback.walk_stack(frame) if frame else ()
        return next((line for one, line in stack if one.f_code.co_filename == str(path)), None)

    def watch() -> None:
        before, told = None, set[int]()
        while not is_done.wait(PATIENCE_SECONDS):
            if (line := current_line()) and line == before and line not in told:
                told.add(line)
                written = source.splitlines()[line - 1].strip()
                logging.getLogger("varisheet").warning(
                    Message("model.slow", path=path, line=line, source=written)
                )
            before = line

    watcher = threading.Thread(target=watch, daemon=True)
    watcher.start()
    try:
        yield
    finally:
        is_done.set()
        watcher.join()
