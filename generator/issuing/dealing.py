"""Giving each student who has no sheet an alternative of each slot, and a variant of that."""

from collections import Counter
from collections.abc import Iterator, Sequence

from varisheet.generator.base.messages import Message
from varisheet.generator.files.digests import digest
from varisheet.generator.record.schema import Student, variant_code
from varisheet.generator.sheet.plan import Plan
from varisheet.generator.sheet.problems import PlannedProblem
from varisheet.generator.variants.sampling import crowding, draw_variants
from varisheet.generator.variants.stream import shuffled

_MOST_ROUNDS_OF_SWAPS = 5


def deal(plan: Plan, students: Sequence[Student]) -> list[Message]:
    """Give variants to those who have none. Returns the warnings."""
    holding = [student for student in students if student.variants]
    waiting = [student for student in students if not student.variants]
    waiting.sort(key=lambda student: digest(str(plan.seed), student.id))
    earlier = [sheet for student in students for sheet in (student.variants, *student.withdrawn) if sheet]
    warnings: list[Message] = []
    for index, slot in enumerate(plan.slots):
        key = f"{plan.seed}/{index}"
        held = [student.variants[index].alternative for student in holding]
        hand = list(_least_used(slot, held, key, len(waiting)))
        hand = [hand[at] for at in shuffled(f"{key}/hand/{len(earlier)}", len(hand))]
        _avoid_repeats(hand, held, [_problems_of(plan, student) for student in waiting], slot)
        crowded, waived = [], set()
        for alternative in sorted(set(hand)):
            planned, name = slot[alternative], slot[alternative].problem.name
            own = [student for student, dealt in zip(waiting, hand, strict=True) if dealt == alternative]
            taken = [sheet[index] for sheet in earlier if sheet[index].alternative == alternative]
            draw = draw_variants(planned, f"{key}/{name}", len(own), taken)
            for student, variant in zip(own, draw.variants, strict=True):
                variant.alternative = alternative
                student.variants.append(variant)
            waived.update(draw.waived)
            if not draw.is_apart:
                crowded.append(alternative)
        warnings += _too_few_variants(slot, index, crowded, students)
        if waived:
            warnings.append(Message("issuing.mistakes_hidden", number=index + 1, mistakes=sorted(waived)))
    for student in waiting:
        student.code = variant_code(student.variants)
    return warnings


def _least_used(slot: Sequence[PlannedProblem], held: Sequence[int], key: str, count: int) -> Iterator[int]:
    """Yield alternatives so that the exercises are used evenly, and within a family its members."""
    order = shuffled(f"{key}/ties", len(slot)).tolist()
    members: dict[str, list[int]] = {}
    for alternative in order:
        members.setdefault(slot[alternative].problem.exercise, []).append(alternative)
    uses = Counter(held)
    uses_of_exercise = Counter(slot[alternative].problem.exercise for alternative in held)
    for _ in range(count):
        exercise = min(members, key=uses_of_exercise.__getitem__)
        alternative = min(members[exercise], key=uses.__getitem__)
        uses_of_exercise[exercise] += 1
        uses[alternative] += 1
        yield alternative


def _problems_of(plan: Plan, student: Student) -> set[str]:
    """Collect the names of the problems that a student has so far."""
    dealt = zip(plan.slots, student.variants, strict=False)
    return {slot[variant.alternative].problem.name for slot, variant in dealt}


def _avoid_repeats(
    hand: list[int], held: list[int], had: Sequence[set[str]], slot: Sequence[PlannedProblem]
) -> None:
    """Swap alternatives between students so that, where two slots share a pool, nobody gets one twice."""
    names = [planned.problem.name for planned in slot]

    def is_new(alternative: int, student: int) -> bool:
        return names[alternative] not in had[student]

    if any(own.issuperset(names) for own in had):
        return
    for _ in range(_MOST_ROUNDS_OF_SWAPS):
        for student in range(len(hand)):
            others = () if is_new(hand[student], student) else range(student + 1, student + len(hand))
            for other in (at % len(hand) for at in others):
                loses_nothing = is_new(hand[student], other) or not is_new(hand[other], other)
                if loses_nothing and is_new(hand[other], student):
                    hand[student], hand[other] = hand[other], hand[student]
                    break
    # A late student has nobody to swap with.
    for student in range(len(hand)):
        if not is_new(hand[student], student):
            uses = Counter([*held, *hand])
            hand[student] = min((at for at in range(len(slot)) if is_new(at, student)), key=uses.__getitem__)


def _too_few_variants(
    slot: Sequence[PlannedProblem], index: int, crowded: Sequence[int], students: Sequence[Student]
) -> Iterator[Message]:
    """Warn once for each exercise that has a `crowded` alternative."""
    for exercise in dict.fromkeys(slot[alternative].problem.exercise for alternative in crowded):
        size = distinct = clashing = 0
        for alternative, planned in enumerate(slot):
            variants = [
                one.variants[index] for one in students if one.variants[index].alternative == alternative
            ]
            if variants and planned.problem.exercise == exercise:
                different, alike = crowding(planned.problem, variants)
                size, distinct, clashing = size + len(variants), distinct + different, clashing + alike
        yield Message(
            "issuing.too_few_variants",
            number=index + 1,
            exercise=exercise,
            students=size,
            distinct=distinct,
            clashing=clashing,
        )
