"""A coverage-guided search for text that crashes or slows the reader of numbers or of formulas.

    .venv/bin/pip install atheris     # it has wheels for Linux; elsewhere it needs Clang
    .venv/bin/python benchmarks/fuzzing.py numbers|formulas [SECONDS]

It runs for five minutes unless told otherwise, on one core. At the first fault it stops, prints the text and
exits with an error. The tests hold the same readers to seeded examples, and do not need Atheris.
"""

import math
import sys
import tempfile
import time
import warnings
from collections.abc import Callable
from pathlib import Path

import atheris
import numpy as np

with atheris.instrument_imports(include=["varisheet.generator.answers"]):
    from varisheet.generator.answers.reading import Setting
    from varisheet.generator.answers.typed_formulas.letters import Letter
    from varisheet.generator.answers.typed_formulas.reader import FormulaReader
    from varisheet.generator.answers.typed_numbers.reader import habitual_mark, read_answer
    from varisheet.generator.base.units import parse_unit
    from varisheet.generator.documents.maths import Notation, to_mathml
    from varisheet.generator.model.symbols import latex_name
    from varisheet.generator.output.writers.typst_maths import TypstMaths
    from varisheet.generator.tables.cells import NumberCell
    from varisheet.generator.wording import load_wording

SLOWEST_SECONDS = 2.0
"""For one reading, with the counters that make it several times slower."""

UNITS = ["", "N", "N*m", "MPa", "deg", "degC", "rpm", "rad/s", "%", "mm^4", "EUR/month", "W/(m^2*K)"]
SETTINGS = [Setting(), Setting(",", True), Setting("."), Setting(None, True, "kN"), Setting(",", False, "%")]
NUMBERS = (
    "431 | -4,31·10² N·m | M_A = 1294/3 = 431 Nm | 1a) 1 234,5 kN.m | 12° 30' 15\" | 2 1/3 | 3π/4 rad | "
    "€378.50 | 4.31×102 | 0.85 = 85 % | F [kN] = 1.234 | $4{,}31\\cdot10^{2}\\,\\mathrm{N}$ | 1e-5 W/m2K | "
    "431 Nm (= 0.43 kNm) | cca 1500 ot./min | 80 degrees | 1a - 5 | (-1/2) | 25 N/mm² (g) | \\frac{1}{2} | 1½"
)

PROBLEMS = [
    {"m": "N", "a": "m", "d": "mm", "F": "kN", "sigma_K": "MPa", "W": "mm^3", "alpha": "deg", "mu": ""},
    {"a": "m", "b": "m", "ab": "m^2", "a1": "m", "d": "m", "D": "m", "e": "m", "E": "GPa", "p_i": "Pa"},
    {"l": "m", "n": "", "t": "s", "g": "m/s^2", "s": "m", "i": "A", "pi": "", "x": "", "E_Fe": "GPa"},
]
RESULT = Letter("M_A", "M_{A}", "N*m")
FORMULAS = (
    "11ma/17 | (11/17)·m·a | 176ma/17πd³ | 1a) M_A = 11/17 m a = 0,647ma = 64.7 Nm | σKW [Nm] | a/b*d | "
    "$\\sqrt[3]{\\dfrac{16F}{\\pi\\sigma_{K}}}$ | \\left|a-b\\right|**2 | ½Fa2 | √2a | a^1/2 | 6.47e-1 | "
    "sin^2(α)+cos 2α | tg 30° | e^-μα | log(n)ln n | 1,234 a₁ | 2.10^3.a | 2*10-3 x a | |ab|/∛(d⁻¹)"
)


def read_number(choice: int, text: str) -> Callable[[], None]:
    """Read a text in the setting that `choice` picks, and give the checks, which are not timed."""
    setting, unit = SETTINGS[choice % len(SETTINGS)], UNITS[choice % len(UNITS)]
    reading = read_answer(NumberCell(text) if choice >= 240 else text, unit, setting)
    mark = habitual_mark([text])

    def check() -> None:
        assert mark in (None, ",", ".")
        assert reading.typed == text
        assert len(reading.values) == {"number": 1, "dimension": 1, "ambiguous": 2}.get(reading.kind, 0)
        assert all(math.isfinite(value) for value in reading.values + reading.also + reading.perhaps)

    return check


READERS = [
    FormulaReader(tuple(Letter(name, latex_name(name), unit) for name, unit in units.items()))
    for units in PROBLEMS
]
IN_TYPST = TypstMaths(Notation(load_wording("cs")))


def read_formula(choice: int, text: str) -> Callable[[], None]:
    problem = choice % len(PROBLEMS)
    likely, perhaps = READERS[problem].read(text, RESULT if choice % 2 else None)

    def check() -> None:
        assert likely or not perhaps
        assert len({*likely, *perhaps}) == len(likely) + len(perhaps)
        givens = {name: np.array([0.0, -1.5, 0.3, 2e11]) for name in PROBLEMS[problem]}
        for formula in likely[:2] + perhaps[-2:]:
            values = formula.values(givens)
            assert values.dtype == float and values.shape == ((4,) if formula.names else ())
            assert not np.isinf(values).any()
            assert formula.dimension is None or all(power for _, power in formula.dimension)
            to_mathml(formula.latex)
            IN_TYPST(formula.latex)

    return check


def main(reader: str, seconds: str = "300") -> None:
    read, examples = {"numbers": (read_number, NUMBERS), "formulas": (read_formula, FORMULAS)}[reader]
    parse_unit("furlong")  # Pint's start is not to count against the first text that needs it
    warnings.simplefilter("error")
    slowest = 0.0

    def try_one(data: bytes) -> None:
        nonlocal slowest
        choice, text = data[0] if data else 0, data[1:].decode(errors="ignore")
        try:
            start = time.process_time()
            check = read(choice, text)
            taken = time.process_time() - start
            if taken > max(slowest, SLOWEST_SECONDS / 20):
                slowest = taken
                print(f"Slowest so far, {taken:.2f} s: choice {choice}, {text!r}", flush=True)
            assert taken < SLOWEST_SECONDS
            check()
        except Exception:
            print(f"Fault: choice {choice}, {text!r}", flush=True)
            raise

    # libFuzzer ends the process itself, so this folder outlives the run. It keeps any text that failed.
    folder = Path(tempfile.mkdtemp(prefix=f"fuzzing-{reader}-"))
    for number, example in enumerate(examples.split(" | ")):
        for choice in range(6):
            (folder / f"{number}-{choice}").write_bytes(bytes([choice]) + example.encode())
    options = f"-max_total_time={seconds} -max_len=300 -len_control=20 -timeout=20".split()
    atheris.Setup([sys.argv[0], *options, f"-artifact_prefix={folder}/", str(folder)], try_one)
    atheris.Fuzz()


if __name__ == "__main__":
    main(*sys.argv[1:])
