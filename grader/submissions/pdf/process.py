"""Reading students' PDFs in a process of their own, so that no file can hang or crash the grading."""

import json
import subprocess
import sys
import threading
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import asdict

from varisheet.generator.base.messages import BuildError
from varisheet.generator.files import limits
from varisheet.grader.submissions.pdf.contents import PdfContents, read_pdf

_READY = b"ready\n"


class PdfProcess:
    """Starts with the first file, and again after any that ends it."""

    def __init__(self, labels: Sequence[str]) -> None:
        self._labels = labels
        self._process: subprocess.Popen[bytes] | None = None

    def read(self, data: bytes) -> PdfContents:
        process = self._process = self._process or self._start()
        assert process.stdin and process.stdout
        timer = threading.Timer(limits.MAX_PDF_SECONDS, process.kill)
        timer.start()
        try:
            process.stdin.write(b"%d\n%b" % (len(data), data))
            process.stdin.flush()
            return PdfContents(**json.loads(process.stdout.readline()))
        except (OSError, ValueError):
            self.close()
            timer.join(0.1)
            return PdfContents("damaged" if timer.is_alive() else "too_slow")
        finally:
            timer.cancel()

    def close(self) -> None:
        if self._process:
            with suppress(OSError), self._process as process:
                process.kill()
        self._process = None

    def _start(self) -> "subprocess.Popen[bytes]":
        command = [sys.executable, "-P", "-m", __name__, *self._labels]
        process = subprocess.Popen(
            command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL
        )
        if not process.stdout or process.stdout.readline() != _READY:
            raise BuildError("submissions.no_pdf_reader", command=" ".join(command[:4]))
        return process


def _serve(labels: Sequence[str]) -> None:
    """Answer each file, which comes after a line with its size, with a line of JSON."""
    if sys.platform == "linux":
        import resource

        resource.setrlimit(resource.RLIMIT_DATA, (limits.MAX_PDF_MEMORY, limits.MAX_PDF_MEMORY))
    requests, replies = sys.stdin.buffer, sys.stdout.buffer
    replies.write(_READY)
    replies.flush()
    while size := requests.readline():
        contents = read_pdf(requests.read(int(size)), labels)
        replies.write(json.dumps(asdict(contents)).encode() + b"\n")
        replies.flush()


if __name__ == "__main__":
    _serve(sys.argv[1:])
