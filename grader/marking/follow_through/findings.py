"""What the search for follow-through finds."""

from typing import NamedTuple


class Cause(NamedTuple):
    """A slip that was not handed in: a wrong value of a given or of a step that is not asked."""

    name: str
    """That of the quantity or, with no `latex`, of the author's known mistake."""
    latex: str = ""
    unit: str = ""
    taken: float = 0
    right: float = 0

    def __str__(self) -> str:
        taken = float(f"{self.taken:.3g}")
        return f"{self.name} = {taken:g} {self.unit}".strip() if self.latex else self.name


class Following(NamedTuple):
    labels: tuple[str, ...]
    """The wrong answers that this one builds on, or the first that has the same `cause`."""
    cause: Cause | None = None


Followed = dict[int, Following]
"""By row."""
