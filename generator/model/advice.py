"""Python's errors in an exercise file, put so that a beginner can mend them."""

import re
import traceback
from pathlib import Path

import sympy

from varisheet.generator.base.messages import InputError, Message

_OUR_NAMES = ("Exercise", "family", "grid", "Text", "Figure", "Diagram", "Curve")
# SymPy has these too, as it has an E and an I, but a teacher would rather mean a quantity.
_GREEK_FUNCTIONS = ("beta", "gamma", "zeta")
_ADVICE = {
    "cannot determine truth value": Message("advice.python_logic"),
    "Cannot convert expression to float": Message("advice.math_module"),
    "Cannot round symbolic": Message("advice.round"),
    "for ^": Message("advice.caret"),
    "expecting bool or Boolean": Message("advice.caret_or_brackets"),
    "Second argument must be a Boolean": Message("advice.piecewise"),
    "forgot a comma": Message("advice.star_between_names"),
    "invalid decimal literal": Message("advice.star_after_number"),
    "object is not callable": Message("advice.star_before_bracket"),
    "grid() takes": Message("advice.decimal_comma"),
}


def explained(error: BaseException, path: Path, source: str) -> Message:
    """Word an error with the teacher's own line, the cause, and the likeliest way out."""
    line = failing_line(error, path)
    cause = error.message if isinstance(error, InputError) else f"{type(error).__name__}: {error}"
    if isinstance(error, SyntaxError) and not line:
        line, cause = error.lineno, Message("advice.syntax", cause=error.msg)
    full_stop = "" if cause.endswith((".", "?")) else "."
    fault = Message("advice.fault", cause=cause, full_stop=full_stop, advice=_advice(cause))
    if not line:
        return Message("base.at", place=path, cause=fault)
    written = "".join(source.splitlines()[line - 1 : line]).strip()
    return Message("advice.on_line", path=path, line=line, cause=fault, source=written)


def failing_line(error: BaseException | None, path: Path) -> int | None:
    frames = traceback.extract_tb(error.__traceback__ if error else None)
    return next((frame.lineno for frame in reversed(frames) if frame.filename == str(path)), None)


def _advice(cause: str) -> Message | str:
    if not (undefined := re.match(r"NameError: name '(\w+)'", cause)):
        return next((advice for sign, advice in _ADVICE.items() if sign in cause), "")
    name = undefined[1]
    if name in _OUR_NAMES:
        return Message("advice.import", package="varisheet", name=name)
    if name in sympy.__all__ and len(name) > 1 and name not in _GREEK_FUNCTIONS:
        return Message("advice.import", package="sympy", name=name)
    return Message("advice.declare", name=name)
