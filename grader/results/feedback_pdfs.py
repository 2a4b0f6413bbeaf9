"""Typesetting the class's feedback."""

import gc
from collections.abc import Sequence

from varisheet.generator.base.errors import BuildError
from varisheet.generator.base.progress import Progress
from varisheet.generator.files.output_folder import OutputFolder
from varisheet.generator.model.calculation import Calculation
from varisheet.generator.output.pdf.press import Press
from varisheet.generator.output.writers.style import Style
from varisheet.generator.pages.problem_pages import ProblemPages
from varisheet.grader.results.feedback import FeedbackPages
from varisheet.grader.results.outcome import Outcome
from varisheet.grader.results.result_files import feedback_name, marks_fingerprint


class FeedbackPdfs:
    """An engine that cannot be used is refused here, before anything is written."""

    def __init__(self, style: Style, engine: str) -> None:
        self._press, self._wording = Press(style, engine), style.wording

    def write(
        self, output: OutputFolder, outcome: Outcome, solved: Sequence[Calculation | None], progress: Progress
    ) -> None:
        """Each problem with a calculation in `solved` gets its worked solution."""
        press, scripts = self._press, outcome.scripts
        solutions = {
            number: ProblemPages(calculation, outcome.record.problems[number], self._wording)
            for number, calculation in enumerate(solved)
            if calculation
        }
        pdfs = press.typeset(map(FeedbackPages(outcome, self._wording, solutions).document, scripts))
        progress("Feedback", 0, len(scripts))
        try:
            for done, (script, pdf) in enumerate(zip(scripts, pdfs, strict=True), 1):
                output.write(feedback_name(script), pdf, marks_fingerprint(outcome, script))
                progress("Feedback", done, len(scripts))
                gc.collect(0)  # grading pauses the collector, and typesetting does leave cycles behind
        except BuildError as error:
            state = f"The grades are in {output.root}; only the feedback is unfinished."
            raise BuildError(f"{error}\n{state}") from None
        outcome.notes.extend([*press.notes, f"The feedback was typeset with {press.engine_name}."])
        outcome.warnings.extend(press.warnings)
