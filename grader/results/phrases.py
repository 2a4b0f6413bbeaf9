"""Words for the teacher that the report and the workbook share."""

from varisheet.generator.wording import Wording
from varisheet.grader.marking.statistics import Slip


def reason_name(reason: str, wording: Wording) -> str:
    """Name a reason code for the teacher. An author's known mistake goes by its own name."""
    return wording.phrases.get(f"results.reason.{reason}", reason.replace("_", " ").capitalize())


def slip_name(slip: Slip, wording: Wording) -> str:
    if slip.ratio is None:
        return reason_name(slip.reason, wording)
    return wording("results.ratio", ratio=wording.number(f"{slip.ratio:.3g}"))
