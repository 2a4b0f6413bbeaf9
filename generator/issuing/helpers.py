"""Other processes that make some of a class's pages, so that Python's share of the work uses every core.

A helper is started as a program, and plans the homework for itself. Unlike `multiprocessing`, that works
alike on Windows, and does not run the script that called us a second time. Whatever a helper does not
deliver, for any reason, its caller makes itself; so only the caller has errors and warnings to report.
"""

import json
import os
import subprocess
import sys
import threading
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, suppress
from pathlib import Path
from queue import SimpleQueue
from typing import IO, Self

from varisheet.generator.base.memory import cycle_search_seldom
from varisheet.generator.files.output_folder import look_into
from varisheet.generator.issuing.page_making import Made, PageMaker
from varisheet.generator.output.pdf.press import Press
from varisheet.generator.pages.homework import Homework
from varisheet.generator.record.store import load_record
from varisheet.generator.sheet.plan import plan_homework

# A helper takes as long to start as some hundred documents take to compose, and as long again for each dozen
# of exercises, since it derives them anew. Each structure of a family counts as one.
_LEAST_JOBS, _EXERCISES_PER_START = 150, 12
# More would take the memory of all processes together past 1.5 GB.
_MOST_PROCESSES, _MOST_WITH_TYPST = 3, 2


def processes_for(jobs: int, exercises: int, engine: str) -> int:
    """Count the processes that pay, the caller's included. An engine has as much to do as they have."""
    cores = os.cpu_count() or 1
    useful = cores if engine == "none" else cores // 2 + 1
    paying = jobs // (_LEAST_JOBS * (1 + exercises // _EXERCISES_PER_START))
    return max(1, min(useful, paying, _MOST_WITH_TYPST if engine == "typst" else _MOST_PROCESSES))


class Helpers(ExitStack):
    """One process for each of `shares`, the numbers of its jobs. Leaving the `with` block ends them all."""

    def __init__(self, sheet: Path, folder: Path, engine: str, shares: Sequence[Sequence[int]]) -> None:
        super().__init__()
        cores = 2 if len(shares) == 1 else 1  # a lone helper can then use what its caller leaves idle
        self._arguments, self._shares = [str(sheet), str(folder), engine, str(cores)], shares
        self._delivered: SimpleQueue[Made | None] = SimpleQueue()
        self._working = 0

    def __enter__(self) -> Self:
        for share in self._shares:
            with suppress(OSError):
                self._start(share)
        return self

    def delivered(self, wait: bool = False) -> Iterator[Made]:
        """Yield what has arrived. With `wait`, go on until every helper has finished."""
        while self._working and (wait or not self._delivered.empty()):
            if made := self._delivered.get():
                yield made
            else:
                self._working -= 1

    def _start(self, share: Sequence[int]) -> None:
        command = [sys.executable, "-P", "-m", __name__, *self._arguments]
        pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "stderr": subprocess.DEVNULL}
        process = self.enter_context(subprocess.Popen(command, **pipes))  # type: ignore[call-overload]
        listener = threading.Thread(target=self._listen, args=(process, share))
        self.callback(listener.join)
        self.callback(process.kill)
        listener.start()
        self._working += 1

    def _listen(self, process: "subprocess.Popen[bytes]", share: Sequence[int]) -> None:
        assert process.stdin and process.stdout
        with suppress(OSError, ValueError):
            with process.stdin:
                process.stdin.write(json.dumps(list(share)).encode())
            while line := process.stdout.readline():
                number, *sizes = json.loads(line)
                parts = list(map(process.stdout.read, sizes))
                if list(map(len, parts)) == sizes:
                    self._delivered.put(Made(number, *parts))
        self._delivered.put(None)


def _serve(sheet: Path, folder: Path, engine: str, cores: int, replies: IO[bytes]) -> None:
    numbers = json.load(sys.stdin)
    record = load_record(folder)
    plan = plan_homework(sheet, record)
    if plan.empty_record(folder).slots != record.slots:
        return  # a file has been edited meanwhile
    maker = PageMaker(
        record,
        Homework(record, plan),
        plan.style,
        None if engine == "none" else Press(plan.style, engine, cores),
    )
    for made in maker.made(numbers, look_into(folder, "teacher")):
        job = maker.jobs[made.number]
        warned = any(job.student and job.student.id in warning for warning in maker.warnings)
        if not (warned or maker.without_box):
            replies.write(json.dumps([made.number, len(made.source), len(made.pdf)]).encode() + b"\n")
            replies.write(made.source + made.pdf)
            replies.flush()


if __name__ == "__main__":
    # What an exercise prints must not get among the replies.
    with os.fdopen(os.dup(1), "wb") as pipe, cycle_search_seldom():
        os.dup2(2, 1)
        _serve(Path(sys.argv[1]), Path(sys.argv[2]), sys.argv[3], int(sys.argv[4]), pipe)
