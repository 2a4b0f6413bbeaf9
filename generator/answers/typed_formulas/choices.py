"""Finding every meaning of a text, by reading it once for each way of settling its doubts."""

from collections.abc import Callable, Hashable, Iterator, Sequence
from contextlib import suppress
from typing import TypeVar

MAX_READINGS = 128

T = TypeVar("T")


class DeadEnd(Exception):
    """The text makes no sense with these choices, though it may with others."""


class PastLimit(Exception):
    """The text is unreadable, whatever other choices would give."""


class Choices:
    """One way through a text. It follows a plan, and takes the first option wherever the plan ends."""

    def __init__(self, plan: dict[Hashable, int]) -> None:
        self.taken = dict(plan)
        self.other_plans: list[dict[Hashable, int]] = []
        self.doubts: set[Hashable] = set()

    def pick(self, topic: Hashable, likely: Sequence[T], perhaps: Sequence[T] = ()) -> T:
        """Take one option. A `topic` that comes up again is settled as before: a writer is consistent."""
        options = [*likely, *perhaps]
        if not options:
            raise DeadEnd
        if topic not in self.taken:
            self.other_plans += [{**self.taken, topic: other} for other in range(1, len(options))]
            self.taken[topic] = 0
        if self.taken[topic] >= len(likely):
            self.doubts.add(topic)
        return options[self.taken[topic]]

    def suppose(self, topic: Hashable, is_likely: bool = False) -> bool:
        """Say yes or no. No is always likely, and yes only if `is_likely`."""
        return self.pick(topic, [False, True]) if is_likely else self.pick(topic, [False], [True])


def every_way(read: Callable[[Choices], T]) -> Iterator[tuple[T, int]]:
    """Yield each result of `read`, with the number of less likely options that led to it."""
    plans: list[dict[Hashable, int]] = [{}]
    for plan in plans:
        choices = Choices(plan)
        with suppress(DeadEnd):
            yield read(choices), len(choices.doubts)
        plans.extend(choices.other_plans)
        if len(plans) > MAX_READINGS:
            raise PastLimit
