"""Whether anything speaks against an attempt being the work of the student whom it names."""

from collections import defaultdict
from collections.abc import Mapping

from varisheet.generator.base.messages import Message
from varisheet.generator.base.words import shorten
from varisheet.generator.record.schema import Record
from varisheet.generator.roster import id_key
from varisheet.grader.submissions.answer_reading import AnswerReader
from varisheet.grader.submissions.attempt import Attempt
from varisheet.grader.submissions.people import Directory, Match, are_alike
from varisheet.grader.submissions.sheet_fit import Fit, SheetFit
from varisheet.grader.submissions.submission import Collected, Doubt


class Provenance:
    """Weighs variant codes, addresses and the answers themselves, and adds its doubts to `result`."""

    def __init__(self, record: Record, directory: Directory, reader: AnswerReader, result: Collected) -> None:
        self._directory, self._reader, self._result = directory, reader, result
        self._fit = SheetFit(record)
        self._everyone = self._absent = self._fit.rows_of(directory.students)

    def screen(self, named: Mapping[str, list[Attempt]]) -> dict[str, list[Attempt]]:
        """Keep the attempts that count, by student. Each of the others goes on the review list."""
        kept: defaultdict[str, list[Attempt]] = defaultdict(list)
        for student, attempts in named.items():
            self._reader.read(self._directory.students[student], attempts)
            for attempt in attempts:
                if owner := self._by_code(student, attempt, named):
                    kept[owner].append(attempt)
        self._absent = self._fit.rows_of(one for one in self._directory.students if one not in kept)
        for student, attempts in kept.items():
            if len(attempts) > 1:
                # Where no timestamp says otherwise, work on a sheet that was withdrawn is the earlier.
                own = self._directory.students[student]
                attempts.sort(key=lambda one: one.claim.code == own.code or one.claim.code not in own.codes)
                attempts[:] = self._without_strangers(student, attempts)
            for attempt in attempts:
                if not attempt.is_vouched_for:
                    self._question(student, attempt, kept)
        return kept

    def unmatched(self, attempt: Attempt, match: Match) -> Doubt:
        """Put on the review list what fits no one student, with the likeliest and the alias to count it."""
        directory = self._directory
        nearest = match.candidates[0] if match.candidates else directory.nearest(attempt.claim)
        # An alias for a text that is some student's own would take that student's rows too.
        typed = shorten(
            attempt.source if match.candidates or not attempt.claim.texts else attempt.claim.texts[0], 400
        )
        self._reader.read(directory.students[nearest or next(iter(directory.students))], [attempt])
        rows = self._fit.rows_of(match.candidates) if match.candidates else self._absent
        message = Message("submissions.not_graded", doubt=match.doubt, typed=typed)
        # Where the uploader is known, the answers fitting the classmate whom they name is the very doubt.
        is_misfiled = match.doubt is not None and match.doubt.code == "submissions.other_uploader"
        if not is_misfiled and (fit := self._fit.better(attempt, rows)):
            nearest, who = fit.student, directory.describe(fit.student)
            message = Message(
                "submissions.fits_sheet", doubt=match.doubt, student=who, typed=typed, id=nearest
            )
        elif nearest and not match.candidates:
            who = directory.describe(nearest)
            message = Message(
                "submissions.near_miss", doubt=match.doubt, student=who, typed=typed, id=nearest
            )
        others = tuple(one for one in match.candidates if one != nearest)
        return Doubt(
            attempt.source, message, attempt.texts() | attempt.strays, nearest, others, is_set_aside=True
        )

    def _by_code(self, student: str, attempt: Attempt, named: Mapping[str, list[Attempt]]) -> str | None:
        """Settle whose an attempt is, where it has one student's id and another's variant code."""
        directory, code = self._directory, attempt.claim.code
        holders = directory.holders_of_code(code)
        if attempt.is_vouched_for or not holders:
            return student
        own, other = (
            self._fit.on(attempt, student),
            self._fit.best(attempt, self._fit.rows_of(sorted(holders))),
        )
        if own.right > other.right:
            return student  # it is the code that was copied wrongly
        who, holder, place = directory.describe(student), directory.describe(other.student), attempt.source
        is_bare = directory.count_signs(attempt.claim, student) < 2
        if not is_bare or len(holders) > 1 or other.student in named:
            message = Message(
                "submissions.code_of_other",
                student=who,
                other=holder,
                code=code,
                place=place,
                id=other.student,
            )
            self._doubt(attempt, message, other.student, student, is_set_aside=True)
            return None
        message = Message("submissions.counted_by_code", student=who, other=holder, place=place)
        if other.right > own.right:
            self._result.notes.append(message)
        else:
            self._doubt(attempt, message, other.student)
        attempt.is_vouched_for = True
        return other.student

    def _without_strangers(self, student: str, attempts: list[Attempt]) -> list[Attempt]:
        """Set aside those of several attempts that seem to be somebody else's, and would replace the rest."""
        fits = [
            None
            if one.is_vouched_for
            else self._fit.better(one, self._everyone, self._fit.on(one, student).right)
            for one in attempts
        ]
        if all(fits):
            return attempts
        who, kept = self._directory.describe(student), []
        for attempt, fit in zip(attempts, fits, strict=True):
            if fit:
                message = Message(
                    "submissions.fits_other", evidence=self._evidence(attempt, fit), student=who
                )
                self._doubt(attempt, message, fit.student, is_set_aside=True)
            else:
                kept.append(attempt)
        return self._from_one_address(student, kept)

    def _from_one_address(self, student: str, attempts: list[Attempt]) -> list[Attempt]:
        """Set aside what comes from a second address. The roster's is the student's, or else the best fit."""
        addressed = [attempt for attempt in attempts if attempt.claim.address]
        if len({attempt.claim.address for attempt in addressed}) < 2:
            return attempts
        on_roster = id_key(self._directory.students[student].email)
        usual = max(
            addressed, key=lambda one: (one.claim.address == on_roster, self._fit.on(one, student).right)
        )
        strangers = [
            attempt
            for attempt in addressed
            if attempt.claim.address != usual.claim.address and not attempt.is_vouched_for
            if attempt.texts() != usual.texts() and attempt.answers.keys() & usual.answers.keys()
        ]
        who, known = self._directory.describe(student), shorten(usual.claim.address)
        for attempt in strangers:
            address = shorten(attempt.claim.address)
            message = Message(
                "submissions.other_address",
                student=who,
                address=address,
                usual=known,
                place=attempt.source,
                id=student,
            )
            self._doubt(attempt, message, student, is_set_aside=True)
        return [attempt for attempt in attempts if not any(attempt is one for one in strangers)]

    def _question(self, student: str, attempt: Attempt, kept: Mapping[str, list[Attempt]]) -> None:
        """List an attempt that counts, though its name, its code or its answers may be somebody else's."""
        directory, claim = self._directory, attempt.claim
        known, own = directory.students[student], self._fit.on(attempt, student)
        is_poor, who = own.right < own.answered / 2, directory.describe(student)
        fit = self._true_owner(attempt, own.right, kept) if is_poor else None
        # One word beside answers that fit the student's own sheet is a nickname.
        names = [name for name in claim.names if is_poor or " " in name]
        is_strange = names and not any(are_alike(known.name, one) for one in claim.names)
        if (fit or is_strange) and directory.count_signs(claim, student) > 1:
            return
        if fit:
            message = Message(
                "submissions.perhaps_mistyped", evidence=self._evidence(attempt, fit), student=who
            )
            self._result.perhaps_not_theirs.add(student)
        elif is_strange:
            name = shorten(names[0])
            message = Message("submissions.strange_name", student=who, name=name, place=attempt.source)
        elif is_poor and claim.code and not directory.holders_of_code(claim.code):
            message = Message("submissions.unknown_code", student=who, code=claim.code, own=known.code)
        else:
            return
        self._doubt(attempt, message, fit.student if fit else student)

    def _true_owner(self, attempt: Attempt, own: int, kept: Mapping[str, list[Attempt]]) -> Fit | None:
        """Find a classmate whose sheet the answers fit, and who has not handed them in as well."""
        if fit := self._fit.better(attempt, self._absent, own):
            return fit
        if fit := self._fit.better(attempt, self._everyone, own):
            theirs = (self._fit.on(one, fit.student).right for one in kept.get(fit.student, ()))
            return fit if max(theirs, default=0) < fit.right else None
        return None

    def _evidence(self, attempt: Attempt, fit: Fit) -> Message:
        other, (id, right, answered) = self._directory.describe(fit.student), fit
        return Message(
            "submissions.sheet_evidence",
            right=right,
            answered=answered,
            other=other,
            place=attempt.source,
            id=id,
        )

    def _doubt(
        self, attempt: Attempt, message: Message, likeliest: str, *others: str, is_set_aside: bool = False
    ) -> None:
        self._result.review.append(
            Doubt(attempt.source, message, attempt.texts(), likeliest, others, is_set_aside=is_set_aside)
        )
