"""How a quantity's name is printed: `tau_D` is a tau with the subscript D."""

import re

_GREEK = "alpha beta gamma delta zeta eta theta iota kappa lambda mu nu xi pi rho sigma tau chi psi omega"
_LETTERS = {name: "\\" + name for name in f"{_GREEK} Gamma Delta Theta Lambda Pi Sigma Phi Psi Omega".split()}
_LETTERS |= {"phi": r"\varphi", "eps": r"\varepsilon", "epsilon": r"\varepsilon", "lam": r"\lambda"}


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
