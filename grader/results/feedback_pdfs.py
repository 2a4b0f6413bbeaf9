"""Typesetting the class's feedback."""

import gc
from collections.abc import Mapping
from typing import TYPE_CHECKING

from varisheet.generator.base.messages import BuildError, Message
from varisheet.generator.base.progress import Progress
from varisheet.generator.files.digests import digest, files_digest, our_digest
from varisheet.generator.files.output_folder import OutputFolder
from varisheet.generator.output.pdf.press import Press
from varisheet.generator.output.writers.style import Style
from varisheet.generator.record.schema import Position
from varisheet.grader.results.feedback import FeedbackPages
from varisheet.grader.results.outcome import Outcome
from varisheet.grader.results.result_files import feedback_name

if TYPE_CHECKING:
    from varisheet.generator.model.calculation import Calculation


class FeedbackPdfs:
    """Typesets only the feedback that has changed."""

    def __init__(self, style: Style, engine: str) -> None:
        self._press, self._style = Press(style, engine), style

    def check_engine(self) -> None:
        """Refuse an engine that cannot be used."""
        _ = self._press.engine_name

    def write(
        self,
        output: OutputFolder,
        outcome: Outcome,
        solved: Mapping[Position, "Calculation"],
        progress: Progress,
    ) -> None:
        """Write everyone's feedback, with the worked solution of each problem in `solved`."""
        press, pages = self._press, self._pages(outcome, solved)
        head = outcome.record.model_dump_json(exclude={"students"})
        common = digest(our_digest(), files_digest(self._style.files), head, press.engine_name)
        sources = {}
        for script in (script for script in outcome.scripts if script.is_in_class):
            # A solution rests on an exercise's files, which only the page itself accounts for.
            solution = press.writer.file([press.writer.page(pages.document(script))]) if solved else ""
            readings = script.submission.readings if script.submission else None
            own = script.student.model_dump_json(), repr((readings, bool(script.passed_over))), solution
            sources[script.student.id] = f"{outcome.fingerprints[script.student.id]} {digest(common, *own)}"
        scripts = [outcome.by_id[id] for id in sources]
        scripts = [one for one in scripts if not output.current(feedback_name(one), sources[one.student.id])]
        pdfs = press.typeset(map(pages.document, scripts))
        progress("Feedback", 0, len(scripts))
        try:
            for done, (script, pdf) in enumerate(zip(scripts, pdfs, strict=True), 1):
                output.write(feedback_name(script), pdf, sources[script.student.id])
                progress("Feedback", done, len(scripts))
                gc.collect(0)  # grading pauses the collector, and typesetting does leave cycles behind
        except BuildError as error:
            raise BuildError("results.feedback_unfinished", cause=error.message, folder=output.root) from None
        outcome.notes.extend([*press.notes, Message("results.feedback_engine", engine=press.engine_name)])
        outcome.warnings.extend(press.warnings)

    def _pages(self, outcome: Outcome, solved: Mapping[Position, "Calculation"]) -> FeedbackPages:
        wording = self._style.wording
        if not solved:
            return FeedbackPages(outcome, wording, {})
        from varisheet.generator.pages.problem_pages import ProblemPages

        problems = outcome.record.problems
        return FeedbackPages(
            outcome, wording, {at: ProblemPages(one, problems[at], wording) for at, one in solved.items()}
        )
