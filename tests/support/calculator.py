"""A calculator for the substituted lines of a key."""

import math
import re

_KEYS = {name: getattr(math, name) for name in ("pi", "sin", "cos", "tan", "exp")}
_KEYS |= {"ln": math.log, "arctan": math.atan, "max": max, "min": min, "abs": abs}


def typed_into_a_calculator(latex):
    """The value of LaTeX that holds only numbers, read as a student would read it."""
    text = latex.replace(r"\qquad {}", "").replace(r"\left|", "abs(").replace(r"\right|", ")")
    text = re.sub(r"\\left|\\right|\\;", "", text).replace(r"\cdot", "*").replace(r"\,", "*")
    text = re.sub(r"(?<![a-z])e\^", r"(exp(1))^", text)
    group = r"\{([^{}]*)\}"
    rules = (
        (rf"\\frac{group}{group}", r"((\1)/(\2))"),
        (rf"\\sqrt\[(\d+)\]{group}", r"((\2)**(1/\1))"),
        (rf"\\sqrt{group}", r"((\1)**0.5)"),
        (rf"\^{group}", r"**(\1)"),
    )
    while "{" in text:
        before = text
        for pattern, replacement in rules:
            text = re.sub(pattern, replacement, text)
        assert text != before, f"a calculator has no key for {latex}"
    return eval(text.replace("\\", ""), {"__builtins__": {}}, _KEYS)
