"""Random numbers that are the same on every machine and with every version of NumPy."""

import numpy as np
from numpy.typing import NDArray

from varisheet.generator.files.digests import digest


def random_words(key: str, first: int, count: int) -> NDArray[np.uint64]:
    """Return `count` words, from `first` on, of the SplitMix64 stream that `key` names."""
    counters = np.arange(first + 1, first + count + 1, dtype=np.uint64)
    words = counters * np.uint64(0x9E3779B97F4A7C15) + np.uint64(int(digest(key)[:16], 16))
    for shift, factor in ((30, 0xBF58476D1CE4E5B9), (27, 0x94D049BB133111EB)):
        words = (words ^ (words >> np.uint64(shift))) * np.uint64(factor)
    return words ^ (words >> np.uint64(31))


def shuffled(key: str, count: int) -> NDArray[np.intp]:
    return np.argsort(random_words(key, 0, count), kind="stable")
