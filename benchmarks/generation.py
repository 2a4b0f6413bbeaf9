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
PLAIN, FAMILIES = ("shaft-clamped-stepped", "beam-spring-overhang"), ("shaft-mixed", "beam-indeterminate")
BASELINE_SAMPLE = 20
VARISHEET = (sys.executable, "-m", "varisheet")


def timed(folder: Path, *command: str) -> tuple[float, str, str]:
    """The seconds that a process takes, its peak memory where the system tells, and its output."""
    start = time.perf_counter()
    with subprocess.Popen(
        command, cwd=folder, stdout=subprocess.PIPE, text=True, errors="replace"
    ) as process:
        output, memory = process.stdout.read() if process.stdout else "", "?"
        if hasattr(os, "wait4"):
            _, status, usage = os.wait4(process.pid, 0)
            process.returncode = os.waitstatus_to_exitcode(status)
            memory = f"{usage.ru_maxrss / (2**20 if sys.platform == 'darwin' else 2**10):.0f} MB"
    if process.returncode:
        raise SystemExit(f"{' '.join(command)} failed:\n{output}")
    return time.perf_counter() - start, memory, output


def generate(folder: Path, engine: str, students: int, fresh: bool = True) -> tuple[float, str, str]:
    if fresh:
        shutil.rmtree(folder / "out", ignore_errors=True)
    options = "--count", str(students), "--out", "out", "--engine", engine
    return timed(folder, *VARISHEET, "generate", "sheet.toml", *options)


def baseline_seconds_a_student(folder: Path) -> float:
    generate(folder, "none", BASELINE_SAMPLE)
    sources = folder / "out" / "teacher" / "tex"
    names = [path.name for kind in ("sheet", "key") for path in sorted(sources.glob(f"*-{kind}.tex"))]
    return (
        sum(timed(sources, "pdflatex", "-interaction=batchmode", name)[0] for name in names) / BASELINE_SAMPLE
    )


def measure(folder: Path, students: int, repeats: int, scale: bool) -> None:
    (folder / "sheet.toml").write_text(SHEET, encoding="utf-8")
    for command in ("--help", "list"):
        print(
            f"{command}: {statistics.median(timed(folder, *VARISHEET, command)[0] for _ in range(5)):.2f} s"
        )
    baseline = statistics.median(baseline_seconds_a_student(folder) for _ in range(repeats))
    print(f"baseline: {baseline:.2f} s a student, so {baseline * students:.0f} s for {students}")
    for engine in ("none", "typst", "latex"):
        runs = sorted(generate(folder, engine, students) for _ in range(repeats))
        seconds, memory, _ = runs[len(runs) // 2]
        rate = "" if engine == "none" else f", {baseline * students / seconds:.1f} times the baseline's rate"
        print(
            f"{engine}, {students} students: {seconds:.1f} s "
            f"({runs[0][0]:.1f} to {runs[-1][0]:.1f}), {memory}{rate}"
        )
        if engine != "none":
            late, _, output = generate(folder, engine, students + 1, fresh=False)
            print(f"  one late student: {late:.1f} s. {output.splitlines()[-3]}")
        if scale:
            large, memory, _ = generate(folder, engine, 10 * students)
            print(f"  {10 * students} students: {large:.1f} s, {large / seconds:.1f} times as long, {memory}")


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
    parser.add_argument("--scale", action="store_true", help="also run ten times the students, once")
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
        else:
            measure(Path(scratch), options.students, options.repeats, options.scale)


if __name__ == "__main__":
    main()
