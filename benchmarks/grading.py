"""The time and memory of `varisheet grade --no-feedback`, as a whole process from a cold start.

python benchmarks/grading.py [--students 1000 10000] [--runs 3]
"""

import argparse
import csv
import os
import subprocess
import sys
import tempfile
import time
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

from varisheet.generator.issuing import dealing, enrolment
from varisheet.generator.record.store import save_record
from varisheet.generator.sheet.plan import plan_homework
from varisheet.grader.simulation import simulate_submissions, submissions_csv

EXERCISES = ("i-section-torsion", "shaft-clamped-stepped", "beam-two-materials")
SLIP_RATE = 1.3
"""Leaves about a third of the answers wrong."""
COMMAND = (sys.executable, "-c", "from varisheet.cli import main; main()", "grade")


def prepare(root: Path, students: int) -> tuple[Path, Path]:
    sheet, answers = root / "sheet.toml", root / "answers.csv"
    problems = "".join(f'[[problem]]\nexercise = "{exercise}"\n' for exercise in EXERCISES)
    sheet.write_text(f'title = "Benchmark"\nseed = 1\n{problems}', encoding="utf-8")
    # The record alone, as writing the class's pages would take far longer than grading it.
    folder, plan = root / "class", plan_homework(sheet)
    record = plan.empty_record(folder)
    record.students = enrolment.enrolled(enrolment.numbered_people(students), [])
    dealing.deal(plan, record.students)
    save_record(folder, record)
    answers.write_bytes(
        submissions_csv(record, simulate_submissions(record, folder, seed=1, slip_rate=SLIP_RATE))
    )
    return folder, answers


def run(folder: Path, answers: Path, results: Path) -> tuple[float, float, float]:
    """Seconds on the clock, seconds of CPU, and peak megabytes. Windows reports only the first."""
    start = time.perf_counter()
    process = subprocess.Popen(
        [*COMMAND, folder, answers, "--out", results, "--no-feedback"], stdout=subprocess.DEVNULL
    )
    cpu = memory = float("nan")
    if hasattr(os, "wait4"):
        _, status, usage = os.wait4(process.pid, 0)
        process.returncode = os.waitstatus_to_exitcode(status)
        cpu = usage.ru_utime + usage.ru_stime
        memory = usage.ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3)
    if process.wait():
        sys.exit("Grading failed.")
    return time.perf_counter() - start, cpu, memory


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--students", type=int, nargs="+", default=[1000, 10_000])
    parser.add_argument("--runs", type=int, default=3, help="the one with the median time is shown")
    options = parser.parse_args()
    print("| Students | Answers | Wrong or follow-through | Time | CPU | Peak memory |")
    print("|---|---|---|---|---|---|")
    for students in options.students:
        with tempfile.TemporaryDirectory() as scratch:
            root = Path(scratch)
            # A child's peak memory is never reported below its parent's, so the parent stays small.
            with ProcessPoolExecutor(1) as pool:
                folder, answers = pool.submit(prepare, root, students).result()
            runs = sorted(run(folder, answers, root / f"results-{n}") for n in range(options.runs))
            with (root / "results-0" / "details.csv").open(encoding="utf-8", newline="") as file:
                statuses = Counter(row["status"] for row in csv.DictReader(file))
        seconds, cpu, memory = runs[len(runs) // 2]
        wrong = (statuses["wrong"] + statuses["follow_through"]) / statuses.total()
        print(
            f"| {students:,} | {statuses.total():,} | {wrong:.0%} "
            f"| {seconds:.1f} s | {cpu:.1f} s | {memory:.0f} MB |"
        )


if __name__ == "__main__":
    main()
