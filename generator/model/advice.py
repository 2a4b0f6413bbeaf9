"""Python's errors in an exercise file, put so that a beginner can mend them."""

import re
import traceback
from pathlib import Path

import sympy

from varisheet.generator.base.errors import InputError

_OUR_NAMES = ("Exercise", "grid", "Text", "Figure", "Diagram", "Curve")
_ADVICE = {
    "cannot determine truth value": "Python's if, and, or, max and min do not work on givens. Use &, |, Max, "
    "Min or Piecewise from sympy, and write a < b < c as two conditions.",
    "Cannot convert expression to float": "Import sqrt, sin and the like from sympy, not from math.",
    "Cannot round symbolic": "Leave round() out: only the printed number is rounded.",
    "for ^": "Write a power as a**2, not a^2.",
    "expecting bool or Boolean": "Write a power as a**2, not a^2; put each side of & and | in brackets.",
    "forgot a comma": "Or is a * missing? A product is written 2*a*b.",
    "invalid decimal literal": "A product is written 2*a, not 2a.",
    "object is not callable": "Is a * missing before a bracket? A product is written 2*(a + b).",
    "grid() takes": "Write numbers with a decimal point, as in grid(1.5, 2.5, 0.1).",
}


def explained(error: BaseException, path: Path, source: str) -> str:
    """The teacher's own line, the cause, and the likeliest way out."""
    lines = [
        frame.lineno for frame in traceback.extract_tb(error.__traceback__) if frame.filename == str(path)
    ]
    if isinstance(error, SyntaxError) and not lines:
        line, cause = error.lineno, f"Python cannot read this: {error.msg}"
    else:
        line = lines[-1] if lines else None
        cause = str(error) if isinstance(error, InputError) else f"{type(error).__name__}: {error}"
    message = f"{cause}{'' if cause.endswith(('.', '?')) else '.'} {_advice(cause)}".strip()
    if not line:
        return f"{path}: {message}"
    return f"{path}, line {line}: {message}\n    {''.join(source.splitlines()[line - 1 : line]).strip()}"


def _advice(cause: str) -> str:
    if not (undefined := re.match(r"NameError: name '(\w+)'", cause)):
        return next((text for sign, text in _ADVICE.items() if sign in cause), "")
    name = undefined[1]
    # SymPy also has an E, an I and a gamma, which a teacher would rather mean as quantities.
    if name in _OUR_NAMES or (
        name in sympy.__all__ and len(name) > 1 and name not in ("beta", "gamma", "zeta")
    ):
        return (
            f"Add this line at the top: from {'varisheet' if name in _OUR_NAMES else 'sympy'} import {name}"
        )
    return f'Above this line, write {name} = ex.given("{name}", ...) or {name} = ex.step("{name}", ...).'
