"""How often follow-through rewards a slip that was carried on correctly, and how often a guess.

    python benchmarks/follow_through.py [EXERCISE ...]

The students are those of tests/support/slips.py. For exercises that are named, it also lists the slips that
lose marks.
"""

import sys
import tempfile
from pathlib import Path

import varisheet

sys.path.insert(0, str(Path(__file__).parents[1] / "tests"))
from support.homework import Homework
from support.slips import GUESSES, Trial

STUDENTS, REPEATS, GUESSERS, SEED = 100, 20, 2000, 2


def main(named: list[str]) -> None:
    headings = ["Exercise", "Carried answers", "Given their share", *(one.__name__ for one in GUESSES)]
    print("|", " | ".join(headings).replace("_", " "), "|")
    print("|---" * len(headings) + "|")
    for exercise in named or [entry.id for entry in varisheet.list_exercises()]:
        with tempfile.TemporaryDirectory() as folder:
            trial = Trial(Homework.issue(Path(folder), [exercise], size=STUDENTS).record, SEED)
        due, given = trial.carried(REPEATS)
        guessed = [trial.guessed(guess, GUESSERS) for guess in GUESSES]
        for kind in guessed[0]:
            name, count = exercise if kind == "number" else f"{exercise}, the choice", due[kind].total()
            shares = [given[kind].total() / count, *(one[kind] for one in guessed)]
            print(f"| {name} | {count} |", " | ".join(f"{100 * share:.1f} %" for share in shares), "|")
            for (route, line), lost in (due[kind] - given[kind]).most_common(8 if named else 0):
                print(f"    {route}, {line}: {lost} of {due[kind][route, line]} lost")


if __name__ == "__main__":
    main(sys.argv[1:])
