"""A problem's letters, and the ways in which each may be typed."""

import re
from typing import NamedTuple


class Letter(NamedTuple):
    name: str
    """As in Python: `sigma_K`."""
    latex: str
    unit: str


_GREEK_NAMES = (
    "α alpha alfa, β beta, γ gamma gama, δ delta, ε epsilon eps varepsilon, ζ zeta dzeta dzéta, η eta éta, "
    "θ theta théta vartheta, ι iota, κ kappa kapa varkappa, λ lambda lam, μ mu mí mi, ν nu ný ny, "
    "ξ xi ksi ksí, π pi pí, ρ rho ro ró rhó varrho, σ sigma, τ tau, υ upsilon, φ phi fi fí varphi, "
    "χ chi chí, ψ psi psí, ω omega"
)
_SMALL = [entry.split() for entry in _GREEK_NAMES.split(",")]
GREEK = {
    name: names
    for names in (*_SMALL, *([name.capitalize() for name in names] for names in _SMALL))
    for name in names
}
"""From any way of typing a Greek letter to all of them, with the letter itself first."""

FONT = r"\\(?:math(?:rm|it|bf|sf|cal)|text(?:rm|it)?|operatorname|rm)(?![A-Za-z])"
_PART = re.compile(r"[A-Za-z]+|[0-9]+|[^\W_]|['*]")


def with_named_accents(latex: str) -> str:
    r"""Write `\bar{x}` as `x_bar`."""
    return re.sub(r"\\(bar|dot|hat|tilde) ?(?:\{(\\?\w+)\}|(\w))", r"\2\3_\1", latex)


def spelling_patterns(letter: Letter) -> list[str]:
    """Write patterns for the letter's name and its printed form: `sigma_K`, `sigmaK`, `σ_K`, `σK`."""
    printed = (
        re.sub(FONT, " ", with_named_accents(letter.latex)).replace(r"\ell", " l").replace(r"\prime", "'")
    )
    forms = [parts for text in (letter.name, printed) if (parts := _PART.findall(text))]
    return list(dict.fromkeys("_?".join(map(any_name, parts)) for parts in forms))


def any_name(part: str) -> str:
    longest_first = sorted(GREEK.get(part, [part]), key=len, reverse=True)
    return f"(?:{'|'.join(map(re.escape, longest_first))})"
