"""Variants whose keys would be wrong, or out of a careful student's reach."""

from collections.abc import Iterator

import numpy as np

from varisheet.generator.answers.slips import Flags
from varisheet.generator.authoring.trial import Trial
from varisheet.generator.base.messages import Message
from varisheet.generator.model.options import has_fit_key
from varisheet.generator.model.parts import ChoiceAsk
from varisheet.generator.variants.conditioning import hand_errors

_NEAR_ZERO = 0.02


def unsound_keys(trial: Trial) -> Iterator[Message]:
    """Yield the faults in a trial of the variants that meet the author's conditions."""
    calculation, definition, values = trial.calculation, trial.definition, trial.values
    sound = np.ones(len(trial.picks), dtype=bool)
    for name, step in definition.steps.items():
        if (broken := sound & ~np.isfinite(values[name])).any():
            yield Message("authoring.not_finite", place=step.place, name=name, witness=trial.witness(broken))
            sound &= ~broken
    if not sound.any():
        return
    for route in (route for route in calculation.routes if route.place):
        if not calculation.route_signs(route, values)[sound].any():
            yield Message("authoring.wrong_route", place=route.place, name=route.step)
    yield from _unsound_numbers(trial, sound)
    for question in trial.planned.problem.questions:
        if isinstance(ask := definition.questions[question.name], ChoiceAsk):
            unfit = sound & ~has_fit_key(ask, trial.keys(question)) & ~calculation.is_close_call(values, ask)
            if unfit.any():
                yield Message(
                    "authoring.unfit_options", place=ask.place, name=ask.name, witness=trial.witness(unfit)
                )


def keys_near_zero(trial: Trial) -> Iterator[Message]:
    for question in trial.planned.problem.number_questions:
        keys = trial.keys(question)
        is_near = np.abs(keys).min() < _NEAR_ZERO * np.median(np.abs(keys))
        if question.tolerance.absolute is None and keys.min() < 0 < keys.max() and is_near:
            yield Message("authoring.passes_zero", name=question.name)


def _unsound_numbers(trial: Trial, sound: Flags) -> Iterator[Message]:
    errors_by_hand = hand_errors(trial.calculation, trial.givens)
    for question in trial.planned.problem.number_questions:
        name, keys = question.name, trial.keys(question)
        place = trial.definition.questions[name].place
        if question.tolerance.absolute is None and (zero := sound & (keys == 0)).any():
            yield Message("authoring.zero_key", place=place, name=name, witness=trial.witness(zero))
        errors, margins = errors_by_hand[name], question.tolerance.margins(keys)
        if (missed := sound & (margins > 0) & (errors > margins)).any():
            excess = np.divide(errors, margins, out=np.zeros_like(errors), where=missed)
            worst = trial.witness(missed, int(excess.argmax()))
            yield Message("authoring.ill_conditioned", place=place, name=name, witness=worst)
