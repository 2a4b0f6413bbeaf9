"""What the kit's Czech symbols become in the international notation; see model/notation.py."""

import sympy

from varisheet.generator.model.definition import Definition
from varisheet.generator.model.lettering import Synonym
from varisheet.generator.model.symbols import glyph_of, with_index

YIELD_STRESS = Synonym(r"\sigma_K", (r"\sigma_y", r"\sigma_Y"), "Pa", is_unmistakable=True)
IN_TORSION = (
    YIELD_STRESS,
    Synonym(r"\tau_D", (r"\tau_{\mathrm{allow}}",), "Pa", is_unmistakable=True, takes_index=False),
    Synonym("M_k", ("T", "M_t"), "N*m", is_unmistakable=True),
    Synonym("J_p", ("J", "I_p"), "m^4", is_unmistakable=True),
    Synonym("J_k", ("J", "I_t"), "m^4", is_unmistakable=True),
    Synonym("W_k", ("Z_t",), "m^3", is_unmistakable=True),
    Synonym("c_k", ("f_t",)),
)
IN_BENDING = (
    YIELD_STRESS,
    Synonym("T", ("V", "Q")),
    Synonym("M_o", ("M", "M_b"), "N*m", is_unmistakable=True),
    Synonym("J", ("I", "I_z"), "m^4", is_unmistakable=True),
    Synonym("W_o", ("Z", "W"), "m^3", is_unmistakable=True),
    Synonym("S", ("A",), "m^2"),
    Synonym("c_p", ("c_s",), "m/N", is_unmistakable=True),
    Synonym("d_d", ("d_1",), "m", is_unmistakable=True, takes_index=False),
)
IN_TENSION = (
    YIELD_STRESS,
    Synonym(r"\sigma_D", (r"\sigma_{\mathrm{allow}}",), "Pa", is_unmistakable=True, takes_index=False),
    Synonym("p_D", (r"p_{\mathrm{allow}}",), "Pa", is_unmistakable=True, takes_index=False),
    Synonym("S", ("A",), "m^2", is_unmistakable=True),
)
IN_ANY_SKETCH = tuple(one for one in (*IN_TENSION, *IN_TORSION, *IN_BENDING) if one.is_unmistakable)
IN_ROTATION = (
    YIELD_STRESS,
    Synonym(r"\sigma_t", (r"\sigma_{\theta}",), "Pa"),
    Synonym(r"\sigma_a", (r"\sigma_z",), "Pa"),
    Synonym(r"\varepsilon_t", (r"\varepsilon_{\theta}",), ""),
    Synonym(r"\varepsilon_a", (r"\varepsilon_z",), ""),
    Synonym(r"\varphi", (r"\theta",), takes_index=False),
)


def reletter(definition: Definition, quantity: sympy.Expr, czech: str, letter: str, alone: str = "") -> None:
    """Give a quantity of known meaning the international `letter`, if it has the `czech` one.

    It keeps its subscript. With none, it becomes `alone` if that is given.
    """
    for symbol in (quantity, -quantity):
        known = definition.quantities[symbol.name] if symbol.is_Symbol else None
        glyph = glyph_of(known.latex.strip("‹›")) if known else None
        if known and glyph and glyph.letter == czech and glyph.subscript not in ("k", "o"):
            new = with_index(letter, glyph.subscript) if glyph.subscript else alone or letter
            synonym = Synonym(glyph.latex, (new,), known.unit.text, is_unmistakable=True, takes_index=False)
            definition.lettering.synonyms[synonym] = None
