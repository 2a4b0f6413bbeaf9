"""Sections and determinate beams, on paper. Support forces are positive upwards, and moments if they sag."""

from itertools import accumulate, pairwise
from math import sqrt

# Sections are stacks of rectangles, each (width, height), from the bottom.


def about_the_centroid(line, plates):
    """Give the centroid's height and I_x, with each plate's own moment shifted to the centroid."""
    areas = [line(f"A_{n}", b * h) for n, (b, h) in enumerate(plates)]
    tops = accumulate(h for _, h in plates)
    levels = [line(f"y_{n}", top - plates[n][1] / 2) for n, top in enumerate(tops)]
    y_c = line("y_c", sum(A * y for A, y in zip(areas, levels, strict=True)) / line("A", sum(areas)))
    parts = [b * h**3 / 12 + areas[n] * (levels[n] - y_c) ** 2 for n, (b, h) in enumerate(plates)]
    return y_c, line("I_x", sum(line(f"I_{n}", part) for n, part in enumerate(parts)))


def about_the_bottom_edge(line, plates):
    """Give the same from the whole section's moments about its bottom edge, shifted once."""
    strips = list(zip(plates, accumulate(h for _, h in plates), strict=True))
    A, S, I_edge = (
        line(name, sum(b * (top**power - (top - h) ** power) / power for (b, h), top in strips))
        for power, name in enumerate(("A", "S_edge", "I_edge"), 1)
    )
    y_c = line("y_c", S / A)
    return y_c, line("I_x", I_edge - A * y_c**2)


# section-unequal-i


def plates_shifted_one_by_one(g, line):
    plates = [(g.b_bottom, g.t_f), (g.t_w, g.h_w), (g.b_top, g.t_f)]
    y_c, I_x = about_the_centroid(line, plates)
    I_y = sum(line(f"I_y_{n}", h * b**3 / 12) for n, (b, h) in enumerate(plates))
    return {"y_c": y_c, "I_x": I_x, "I_y": line("I_y", I_y)}


def whole_section_shifted_once(g, line):
    y_c, I_x = about_the_bottom_edge(line, [(g.b_bottom, g.t_f), (g.t_w, g.h_w), (g.b_top, g.t_f)])
    I_y = (g.t_f * (g.b_top**3 + g.b_bottom**3) + g.h_w * g.t_w**3) / 12
    return {"y_c": y_c, "I_x": I_x, "I_y": line("I_y", I_y)}


# section-t-shear


def shear_stresses(g, line, y_c, I_x, Q_axis, Q_joint):
    tau_axis = line("tau_axis", g.V * Q_axis / (I_x * (g.t_w if y_c < g.h_w else g.b_f)))
    tau_joint = line("tau_joint", g.V * Q_joint / (I_x * g.t_w))
    return {"y_c": y_c, "I_x": I_x, "tau_axis": tau_axis, "tau_joint": tau_joint}


def first_moments_of_the_area_above(g, line):
    y_c, I_x = about_the_centroid(line, [(g.t_w, g.h_w), (g.b_f, g.t_f)])
    Q_joint = line("Q_joint", g.b_f * g.t_f * (g.h_w + g.t_f / 2 - y_c))
    above = (
        Q_joint + g.t_w * (g.h_w - y_c) ** 2 / 2 if y_c < g.h_w else g.b_f * (g.h_w + g.t_f - y_c) ** 2 / 2
    )
    return shear_stresses(g, line, y_c, I_x, line("Q_axis", above), Q_joint)


def first_moments_of_the_area_below(g, line):
    y_c, I_x = about_the_bottom_edge(line, [(g.t_w, g.h_w), (g.b_f, g.t_f)])
    Q_joint = line("Q_joint", g.t_w * g.h_w * (y_c - g.h_w / 2))
    below = g.t_w * y_c**2 / 2 if y_c < g.h_w else Q_joint + g.b_f * (y_c - g.h_w) ** 2 / 2
    return shear_stresses(g, line, y_c, I_x, line("Q_axis", below), Q_joint)


# beam-determinate

POINTS = {"simple": "ACDB", "overhang": "ACBD", "cantilever": "ABCD", "hinge": "ACDB"}
SPREADS = {"uniform": (1, 1), "rising": (0, 1), "falling": (1, 0)}
# The point load's place and sense (+ is downwards or clockwise) and the loaded segment, for each spread load.
LAYOUTS = {
    ("simple", "force"): "D+1 C+3 D-1",
    ("simple", "couple"): "D+1 C-2 D+2",
    ("overhang", "force"): "D+2 D+1 D+2",
    ("overhang", "couple"): "C+3 C+3 C+3",
    ("cantilever", "force"): "D-2 D-2 D-2",
    ("hinge", "force"): "C-2 D+3 D-1",
    ("hinge", "couple"): "D+2 D-2 D+1",
}


class Beam:
    """An action is (x, upward force, clockwise couple). The spread load is among them as its resultant."""

    def __init__(self, g, line):
        at, sense, loaded = LAYOUTS[g.supports, g.point].split()[list(SPREADS).index(g.spread)]
        self.g, self.line, self.points = g, line, POINTS[g.supports]
        self.x = dict(zip(self.points, accumulate((0, g.a, g.b, g.c)), strict=True))
        self.start, self.end = self.points[int(loaded) - 1 : int(loaded) + 1]
        self.l = self.x[self.end] - self.x[self.start]
        self.q = left, right = [share * g.q for share in SPREADS[g.spread]]
        self.Q = line("Q", (left + right) * self.l / 2)
        self.x_Q = line("x_Q", self.x[self.start] + self.l * (left + 2 * right) / (3 * (left + right)))
        sign = 1 if sense == "+" else -1
        load = (-sign * g.F, 0) if g.point == "force" else (0, sign * g.M)
        self.at = dict.fromkeys(self.points, (0, 0)) | {at: load}

    def actions(self, points):
        spread = [(self.x_Q, -self.Q, 0)] * (self.start in points and self.end in points)
        return [(self.x[point], *self.at[point]) for point in points] + spread

    def force(self, points):
        return sum(F for _, F, _ in self.actions(points))

    def turning(self, about, points):
        """Sum the clockwise moments on a part of the beam."""
        return sum(F * (self.x[about] - x) + M for x, F, M in self.actions(points))

    def support(self, point, force):
        force = self.line(f"F_{point}", force)
        self.at[point] = force, 0
        return force

    def roller(self, about, points):
        return self.support("B", self.turning(about, points) / (self.x["B"] - self.x[about]))

    def clamp(self, M_A):
        M_A = self.line("M_A", M_A)
        self.at["A"] = self.at["A"][0], M_A
        return M_A

    def answers(self, V, M):
        """V and M are by segment's end: "CD" is at C, on the side towards D."""
        V_start, V_end, (left, right) = V[self.start + self.end], V[self.end + self.start], self.q
        if V_start > 1e-3 * self.Q and V_end < -1e-3 * self.Q:
            growth = (right - left) / self.l
            reach = (sqrt(left**2 + 2 * growth * V_start) - left) / growth if growth else V_start / left
            s = self.line("x_peak", reach)
            gain = V_start * s - left * s**2 / 2 - growth * s**3 / 6
            M = M | {"peak": self.line("M_peak", M[self.start + self.end] + gain)}
        worst = max(M, key=lambda name: abs(M[name]))
        return {
            "T_max": self.line("T_max", max(map(abs, V.values()))),
            "M_max": self.line("M_max", abs(M[worst])),
            "section": "between the named points" if worst == "peak" else f"section {worst[0]}",
        }


def diagrams_walked_from_the_left(g, line):
    """The force at A comes from the sum of forces, and each moment from an area of the shear diagram."""
    beam, found = Beam(g, line), {}
    points = beam.points
    if g.supports != "cantilever":
        found["F_B"] = beam.roller("C", "CDB") if g.supports == "hinge" else beam.roller("A", points)
    found["F_A"] = beam.support("A", -beam.force(points))
    if g.supports in ("cantilever", "hinge"):
        found["M_A"] = beam.clamp(-beam.turning("A", points))
    V, M, shear, moment = {}, {}, 0, 0
    for near, far in pairwise(points):
        F, couple = beam.at[near]
        V[near + far] = shear = line(f"V_{near}{far}", shear + F) if F else shear
        M[near + far] = moment = line(f"M_{near}{far}", moment + couple) if couple else moment
        area = shear * (beam.x[far] - beam.x[near])
        if near == beam.start:
            area -= beam.Q * (beam.x[far] - beam.x_Q)
            shear = line(f"V_{far}{near}", shear - beam.Q)
        V[far + near], moment = shear, line(f"M_{far}{near}", moment + area)
        M[far + near] = moment
    return found | beam.answers(V, M)


def each_section_cut_from_the_right(g, line):
    """The force at A comes from moments about B, and a hinged beam is taken apart at its hinge."""
    beam, found = Beam(g, line), {}
    points = beam.points
    if g.supports == "hinge":
        found["F_B"] = beam.roller("C", "CDB")
        hinge = line("F_hinge", -(beam.force("CDB") - beam.at["C"][0]))
        found["M_A"] = beam.clamp(-beam.turning("A", "AC") - hinge * g.a)
    elif g.supports == "cantilever":
        found["M_A"] = beam.clamp(-beam.turning("A", points))
        found["F_A"] = line("F_A", -beam.force(points))
    else:
        found["F_A"] = beam.support("A", -beam.turning("B", points) / beam.x["B"])
        found["F_B"] = beam.support("B", -beam.force(points))
    V, M = {}, {}
    for n, (near, far) in enumerate(pairwise(points), 1):
        beyond, Q = points[n:], beam.Q * (near == beam.start)
        V[far + near] = line(f"V_{far}{near}", -beam.force(beyond))
        V[near + far] = line(f"V_{near}{far}", V[far + near] + Q) if Q else V[far + near]
        M[far + near] = line(f"M_{far}{near}", -beam.turning(far, beyond))
        if near == "A":
            M[near + far] = found.get("M_A", 0)
        else:
            before, couple = M[near + points[n - 2]], beam.at[near][1]
            M[near + far] = line(f"M_{near}{far}", before + couple) if couple else before
    return found | beam.answers(V, M)


# beam-pick-section

IPE = dict(
    zip(
        (140, 160, 180, 200, 220, 240, 270, 300, 330, 360),
        (77.3e-6, 109e-6, 146e-6, 194e-6, 252e-6, 324e-6, 429e-6, 557e-6, 713e-6, 904e-6),
        strict=True,
    )
)


def lightest_section(W_min):
    for size, W in IPE.items():
        if W_min <= W:
            return f"IPE {size}", W
    raise ValueError("no section of the table will do")


def peak_where_the_shear_is_zero(g, line):
    span = g.a + g.b
    F_A = line("F_A", g.q * span / 2 + g.F * g.b / span)
    past = line("V_past_C", F_A - g.q * g.a - g.F)
    x = line("x_peak", g.a + past / g.q if past > 0 else min(F_A / g.q, g.a))
    M_max = line("M_max", F_A * x - g.q * x**2 / 2 - g.F * max(x - g.a, 0))
    W_min = line("W_min", M_max / line("sigma_allowed", g.sigma_K / g.k))
    section, W = lightest_section(W_min)
    return {"M_max": M_max, "W_min": W_min, "section": section, "sigma": line("sigma", M_max / W)}


def peak_from_the_nearer_support(g, line):
    """A peak away from the force is R² / 2q. The stress is the allowed one, scaled by the moduli."""
    span = g.a + g.b
    F_B = line("F_B", g.q * span / 2 + g.F * g.a / span)
    F_A = line("F_A", g.q * span + g.F - F_B)
    peaks = [R**2 / (2 * g.q) for R, l in ((F_B, g.b), (F_A, g.a)) if g.q * l > R]
    M_max = line("M_max", peaks[0] if peaks else F_B * g.b - g.q * g.b**2 / 2)
    W_min = line("W_min", g.k * M_max / g.sigma_K)
    section, W = lightest_section(W_min)
    sigma = line("sigma", g.sigma_K / g.k * W_min / W)
    return {"M_max": M_max, "W_min": W_min, "section": section, "sigma": sigma}


# beam-t-bending


def four_fibre_stresses(g, line):
    y_c, I_x = about_the_centroid(line, [(g.t, g.h), (g.b, g.t)])
    F_A = line("F_A", g.q * g.l / 2 - g.F * g.a / g.l)
    x = line("x_peak", F_A / g.q)
    moments = {"span": line("M_span", F_A * x - g.q * x**2 / 2), "B": line("M_B", -g.F * g.a)}
    depths = {"bottom": y_c, "top": -line("e_top", g.h + g.t - y_c)}
    sigma = [
        line(f"sigma_{at}_{side}", M * y / I_x) for at, M in moments.items() for side, y in depths.items()
    ]
    return {
        "I_x": I_x,
        "F_A": F_A,
        "sigma_t": line("sigma_t", max(sigma)),
        "sigma_c": line("sigma_c", min(sigma)),
    }


def two_section_moduli(g, line):
    y_c, I_x = about_the_bottom_edge(line, [(g.t, g.h), (g.b, g.t)])
    W_bottom, W_top = line("W_bottom", I_x / y_c), line("W_top", I_x / (g.h + g.t - y_c))
    F_B = line("F_B", g.q * g.l / 2 + g.F * (g.l + g.a) / g.l)
    F_A = line("F_A", g.q * g.l + g.F - F_B)
    sagging, hogging = line("M_span", F_A**2 / (2 * g.q)), line("M_B", g.F * g.a)
    sigma_t = line("sigma_t", max(sagging / W_bottom, hogging / W_top))
    sigma_c = line("sigma_c", -max(sagging / W_top, hogging / W_bottom))
    return {"I_x": I_x, "F_A": F_A, "sigma_t": sigma_t, "sigma_c": sigma_c}


# beam-deflection


def cantilever_from_the_table(g, line):
    l = line("l", g.a + g.b)
    w_q, phi_q = line("w_B_q", g.q * g.a**4 / (8 * g.EI)), line("phi_q", g.q * g.a**3 / (6 * g.EI))
    w_B = line("w_B", w_q + line("w_B_F", g.F * g.a**2 * (3 * l - g.a) / (6 * g.EI)))
    phi_C = line("phi_C", phi_q + line("phi_F", g.F * l**2 / (2 * g.EI)))
    w_max = line("w_C_q", w_q + phi_q * g.b) + line("w_C_F", g.F * l**3 / (3 * g.EI))
    return {"w_B": w_B, "phi_C": phi_C, "w_max": line("w_max", w_max)}


def cantilever_cut_at_the_end_of_the_load(g, line):
    """BC is a cantilever on the end of AB, which carries the force and its moment."""
    M = line("M_B", g.F * g.b)
    w_B = line("w_B", (g.q * g.a**4 / 8 + g.F * g.a**3 / 3 + M * g.a**2 / 2) / g.EI)
    phi_B = line("phi_B", (g.q * g.a**3 / 6 + g.F * g.a**2 / 2 + M * g.a) / g.EI)
    phi_C = line("phi_C", phi_B + g.F * g.b**2 / (2 * g.EI))
    w_max = line("w_max", w_B + phi_B * g.b + line("w_own", g.F * g.b**3 / (3 * g.EI)))
    return {"w_B": w_B, "phi_C": phi_C, "w_max": w_max}


ROUTES = {
    "section-unequal-i": [plates_shifted_one_by_one, whole_section_shifted_once],
    "section-t-shear": [first_moments_of_the_area_above, first_moments_of_the_area_below],
    "beam-determinate": [diagrams_walked_from_the_left, each_section_cut_from_the_right],
    "beam-pick-section": [peak_where_the_shear_is_zero, peak_from_the_nearer_support],
    "beam-t-bending": [four_fibre_stresses, two_section_moduli],
    "beam-deflection": [cantilever_from_the_table, cantilever_cut_at_the_end_of_the_load],
}
