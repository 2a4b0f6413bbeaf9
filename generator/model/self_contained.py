"""Whether an exercise's file is all that it depends on, so that a run may trust an earlier one's work."""

import ast
import warnings
from pathlib import Path

from varisheet.generator.base.messages import InputError
from varisheet.generator.files.decoding import read_text

_PURE_PACKAGES = {"varisheet", "sympy", "math", "fractions", "decimal", "itertools", "functools", "typing"}
_READERS = {"open", "exec", "eval", "input", "__import__", "__builtins__"}


def is_self_contained(path: Path) -> bool:
    """Tell whether it has no way to read another file. The pictures that it names are not its reading."""
    try:
        with warnings.catch_warnings(action="ignore"):
            nodes = list(ast.walk(ast.parse(read_text(path))))
    except (InputError, SyntaxError, ValueError):
        return False
    imported = {node.module or "" for node in nodes if isinstance(node, ast.ImportFrom)}
    imported |= {alias.name for node in nodes if isinstance(node, ast.Import) for alias in node.names}
    names = {node.id for node in nodes if isinstance(node, ast.Name)}
    return {name.partition(".")[0] for name in imported} <= _PURE_PACKAGES and names.isdisjoint(_READERS)
