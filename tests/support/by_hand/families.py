"""The two families, on paper. Each route works for any structure."""

from itertools import accumulate, pairwise
from math import pi

# shaft-mixed. Internal torques are positive in the sense they have at A under m alone.

SEGMENTS = ("I", "II", "III")


class Shaft:
    def __init__(self, g, line):
        self.g, self.line, self.l = g, line, dict(zip(SEGMENTS, (g.a, g.b, g.c), strict=True))
        self.D = {s: g.D if s in (g.thick, g.bored) else g.d for s in SEGMENTS}
        self.J = {s: line(f"J_{s}", pi * (D**4 - (s == g.bored) * g.d0**4) / 32) for s, D in self.D.items()}
        self.along = {s: g.m * l * (s in g.distributed.split("+")) for s, l in self.l.items()}
        M = g.M if g.sense == "same" else -g.M
        self.after = {s: M * (s == g.torque.split("-")[0]) for s in SEGMENTS}
        self.total = sum(self.along.values()) + M

    def ends(self, M_A):
        """Give the internal torque at both ends of each segment."""
        ends = {}
        for s in SEGMENTS:
            ends[s] = M_A, M_A - self.along[s]
            M_A -= self.along[s] + self.after[s]
        return ends

    def redundant(self, released):
        """Find the torque that undoes the twist of the released shaft, which has `released` at A."""
        f = {s: self.line(f"f_{s}", self.l[s] / (self.g.G * self.J[s])) for s in SEGMENTS}
        twist = sum(f[s] * sum(ends) / 2 for s, ends in self.ends(released).items())
        return self.line("phi_released", twist) / self.line("f", sum(f.values()))

    def answers(self, M_A, M_B, ends):
        line = self.line
        W = {s: line(f"W_{s}", 2 * self.J[s] / self.D[s]) for s in SEGMENTS}
        tau = {s: line(f"tau_{s}", max(map(abs, ends[s])) / W[s]) for s in SEGMENTS}
        worst = max(tau, key=tau.get)
        return {
            "M_A": M_A,
            "M_B": M_B,
            "segment": f"segment {worst}",
            "tau_max": line("tau_max", tau[worst]),
            "phi_II": line("phi_II", sum(ends["II"]) / 2 * self.g.b / (self.g.G * self.J["II"])),
        }


def left_clamp_released(g, line):
    shaft = Shaft(g, line)
    M_A = line("M_A", -shaft.redundant(0))
    return shaft.answers(M_A, line("M_B", shaft.total - M_A), shaft.ends(M_A))


def right_clamp_released(g, line):
    """The internal torques are taken from B's side of each cut."""
    shaft = Shaft(g, line)
    M_B = line("M_B", shaft.redundant(shaft.total))
    return shaft.answers(line("M_A", shaft.total - M_B), M_B, shaft.ends(shaft.total - M_B))


def torque_diagram_written_out(g, line):
    """G cancels from the condition, and each segment's torque comes from the one before."""
    shaft = Shaft(g, line)
    f = {s: line(f"l_by_J_{s}", shaft.l[s] / shaft.J[s]) for s in SEGMENTS}
    M_A = line("M_A", -sum(f[s] * sum(ends) / 2 for s, ends in shaft.ends(0).items()) / sum(f.values()))
    ends, torque = {}, M_A
    for s in SEGMENTS:
        end = line(f"T_{s}_end", torque - shaft.along[s]) if shaft.along[s] else torque
        ends[s] = torque, end
        torque = line(f"T_{s}_past_M", end - shaft.after[s]) if shaft.after[s] else end
    return shaft.answers(M_A, line("M_B", -torque), ends)


# beam-indeterminate. Downwards, clockwise and hogging are positive.

# The segments in multiples of a, with no overhang and with one.
LENGTHS = {
    "force+force": ("121", "121"),
    "force+couple": ("211",),
    "force+uniform": ("212", "121"),
    "couple+force": ("121", "221"),
    "couple+uniform": ("111", "131"),
    "uniform+force": ("212", "121"),
    "uniform+couple": ("111",),
}
NAMES = {"force": "F", "couple": "M", "uniform": "q"}


class Beam:
    """A load is (kind, size, start, end), and one at a point acts at its end."""

    def __init__(self, g, line):
        overhang, kinds = g.overhang == "yes", g.load.split("+")
        x = [0, *(n * g.a for n in accumulate(map(int, LENGTHS[g.load][overhang])))]
        self.g, self.line, self.x = g, line, dict(zip("ACBD" if overhang else "ACDB", x, strict=True))
        names = ["F_1", "F_2"] if g.load == "force+force" else [NAMES[kind] for kind in kinds]
        first, second = (getattr(g, name) for name in names)
        self.loads = [
            (kinds[0], first if kinds[1] == "couple" else -first, 0, x[1]),
            (kinds[1], second, *(x[2:] if overhang or kinds[1] == "uniform" else x[1:3])),
        ]
        self.EJ = g.E * line("J", pi * g.d**4 / 64)
        self.give = g.c_p if g.support == "spring" else 0
        if g.support == "tie":
            self.area = line("S", pi * g.d_t**2 / 4)
            self.give = line("f_tie", g.l / (g.E * self.area))

    def prop(self, F_B):
        return "force", -F_B, 0, self.x["B"]

    def answers(self, F_B, moments, w_C):
        """`moments` are by section, and a couple's section has a second one with a prime."""
        g, line, loads = self.g, self.line, [*self.loads, self.prop(F_B)]
        for kind, q, start, end in self.loads:
            if kind == "uniform" and 0 < (reach := shear(loads, start) / q) < (end - start) * 0.999:
                moments = moments | {"peak": line("M_peak", moment(loads, start + reach))}
        worst = max(moments, key=lambda name: abs(moments[name]))
        sigma_max = line("sigma_max", abs(moments[worst]) / line("W", pi * g.d**3 / 32))
        in_tie = line("sigma_tie", abs(F_B) / self.area) if g.support == "tie" else 0
        section = "between the named points" if worst == "peak" else f"section {worst[0]}"
        return {
            "F_B": F_B,
            "section": "the tie" if in_tie > sigma_max else section,
            "sigma_max": sigma_max,
            "k": line("k", g.sigma_K / max(sigma_max, in_tie)),
            "w_C": line("w_C", w_C),
        }

    def moments(self, F_B):
        """Work from the free end."""
        loads, moments = [*self.loads, self.prop(F_B)], {}
        for name, x in self.x.items():
            moments[name] = self.line(f"M_{name}", moment(loads, x))
            for kind, size, _, end in loads:
                if (kind, end) == ("couple", x):
                    moments[f"{name}'"] = self.line(f"M_{name}'", moments[name] - size)
        return moments


def shear(loads, x):
    """Sum the forces to the right of x."""
    return sum(
        size * {"force": 1, "couple": 0, "uniform": end - max(start, x)}[kind]
        for kind, size, start, end in loads
        if end > x
    )


def moment(loads, x):
    """Give the bending moment just left of x."""
    return sum(
        size * {"force": end - x, "couple": 1, "uniform": ((end - x) ** 2 - max(start - x, 0) ** 2) / 2}[kind]
        for kind, size, start, end in loads
        if end >= x
    )


def from_the_table(load, x):
    """Give EJ times a cantilever's deflection at x."""
    kind, size, start, end = load

    def up_to(l):
        near, far = sorted((x, l))
        return {
            "force": near**2 * (3 * far - near) / 6,
            "couple": near * (2 * x - near) / 2,
            "uniform": (x**2 * (6 * l**2 - 4 * l * x + x**2) if x < l else l**3 * (4 * x - l)) / 24,
        }[kind]

    return size * (up_to(end) - (up_to(start) if kind == "uniform" else 0))


def table_formulas_superposed(g, line):
    beam = Beam(g, line)

    def deflection(point, loads):
        parts = (from_the_table(load, beam.x[point]) / beam.EJ for load in loads)
        return sum(line(f"w_{point}_{n}", part) for n, part in enumerate(parts, 1))

    f_BB = line("f_BB", beam.x["B"] ** 3 / (3 * beam.EJ))
    F_B = line("F_B", deflection("B", beam.loads) / (f_BB + beam.give))
    return beam.answers(F_B, beam.moments(F_B), deflection("C", [*beam.loads, beam.prop(F_B)]))


def force_by_a_unit_load(beam):
    """Mohr's integral of the released beam, by Simpson's rule in each segment up to B."""
    span, total = beam.x["B"], 0
    for n, (left, right) in enumerate(pairwise(x for x in beam.x.values() if x <= span), 1):
        places = ((1, left + 1e-12), (4, (left + right) / 2), (1, right))
        products = sum(weight * moment(beam.loads, x) * (span - x) for weight, x in places)
        total += beam.line(f"integral_{n}", products * (right - left) / 6)
    return beam.line("F_B", total / beam.line("EJ_f_BB", span**3 / 3 + beam.give * beam.EJ))


def unit_loads_on_the_moment_diagram(g, line):
    beam = Beam(g, line)
    F_B = force_by_a_unit_load(beam)
    moments, c, (kind, q, *_) = beam.moments(F_B), beam.x["C"], beam.loads[0]
    integral = (2 * moments["A"] + moments["C"]) * c**2 / 6 - (kind == "uniform") * q * c**4 / 24
    return beam.answers(F_B, moments, integral / beam.EJ)


def deflection_line_from_the_clamp(g, line):
    beam = Beam(g, line)
    F_B = force_by_a_unit_load(beam)
    moments, c, (kind, q, *_) = beam.moments(F_B), beam.x["C"], beam.loads[0]
    R_A = line("R_A", shear(beam.loads, 0) - F_B)
    EJ_w = moments["A"] * c**2 / 2 - R_A * c**3 / 6 + (kind == "uniform") * q * c**4 / 24
    return beam.answers(F_B, moments, EJ_w / beam.EJ)


ROUTES = {
    "shaft-mixed": [left_clamp_released, right_clamp_released, torque_diagram_written_out],
    "beam-indeterminate": [
        table_formulas_superposed,
        unit_loads_on_the_moment_diagram,
        deflection_line_from_the_clamp,
    ],
}
