"""How often the search for borrowed answers flags an honest class, and how many copiers it finds.

python benchmarks/borrowing.py [--classes 40] [--students 300] [EXERCISE ...]
"""

import argparse
import random
import tempfile
from collections import Counter
from pathlib import Path

import varisheet
from varisheet.generator.record.schema import Record
from varisheet.generator.record.store import load_record
from varisheet.grader.marking.borrowing import Similarity, find_borrowed
from varisheet.grader.marking.follow_through.follower import Follower
from varisheet.grader.marking.marker import Marker
from varisheet.grader.marking.scripts import mark_class
from varisheet.grader.simulation import SimulatedClass, TypedAnswers, submissions_csv
from varisheet.grader.submissions.collect import collect
from varisheet.grader.submissions.submission import ReadOptions

SHEETS = [
    ["i-section-torsion", "shaft-clamped-stepped", "beam-on-spring"],
    ["shaft-two-torques", "shaft-conical", "shaft-clamped-distributed"],
    ["disc-solid", "disc-annular", "rotor-free-ends"],
    ["beam-two-materials", "beam-three-supports", "beam-tie-rod"],
    ["beam-on-cantilever", "rotor-fixed-ends"],
    ["shaft-mixed", "beam-indeterminate"],
    ["i-section-torsion"],
    ["shaft-two-torques"],
]
COPIERS = 10
CLASSES_A_DRAW = 10


def issue(root: Path, exercises: list[str], students: int, seed: int) -> Path:
    sheet = root / "sheet.toml"
    problems = "".join(f'[[problem]]\nexercise = "{exercise}"\n' for exercise in exercises)
    sheet.write_text(f'title = "Benchmark"\nseed = {seed}\n{problems}', encoding="utf-8")
    return varisheet.generate(sheet, out=root / f"class-{seed}", count=students, engine="none").folder


def search(root: Path, record: Record, follower: Follower, typed: TypedAnswers) -> list[Similarity]:
    file = root / "answers.csv"
    file.write_bytes(submissions_csv(record, typed))
    submissions = collect([file], record, ReadOptions()).submissions
    scripts, columns = mark_class(record, submissions, Marker(record, follower), "latest")
    return find_borrowed(scripts, columns)


def measure(exercises: list[str], students: int, classes: int) -> Counter[str]:
    """A copier hands in a classmate's answers as they were typed, with their slips and blanks."""
    tally: Counter[str] = Counter()
    with tempfile.TemporaryDirectory() as scratch:
        root = Path(scratch)
        for seed in range(classes):
            if seed % CLASSES_A_DRAW == 0:
                folder = issue(root, exercises, students, seed)
                record = load_record(folder)
                follower = Follower(record, folder)
            honest = SimulatedClass(record, follower.calculations, seed).typed()
            tally["falsely flagged"] += bool(search(root, record, follower, honest))
            answering = [student for student, answers in honest.items() if any(answers.values())]
            chosen = random.Random(seed).sample(answering, 2 * COPIERS)
            sources = dict(zip(chosen[:COPIERS], chosen[COPIERS:], strict=True))
            copied = honest | {copier: honest[source] for copier, source in sources.items()}
            pairs = {(one.student_id, one.other_id) for one in search(root, record, follower, copied)}
            tally["found"] += len(pairs & sources.items())
            tally["source listed"] += len({student for student, _ in pairs} & set(sources.values()))
    return tally


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("exercises", nargs="*", help="one sheet's exercises, in place of the usual sheets")
    parser.add_argument("--classes", type=int, default=40)
    parser.add_argument("--students", type=int, default=300)
    options = parser.parse_args()
    print("| Sheet | Honest classes with any flag | Copiers found | Sources listed as copiers |")
    print("|---|---|---|---|")
    copiers = COPIERS * options.classes
    for exercises in [options.exercises] if options.exercises else SHEETS:
        tally = measure(exercises, options.students, options.classes)
        print(
            f"| {', '.join(exercises)} | {tally['falsely flagged']} of {options.classes} "
            f"| {tally['found']} of {copiers} ({tally['found'] / copiers:.1%}) "
            f"| {tally['source listed']} of {copiers} |",
            flush=True,
        )


if __name__ == "__main__":
    main()
