"""The class lists that a homework can be handed out to, and how the chosen ones are read."""

import re
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from varisheet.generator.base.messages import InputError
from varisheet.generator.files.decoding import Hints
from varisheet.generator.roster import Roster, id_key, main_table, read_roster, roster_columns, roster_tables
from varisheet.ui.course import ROSTERS, Course, Homework
from varisheet.ui.uploads import TABLES

_CALLED_A_ROSTER = re.compile("roster|class|participants|students|seznam", re.IGNORECASE)
_ROWS_SHOWN = 4


class Sample(NamedTuple):
    """The top of one list, with the role of each column that was taken for something."""

    name: str
    header: list[str]
    roles: dict[int, str]
    rows: list[list[str]]
    size: int


@dataclass
class Selection:
    """Paths start at the course folder."""

    course: Course
    language: str
    lists: list[str] = field(default_factory=list)
    columns: dict[str, str] = field(default_factory=dict)
    encoding: str | None = None

    def read(self, *lists: str) -> Roster:
        paths = (self.course.root / name for name in lists or self.lists)
        return read_roster(*paths, language=self.language, encoding=self.encoding, columns=self.columns)

    def samples(self) -> list[Sample]:
        samples = []
        for name in self.lists:
            with suppress(InputError):  # reading the whole class says what is wrong
                hints = Hints(self.encoding, self.language, must_be_sure=False)
                table = main_table(roster_tables(self.course.root / name, hints, self.columns))
                roles = {
                    at: role for role, places in roster_columns(table, self.columns).items() for at in places
                }
                rows = [row.cells[: len(table.header)] for row in table.rows[:_ROWS_SHOWN]]
                samples.append(Sample(name, table.header, roles, rows, len(table.rows)))
        return samples

    def add(self, name: str) -> None:
        """Add a list. It takes the place of one with mostly the same students, as a newer download does."""
        new = self._ids(name)
        others = [
            one for one in self.lists if one != name and 2 * len((old := self._ids(one)) & new) <= len(old)
        ]
        self.lists = [*others, name]

    def _ids(self, name: str) -> set[str]:
        with suppress(InputError):
            return {id_key(person.email or person.id) for person in self.read(name).people}
        return set()


def lists_on_offer(course: Course, usual: Selection) -> list[str]:
    """List those that were dropped, that lie in the course folder under a telling name, or were last used."""
    beside = (path for path in course.root.iterdir() if _CALLED_A_ROSTER.search(path.name))
    paths = (path for path in sorted([*beside, *(course.root / ROSTERS).glob("[!.]*")]) if course.holds(path))
    tables = (path for path in paths if path.suffix.lower() in TABLES and path.is_file())
    found = [course.relative(path) for path in tables if not course.is_sample(path)]
    return list(dict.fromkeys([*usual.lists, *found]))


def usual_selection(course: Course, homework: Homework, language: str) -> Selection:
    """Choose the lists that this homework was last made from, or for a new one, the homework before it."""
    own = [one for one in course.homeworks().values() if not course.is_sample(one.sheet)]
    others = [] if homework.is_issued else reversed(own)
    for one in (homework, *others):
        if one.origin and one.origin.rosters:
            paths = [(one.folder / name).resolve() for name in one.origin.rosters]
            if all(path.is_file() and course.holds(path) for path in paths):
                lists = list(map(course.relative, paths))
                return Selection(course, language, lists, one.origin.columns, one.origin.encoding)
    selection = Selection(course, language)
    on_offer = [] if homework.is_issued else lists_on_offer(course, selection)
    for name in sorted(on_offer, key=lambda name: Path(course.root, name).stat().st_mtime):
        selection.add(name)
    return selection
