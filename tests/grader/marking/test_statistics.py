from statistics import correlation

import openpyxl
import pytest

from support.homework import LABELS


def class_answers(homework, spoil):
    return {f"s{n}": spoil(n, homework.keys(f"s{n}")) for n in range(1, 13)}


@pytest.mark.parametrize(
    ("factor", "message"),
    [
        (lambda n: 1.5 if n > 1 else 1.0, "11 of 12 answers are wrong in the same way (1.5 times the key)"),
        (lambda n: -1.0, "12 of 12 answers are wrong in the same way (sign)"),
        (lambda n: 1 + n / 10, "12 of 12 answers are wrong. "),
    ],
)
def test_a_key_that_nearly_everyone_misses_is_put_in_doubt(homework, factor, message):
    result = homework.grade(class_answers(homework, lambda n, keys: keys | {"1e": keys["1e"] * factor(n)}))
    (item,) = result.review
    assert (item.kind, item.question) == ("key", "1e")
    assert item.message.startswith(message)


def test_a_merely_hard_question_is_not(homework):
    answers = class_answers(homework, lambda n, keys: keys | {"1e": keys["1e"] * (1.5 if n > 6 else 1.0)})
    assert homework.grade(answers).review == []


def test_score_and_discrimination_leave_out_the_absent(homework):
    right = {1: "11111", 2: "11101", 3: "01101", 4: "10010", 5: "00110", 6: "00010", 7: "11100"}
    answers = {
        f"s{n}": {
            label: key
            for (label, key), digit in zip(homework.keys(f"s{n}").items(), digits, strict=True)
            if digit == "1"
        }
        for n, digits in right.items()
    }
    homework.grade(answers)
    rows = list(openpyxl.load_workbook(homework.results / "grades.xlsx")["Questions"].values)[1:]
    assert tuple(row[0] for row in rows) == LABELS
    for index, row in enumerate(rows):
        own = [int(digits[index]) for digits in right.values()]
        rest = [digits.count("1") - int(digits[index]) for digits in right.values()]
        assert row[2:4] == pytest.approx((sum(own) / 7, correlation(own, rest)), abs=1e-4)
