"""One homework from start to finish, for a small simulated class."""

from dataclasses import dataclass
from pathlib import Path

from varisheet.generator.base.messages import InputError, Message
from varisheet.generator.base.progress import Progress, silent
from varisheet.generator.files.output_folder import LEDGER_NAME, OutputFolder, open_folder
from varisheet.generator.generate import generate
from varisheet.generator.issuing.result import GenerateResult
from varisheet.generator.record.store import load_record, record_path
from varisheet.generator.tables.csv_output import csv_bytes
from varisheet.generator.wording import Wording, load_wording
from varisheet.grader.grading import GradeResult, grade
from varisheet.grader.simulation import TypedAnswers, simulate_submissions, submissions_csv

_SHEET = """\
seed = 2026    # keeps the demo the same each time; leave it out for a real class
tolerance = 0.01
follow_through = 0.5

[[problem]]
exercise = "i-section-torsion"

[[problem]]
exercise = "shaft-clamped-stepped"
ask = ["M_A", "M_B", "tau_max", "eps_max"]
answers.M_A = { kind = "formula" }    # asked in letters

[[problem]]
exercise = "beam-indeterminate"    # a family: students get different beams
structures = 8
"""
_CLASS_SIZE = 16
_SEED = 1


@dataclass(frozen=True)
class DemoResult:
    files: dict[str, Path]
    """The files to open, by what each one is."""
    engine: str
    grading: GradeResult
    warnings: list[Message]


def demo(
    out: str | Path = "varisheet-demo", *, engine: str = "auto", progress: Progress = silent
) -> DemoResult:
    """Generate sheets for a sample class, simulate its answers and grade them, all inside `out`.

    >>> import varisheet
    >>> result = varisheet.demo("sample", engine="none")
    >>> len(result.grading.grades), result.files["The grades"].name
    (16, 'grades.csv')
    """
    return sample_class(Path(out), "en", engine, progress)


def sample_class(root: Path, language: str, engine: str, progress: Progress) -> DemoResult:
    words = load_wording(language)
    folder = root / "homework"
    if record_path(folder).exists() and not (root / LEDGER_NAME).exists():
        raise InputError("grading.not_the_demo", folder=folder)
    people = [
        (f"S{number:02}", f"{words('preview.student')} {number:02}", "AB"[number % 2 == 0])
        for number in range(1, _CLASS_SIZE + 1)
    ]
    with open_folder(root) as output:
        sheet = _write_own(output, "sheet.toml", f"{_head(words)}{_SHEET}".encode())
        roster = _write_own(output, "roster.csv", csv_bytes([("student_id", "name", "section"), *people]))
        generated = _generate(sheet, roster, folder, engine, progress)
        folder = generated.folder
        record = load_record(folder)
        typed = simulate_submissions(record, folder, seed=_SEED)
        _add_things_to_review(typed, words)
        submissions = _write_own(output, "submissions.csv", submissions_csv(record, typed))
    graded = grade(folder, submissions, engine=engine, progress=progress)
    # A middling script with no gaps shows more kinds of feedback than a perfect or a half-empty one.
    gapless = [one for one in graded.grades if all(typed.get(one.student_id, {}).values())]
    shown = min(gapless, key=lambda one: abs(one.percent - 60)).student_id
    stem = next(student.file_stem for student in record.students if student.id == shown)
    files = {
        "A student's sheet": folder / "students" / f"{stem}.pdf",
        "Its worked key": folder / "teacher" / "keys" / f"{stem}.pdf",
        "That student's feedback": graded.folder / "feedback" / f"{stem}.pdf",
        "The class report": graded.report,
        "The grades": graded.folder / "grades.csv",
        "The sheet file": sheet,
        "The simulated answers": submissions,
    }
    present = {what: path for what, path in files.items() if path.exists()}
    warnings = [*output.warnings, *generated.warnings, *graded.warnings]
    return DemoResult(present, generated.engine, graded, warnings)


def _head(words: Wording) -> str:
    settings = {"title": words("demo.title"), "course": words("demo.course"), "language": words.language}
    return "".join(f'{key} = "{text}"\n' for key, text in settings.items())


def _generate(sheet: Path, roster: Path, folder: Path, engine: str, progress: Progress) -> GenerateResult:
    """Issue the homework in `folder`, or beside it if an earlier release has set other problems there."""
    try:
        return generate(sheet, out=folder, roster=roster, engine=engine, progress=progress)
    except InputError as error:
        if error.message.code != "issuing.other_numbers":
            raise
    return _generate(sheet, roster, folder.with_name(f"{folder.name}-new"), engine, progress)


def _add_things_to_review(typed: TypedAnswers, words: Wording) -> None:
    *_, hasty, hesitant, lender, copier = typed
    typed[hesitant]["2c"] = words("report.either", first=48, second=96)
    typed[copier] = typed[lender]
    typed[hasty + hasty[-1]] = typed.pop(hasty)  # a mistyped id


def _write_own(output: OutputFolder, name: str, data: bytes) -> Path:
    """Write one of the demo's inputs. Where the user has edited it, ours goes beside it and is used."""
    path = output.write(name, data)
    return path if path.read_bytes() == data else _write_own(output, f"sample-{name}", data)
