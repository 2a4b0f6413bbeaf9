"""The right options of a question, carried as one number in which option n counts 2**n.

So a key of 5 means the first and the third, and arrays of keys serve choices as they serve numbers.
"""

from collections.abc import Iterable
from typing import Any


def as_key(flags: Iterable[Any]) -> Any:
    """Turn a flag for each option, or an array of them, into the number that stands for those options."""
    return sum(flag * 2**place for place, flag in enumerate(flags))


def options_in(key: int) -> list[int]:
    """List the places, in the author's order, of the options that a key stands for."""
    return [place for place in range(key.bit_length()) if key >> place & 1]
