"""A symbol in LaTeX: how a name such as `tau_D` is printed, and how to find and change one."""

import re
from collections.abc import Callable, Iterable
from functools import lru_cache
from typing import NamedTuple

_GREEK = "alpha beta gamma delta zeta eta theta iota kappa lambda mu nu xi pi rho sigma tau chi psi omega"
_LETTERS = {name: "\\" + name for name in f"{_GREEK} Gamma Delta Theta Lambda Pi Sigma Phi Psi Omega".split()}
_LETTERS |= {"phi": r"\varphi", "eps": r"\varepsilon", "epsilon": r"\varepsilon", "lam": r"\lambda"}
_IGNORED_IN_COMPARING = re.compile(r"\\mathrm|\\mathit|\\text|\\,|[{}\s'‹›]")
_BRACED = r"\{(?:[^{}]|\{(?:[^{}]|\{[^{}]*\})*\})*\}"
_LETTER = rf"[A-Za-z]|\\(?:var)?(?:{'|'.join(_LETTERS)})(?![A-Za-z])"
_SYMBOL = re.compile(
    rf"""(?: \\(?P<accent>tilde|hat|check)\{{(?P<under>{_LETTER})\}} | (?P<letter>{_LETTER}) )
         (?: _(?P<subscript>{_BRACED}|\\mathrm{_BRACED}|\\[A-Za-z]+|\w) )?""",
    re.VERBOSE,
)
_NO_SYMBOL = rf"""\{{\{{\s*\w+\s*\}}\}}                                    # a placeholder
    | \\Sigma[ ][A-Z]                                                  # a sum of forces or of moments
    | \\(?:text\w*|math[a-z]+|operatorname|begin|end|[hv]space){_BRACED}  # a word or a unit
    | \[-?[\d.]+\s?[a-z]{{2}}\]                                         # the gap after a row"""


def latex_name(name: str) -> str:
    """Print a name as LaTeX. One that is not a Python name is taken to be LaTeX already."""
    if not name.isidentifier():
        return name
    base, *subscripts = filter(None, re.sub(r"^([^\W\d_]+)(\d+)", r"\1_\2", name).split("_"))
    letter = _LETTERS.get(base, base if len(base) == 1 else rf"\mathrm{{{base}}}")
    return f"{letter}_{{{','.join(map(_subscript, subscripts))}}}" if subscripts else letter


def _subscript(part: str) -> str:
    if part in _LETTERS:
        return _LETTERS[part]
    upright = re.fullmatch(r"[IVX]+", part) or re.search(r"[a-z].|.[a-z]", part)
    return rf"\mathrm{{{part}}}" if upright and not re.fullmatch(r"[a-z]\d+", part) else part


@lru_cache(maxsize=4096)
def bare(latex: str) -> str:
    """Strip marks, braces, fonts and primes, so that two spellings of one symbol compare equal."""
    return _IGNORED_IN_COMPARING.sub("", latex)


class Glyph(NamedTuple):
    """A symbol taken apart: `W_{o,1}` has the letter `W` and the subscript `o,1`."""

    letter: str
    subscript: str = ""
    accent: str = ""

    @property
    def latex(self) -> str:
        letter = rf"\{self.accent}{{{self.letter}}}" if self.accent else self.letter
        return f"{letter}_{{{self.subscript}}}" if self.subscript else letter

    def index_in(self, other: "Glyph") -> str | None:
        """Find what `other` adds to this symbol: 1 for `J_p` in `J_{p1}`. None if it is another symbol."""
        if (self.letter, self.accent) != (other.letter, other.accent):
            return None
        if not self.subscript:
            return other.subscript
        own = re.escape(bare(self.subscript))
        found = re.fullmatch(rf"(?:{own}|\\mathrm\{{{own}\}})(?:,(.*)|(\d*))", other.subscript)
        if found:
            return found[1] or found[2] or ""
        return "" if bare(self.subscript) == bare(other.subscript) else None


def glyph_of(latex: str) -> Glyph | None:
    """Take a symbol apart. Returns None for anything but one letter with a subscript."""
    found = _SYMBOL.fullmatch(latex.strip())
    return _glyph(found) if found else None


def _glyph(found: re.Match[str]) -> Glyph:
    subscript = found["subscript"] or ""
    inner = subscript[1:-1] if subscript.startswith("{") else subscript
    return Glyph(found["letter"] or found["under"], inner, found["accent"] or "")


def with_index(latex: str, index: str) -> str:
    """Add to a symbol's subscript: `K_t` with 1 is `K_{t,1}`."""
    if not index:
        return latex
    if glyph := glyph_of(latex):
        return glyph._replace(subscript=f"{glyph.subscript},{index}".lstrip(",")).latex
    return f"{{{latex}}}_{{{index}}}"


def replace_symbols(latex: str, change: Callable[[str], str], longer: Iterable[str] = ()) -> str:
    r"""Pass each symbol of some maths through `change`. Those in `longer`, such as `\Delta R`, go whole."""

    def replaced(found: re.Match[str]) -> str:
        is_symbol = found["whole"] or found["letter"] or found["under"]
        if not is_symbol or (new := change(found[0])) == found[0]:
            return found[0]
        follows_command = re.search(r"(\\[A-Za-z]+|[_^])$", latex[: found.start()])
        runs_on = new[-1].isalpha() and latex[found.end() : found.end() + 1].isalpha() and "\\" in new
        return f"{{{new}}}" if follows_command or runs_on else new

    whole = "|".join(map(re.escape, sorted(longer, key=len, reverse=True))) or "(?!)"
    pattern = f"(?P<whole>{whole}) | {_NO_SYMBOL}\n | {_SYMBOL.pattern} | \\\\[A-Za-z]+ | \\\\."
    return re.sub(pattern, replaced, latex, flags=re.VERBOSE)
