"""What commands print. Messages hold users' text, so none of it is read as markup."""

import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager

from varisheet.generator.base.progress import Progress, silent


def say(text: str = "") -> None:
    print(text)


def tell(notes: Iterable[str] = (), warnings: Iterable[str] = ()) -> None:
    """Print a job's notes, and its warnings on the error stream."""
    for note in notes:
        say(note)
    for warning in warnings:
        print(f"Warning: {warning}", file=sys.stderr)


@contextmanager
def progress_bars() -> Iterator[Progress]:
    """A bar for each stage of a job, shown only on a terminal."""
    if not sys.stderr.isatty():
        yield silent
        return
    from rich import progress as rich
    from rich.console import Console

    columns = rich.TextColumn("{task.description}", markup=False), rich.BarColumn(), rich.MofNCompleteColumn()
    with rich.Progress(
        *columns, rich.TimeRemainingColumn(), console=Console(stderr=True), transient=True
    ) as bars:
        tasks: dict[str, rich.TaskID] = {}

        def show(stage: str, done: int, total: int) -> None:
            if stage not in tasks:
                tasks[stage] = bars.add_task(stage)
            bars.update(tasks[stage], completed=done, total=total)

        yield show
