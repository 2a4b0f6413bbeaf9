"""pyproject.toml declares just the packages that the source uses."""

import ast
import sys
import tomllib
from importlib.metadata import packages_distributions
from pathlib import Path

from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

ROOT = Path(__file__).parents[1]
CONFIG = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))
# Modules of the standard library that need a package: Windows has no time zones of its own.
STANDARD_NEEDS = {"zoneinfo": "tzdata"}


def imported_modules():
    """Yield the top-level name of every import in the source, those inside functions too."""
    for folder in CONFIG["tool"]["setuptools"]["package-dir"].values():
        for path in (ROOT / folder).rglob("*.py"):
            for node in ast.walk(ast.parse(path.read_bytes())):
                if isinstance(node, ast.Import):
                    yield from (alias.name.partition(".")[0] for alias in node.names)
                elif isinstance(node, ast.ImportFrom) and node.level == 0:
                    yield node.module.partition(".")[0]


def test_the_declared_packages_are_the_used_ones():
    modules, packages = set(imported_modules()), packages_distributions()
    used = {package for module, package in STANDARD_NEEDS.items() if module in modules}
    for module in modules - sys.stdlib_module_names - {"varisheet"}:
        used.update(map(canonicalize_name, packages.get(module, [module])))
    assert {canonicalize_name(Requirement(line).name) for line in CONFIG["project"]["dependencies"]} == used
