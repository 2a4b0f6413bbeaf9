"""Questions that do not tell a student who can do the problem from one who cannot."""

from collections.abc import Iterator, Sequence

import numpy as np

from varisheet.generator.answers.slips import Flags
from varisheet.generator.authoring.trial import Trial
from varisheet.generator.base.floats import Floats
from varisheet.generator.base.messages import Message
from varisheet.generator.base.units import Unit, parse_unit
from varisheet.generator.model.calculation import Calculation
from varisheet.generator.model.option_keys import options_in
from varisheet.generator.record.schema import Question
from varisheet.generator.variants.shortcuts import is_accepted, passing_members, passing_mistakes

# Of two options, one is always right for half of the class.
_MOST_STUDENTS, _MOST_STUDENTS_OF_A_CHOICE = 0.5, 0.8
_MOST_BY_LUCK = 0.05


def easy_answers(trial: Trial) -> Iterator[Message]:
    """Find the answers that are the same for most students, or can be copied off their own sheet."""
    definition = trial.definition
    known = {name: (values, definition.units[name]) for name, values in trial.givens.items()}
    for question in trial.planned.problem.typed_questions:
        keys, name, unit = trial.keys(question), question.name, parse_unit(question.unit)
        if question.options:
            values, counts = np.unique(keys, return_counts=True)
            is_meant = question.options.shuffled and not trial.calculation.sources(name)
            if (share := counts.max() / len(keys)) > _MOST_STUDENTS_OF_A_CHOICE and not is_meant:
                texts = [question.options.texts[at] for at in options_in(int(values[counts.argmax()]))]
                yield Message("authoring.same_option", name=name, options=texts, share=share)
            continue
        answer, share = _luckiest_answer(question, keys)
        if share > _MOST_STUDENTS:
            yield Message("authoring.same_answer", name=name, answer=answer, unit=question.unit, share=share)
        else:
            shares = {
                other: _repeats(question, keys, unit, *theirs).mean() for other, theirs in known.items()
            }
            if shares[other := max(shares, key=shares.__getitem__)] > _MOST_STUDENTS:
                code = "authoring.repeats_given" if other in trial.givens else "authoring.repeats_answer"
                yield Message(code, name=name, other=other, share=shares[other])
        known[name] = keys, unit


def hidden_mistakes(trial: Trial) -> Iterator[Message]:
    passing = passing_mistakes(trial.planned, trial.givens)
    for name, mistake in trial.definition.mistakes.items():
        if name not in passing or passing[name].all():
            yield Message("authoring.harmless_mistake", place=mistake.place, name=name)
        elif passing[name].any():
            witness = trial.witness(passing[name])
            yield Message("authoring.mistake_keeps_marks", place=mistake.place, name=name, witness=witness)


def solved_by_others(trial: Trial, others: Sequence[Calculation]) -> Iterator[Message]:
    """Find the other members of a family whose formulas solve this one more often than by luck."""
    for structure, passes in passing_members(trial.planned, others, trial.givens).items():
        if passes.mean() > _MOST_BY_LUCK:
            yield Message("authoring.interchangeable", other=structure, witness=trial.witness(passes))


def _luckiest_answer(question: Question, keys: Floats) -> tuple[float, float]:
    """Find the key that is accepted for the most variants, and their share."""
    margins, ordered = question.tolerance.margins(keys) + 1e-9 * np.abs(keys), np.sort(keys)
    begun = np.sort(keys - margins).searchsorted(ordered, "right")
    ended = np.sort(keys + margins).searchsorted(ordered)
    return float(ordered[(begun - ended).argmax()]), float((begun - ended).max() / len(keys))


def _repeats(question: Question, keys: Floats, unit: Unit, values: Floats, their_unit: Unit) -> Flags:
    """Tell where another number is accepted, as it is printed or in the question's unit, with either sign."""
    factors = {1, their_unit.size / unit.size if their_unit.dimension == unit.dimension else 1}
    return np.any([is_accepted(question, np.abs(keys), np.abs(values) * one) for one in factors], axis=0)
