"""How long jobs tell their caller how far they are."""

from collections.abc import Callable

Progress = Callable[[str, int, int], None]
"""Called with the name of a stage, the items done and the items in all."""


def silent(stage: str, done: int, total: int) -> None:
    """Show no progress."""
