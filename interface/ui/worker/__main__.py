"""Reads a task from each line of its input, and answers with lines of progress and then a reply."""

import json
import os
import sys
import traceback
from contextlib import suppress
from typing import IO, Any

from varisheet.generator.base.messages import CodedError, Message
from varisheet.ui.worker.replies import Reply, failure
from varisheet.ui.worker.tasks import TASKS


def _serve(replies: IO[bytes]) -> None:
    def send(said: object) -> None:
        replies.write(json.dumps(said).encode() + b"\n")
        replies.flush()

    def attempt(task: str, arguments: dict[str, Any]) -> Reply:
        try:
            return TASKS[task](lambda *progress: send(progress), **arguments)
        except CodedError as error:
            return failure(error.message)
        except PermissionError as error:
            return failure(Message("commands.no_permission", path=error.filename))
        except BrokenPipeError:
            raise
        except Exception as error:  # a fault of ours: the teacher is told, and the terminal has the details
            traceback.print_exc()
            return failure(Message("ui.our_fault", cause=f"{type(error).__name__}: {error}"))

    for line in sys.stdin.buffer:
        send(attempt(*json.loads(line)).model_dump())


if __name__ == "__main__":
    # What an exercise prints must not get among the replies. Either error means that the server has ended.
    with suppress(KeyboardInterrupt, BrokenPipeError), os.fdopen(os.dup(1), "wb") as pipe:
        os.dup2(2, 1)
        _serve(pipe)
