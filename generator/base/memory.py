"""Keeping Python's garbage collector out of the way of large classes."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager


@contextmanager
def cycle_search_paused() -> Iterator[None]:
    """Pause the garbage collector: searching a growing heap of answers for cycles doubles the time."""
    was_on = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_on:
            gc.enable()


@contextmanager
def cycle_search_seldom() -> Iterator[None]:
    """Slow the collector down where it cannot be paused, since typesetting does leave cycles behind."""
    usual = gc.get_threshold()
    gc.set_threshold(50_000, *usual[1:])
    try:
        yield
    finally:
        gc.set_threshold(*usual)
