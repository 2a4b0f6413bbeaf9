"""Bars, trusses and columns, on paper. Tension is positive. A family's routes work for any structure."""

from itertools import combinations
from math import dist, pi, sqrt

# pin-connection. The pin is in double shear, and the bar is weakest at the hole.


def joint_capacities_compared(g, line):
    net, shear = line("A_net", (g.b - g.d) * g.t), line("A_shear", 2 * pi * g.d**2 / 4)
    bearing = line("A_bearing", g.d * g.t)
    limits = line("F_bar", g.sigma_D * net), line("F_pin", g.tau_D * shear), line("F_hole", g.p_D * bearing)
    return {
        "sigma": line("sigma", g.F / net),
        "tau": line("tau", g.F / shear),
        "p": line("p", g.F / bearing),
        "F_max": line("F_max", min(limits)),
    }


def joint_force_scaled_by_the_least_reserve(g, line):
    sigma = line("sigma", g.F / ((g.b - g.d) * g.t))
    tau = line("tau", line("V", g.F / 2) / line("A_pin", pi * g.d**2 / 4))
    p = line("p", g.F / (g.d * g.t))
    k = min(line("k_bar", g.sigma_D / sigma), line("k_pin", g.tau_D / tau), line("k_hole", g.p_D / p))
    return {"sigma": sigma, "tau": tau, "p": p, "F_max": line("F_max", k * g.F)}


# tensile-test


def specimen_in_stresses_and_strains(g, line):
    A = line("A", pi * g.d_0**2 / 4)
    sigma_1, eps_1 = line("sigma_1", g.F_1 / A), line("eps_1", g.dL_1 / g.L_0)
    E = line("E", sigma_1 / eps_1)
    nu = line("nu", line("eps_lateral", g.dd_1 / g.d_0) / eps_1)
    elastic = line("eps_elastic", line("sigma_2", g.F_2 / A) / E)
    plastic = line("eps_plastic", line("eps_2", g.dL_2 / g.L_0) - elastic)
    return {"sigma_1": sigma_1, "E": E, "nu": nu, "dL_p": line("dL_p", plastic * g.L_0)}


def specimen_as_a_spring(g, line):
    """It unloads along a line as steep as the one to reading 1."""
    A, stiffness = line("A", pi * g.d_0**2 / 4), line("stiffness", g.F_1 / g.dL_1)
    return {
        "sigma_1": line("sigma_1", g.F_1 / A),
        "E": line("E", stiffness * g.L_0 / A),
        "nu": line("nu", g.dd_1 * g.L_0 / (g.d_0 * g.dL_1)),
        "dL_p": line("dL_p", g.dL_2 - line("dL_elastic", g.F_2 / stiffness)),
    }


# bar-two-materials


def stresses_in_the_parts(g, line, N1, N2):
    return {"N1": N1, "N2": N2, "sigma1": line("sigma1", N1 / g.A1), "sigma2": line("sigma2", N2 / g.A2)}


def far_end_released(g, line):
    f1, f2 = line("f1", g.L1 / (g.E1 * g.A1)), line("f2", g.L2 / (g.E2 * g.A2))
    N2 = line("N2", -line("u_released", g.F * f1) / (f1 + f2))
    return stresses_in_the_parts(g, line, line("N1", g.F + N2), N2)


def parts_as_parallel_springs(g, line):
    k1, k2 = line("k1", g.E1 * g.A1 / g.L1), line("k2", g.E2 * g.A2 / g.L2)
    u = line("u_C", g.F / (k1 + k2))
    return stresses_in_the_parts(g, line, line("N1", k1 * u), line("N2", -k2 * u))


# bar-thermal-gap


def wall_pushes_the_excess_back(g, line):
    free, A = line("delta_0", g.alpha * g.dT * g.L), line("A", pi * g.d**2 / 4)
    excess = line("excess", max(free - g.delta, 0))
    N = line("N", -excess * g.E * A / g.L)
    return {"delta_0": free, "closes": "yes" if excess else "no", "N": N, "sigma": line("sigma", N / A)}


def stress_from_the_prevented_strain(g, line):
    thermal = line("eps_thermal", g.alpha * g.dT)
    free = line("delta_0", thermal * g.L)
    closes = free > g.delta
    sigma = line("sigma", g.E * (line("eps_gap", g.delta / g.L) - thermal) if closes else 0)
    N = line("N", sigma * line("A", pi * g.d**2 / 4))
    return {"delta_0": free, "closes": "yes" if closes else "no", "N": N, "sigma": sigma}


# rigid-beam-on-wires


def middle_wire_as_the_redundant(g, line):
    f1, f2 = line("f1", 1 / (g.E1 * g.A)), line("f2", 1 / (g.E2 * g.A))
    misfit = line("misfit", (g.alpha2 - g.alpha1) * g.dT)
    N2 = line("N2", (g.Q * f1 / 2 - misfit) / (f1 / 2 + f2))
    N1 = line("N1", (g.Q - N2) / 2)
    return {"sigma1": line("sigma1", N1 / g.A), "sigma2": line("sigma2", N2 / g.A)}


def wires_from_their_common_strain(g, line):
    free1, free2 = line("eps_thermal_1", g.alpha1 * g.dT), line("eps_thermal_2", g.alpha2 * g.dT)
    eps = line("eps", (g.Q / g.A + 2 * g.E1 * free1 + g.E2 * free2) / (2 * g.E1 + g.E2))
    return {"sigma1": line("sigma1", g.E1 * (eps - free1)), "sigma2": line("sigma2", g.E2 * (eps - free2))}


# bar-stepped. Forces and displacements are positive to the right.

SEGMENTS = ("I", "II", "III")


class Bar:
    def __init__(self, g, line):
        self.g, self.line, self.l = g, line, dict(zip(SEGMENTS, (g.a, g.b, g.c), strict=True))
        thick, thin = line("A_1", pi * g.d_1**2 / 4), line("A_2", pi * g.d_2**2 / 4)
        self.A = {s: thick if s == g.thick else thin for s in SEGMENTS}
        self.F_C, self.F_D = g.F_1, g.F_2 if g.sense == "same" else -g.F_2
        self.thermal = 0 if g.warmed == "none" else line("dl_thermal", g.alpha * g.dT * self.l[g.warmed])

    def closing_force(self, *released):
        """Find the normal force that, added to those of the released bar, restores its length."""
        f = [self.line(f"f_{s}", self.l[s] / (self.g.E * self.A[s])) for s in SEGMENTS]
        extension = sum(N * flexibility for N, flexibility in zip(released, f, strict=True)) + self.thermal
        return -self.line("dl_released", extension) / self.line("f", sum(f))

    def answers(self, *forces):
        """Give all answers but the displacement, and then the forces and the stresses by segment."""
        N = dict(zip(SEGMENTS, forces, strict=True))
        sigma = {s: self.line(f"sigma_{s}", N[s] / self.A[s]) for s in SEGMENTS}
        sigma_max = self.line("sigma_max", max(sigma.values(), key=abs))
        return {"N_I": N["I"], "N_II": N["II"], "sigma_max": sigma_max}, N, sigma

    def extension(self, elastic):
        warmed = self.thermal * (self.g.warmed in elastic)
        return sum(self.line(f"dl_{s}", part) for s, part in elastic.items()) + warmed


def bar_cut_from_the_right(g, line):
    """A clamp at B is the redundant. The displacement adds up the extensions from A."""
    bar = Bar(g, line)
    at_B = -g.F_3 if g.ends == "one" else bar.closing_force(bar.F_C + bar.F_D, bar.F_D, 0)
    N_III = line("N_III", at_B)
    N_II = line("N_II", N_III + bar.F_D)
    answers, N, _ = bar.answers(line("N_I", N_II + bar.F_C), N_II, N_III)
    between = SEGMENTS if g.ends == "one" else SEGMENTS[:2]
    return answers | {"u": line("u", bar.extension({s: N[s] * bar.l[s] / (g.E * bar.A[s]) for s in between}))}


def bar_cut_from_the_left(g, line):
    """The reaction at A comes first, extensions come from stresses, and D moves as segment III shortens."""
    bar = Bar(g, line)
    total = bar.F_C + bar.F_D
    N_I = line("N_I", total - g.F_3 if g.ends == "one" else bar.closing_force(0, -bar.F_C, -total))
    N_II = line("N_II", N_I - bar.F_C)
    answers, _, sigma = bar.answers(N_I, N_II, line("N_III", N_II - bar.F_D))
    sign, between = (1, SEGMENTS) if g.ends == "one" else (-1, ["III"])
    return answers | {"u": line("u", sign * bar.extension({s: sigma[s] * bar.l[s] / g.E for s in between}))}


# truss. x runs to the right and y upwards. An action is a force's two components and its moment about (0, 0).

# The bars, those with the wall t_2, those that are asked, and the joints of F_1 and of F_2 across and down.
SHAPES = {
    "king-post": ("AC CB AD DB CD", (3, 4), (1, 3, 4), "CD"),
    "warren": ("AC CB AD DC CG GB DG", (6, 7), (2, 4, 7), "CDG"),
    "bracket": ("AB BC CG AC AD CD DG", (2, 3), (2, 4, 5), "GDD"),
    "crane": ("AB AC BC BD BG CD DG", (3, 5), (3, 5, 6), "GC"),
}
X, Y, COUPLE = (1, 0, 0), (0, 1, 0), (0, 0, 1)


def balancing(unknown, known, one, other):
    """Size an action from the equation of equilibrium that the two others do not enter."""
    weights = [one[n - 2] * other[n - 1] - one[n - 1] * other[n - 2] for n in range(3)]
    own, *rest = (sum(w * part for w, part in zip(weights, a, strict=True)) for a in [unknown, *known])
    return round(-sum(rest) / own, 9)


class Truss:
    """Loads are (joint, x component, y component), and bar forces are by the bar's number."""

    def __init__(self, g, line):
        a, b, h = g.a, g.b, g.h
        places = {
            "king-post": [(0, 0), (a + b, 0), (a, 0), (a, h)],
            "warren": [(0, 0), (2 * a + 2 * b, 0), (2 * a, 0), (a, h), (2 * a + b, h)],
            "bracket": [(0, h), (0, 0), (a, 0), (a, h), (a + b, 0)],
            "crane": [(0, 0), (a, 0), (0, h), (a, h), (a + b, h)],
        }
        bars, second, self.asked, joints = SHAPES[g.shape]
        second = (3, 7) if (g.shape, g.load) == ("warren", "left") else second
        self.g, self.line, self.at = g, line, dict(zip("ABCDG", places[g.shape], strict=False))
        self.bars = dict(enumerate(bars.split(), 1))
        self.l = {n: dist(self.at[start], self.at[end]) for n, (start, end) in self.bars.items()}
        for n, (start, end) in self.bars.items():
            if all(p != q for p, q in zip(self.at[start], self.at[end], strict=True)):
                self.l[n] = line(f"l_{n}", self.l[n])
        A_1, A_2 = (line(f"A_{n}", pi * t * (g.d - t)) for n, t in ((1, g.t_1), (2, g.t_2)))
        self.A = {n: A_2 if n in second else A_1 for n in self.bars}
        across = joints[1], g.F_2 if g.load == "right" else -g.F_2, 0
        self.loads = self.supported(
            [(joints[0], 0, -g.F_1), (joints[2], 0, -g.F_2) if g.load == "down" else across], "R"
        )
        self.unit = self.by_joints(self.supported([(joints[0], 0, -1)], "r"), "n", {})

    def action(self, joint, x, y):
        return x, y, self.at[joint][0] * y - self.at[joint][1] * x

    def pull(self, n, part, N=1):
        """Give the action of bar n on the part that holds one of its ends."""
        near, far = self.bars[n] if self.bars[n][0] in part else self.bars[n][::-1]
        along = (N * (q - p) / self.l[n] for p, q in zip(self.at[near], self.at[far], strict=True))
        return self.action(near, *along)

    def supported(self, loads, name):
        """Add the reactions: the roller's from moments about the pin, and the pin's from sums of forces."""
        pin, roller = ("A", "B") if self.g.pinned == "A" else ("B", "A")
        x, y = (1, 0) if self.g.shape == "bracket" else (0, 1)
        at_pin = self.action(pin, 1, 0), self.action(pin, 0, 1)
        R = balancing(self.action(roller, x, y), [self.action(*load) for load in loads], *at_pin)
        R = self.line(f"{name}_{roller}", R)
        loads = [*loads, (roller, R * x, R * y)]
        held = (self.line(f"{name}_{pin}{'xy'[n]}", -sum(load[n + 1] for load in loads)) for n in (0, 1))
        return [*loads, (pin, *held)]

    def cut(self, part):
        return [n for n, (start, end) in self.bars.items() if (start in part) != (end in part)]

    def by_joints(self, loads, name, N):
        """Find the forces that N lacks, at joints with one or two unknowns. Free joints go first."""
        while len(N) < len(self.bars):
            unknown = {j: [n for n in self.cut(j) if n not in N] for j in "GDCAB" if j in self.at}
            joint = next(j for j, bars in unknown.items() if 0 < len(bars) < 3)
            pulls = {n: self.pull(n, joint) for n in unknown[joint]}
            for n in sorted(pulls, key=lambda n: 0 in pulls[n][:2]):  # a slanting bar first
                x, y, _ = own = pulls.pop(n)
                known = [self.action(*load) for load in loads if load[0] == joint]
                known += [self.pull(m, joint, N[m]) for m in self.cut(joint) if m in N]
                other = next(iter(pulls.values()), Y if abs(x) > abs(y) else X)
                N = N | {n: self.line(f"{name}_{n}", balancing(own, known, other, COUPLE))}
        return N

    def by_a_section(self, n):
        """Cut three bars, or two at a joint, and keep the side with the fewest supports and joints."""
        parts = [part for size in (1, 2, 3) for part in combinations(reversed(self.at), size)]
        parts = [
            part for part in parts if n in self.cut(part) and len(self.cut(part)) <= min(len(part) + 1, 3)
        ]
        part = min(parts, key=lambda part: len({"A", "B"} & set(part)))
        others = [*(self.pull(m, part) for m in self.cut(part) if m != n), COUPLE][:2]
        known = [self.action(*load) for load in self.loads if load[0] in part]
        return self.line(f"N_{n}", balancing(self.pull(n, part), known, *others))

    def answers(self, N, w):
        sigma = {n: self.line(f"sigma_{n}", abs(N[n]) / self.A[n]) for n in self.bars}
        worst = f"bar {max(sigma, key=sigma.get)}"
        return {f"N_{n}": N[n] for n in self.asked} | {"bar": worst, "w": self.line("w", w)}


def method_of_joints(g, line):
    """The displacement comes from a table of N n l / A, where n is for a unit load."""
    truss = Truss(g, line)
    N = truss.by_joints(truss.loads, "N", {})
    terms = [line(f"term_{n}", N[n] * unit * truss.l[n] / truss.A[n]) for n, unit in truss.unit.items()]
    return truss.answers(N, sum(terms) / g.E)


def method_of_sections(g, line):
    """Sections give the bars that are asked. The unit load's forces work on the bars' extensions."""
    truss = Truss(g, line)
    N = truss.by_joints(truss.loads, "N", {n: truss.by_a_section(n) for n in truss.asked})
    extensions = {n: line(f"dl_{n}", N[n] * truss.l[n] / (g.E * truss.A[n])) for n in truss.bars}
    return truss.answers(N, sum(unit * extensions[n] for n, unit in truss.unit.items()))


# column-buckling

EFFECTIVE_LENGTHS = {"pinned-pinned": 1, "fixed-free": 2, "fixed-pinned": 0.7, "fixed-fixed": 0.5}


def euler_load_against_the_squash_load(g, line):
    length = line("L_e", EFFECTIVE_LENGTHS[g.ends] * g.L)
    lam = line("lam", length / line("i", sqrt(g.I_min / g.A)))
    F_cr, F_y = line("F_cr", pi**2 * g.E * g.I_min / length**2), line("F_y", g.sigma_K * g.A)
    governs = "buckling" if F_cr < F_y else "yielding"
    return {"lam": lam, "F_cr": F_cr, "F_max": line("F_max", min(F_cr, F_y)), "governs": governs}


def slenderness_against_its_limit(g, line):
    lam = line("lam", EFFECTIVE_LENGTHS[g.ends] * g.L * sqrt(g.A / g.I_min))
    F_cr = line("F_cr", line("sigma_cr", pi**2 * g.E / lam**2) * g.A)
    slender = lam > line("lam_limit", pi * sqrt(g.E / g.sigma_K))
    F_max = line("F_max", F_cr if slender else g.sigma_K * g.A)
    return {"lam": lam, "F_cr": F_cr, "F_max": F_max, "governs": "buckling" if slender else "yielding"}


ROUTES = {
    "pin-connection": [joint_capacities_compared, joint_force_scaled_by_the_least_reserve],
    "tensile-test": [specimen_in_stresses_and_strains, specimen_as_a_spring],
    "bar-two-materials": [far_end_released, parts_as_parallel_springs],
    "bar-thermal-gap": [wall_pushes_the_excess_back, stress_from_the_prevented_strain],
    "rigid-beam-on-wires": [middle_wire_as_the_redundant, wires_from_their_common_strain],
    "bar-stepped": [bar_cut_from_the_right, bar_cut_from_the_left],
    "truss": [method_of_joints, method_of_sections],
    "column-buckling": [euler_load_against_the_squash_load, slenderness_against_its_limit],
}
