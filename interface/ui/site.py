"""What a running server holds besides the course's files. None of it is lost work when it ends."""

import threading
from collections import defaultdict
from contextlib import ExitStack, closing
from pathlib import Path

from varisheet.generator.issuing.origin import Origin
from varisheet.ui.class_lists import Selection
from varisheet.ui.course import Course
from varisheet.ui.jobs import Jobs, Worker
from varisheet.ui.overrides_file import Change
from varisheet.ui.worker.replies import Reply


class Site(ExitStack):
    def __init__(self, folder: Path) -> None:
        super().__init__()
        self.course = Course(folder)
        self.jobs = self.enter_context(closing(Jobs(self.course.root)))
        self.previewer = self.enter_context(closing(Worker(self.course.root)))
        """It stays between previews, as an exercise's algebra takes longer than its pages."""
        self.descriptions: dict[tuple[object, ...], Reply] = {}
        self.selections: dict[str, tuple[Origin | None, Selection]] = {}
        """By homework, the class lists that were last chosen, and what it had been made from by then."""
        self.undoable: defaultdict[str, list[tuple[Change, str]]] = defaultdict(list)
        """By homework, each change to its overrides with the address of the screen that made it."""
        self.writing = threading.Lock()
        """Held by each request that changes a file, so that two never edit one at once."""
