"""Follow-through for a whole class, with no second search for what an earlier run has found.

The search, and loading the exercises for it, take longer than all the rest of grading.
"""

from collections.abc import Sequence
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any

from varisheet.generator.base.messages import Message
from varisheet.generator.files.digests import digest, files_digest, our_digest
from varisheet.generator.model.self_contained import is_self_contained
from varisheet.generator.record.schema import Position, Record
from varisheet.generator.record.store import own_exercise_files
from varisheet.grader.marking.column import Column
from varisheet.grader.marking.follow_through.findings import Cause, Followed, Following

if TYPE_CHECKING:
    from varisheet.generator.model.calculation import Calculation


class Follower:
    """`earlier` is the `memory` of an earlier run's, in the shapes of JSON."""

    def __init__(self, record: Record, folder: Path, earlier: Any = None) -> None:
        self._record, self._folder = record, folder
        self._basis = _basis(record, folder)
        self._is_known = bool(self._basis and earlier and earlier["basis"] == self._basis)
        self._earlier: dict[str, Any] = earlier["found"] if self._is_known else {}
        self._found: dict[str, Any] = {}

    @property
    def calculations(self) -> "dict[Position, Calculation]":
        """The exercises that still give the issued keys. Only their problems get follow-through."""
        return self._loaded[0]

    @property
    def faults(self) -> dict[Position, Message]:
        """Why each other exercise does not."""
        return {} if self._is_known else self._loaded[1]

    def memory(self) -> Any:
        """Sum up what a later run may rely on."""
        is_sound = self._basis and self._found and not self.faults
        return {"basis": self._basis, "found": self._found} if is_sound else None

    def follow(self, columns: Sequence[Column]) -> dict[str, Followed]:
        """Find, by label, the answers to one problem that are wrong only because of an earlier slip."""
        group = columns[0].group
        if group.position in self.faults:
            return {}
        numbers = (variant.as_printed() for variant in group.variants)
        key = digest(repr(group.position), *numbers, *(repr(column.readings) for column in columns))
        self._found[key] = self._earlier[key] if key in self._earlier else self._search(columns)
        return {
            label: {row: Following(tuple(labels), cause and Cause(*cause)) for row, labels, cause in rows}
            for label, rows in self._found[key].items()
        }

    def _search(self, columns: Sequence[Column]) -> dict[str, Any]:
        from varisheet.grader.marking.follow_through.search import follow_through

        group = columns[0].group
        found = follow_through(
            self.calculations[group.position], group.problem, [one.judged for one in columns]
        )
        return {
            label: [
                [int(row), list(labels), cause and list(cause)] for row, (labels, cause) in followed.items()
            ]
            for label, followed in found.items()
        }

    @cached_property
    def _loaded(self) -> "tuple[dict[Position, Calculation], dict[Position, Message]]":
        from varisheet.generator.issuing.reproduction import reproducing_calculations

        return reproducing_calculations(self._record, self._folder)


def _basis(record: Record, folder: Path) -> str:
    """Fingerprint all but the answers that the search rests on. It is empty if that cannot be known."""
    paths = own_exercise_files(record, folder)
    known = [path for path in paths if path and is_self_contained(path)]
    return digest(our_digest(), record.model_dump_json(), files_digest(known)) if known == paths else ""
