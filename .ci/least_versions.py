"""Print pyproject.toml's requirements, each pinned to its least version, for `pip install -r`.

With --check, fail unless just those versions are installed.
"""

import sys
import tomllib
from importlib.metadata import version
from pathlib import Path

from packaging.requirements import Requirement
from packaging.version import Version


def least_versions() -> dict[str, Version]:
    """Return the `>=` bound of each package needed to build or run Varisheet on this platform."""
    config = tomllib.loads((Path(__file__).parents[1] / "pyproject.toml").read_text(encoding="utf-8"))
    least = {}
    for line in config["build-system"]["requires"] + config["project"]["dependencies"]:
        requirement = Requirement(line)
        if requirement.marker and not requirement.marker.evaluate():
            continue
        bounds = [Version(bound.version) for bound in requirement.specifier if bound.operator == ">="]
        if not bounds:
            sys.exit(f"pyproject.toml: '{line}' needs a least version, written with >=.")
        least[requirement.name] = max(bounds)
    return least


for name, least in least_versions().items():
    if "--check" not in sys.argv:
        print(f"{name}=={least}")
    elif Version(version(name)) != least:
        sys.exit(f"{name} {version(name)} is installed, but its least version is {least}.")
