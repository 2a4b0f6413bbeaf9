"""Whether one alternative of a slot was harder than the others.

Alternatives are dealt at random, so a fair slot gives differences like those of any other deal. The real
ones are held against the greatest in each of many made-up deals. That needs no bell curve, and allows for
the number of comparisons: a fair slot has a finding in one class of twenty.
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from varisheet.generator.model.structure_names import options_of
from varisheet.generator.record.schema import Record, Slot
from varisheet.grader.marking.marks import Script, total

_DEALS, _CONFIDENCE = 999, 0.95
_LEAST_DIFFERENCE = 0.03


class Comparison(NamedTuple):
    """Some of a slot's students against the others who could have had the same."""

    number: int
    group: str
    """An exercise of the pool, or one of a family with one option or with a whole structure."""
    is_member: bool
    students: int
    mean: float
    """As a share of the slot's points."""
    others: float
    is_telling: bool
    """Whether the difference is more than luck explains, and large enough to matter."""


class _Split(NamedTuple):
    name: str
    is_member: bool
    inside: frozenset[int]
    outside: frozenset[int]


def compare_alternatives(record: Record, scripts: Sequence[Script]) -> list[Comparison]:
    assessed, found = [script for script in scripts if script.is_assessed], list[Comparison]()
    for index, slot in enumerate(record.slots):
        if assessed and len(slot.alternatives) > 1 and slot.alternatives[0].max_points:
            found += _compared(slot, index, assessed)
    return found


def _compared(slot: Slot, index: int, scripts: Sequence[Script]) -> Iterator[Comparison]:
    labels, full, count = slot.labels, slot.alternatives[0].max_points, len(slot.alternatives)
    dealt = np.array([script.student.variants[index].alternative for script in scripts])
    points = (total({label: one.marks[label] for label in labels if label in one.marks}) for one in scripts)
    scores, had = np.array([float(own / full) for own in points]), set(dealt.tolist())
    splits = [split for split in _splits(slot) if split.inside & had and split.outside & had]
    if not splits:
        return
    inside = np.array([[at in split.inside for split in splits] for at in range(count)])
    outside = np.array([[at in split.outside for split in splits] for at in range(count)])
    random = np.random.RandomState(index)
    deals = (random.permutation(dealt) if number else dealt for number in range(_DEALS + 1))
    sums = np.array([np.bincount(deal, scores, count) for deal in deals])
    sizes = np.bincount(dealt, minlength=count)
    own, others = sums @ inside / (sizes @ inside), sums @ outside / (sizes @ outside)
    distances = np.abs(own - others) / np.sqrt(1 / (sizes @ inside) + 1 / (sizes @ outside))
    is_beyond_luck = distances[0] > np.quantile(distances[1:].max(axis=1), _CONFIDENCE) + 1e-9
    is_telling = is_beyond_luck & (np.abs(own[0] - others[0]) >= _LEAST_DIFFERENCE)
    columns = ((sizes @ inside).tolist(), own[0].tolist(), others[0].tolist(), is_telling.tolist())
    for split, *figures in zip(splits, *columns, strict=True):
        yield Comparison(index + 1, split.name, split.is_member, *figures)


def _splits(slot: Slot) -> Iterator[_Split]:
    problems = dict(enumerate(slot.alternatives))
    for exercise in dict.fromkeys(problem.exercise for problem in problems.values()):
        members = {at: options_of(one.structure) for at, one in problems.items() if one.exercise == exercise}
        whole = frozenset(members)
        yield _Split(exercise, False, whole, frozenset(problems) - whole)
        choices = list(members[min(whole)])
        # With one choice, its options are the members themselves.
        for choice in choices if len(choices) > 1 else ():
            for option in dict.fromkeys(options[choice] for options in members.values()):
                having = frozenset(at for at, options in members.items() if options[choice] == option)
                yield _Split(f"{exercise} {choice}={option}", False, having, whole - having)
        for at in sorted(whole):
            yield _Split(problems[at].name, len(choices) > 1, frozenset([at]), whole - {at})
