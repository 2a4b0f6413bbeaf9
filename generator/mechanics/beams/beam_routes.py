"""The other ways in which students come to a beam's results. The key does not show them."""

from collections.abc import Mapping, Sequence
from itertools import pairwise, product

import sympy

from varisheet.generator.mechanics.beams.equilibrium import resultants
from varisheet.generator.mechanics.beams.method import Method
from varisheet.generator.mechanics.beams.structure import Action, LoadKind, Node
from varisheet.generator.mechanics.key_writer import Routes
from varisheet.generator.mechanics.linear import zero_of
from varisheet.generator.mechanics.sections.steps import BENDING_MODULUS, SECOND_MOMENT, modulus_routes


def beam_routes(solution: Method, displacements: Mapping[tuple[Node, LoadKind], sympy.Symbol]) -> Routes:
    key, statics = solution.key, solution.statics
    yield from modulus_routes(key, solution.properties.moduli, BENDING_MODULUS, SECOND_MOMENT)
    yield from _by_one_equation(solution)
    for point in solution.structure.points:
        for segment in point.sides:
            for side in (1, -1):
                yield key.step_with(statics.moment(point, segment)), statics.moment(point, segment, side)
                yield key.step_with(statics.shear(point, segment)), statics.shear(point, segment, side)
    yield from _by_one_condition(solution)
    yield from _by_forces_last(solution)
    known = {point: step for (point, kind), step in displacements.items() if kind is LoadKind.FORCE}
    for point, step in known.items():
        for place in _moving_with(point, solution):
            yield from ((step, formula) for formula in _deflections(place, solution))
        # An overhang's tip sinks by as much as its support, and then some.
        for other in known:
            if other.support and other is not point and other.member is point.member:
                yield step, known[other] + _superposed(point, solution) - _superposed(other, solution)


def _by_one_equation(solution: Method) -> Routes:
    """On a determinate beam, find a reaction from the others by any equation of equilibrium."""
    statics = solution.statics
    for point in () if statics.redundant else solution.structure.points:
        for total in resultants(statics.actions, point):
            yield from (
                (one.symbol, zero_of(total, one.symbol)) for one in statics.reactions if total.has(one.symbol)
            )


def _by_one_condition(solution: Method) -> Routes:
    """Where there are several redundants, find one by putting the others into any of the conditions."""
    redundant, flexibility = solution.statics.redundant, solution.flexibility
    for held, sought in product(redundant, repeat=2) if len(redundant) > 1 else ():
        effects = [size * flexibility.unfactored(held.pattern, cause) for cause, size in solution.causes]
        gap = sympy.Add(*effects, flexibility.settlement(held.pattern)) - held.sense * solution.allowed(held)
        yield sought.symbol, zero_of(gap, sought.symbol)


def _by_forces_last(solution: Method) -> Routes:
    """Find one redundant from another by the sum of forces, when the clamp's reactions were found first."""
    statics = solution.statics
    if len(statics.redundant) != 2:  # with more, writing the reactions out would take too long
        return
    first = {reaction.symbol: solution.key.written_out(reaction.symbol) for reaction in statics.kept}
    for member in solution.structure.members:
        forces = statics.equilibrium(member)[0].xreplace(first)
        yield from (
            (one.symbol, zero_of(forces, one.symbol)) for one in statics.redundant if forces.has(one.symbol)
        )


def _superposed(point: Node, solution: Method) -> sympy.Expr:
    unit, flexibility = (Action(LoadKind.FORCE, point, point),), solution.flexibility
    effects = (size * flexibility.unfactored(unit, cause) for cause, size in solution.causes)
    return sympy.Add(*effects, flexibility.settlement(unit))


def _moving_with(point: Node, solution: Method) -> list[Node]:
    """List the point, and any on another beam that it touches."""
    contacts = [(one.point, one.under) for one in solution.structure.supports if one.carrier]
    return list(
        dict.fromkeys([point, *(side for contact in contacts if point in contact for side in contact)])
    )


def _deflections(point: Node, solution: Method) -> list[sympy.Expr]:
    """Find a deflection from the point's own beam: by superposition, and from the moments since a clamp."""
    statics, formulas = solution.statics, [_superposed(point, solution)]
    points = point.member.points
    for clamp, side in ((points[0], 1), (points[-1], -1)):
        if clamp.support and clamp.support.kind == "clamp" and clamp is not point:
            low, high = sorted((clamp.index, point.index))
            ends = [
                (end, first.index)
                for first, last in pairwise(points[low : high + 1])
                for end in (first, last)
            ]
            as_steps = [solution.key.step_with(moment := statics.moment(*end)) or moment for end in ends]
            for moments in (as_steps, [statics.moment(*end, side) for end in ends]):
                formulas.append(_moment_of_area(point, ends, moments, solution))
    return formulas


def _moment_of_area(
    point: Node, ends: Sequence[tuple[Node, int]], moments: Sequence[sympy.Expr], solution: Method
) -> sympy.Expr:
    """Integrate M/EJ times the distance to the point. Each segment has two `ends`, and M straight between."""
    member, terms = point.member, []
    for (first, index), (last, _), M_1, M_2 in zip(
        ends[::2], ends[1::2], moments[::2], moments[1::2], strict=True
    ):
        segment, x_1, x_2 = (
            member.segments[index],
            member.distance(first, point),
            member.distance(last, point),
        )
        area = segment.length * (M_1 * (2 * x_1 + x_2) + M_2 * (x_1 + 2 * x_2)) / 6
        terms.append(area / solution.properties.stiffness(segment))
    return sympy.Add(*terms)
