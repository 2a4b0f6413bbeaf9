"""Time `varisheet generate` as whole processes, against one pdflatex run for each document.

Usage: python benchmarks/generation.py [--students 300] [--repeats 3] [--scale | --families]
"""

import argparse
import os
import platform
import shutil
import statistics
import subprocess
import sys
import tempfile
import threading
import time
from pathlib import Path

SHEET = """\
title = "Homework 3"
seed = 2026

[[problem]]
exercise = "i-section-torsion"

[[problem]]
exercise = "shaft-clamped-stepped"

[[problem]]
exercise = "beam-two-materials"
"""
SIMULATE = """
from pathlib import Path
from varisheet.generator.record.store import load_record
from varisheet.grader.simulation import simulate_submissions, submissions_csv
record = load_record(Path("out"))
typed = simulate_submissions(record, Path("out"), seed=1, slip_rate=1.3)
Path("answers.csv").write_bytes(submissions_csv(record, typed))
"""
PLAIN, FAMILIES = ("shaft-clamped-stepped", "beam-spring-overhang"), ("shaft-mixed", "beam-indeterminate")
BASELINE_SAMPLE = 8
JOBS = (("latex", "full"), ("typst", "full"), ("typst", "short"), ("none", "full"))
VARISHEET = (sys.executable, "-m", "varisheet")


def memory_of_tree(pid: int) -> float:
    """Add up the megabytes of a process and all that it has started. Only Linux tells them."""
    try:
        own = int(Path(f"/proc/{pid}/statm").read_bytes().split()[1]) * os.sysconf("SC_PAGE_SIZE") / 2**20
        lists = [path.read_text("ascii") for path in Path(f"/proc/{pid}/task").glob("*/children")]
    except (OSError, AttributeError):
        return 0
    return own + sum(memory_of_tree(int(child)) for child in " ".join(lists).split())


def timed(folder: Path, *command: str) -> tuple[float, float]:
    """The seconds that a command takes, and the peak megabytes of all its processes together."""
    start, peak, ended = time.perf_counter(), 0.0, threading.Event()
    process = subprocess.Popen(command, cwd=folder, stdout=subprocess.PIPE, text=True, errors="replace")

    def watch() -> None:
        nonlocal peak
        while not ended.wait(0.2):
            peak = max(peak, memory_of_tree(process.pid))

    threading.Thread(target=watch).start()
    output, _ = process.communicate()
    ended.set()
    if process.returncode:
        raise SystemExit(f"{' '.join(command)} failed:\n{output}")
    return time.perf_counter() - start, peak


def generate(folder: Path, engine: str, students: int, fresh: bool = True) -> tuple[float, float]:
    if fresh:
        shutil.rmtree(folder / "out", ignore_errors=True)
    options = "--count", str(students), "--out", "out", "--engine", engine
    return timed(folder, *VARISHEET, "generate", "sheet.toml", *options)


def baseline_seconds_a_student(folder: Path) -> float:
    (folder / "sheet.toml").write_text(SHEET, encoding="utf-8")
    generate(folder, "none", BASELINE_SAMPLE)
    sources = folder / "out" / "teacher" / "tex"
    names = [path.name for kind in ("sheet", "key") for path in sorted(sources.glob(f"*-{kind}.tex"))]
    return (
        sum(timed(sources, "pdflatex", "-interaction=batchmode", name)[0] for name in names) / BASELINE_SAMPLE
    )


def regrading_seconds(folder: Path, engine: str) -> float:
    """Grade a made-up class with feedback, and time doing so again after one override."""
    subprocess.run([sys.executable, "-c", SIMULATE], cwd=folder, check=True)
    command = *VARISHEET, "grade", "out", "answers.csv", "--engine", engine
    timed(folder, *command)
    (folder / "out/teacher/overrides.csv").write_text("student_id,question,points\n007,1a,0.25\n")
    return timed(folder, *command)[0]


def one_round(folder: Path, engine: str, key: str, students: int) -> dict[str, float]:
    """Time each job once. The baseline is timed right before and after, as the machine's speed drifts."""
    before = baseline_seconds_a_student(folder)
    (folder / "sheet.toml").write_text(f'key = "{key}"\n{SHEET}', encoding="utf-8")
    seconds, memory = generate(folder, engine, students)
    found = {"s": seconds, "MB": memory, "s unchanged": generate(folder, engine, students, fresh=False)[0]}
    found["s for a late student"] = late = generate(folder, engine, students + 1, fresh=False)[0]
    found["of a run for a late student"] = late / seconds
    if engine != "none":
        found["s to grade again"] = regrading_seconds(folder, engine)
    baseline = students * (before + baseline_seconds_a_student(folder)) / 2
    return found | {"s for the baseline": baseline, "times as quick": baseline / seconds}


def measure(folder: Path, students: int, repeats: int) -> None:
    for command in ("--help", "list"):
        seconds = statistics.median(timed(folder, *VARISHEET, command)[0] for _ in range(5))
        print(f"{command}: {seconds:.2f} s")
    for engine, key in JOBS:
        rounds = [one_round(folder, engine, key, students) for _ in range(repeats)]
        print(f"{engine}, {key} keys, {students} students:")
        for what in rounds[0]:
            figures = sorted(one[what] for one in rounds)
            print(
                f"  {statistics.median(figures):.2f} {what} ({figures[0]:.2f} to {figures[-1]:.2f})",
                flush=True,
            )


def measure_scale(folder: Path, students: int) -> None:
    (folder / "sheet.toml").write_text(SHEET, encoding="utf-8")
    for engine in ("latex", "typst", "none"):
        small, _ = generate(folder, engine, students)
        large, memory = generate(folder, engine, 10 * students)
        print(
            f"{engine}, tenfold class: {large:.0f} s, {large / small:.1f} times as long, {memory:.0f} MB",
            flush=True,
        )


def compare_families(folder: Path, students: int, repeats: int) -> None:
    """Time two families against two plain exercises, in turn, as the machine's speed drifts."""
    for engine in ("none", "typst", "latex"):
        times: dict[tuple[str, ...], list[float]] = {PLAIN: [], FAMILIES: []}
        for exercises in [PLAIN, FAMILIES] * repeats:
            problems = "".join(f'[[problem]]\nexercise = "{exercise}"\n' for exercise in exercises)
            (folder / "sheet.toml").write_text(f'title = "Benchmark"\nseed = 1\n{problems}', encoding="utf-8")
            times[exercises].append(generate(folder, engine, students)[0])
        plain, families = map(statistics.median, times.values())
        print(
            f"{engine}: plain {plain:.1f} s, families {families:.1f} s, {families / plain:.2f} times as long"
        )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--students", type=int, default=300)
    parser.add_argument("--repeats", type=int, default=3, help="the median run is reported")
    parser.add_argument("--scale", action="store_true", help="compare with ten times the students instead")
    parser.add_argument(
        "--families", action="store_true", help="compare families with plain exercises instead"
    )
    options = parser.parse_args()
    if not shutil.which("pdflatex"):
        raise SystemExit("The baseline needs pdflatex.")
    # An installed package has its bytecode, so a checkout may have it too.
    os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
    print(f"{platform.platform()}, {os.cpu_count()} cores, Python {platform.python_version()}")
    with tempfile.TemporaryDirectory() as scratch:
        if options.families:
            compare_families(Path(scratch), options.students, options.repeats)
        elif options.scale:
            measure_scale(Path(scratch), options.students)
        else:
            measure(Path(scratch), options.students, options.repeats)


if __name__ == "__main__":
    main()
