"""Answers that follow from the student's own wrong answers, by the key's route or by another.

The steps are worked again with some of the other answers held at the student's values. Every choice of them
is tried, since a student may reuse one number and work another out afresh.
"""

import itertools
from collections.abc import Iterator, Sequence

import numpy as np

from varisheet.generator.base.floats import Floats
from varisheet.generator.model.parts import Route
from varisheet.grader.marking.follow_through.working import RowNumbers, Working

_MOST_FOR_UNTYPED_DIGITS = 0.05
_MOST_CHOICES = 256
# Each further way to an answer is one more chance for a guess to fit, so it has to fit more closely.
_SHARE_OF_TOLERANCE_IF_PARTLY_AFRESH, _SHARE_OF_TOLERANCE_BY_ROUTE = 1 / 3, 1 / 5


def follow_the_key(working: Working) -> None:
    for step in working.columns:
        _search(working, step, None)


def follow_other_routes(working: Working) -> None:
    """Try each other route to an answer, or to a step that it rests on."""
    if any(flags.any() for flags in working.unexplained.values()):
        for route in working.route_signs:
            for step in working.reached_by(route.step):
                _search(working, step, route)


def _search(working: Working, step: str, route: Route | None) -> None:
    by_route = working.sources(route) if route else set()
    sources = (working.calculation.ancestors[step] | by_route) - {step, route.step if route else step}
    is_open = working.route_signs[route] != 0 if route else True
    earlier = [name for name in reversed(working.columns) if name in sources]
    for held in _choices(earlier):
        if route and by_route.isdisjoint(held):
            continue
        has_wrong = np.any([working.carried[name] for name in held], axis=0)
        rows = np.flatnonzero(working.unexplained[step] & has_wrong & is_open)
        for row in _fitting(working, step, route, held, earlier, rows).tolist() if rows.size else ():
            wrong = [name for name in held if working.carried[name][row]]
            if not (route and any(_rests_on(working, name, step, row) for name in wrong)):
                working.follow(step, row, wrong)


def _fitting(
    working: Working,
    step: str,
    route: Route | None,
    held: Sequence[str],
    earlier: Sequence[str],
    rows: RowNumbers,
) -> RowNumbers:
    """Keep the rows whose answer comes out if those of the `earlier` steps `held` have their own values."""
    column, fits = working.columns[step], np.zeros(len(rows), dtype=bool)

    def result(changes: dict[str, Floats]) -> Floats:
        return working.answers([step], rows, changes, route)[0]

    for every in working.own_values(earlier, rows):
        own = {name: every[name] for name in held}
        with np.errstate(all="ignore"):
            centre = result(own)
            nudged = (own | {name: own[name] + working.untyped_digits(name, rows)} for name in held)
            play = sum(np.nan_to_num(np.abs(result(changes) - centre)) for changes in nudged)
            if route:
                share = np.full(len(rows), _SHARE_OF_TOLERANCE_BY_ROUTE)
            else:
                share = np.where(
                    np.isclose(centre, result(every), atol=0), 1, _SHARE_OF_TOLERANCE_IF_PARTLY_AFRESH
                )
            margins = column.question.tolerance.margins(centre)
            allowed = np.minimum(margins, margins * share + column.rounding[rows])
            allowed += np.minimum(play, _MOST_FOR_UNTYPED_DIGITS * np.abs(centre))
            # Where a maximum passes over the wrong value, it is not what made this answer wrong.
            matters = ~np.isclose(centre, column.keys[rows], rtol=1e-9, atol=0) & np.isfinite(centre)
            fits |= matters & (np.abs(column.values[rows] - centre) <= allowed * (1 + 1e-9))
    return rows[fits]


def _rests_on(working: Working, step: str, other: str, row: int) -> bool:
    """Tell whether one answer has been found to follow from another, which then cannot follow from it."""
    following = working.followed[step].get(row)
    earlier = [
        name for name, one in working.columns.items() if following and one.question.label in following.labels
    ]
    return other in earlier or any(_rests_on(working, name, other, row) for name in earlier)


def _choices(earlier: Sequence[str]) -> Iterator[tuple[str, ...]]:
    """List the sets of answers to hold, the smallest first. The set of all is always among them."""
    smaller = (held for size in range(1, len(earlier)) for held in itertools.combinations(earlier, size))
    yield from itertools.islice(smaller, _MOST_CHOICES)
    if earlier:
        yield tuple(earlier)
