"""Units as authors write them (`kN*m`, `kg/m^3`): their exact size, dimension and printed form."""

import math
import re
from collections import defaultdict
from dataclasses import dataclass
from fractions import Fraction
from functools import cache
from importlib.util import find_spec
from pathlib import Path
from typing import Any

from varisheet.generator.base.messages import InputError, Message
from varisheet.generator.base.rounding import SUPERSCRIPTS

Dimension = frozenset[tuple[str, Fraction]]
"""Exponents of the base dimensions, such as {("length", 1), ("time", -2)}."""

Atoms = tuple[tuple[str, int], ...]
"""The named parts of a unit with their powers, in the order written."""

DIMENSIONLESS: Dimension = frozenset()
CURRENCIES = frozenset("EUR USD GBP CZK CHF PLN HUF SEK NOK DKK JPY CAD AUD INR".split())  # noqa: SIM905

# Pint reads these as something else (`Nm` is a yarn count), or not at all.
_SPELLINGS = {
    "Nm": "N*m",
    "kNm": "kN*m",
    "Nmm": "N*mm",
    "°": "deg",
    "°C": "degC",
    "Ohm": "ohm",
    "kOhm": "kohm",
    "MOhm": "Mohm",
    "Kč": "CZK",
}
# Pint takes half a second to start, which these spare most runs. A test holds them to Pint's values.
_BASES = ("mass", "length", "time")
_EVERYDAY = {
    "m": (Fraction(1), 0, 1),
    "g": (Fraction(1, 1000), 1),
    "s": (Fraction(1), 0, 0, 1),
    "N": (Fraction(1), 1, 1, -2),
    "Pa": (Fraction(1), 1, -1, -2),
    "J": (Fraction(1), 1, 2, -2),
    "W": (Fraction(1), 1, 2, -3),
}
_PREFIXES = {name: Fraction(1000) ** power for power, name in enumerate(("u", "m", "", "k", "M", "G"), -2)}
_ANGLES = {"rad": (Fraction(1), 0), "deg": (Fraction(1, 180), 1)}
_IN_PINT = {"%": "percent", "degC": "delta_degC", "degF": "delta_degF"}
_PRINTED = {"deg": "°", "degC": "°C", "degF": "°F", "percent": "%"}
_PRINTED |= {"delta_degC": "°C", "delta_degF": "°F"}
# An operator or a bracket, or else a name with its power: "*", "(", "mm^4", "°C".
_TOKEN = re.compile(r"\s*(?:([*·/()])|(°C|°|%|[^\W\d]+|1)(?:\^(-?\d{1,2}))?)")
_IN_LATEX = str.maketrans({"*": r"{\cdot}", "µ": r"\text{µ}", "Ω": r"\Omega ", "%": r"\%", "°": r"\text{°}"})


@dataclass(frozen=True)
class Unit:
    """One of this unit is `factor * pi**pi_power` coherent SI units.

    Angles have no dimension, but `angle` counts them, which tells rad/s from Hz.
    Temperatures are sizes of a degree: no offset is ever added.
    """

    text: str
    atoms: Atoms
    factor: Fraction
    pi_power: int
    dimension: Dimension
    angle: int

    @property
    def size(self) -> float:
        return float(self.factor) * math.pi**self.pi_power


@cache
def parse_unit(text: str) -> Unit:
    atoms = split_unit(text)
    factor, pi_power, angle = Fraction(1), 0, 0
    for name, power in atoms:
        atom = _atom(name)
        factor *= atom.factor**power
        pi_power += atom.pi_power * power
        angle += atom.angle * power
    dimension = combine(*((_atom(name).dimension, Fraction(power)) for name, power in atoms))
    return Unit(text, atoms, factor, pi_power, dimension, angle)


def combine(*parts: tuple[Dimension, Fraction]) -> Dimension:
    """Return the dimension of a product of powers."""
    total: defaultdict[str, Fraction] = defaultdict(Fraction)
    for dimension, power in parts:
        for base, exponent in dimension:
            total[base] += exponent * power
    return frozenset(item for item in total.items() if item[1])


@cache
def split_unit(text: str) -> Atoms:
    malformed = InputError("base.malformed_unit", unit=text)
    atoms: list[tuple[str, int]] = []
    group_signs, sign, position = [1], 1, 0
    while position < len(text.rstrip()):
        token = _TOKEN.match(text, position)
        if token is None or (token[1] == ")" and len(group_signs) == 1):
            raise malformed
        position = token.end()
        if token[1] == "(":
            group_signs.append(group_signs[-1] * sign)
        elif token[1] == ")":
            group_signs.pop()
        elif token[2] and token[2] != "1":
            power = group_signs[-1] * sign * int(token[3] or 1)
            atoms += [(name, power) for name in _SPELLINGS.get(token[2], token[2]).split("*")]
        sign = -1 if token[1] == "/" else 1
    if len(group_signs) > 1 or sign < 0:
        raise malformed
    return tuple(atoms)


def join_unit(atoms: Atoms) -> str:
    """Write atoms as a unit, such as `kg/(m*s^2)`: the inverse of `split_unit`."""

    def product(sign: int) -> list[str]:
        return [n if abs(p) == 1 else f"{n}^{abs(p)}" for n, p in atoms if p * sign > 0]

    above, below = "*".join(product(1)), product(-1)
    if not below:
        return above
    return f"{above or 1}/{below[0] if len(below) == 1 else '(' + '*'.join(below) + ')'}"


@cache
def pretty_unit(text: str) -> str:
    """Print a unit as plain text for people: `N·m`, `mm⁴`, `µm`."""
    joined = join_unit(tuple((_printed(name), power) for name, power in split_unit(text)))
    return re.sub(r"\^(\d+)", lambda power: power[1].translate(SUPERSCRIPTS), joined).replace("*", "·")


@cache
def latex_unit(text: str) -> str:
    """Print a unit as LaTeX maths."""
    joined = join_unit(tuple((_printed(name), power) for name, power in split_unit(text)))
    joined = re.sub(r"[A-Za-z_]+", lambda word: r"\mathrm{" + word[0].replace("_", "~") + "}", joined)
    return re.sub(r"\^(\d+)", r"^{\1}", joined).translate(_IN_LATEX)


def _printed(name: str) -> str:
    micro = re.sub(r"^[uμ](?=(?:m|s|g|A|V|F|H|C|N|W|J|T|S|L|l|Pa|mol|rad|ohm)$)", "µ", name)
    return _PRINTED.get(name, micro.replace("ohm", "Ω"))


@cache
def _unit_registry() -> Any:
    """Build Pint's registry, in exact fractions. It is slow to build, so only work that needs it pays."""
    import pint

    registry: Any = pint.UnitRegistry(non_int_type=Fraction)
    registry.define("var = volt * ampere")  # reactive power
    return registry


def could_be_a_unit(word: str) -> bool:
    """Rule out most words of prose by Pint's list of names, which spares starting Pint."""
    prefixes, names = _names_in_pint()
    word = re.sub("Δ|delta_", "", word)  # Pint makes up the names of temperature differences
    ends = {word[cut:] for cut in range(len(word)) if not cut or word[:cut] in prefixes}
    return not names or any({end, end.removesuffix("s")} & names for end in ends)


@cache
def _names_in_pint() -> tuple[set[str], set[str]]:
    """Collect the prefixes and the other words of Pint's definitions, or none if those have moved."""
    spec = find_spec("pint")
    files = Path(spec.origin).parent.glob("*_en.txt") if spec and spec.origin else ()
    text = re.sub("#.*", "", "\n".join(path.read_text(encoding="utf-8") for path in files))
    ours = [*_SPELLINGS, *_IN_PINT, *CURRENCIES, "var"] if text else []
    return set(re.findall(r"(\w+)-(?!\w)", text)), {*re.findall(r"[^\W\d]+", text), *ours}


@cache
def _atom(name: str) -> Unit:
    if name in CURRENCIES:
        return Unit(name, ((name, 1),), Fraction(1), 0, frozenset({(name, Fraction(1))}), 0)
    for prefix, scale in _PREFIXES.items():
        if name.startswith(prefix) and (known := _EVERYDAY.get(name[len(prefix) :])):
            powers = zip(_BASES, known[1:], strict=False)
            dimension = frozenset((base, Fraction(power)) for base, power in powers if power)
            return Unit(name, ((name, 1),), scale * known[0], 0, dimension, 0)
    if name in _ANGLES:
        return Unit(name, ((name, 1),), *_ANGLES[name], DIMENSIONLESS, 1)
    return _atom_from_pint(name)


def _atom_from_pint(name: str) -> Unit:
    registry = _unit_registry()
    try:
        full_name = registry.get_name(_IN_PINT.get(name, name))
        factor, root = registry.get_root_units(full_name)
    except Exception:  # Pint raises several unrelated types
        recased = [prefix + base for prefix in _PREFIXES for base in (*_EVERYDAY, "V", "A", "Hz")]
        meant = [other for other in recased if other.lower() == name.lower()]
        hint = Message("base.did_you_mean_one_of", words=meant) if meant else ""
        raise InputError("base.unknown_unit", unit=name, hint=hint) from None
    if isinstance(factor, float):  # a Gaussian unit, such as the oersted, has no size in SI
        raise InputError("base.unknown_unit", unit=name, hint="")
    if root.dimensionality and not registry.Quantity(1, full_name)._is_multiplicative:
        raise InputError("base.offset_unit", unit=name)
    roots = dict(registry.Quantity(1, root).unit_items())
    factor = Fraction(factor) / Fraction(1000) ** roots.get("gram", 0)
    pi = Fraction(registry.get_root_units("pi")[0])
    pi_power = min((0, 1, -1), key=lambda power: (factor / pi**power).denominator)
    dimension = frozenset((base.strip("[]"), Fraction(p)) for base, p in root.dimensionality.items())
    return Unit(name, ((name, 1),), factor / pi**pi_power, pi_power, dimension, int(roots.get("radian", 0)))
