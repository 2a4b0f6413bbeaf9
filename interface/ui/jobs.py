"""Long jobs, each in a process of its own, so that the page keeps answering.

The jobs are those of the commands, which leave no file half-written. So one can be stopped at any moment.
"""

import json
import subprocess
import sys
import threading
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from varisheet.generator.base.messages import InputError, Message
from varisheet.generator.base.progress import Progress, silent
from varisheet.ui.worker.replies import Reply, failure


class Worker:
    """A process that does tasks in the course folder, one at a time. It starts when it is first needed."""

    def __init__(self, folder: Path) -> None:
        self._folder, self._lock = folder, threading.Lock()
        self._process: subprocess.Popen[bytes] | None = None
        self._is_closed = False

    def run(self, task: str, arguments: Mapping[str, Any], progress: Progress = silent) -> Reply:
        with self._lock:
            with suppress(OSError, ValueError):
                process = self._started()
                assert process.stdin and process.stdout
                process.stdin.write(json.dumps([task, arguments]).encode() + b"\n")
                process.stdin.flush()
                for line in process.stdout:
                    if isinstance(said := json.loads(line), dict):
                        return Reply.model_validate(said)
                    progress(*said)
            self._end()
        return failure(Message("ui.job_ended"))

    def close(self) -> None:
        """End the process, also in the middle of a task."""
        self._is_closed = True
        if process := self._process:
            process.kill()
        with self._lock:
            self._end()

    def _started(self) -> "subprocess.Popen[bytes]":
        if self._is_closed:
            raise BrokenPipeError
        if self._process is None or self._process.poll() is not None:
            self._end()
            # -P keeps the course folder's files from being imported in place of ours.
            command = [sys.executable, "-P", "-m", "varisheet.ui.worker"]
            self._process = subprocess.Popen(
                command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, cwd=self._folder
            )
        return self._process

    def _end(self) -> None:
        if process := self._process:
            self._process = None
            with suppress(OSError), process:
                process.kill()


@dataclass
class Job:
    task: str
    worker: Worker
    stage: str = ""
    done: int = 0
    total: int = 0
    reply: Reply | None = None
    """None while it runs."""
    arguments: Mapping[str, Any] = field(default_factory=dict)
    _is_wanted: bool = True
    _lock: threading.Lock = field(default_factory=threading.Lock)

    def run(self) -> None:
        while self.reply is None:
            self._is_wanted = False
            reply = self.worker.run(self.task, self.arguments, self._advance)
            with self._lock:
                if not self._is_wanted:
                    self.reply = reply
        self.worker.close()

    def repeat(self) -> bool:
        """Have it run once more, as its files have changed. Returns False if it has already ended."""
        with self._lock:
            self._is_wanted = True
            return self.reply is None

    def _advance(self, stage: str, done: int, total: int) -> None:
        self.stage, self.done, self.total = stage, done, total


class Jobs:
    """The last job of each homework, by its name. That of the whole course is under ""."""

    def __init__(self, folder: Path) -> None:
        self._folder = folder
        self.last: dict[str, Job] = {}

    def is_running(self, name: str) -> bool:
        return name in self.last and self.last[name].reply is None

    def start(self, name: str, task: str, /, **arguments: Any) -> None:
        if self.is_running(name):
            raise InputError("ui.busy")
        job = self.last[name] = Job(task, Worker(self._folder), arguments=arguments)
        threading.Thread(target=job.run, daemon=True).start()

    def close(self) -> None:
        for job in list(self.last.values()):
            job.worker.close()
