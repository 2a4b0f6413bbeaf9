"""Where along a shaft a quantity may be greatest, and which of those places can be ruled out."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

import sympy

from varisheet.generator.base.messages import InputError
from varisheet.generator.mechanics.chain import of_the_greatest
from varisheet.generator.mechanics.key_writer import KeyWriter, X
from varisheet.generator.mechanics.shafts.segments import ShaftSegment


@dataclass(frozen=True)
class Extreme:
    segment: ShaftSegment
    place: sympy.Expr
    value: sympy.Expr
    """A magnitude."""


def contenders(key: KeyWriter, candidates: Iterable[Extreme]) -> list[Extreme]:
    """Keep the candidates that no other beats in every variant. Of equal ones the first stays."""
    kept: list[Extreme] = []
    for candidate in candidates:
        if kept and candidate.value == 0:
            continue
        leads = {other: key.sign(other.value - candidate.value) for other in kept}
        if not {0, 1} & set(leads.values()):
            kept = [other for other in kept if leads[other] != -1 and other.value != 0] + [candidate]
    return kept


def place_of_greatest(candidates: Sequence[Extreme]) -> sympy.Expr:
    return of_the_greatest([one.place for one in candidates], [one.value for one in candidates])


def first_greatest(candidates: Sequence[Extreme]) -> list[sympy.Basic]:
    """Give each candidate the condition that `place_of_greatest` picks it."""
    numbered = [replace(one, place=sympy.Integer(number)) for number, one in enumerate(candidates)]
    picked = place_of_greatest(numbered)
    return [sympy.Eq(picked, one.place, evaluate=len(numbered) == 1) for one in numbered]


def peak_places(key: KeyWriter, segment: ShaftSegment, torque: sympy.Expr, power: int) -> list[sympy.Expr]:
    """List the places where torque/diameter**power may be greatest in a segment."""
    if segment.distributed == 0:
        return [segment.start, segment.end] if segment.is_cone else [segment.start]
    if not segment.is_cone:
        return [segment.start, segment.end]
    if segment.bore != 0:
        raise InputError("shafts.loaded_bored_cone", segment=segment.index + 1)
    slope = torque.diff(X) * segment.diameter_at(X) - power * torque * segment.taper
    return [segment.start, *root_within(key, segment, slope), segment.end]


def root_within(key: KeyWriter, segment: ShaftSegment, linear: sympy.Expr) -> list[sympy.Expr]:
    """Find where a linear function of x is zero, unless that is never inside the segment.

    Where the numbers decide, the place is held to the segment's nearer end.
    """
    slope = sympy.factor(linear.diff(X))
    if slope == 0:
        return []
    root = segment.start - sympy.factor(linear.xreplace({X: segment.start})) / slope
    after_start, before_end = key.sign(root - segment.start), key.sign(segment.end - root)
    if {after_start, before_end} & {0, -1}:
        return []
    root = root if before_end else sympy.Min(root, segment.end, evaluate=False)
    return [root if after_start else sympy.Max(root, segment.start, evaluate=False)]
