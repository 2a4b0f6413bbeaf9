"""Typesetting the class's feedback."""

import gc
from collections.abc import Mapping

from varisheet.generator.base.messages import BuildError, Message
from varisheet.generator.base.progress import Progress
from varisheet.generator.files.output_folder import OutputFolder
from varisheet.generator.model.calculation import Calculation
from varisheet.generator.output.pdf.press import Press
from varisheet.generator.output.writers.style import Style
from varisheet.generator.pages.problem_pages import ProblemPages
from varisheet.generator.record.schema import Position
from varisheet.grader.results.feedback import FeedbackPages
from varisheet.grader.results.outcome import Outcome
from varisheet.grader.results.result_files import feedback_name, marks_fingerprint


class FeedbackPdfs:
    """An engine that cannot be used is refused here, before anything is written."""

    def __init__(self, style: Style, engine: str) -> None:
        self._press, self._wording = Press(style, engine), style.wording

    def write(
        self,
        output: OutputFolder,
        outcome: Outcome,
        solved: Mapping[Position, Calculation],
        progress: Progress,
    ) -> None:
        """Write everyone's feedback, with the worked solution of each problem in `solved`."""
        press, scripts = self._press, [script for script in outcome.scripts if script.is_in_class]
        solutions = {
            position: ProblemPages(calculation, outcome.record.problems[position], self._wording)
            for position, calculation in solved.items()
        }
        pdfs = press.typeset(map(FeedbackPages(outcome, self._wording, solutions).document, scripts))
        progress("Feedback", 0, len(scripts))
        try:
            for done, (script, pdf) in enumerate(zip(scripts, pdfs, strict=True), 1):
                output.write(feedback_name(script), pdf, marks_fingerprint(outcome, script))
                progress("Feedback", done, len(scripts))
                gc.collect(0)  # grading pauses the collector, and typesetting does leave cycles behind
        except BuildError as error:
            raise BuildError("results.feedback_unfinished", cause=error.message, folder=output.root) from None
        outcome.notes.extend([*press.notes, Message("results.feedback_engine", engine=press.engine_name)])
        outcome.warnings.extend(press.warnings)
