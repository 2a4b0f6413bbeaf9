"""`new`: a working exercise to start from."""

import re
from pathlib import Path

from varisheet.generator.base.messages import TEMPLATES, InputError


def write_starter(name: str) -> tuple[Path, Path]:
    """Write an exercise file and a sheet file, and return their paths. `name` may start with a folder."""
    folder, id = Path(name).parent, Path(name).name.removesuffix(".py")
    if not re.fullmatch(r"[^\W_][\w-]{0,80}", id):
        raise InputError("new.bad_name", name=name)
    files = {folder / f"{id}.py": "exercise.py.j2", folder / f"{id}.toml": "sheet.toml.j2"}
    if present := next((path for path in files if path.exists()), None):
        raise InputError("new.exists", path=present)
    try:
        folder.mkdir(parents=True, exist_ok=True)
        for path, template in files.items():
            text = (TEMPLATES / "starter" / template).read_text(encoding="utf-8")
            with path.open("x", encoding="utf-8") as file:
                file.write(text.replace("<< id >>", id))
    except OSError as error:
        raise InputError("new.unwritable", path=error.filename, cause=error.strerror) from None
    exercise, sheet = files
    return exercise, sheet
