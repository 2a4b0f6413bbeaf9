"""What `lb` means in an exercise: a mass, unless the exercise makes sense only if it is a force."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from varisheet.generator.base.units import Unit, parse_unit

POUND = re.compile(r"\blbs?\b")
_IS_FORCE = ContextVar("pound_is_force", default=False)


def authors_unit(text: str) -> Unit:
    return parse_unit(POUND.sub("lbf", text) if _IS_FORCE.get() else text)


@contextmanager
def pounds_as(is_force: bool) -> Iterator[None]:
    token = _IS_FORCE.set(is_force)
    try:
        yield
    finally:
        _IS_FORCE.reset(token)
