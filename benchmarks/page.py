"""How long each screen of the web page takes to answer, for a term of 13 homeworks and 300 students.

python benchmarks/page.py [--students 300] [--homeworks 13]
"""

import argparse
import re
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from urllib.parse import urlencode
from urllib.request import urlopen

import varisheet
from varisheet.generator.record.store import load_record
from varisheet.generator.tables.csv_output import csv_bytes
from varisheet.grader.simulation import simulate_submissions, submissions_csv

SHEET = """\
title = "Benchmark"
[[problem]]
exercise = "i-section-torsion"
[[problem]]
exercise = "shaft-clamped-stepped"
answers.diagram = { kind = "hand", text = "Draw the torque diagram" }
[[problem]]
exercise = "beam-two-materials"
"""
STEPS = ("compose", "gallery", "hand-out", "grade", "review", "decisions", "student?id=S001", "return")
SCREENS = ("", "totals", *(f"homework/hw1/{step}" for step in STEPS))
LOOKS = 5


def prepare(course: Path, students: int, homeworks: int) -> None:
    """Each student has an item to mark by hand. The teacher has done that in all homeworks but the first."""
    people = [(f"S{number:03}", f"Sample Student {number}", number % 12) for number in range(1, students + 1)]
    (course / "roster.csv").write_bytes(csv_bytes([("student_id", "name", "section"), *people]))
    (course / "hw1.toml").write_text(SHEET, encoding="utf-8")
    first = course / "hw1"
    varisheet.generate(course / "hw1.toml", roster=course / "roster.csv", out=first, engine="typst")
    record = load_record(first)
    (first / "teacher/handed-in").mkdir()
    answers = submissions_csv(record, simulate_submissions(record, first, seed=1))
    (first / "teacher/handed-in/answers.csv").write_bytes(answers)
    label = next(question.label for question in record.questions if not question.is_typed)
    marks = csv_bytes([("student_id", "question", "points"), *((id, label, 1) for id, *_ in people)])
    folders = [course / f"hw{number}" for number in range(1, homeworks + 1)]
    for folder in folders[1:]:
        shutil.copytree(first, folder, ignore=shutil.ignore_patterns("tex", "*.pdf"))
        (folder / "teacher/overrides.csv").write_bytes(marks)
    for folder in folders:
        varisheet.grade(folder, feedback=False)
    varisheet.totals(folders, out=course / "totals/totals.csv")


def timed(address: str, **form: str) -> tuple[float, str]:
    start = time.perf_counter()
    with urlopen(address, urlencode(form).encode() if form else None) as response:
        page = response.read().decode()
    return 1000 * (time.perf_counter() - start), page


def measure(address: str) -> None:
    first, again = (timed(f"{address}homework/hw1/compose/pages?student={at}")[0] for at in range(2))
    print(f"The sample pages take {first / 1000:.1f} s at first, and then {again / 1000:.1f} s.")
    quiet = {screen: [timed(address + screen)[0] for _ in range(LOOKS)] for screen in SCREENS}
    review, decisions = f"{address}homework/hw1/review", []
    page = timed(review)[1]
    for _ in range(200):
        (code,) = re.findall(r'class="settle" method="post" action="[^"]*item=(\w+)', page)
        milliseconds, page = timed(f"{review}?item={code}", action="100%", note="")
        decisions.append(milliseconds)
    timed(f"{address}homework/hw1/return?do=feedback", solutions="on")
    busy = {screen: [timed(address + screen)[0] for _ in range(LOOKS)] for screen in SCREENS}
    if "true" not in timed(f"{address}progress?of=hw1")[1]:
        sys.exit("The job ended before the screens were timed.")
    print(f"{'milliseconds':32} median  during a job  slowest of all")
    for screen in SCREENS:
        usual, in_a_job = statistics.median(quiet[screen]), statistics.median(busy[screen])
        print(f"{'/' + screen:32} {usual:6.0f} {in_a_job:13.0f} {max(quiet[screen] + busy[screen]):15.0f}")
    print(f"Deciding an item: median {statistics.median(decisions):.0f}, slowest {max(decisions):.0f}")


def main() -> None:
    parser = argparse.ArgumentParser()
    parser.add_argument("--students", type=int, default=300)
    parser.add_argument("--homeworks", type=int, default=13)
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        prepare(Path(scratch), options.students, options.homeworks)
        start = time.perf_counter()
        command = [sys.executable, "-m", "varisheet", "ui", scratch, "--no-open"]
        with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
            try:
                address = server.stdout.readline().split()[-1]
                print(f"The server started in {time.perf_counter() - start:.1f} s.")
                measure(address)
            finally:
                server.terminate()


if __name__ == "__main__":
    main()
