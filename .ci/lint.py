"""Run Ruff, mypy and the import rules.

mypy and import-linter cannot follow the folder mapping in pyproject.toml, so they check a copy
of the source laid out as it is installed. `varisheet/grader/x.py` in a message is `grader/x.py`.
"""

import os
import shutil
import subprocess
import sys
import tempfile
import tomllib
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
CONFIG = ROOT / "pyproject.toml"


def lay_out(target: Path) -> None:
    mapping = tomllib.loads(CONFIG.read_text(encoding="utf-8"))["tool"]["setuptools"]["package-dir"]
    for package, folder in sorted(mapping.items()):
        shutil.copytree(ROOT / folder, target.joinpath(*package.split(".")))


def run(folder: Path, *arguments: str | Path) -> bool:
    return subprocess.run([sys.executable, *arguments], cwd=folder, check=False).returncode == 0


def main() -> int:
    os.environ["MYPY_CACHE_DIR"] = str(ROOT / ".mypy_cache")
    lint_imports = "from importlinter.cli import lint_imports_command as command; command()"
    with tempfile.TemporaryDirectory() as scratch:
        installed = Path(scratch)
        lay_out(installed)
        passed = [
            run(ROOT, "-m", "ruff", "check", "."),
            run(ROOT, "-m", "ruff", "format", "--check", "."),
            run(installed, "-m", "mypy", "--config-file", CONFIG, "-p", "varisheet"),
            run(installed, "-c", lint_imports, "--config", CONFIG, "--no-cache"),
        ]
    return 0 if all(passed) else 1


if __name__ == "__main__":
    sys.exit(main())
