"""Telling, with no exercise run and no output read, that a folder is just as `generate` would leave it."""

import shutil
from collections.abc import Sequence
from pathlib import Path

from varisheet.generator.files.digests import digest, files_digest, our_digest
from varisheet.generator.files.output_folder import OutputFolder, look_into
from varisheet.generator.output.pdf.engines import LATEX_PROGRAMS
from varisheet.generator.record.store import record_path

_TOPIC = "last run"


def remember_run(output: OutputFolder, inputs: Sequence[Path], as_read: str, asked: str, used: str) -> None:
    """Note a whole run, with the engine that was `asked` for and the one `used`.

    `as_read` is the digest that the files `inputs` had when it began.
    """
    paths = [str(path.absolute()) for path in inputs]
    output.note(_TOPIC, {"inputs": paths, "engine": used, "state": _state(output, as_read, asked)})


def engine_if_unchanged(folder: Path, sheet: Path, asked: str) -> str | None:
    """Return the last run's engine, if this run has the same inputs and finds the outputs untouched."""
    output = look_into(folder, "teacher")
    match output.noted(_TOPIC):
        case {"inputs": list(inputs), "engine": str(engine), "state": state} if inputs[:1] == [
            str(sheet.absolute())
        ]:
            return engine if state == _state(output, files_digest(map(Path, inputs)), asked) else None
    return None


def _state(output: OutputFolder, inputs: str, engine: str) -> str:
    programs = [str(shutil.which(name)) for name in LATEX_PROGRAMS]
    outputs = output.state(record_path(output.root))
    return digest(our_digest(), inputs, str(output.root.resolve()), outputs, engine, *programs)
