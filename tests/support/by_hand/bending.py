"""Indeterminate beams, on paper.

x runs from the clamp A. Deflections are positive down and moments positive hogging, so EJ w'' = M.
`f_BF` is the released beam's deflection at B under a unit force at F's place, and so on.
"""

from itertools import pairwise
from math import pi, sqrt


def round_section(line, diameter, suffix=""):
    """Returns J and W."""
    return line(f"J{suffix}", pi * diameter**4 / 64), line(f"W{suffix}", pi * diameter**3 / 32)


def round_section_modulus_from_j(line, diameter, suffix=""):
    """Returns J and W = J / (D/2), so a slip in J reaches the stresses too."""
    J = line(f"J{suffix}", pi * diameter**4 / 64)
    return J, line(f"W{suffix}", J / (diameter / 2))


def rectangle(line, width, height, suffix=""):
    """Returns J and W."""
    return line(f"J{suffix}", width * height**3 / 12), line(f"W{suffix}", width * height**2 / 6)


def rectangle_modulus_from_j(line, width, height, suffix=""):
    """Returns J and W = J / (H/2)."""
    J = line(f"J{suffix}", width * height**3 / 12)
    return J, line(f"W{suffix}", J / (height / 2))


def influence(x, load_at):
    """The table's formula: EJ times a cantilever's deflection at x under a unit force."""
    near, far = sorted((x, load_at))
    return near**2 * (3 * far - near) / 6


def from_the_clamp(M_A, R_A, x):
    """EJ times the deflection at x, short of the first force."""
    return M_A * x**2 / 2 - R_A * x**3 / 6


def mohr_integral(stations, stiffnesses, first, second):
    """The integral of first·second/EJ, for two diagrams that are straight between the stations."""
    segments = zip(pairwise(stations), stiffnesses, pairwise(first), pairwise(second), strict=True)
    return sum(
        (end - start) * (2 * m0 * n0 + m0 * n1 + m1 * n0 + 2 * m1 * n1) / (6 * EJ)
        for (start, end), EJ, (m0, m1), (n0, n1) in segments
    )


def unit_force_diagram(stations, load_at):
    return [max(load_at - x, 0.0) for x in stations]


def stress_of_the_greatest_moment(line, W, *moments):
    return line("sigma_max", max(map(abs, moments)) / W)


def stress_and_safety(g, line, W, *moments):
    sigma_max = stress_of_the_greatest_moment(line, W, *moments)
    return {"sigma_max": sigma_max, "k": line("k", g.sigma_K / sigma_max)}


# beam-two-materials


def stepped_beam(g, line, section):
    """Returns the stations A, joint, C, E and B, the stiffnesses between them, and both section moduli."""
    J_D, W_D = section(line, g.D, "_D")
    J_d, W_d = section(line, g.d_d, "_d")
    EJ_Al = line("EJ_Al", g.E_Al * J_D)
    EJ_thick = line("EJ_thick", g.E_Fe * J_D)
    EJ_thin = line("EJ_thin", g.E_Fe * J_d)
    stations = [0.0, g.a, g.a + g.b, g.a + g.b + g.c, g.a + g.b + g.c + g.d]
    return stations, [EJ_Al, EJ_thick, EJ_thin, EJ_thin], W_D, W_d


def stepped_beam_moments_from_the_roller(g, line, F_B):
    return [
        line("M_A", g.F * (g.a + g.b + g.c) - F_B * (g.a + g.b + g.c + g.d)),
        line("M_joint", g.F * (g.b + g.c) - F_B * (g.b + g.c + g.d)),
        line("M_C", g.F * g.c - F_B * (g.c + g.d)),
        line("M_E", -F_B * g.d),
    ]


def stepped_beam_strength(g, line, moments, W_D, W_d):
    M_A, M_joint, M_C, M_E = map(abs, moments)
    sigma_A = line("sigma_A", M_A / W_D)
    sigma_joint = line("sigma_joint", M_joint / W_D)
    nominal = line("sigma_C_nominal", M_C / W_d)
    sigma_C = line("sigma_C", g.alpha * nominal)
    sigma_E = line("sigma_E", M_E / W_d)
    k_Al = line("k_Al", g.sigma_K_Al / max(sigma_A, sigma_joint))
    k_Fe = line("k_Fe", g.sigma_K_Fe / max(sigma_C, sigma_E))
    return {"sigma_A": sigma_A, "sigma_C": sigma_C, "sigma_E": sigma_E, "k": line("k", min(k_Al, k_Fe))}


def stepped_beam_by_flexibilities(g, line):
    x, EJ, W_D, W_d = stepped_beam(g, line, round_section)
    at_F, at_B = unit_force_diagram(x, x[3]), unit_force_diagram(x, x[4])
    f_BB = line("f_BB", mohr_integral(x, EJ, at_B, at_B))
    f_BF = line("f_BF", mohr_integral(x, EJ, at_B, at_F))
    F_B = line("F_B", g.F * f_BF / f_BB)
    strength = stepped_beam_strength(g, line, stepped_beam_moments_from_the_roller(g, line, F_B), W_D, W_d)
    f_FF = line("f_FF", mohr_integral(x, EJ, at_F, at_F))
    return {"F_B": F_B, **strength, "w_F": line("w_F", g.F * f_FF - F_B * f_BF)}


def stepped_beam_deflection_from_the_moment_diagram(g, line):
    """Castigliano's theorem twice: for F_B, then over the finished diagram for w_F."""
    x, EJ, W_D, W_d = stepped_beam(g, line, round_section_modulus_from_j)
    at_F, at_B = unit_force_diagram(x, x[3]), unit_force_diagram(x, x[4])
    released = line("w_B_released", g.F * mohr_integral(x, EJ, at_B, at_F))
    f_BB = line("f_BB", mohr_integral(x, EJ, at_B, at_B))
    F_B = line("F_B", released / f_BB)
    moments = stepped_beam_moments_from_the_roller(g, line, F_B)
    strength = stepped_beam_strength(g, line, moments, W_D, W_d)
    return {"F_B": F_B, **strength, "w_F": line("w_F", mohr_integral(x, EJ, [*moments, 0.0], at_F))}


def stepped_beam_clamp_moment_first(g, line):
    """Releases the clamp to a pin, and takes the moments from A's side of each cut."""
    x, EJ, W_D, W_d = stepped_beam(g, line, round_section)
    x_E, span = x[3:]
    unit_couple = [1 - station / span for station in x]
    unit_force = [max(station - x_E, 0.0) - station * g.d / span for station in x]
    released = line("slope_A_released", -g.F * mohr_integral(x, EJ, unit_couple, unit_force))
    f_AA = line("f_AA", mohr_integral(x, EJ, unit_couple, unit_couple))
    M_A = line("M_A", released / f_AA)
    F_B = line("F_B", (g.F * x_E - M_A) / span)
    R_A = line("R_A", g.F - F_B)
    moments = [
        M_A,
        line("M_joint", M_A - R_A * x[1]),
        line("M_C", M_A - R_A * x[2]),
        line("M_E", M_A - R_A * x_E),
    ]
    strength = stepped_beam_strength(g, line, moments, W_D, W_d)
    return {"F_B": F_B, **strength, "w_F": line("w_F", mohr_integral(x, EJ, [*moments, 0.0], unit_force))}


# beam-three-supports; F_B acts up and F_C down


def lowest_point(g, line, M_A, R_A, EJ):
    """The slope vanishes before the force or, failing that, between the force and B."""
    x = 2 * M_A / R_A
    if not 0 < x <= g.a:
        # The root of M_A x − R_A x²/2 + F (x − a)²/2 at which the slope turns from down to up.
        square, linear, constant = (g.F - R_A) / 2, M_A - g.F * g.a, g.F * g.a**2 / 2
        x = 2 * constant / (sqrt(linear**2 - 4 * square * constant) - linear)
    x = line("x_w_max", x)
    w_max = line("w_max", (from_the_clamp(M_A, R_A, x) + g.F * max(x - g.a, 0.0) ** 3 / 6) / EJ)
    return {"x_w_max": x, "w_max": w_max}


def three_supports_by_superposition(g, line):
    """Solves w_B = w_C = 0 on the cantilever for F_B, and puts it back into the condition at B."""
    x_B, x_C = g.a + g.b, g.a + g.b + g.c
    # EJ cancels, so these flexibilities leave it out.
    f_BF, f_CF = line("f_BF", influence(x_B, g.a)), line("f_CF", influence(x_C, g.a))
    f_BB, f_CC = line("f_BB", x_B**3 / 3), line("f_CC", x_C**3 / 3)
    f_BC = line("f_BC", influence(x_B, x_C))
    F_B = line("F_B", g.F * (f_BF * f_CC - f_CF * f_BC) / (f_BB * f_CC - f_BC**2))
    F_C = line("F_C", (F_B * f_BB - g.F * f_BF) / f_BC)
    R_A = line("R_A", g.F - F_B + F_C)
    M_A = line("M_A", g.F * g.a - F_B * x_B + F_C * x_C)
    M_F = line("M_F", F_C * (g.b + g.c) - F_B * g.b)
    M_B = line("M_B", F_C * g.c)
    J, W = rectangle(line, g.B, g.H)
    lowest = lowest_point(g, line, M_A, R_A, line("EJ", g.E * J))
    sigma_max = stress_of_the_greatest_moment(line, W, M_A, M_F, M_B)
    return {"F_B": F_B, "F_C": F_C, **lowest, "sigma_max": sigma_max}


def three_supports_clamp_reactions_first(g, line):
    """Integrates from the clamp with Macaulay's brackets; F_C and F_B then follow from equilibrium."""
    x_B, x_C = g.a + g.b, g.a + g.b + g.c
    # w_B = 0 and w_C = 0, each as p M_A − q R_A + r = 0, after moments about C have removed F_B.
    p_B, q_B, r_B = x_B**2 / 2, x_B**3 / 6, g.F * g.b**3 / 6
    p_C, q_C = x_C**2 / 2 - g.c**2 / 6, x_C * (x_C**2 - g.c**2) / 6
    r_C = g.F * (g.b + g.c) * ((g.b + g.c) ** 2 - g.c**2) / 6
    R_A = line("R_A", (p_B * r_C - p_C * r_B) / (p_B * q_C - p_C * q_B))
    M_A = line("M_A", (q_B * R_A - r_B) / p_B)
    M_F = line("M_F", M_A - R_A * g.a)
    M_B = line("M_B", M_A - R_A * x_B + g.F * g.b)
    F_C = line("F_C", M_B / g.c)
    F_B = line("F_B", g.F - R_A + F_C)
    J, W = rectangle_modulus_from_j(line, g.B, g.H)
    lowest = lowest_point(g, line, M_A, R_A, line("EJ", g.E * J))
    sigma_max = stress_of_the_greatest_moment(line, W, M_A, M_F, M_B)
    return {"F_B": F_B, "F_C": F_C, **lowest, "sigma_max": sigma_max}


def three_supports_by_three_moments(g, line):
    """Clapeyron's equations give the moments over the supports first."""
    span = g.a + g.b
    load_A = line("load_term_A", g.F * g.a * g.b * (span + g.b) / span)
    load_B = line("load_term_B", g.F * g.a * g.b * (span + g.a) / span)
    M_B = line("M_B", (2 * load_B - load_A) / (3 * span + 4 * g.c))
    M_A = line("M_A", (load_A / span - M_B) / 2)
    F_C = line("F_C", M_B / g.c)
    R_A = line("R_A", (g.F * g.b + M_A - M_B) / span)
    F_B = line("F_B", g.F - R_A + F_C)
    M_F = line("M_F", M_A - R_A * g.a)
    J, W = rectangle(line, g.B, g.H)
    lowest = lowest_point(g, line, M_A, R_A, g.E * J)
    sigma_max = stress_of_the_greatest_moment(line, W, M_A, M_F, M_B)
    return {"F_B": F_B, "F_C": F_C, **lowest, "sigma_max": sigma_max}


# beam-on-cantilever


def contact_force(g, line):
    return line("F_B", g.F * g.a**2 * (2 * g.a + 3 * g.b) / (2 * (g.a + g.b) ** 3 + 2 * g.c**3))


def pair_moments(line, F, F_B, to_force, past_force, lower_length):
    """The moments at the upper beam's clamp, under the force and at the lower beam's clamp."""
    return [
        line("M_A", F * to_force - F_B * (to_force + past_force)),
        line("M_F", -F_B * past_force),
        line("M_lower", F_B * lower_length),
    ]


def deflection_from_the_lower_beam(g, line):
    F_B = contact_force(g, line)
    J, W = round_section(line, g.D)
    strength = stress_and_safety(g, line, W, *pair_moments(line, g.F, F_B, g.a, g.b, g.c))
    return {"F_B": F_B, **strength, "w_B": line("w_B", F_B * g.c**3 / (3 * g.E * J))}


def deflection_from_the_upper_beam(g, line):
    F_B = contact_force(g, line)
    J, W = round_section_modulus_from_j(line, g.D)
    strength = stress_and_safety(g, line, W, *pair_moments(line, g.F, F_B, g.a, g.b, g.c))
    EJ = line("EJ", g.E * J)
    down = line("w_B_released", g.F * influence(g.a + g.b, g.a) / EJ)
    up = line("w_B_lifted", F_B * (g.a + g.b) ** 3 / (3 * EJ))
    return {"F_B": F_B, **strength, "w_B": line("w_B", down - up)}


def lower_beam_as_a_spring(g, line):
    J, W = round_section(line, g.D)
    EJ = line("EJ", g.E * J)
    released = line("w_B_released", g.F * influence(g.a + g.b, g.a) / EJ)
    f_BB = line("f_BB", (g.a + g.b) ** 3 / (3 * EJ))
    f_lower = line("f_lower", g.c**3 / (3 * EJ))
    F_B = line("F_B", released / (f_BB + f_lower))
    strength = stress_and_safety(g, line, W, *pair_moments(line, g.F, F_B, g.a, g.b, g.c))
    return {"F_B": F_B, **strength, "w_B": line("w_B", F_B * f_lower)}


# beam-on-spring


def spring_force(g, line, EJ, force_at, spring_at):
    """F_B from one closed formula."""
    return line("F_B", g.F * influence(spring_at, force_at) / (spring_at**3 / 3 + g.c_p * EJ))


def sprung_tip_strength(g, line, F_B, W):
    M_A = line("M_A", g.F * g.b - F_B * (g.a + g.b))
    M_F = line("M_F", -F_B * g.a)
    return stress_and_safety(g, line, W, M_A, M_F)


def tip_deflection_from_the_spring(g, line):
    span = g.a + g.b
    J, W = round_section(line, g.D)
    F_B = spring_force(g, line, g.E * J, g.b, span)
    strength = sprung_tip_strength(g, line, F_B, W)
    w_B = line("w_B", g.c_p * F_B)
    w_F = line("w_F", (g.F * g.b**3 / 3 - F_B * influence(g.b, span)) / (g.E * J))
    return {"F_B": F_B, **strength, "w_B": w_B, "w_F": w_F}


def tip_deflection_from_the_beams_flexibilities(g, line):
    span = g.a + g.b
    J, W = round_section_modulus_from_j(line, g.D)
    EJ = line("EJ", g.E * J)
    f_BF = line("f_BF", influence(span, g.b) / EJ)
    f_BB = line("f_BB", span**3 / (3 * EJ))
    f_FF = line("f_FF", g.b**3 / (3 * EJ))
    F_B = line("F_B", g.F * f_BF / (f_BB + g.c_p))
    strength = sprung_tip_strength(g, line, F_B, W)
    w_B = line("w_B", g.F * f_BF - F_B * f_BB)
    w_F = line("w_F", g.F * f_FF - F_B * f_BF)
    return {"F_B": F_B, **strength, "w_B": w_B, "w_F": w_F}


def sprung_tip_from_the_clamp_reactions(g, line):
    """M_F and w_F come from A's side of the cut."""
    span = g.a + g.b
    J, W = round_section(line, g.D)
    EJ = line("EJ", g.E * J)
    released = line("w_B_released", g.F * influence(span, g.b) / EJ)
    f_BB = line("f_BB", span**3 / (3 * EJ))
    F_B = line("F_B", released / (f_BB + g.c_p))
    R_A = line("R_A", g.F - F_B)
    M_A = line("M_A", g.F * g.b - F_B * span)
    M_F = line("M_F", M_A - R_A * g.b)
    strength = stress_and_safety(g, line, W, M_A, M_F)
    w_B = line("w_B", g.c_p * F_B)
    return {"F_B": F_B, **strength, "w_B": w_B, "w_F": line("w_F", from_the_clamp(M_A, R_A, g.b) / EJ)}


# beam-imposed-deflection


def each_beam_from_its_force(g, line):
    answers = {}
    for beam, height in ((1, g.h), (2, g.H)):
        J, W = rectangle(line, g.b, height, f"_{beam}")
        force = answers[f"F_{beam}"] = line(f"F_{beam}", 3 * g.E * J * g.delta / g.l**3)
        moment = line(f"M_{beam}", force * g.l)
        answers[f"sigma_{beam}"] = line(f"sigma_{beam}", moment / W)
    return answers | {"ratio": line("ratio", answers["sigma_2"] / answers["sigma_1"])}


def stresses_straight_from_the_deflection(g, line):
    """sigma = 3 E h delta / (2 l²) needs no force, and shows that the ratio is H/h."""
    answers = {}
    for beam, height in ((1, g.h), (2, g.H)):
        J = line(f"J_{beam}", g.b * height**3 / 12)
        stiffness = line(f"stiffness_{beam}", 3 * g.E * J / g.l**3)
        answers[f"F_{beam}"] = line(f"F_{beam}", stiffness * g.delta)
        answers[f"sigma_{beam}"] = line(f"sigma_{beam}", 3 * g.E * height * g.delta / (2 * g.l**2))
    return answers | {"ratio": line("ratio", g.H / g.h)}


def second_beam_scaled_from_the_first(g, line):
    J, W = rectangle_modulus_from_j(line, g.b, g.h, "_1")
    F_1 = line("F_1", 3 * g.E * J * g.delta / g.l**3)
    sigma_1 = line("sigma_1", F_1 * g.l / W)
    ratio = line("ratio", g.H / g.h)
    F_2 = line("F_2", F_1 * (g.H / g.h) ** 3)
    sigma_2 = line("sigma_2", sigma_1 * ratio)
    return {"F_1": F_1, "F_2": F_2, "sigma_1": sigma_1, "sigma_2": sigma_2, "ratio": ratio}


# beam-grooved-overhang


def grooved_beam(g, line, section):
    """Returns the stations A, joint, B and tip, the stiffnesses between them, and the full section's W."""
    J, W = section(line, g.D)
    EJ_Fe, EJ_Al = line("EJ_Fe", g.E_Fe * J), line("EJ_Al", g.E_Al * J)
    return [0.0, g.a, g.a + g.b + g.c, g.a + g.b + g.c + g.d], [EJ_Fe, EJ_Al, EJ_Al], W


def grooved_beam_moments_from_the_tip(g, line, F_B):
    return [
        line("M_A", g.F * (g.a + g.b + g.c + g.d) - F_B * (g.a + g.b + g.c)),
        line("M_joint", g.F * (g.b + g.c + g.d) - F_B * (g.b + g.c)),
        line("M_groove", g.F * (g.c + g.d) - F_B * g.c),
        line("M_B", g.F * g.d),
    ]


def grooved_beam_strength(g, line, moments, W):
    M_A, M_joint, M_groove, M_B = map(abs, moments)
    W_groove = line("W_groove", pi * g.d_d**3 / 32)
    sigma_A = line("sigma_A", M_A / W)
    sigma_joint = line("sigma_joint", M_joint / W)
    nominal = line("sigma_groove_nominal", M_groove / W_groove)
    sigma_groove = line("sigma_groove", g.alpha * nominal)
    sigma_B = line("sigma_B", M_B / W)
    k_Fe = line("k_Fe", g.sigma_K_Fe / max(sigma_A, sigma_joint))
    k_Al = line("k_Al", g.sigma_K_Al / max(sigma_joint, sigma_groove, sigma_B))
    k = line("k", min(k_Fe, k_Al))
    return {"sigma_A": sigma_A, "sigma_groove": sigma_groove, "sigma_B": sigma_B, "k": k}


def grooved_beam_by_flexibilities(g, line):
    x, EJ, W = grooved_beam(g, line, round_section)
    at_B, at_F = unit_force_diagram(x, x[2]), unit_force_diagram(x, x[3])
    f_BB = line("f_BB", mohr_integral(x, EJ, at_B, at_B))
    f_BF = line("f_BF", mohr_integral(x, EJ, at_B, at_F))
    F_B = line("F_B", g.F * f_BF / f_BB)
    strength = grooved_beam_strength(g, line, grooved_beam_moments_from_the_tip(g, line, F_B), W)
    f_FF = line("f_FF", mohr_integral(x, EJ, at_F, at_F))
    return {"F_B": F_B, **strength, "w_F": line("w_F", g.F * f_FF - F_B * f_BF)}


def grooved_beam_deflection_from_the_moment_diagram(g, line):
    """J cancels from F_B, so only the moduli weigh its integrals; J enters with w_F."""
    x, EJ, W = grooved_beam(g, line, round_section_modulus_from_j)
    at_B, at_F = unit_force_diagram(x, x[2]), unit_force_diagram(x, x[3])
    moduli = [g.E_Fe, g.E_Al, g.E_Al]
    numerator = line("integral_BF", mohr_integral(x, moduli, at_B, at_F))
    denominator = line("integral_BB", mohr_integral(x, moduli, at_B, at_B))
    F_B = line("F_B", g.F * numerator / denominator)
    M_A, M_joint, _, M_B = moments = grooved_beam_moments_from_the_tip(g, line, F_B)
    strength = grooved_beam_strength(g, line, moments, W)
    w_F = line("w_F", mohr_integral(x, EJ, [M_A, M_joint, M_B, 0.0], at_F))
    return {"F_B": F_B, **strength, "w_F": w_F}


def overhang_as_a_couple_at_the_support(g, line):
    """M_B carries over to the clamp; the tip drops by B's rotation and by the overhang's own bending."""
    x, EJ, W = grooved_beam(g, line, round_section)
    span = x[2]
    in_span = x[:3], EJ[:2]
    couple_A, couple_B = [1.0, 1 - g.a / span, 0.0], [0.0, g.a / span, 1.0]
    M_B = line("M_B", g.F * g.d)
    f_AA = line("f_AA", mohr_integral(*in_span, couple_A, couple_A))
    f_AB = line("f_AB", mohr_integral(*in_span, couple_A, couple_B))
    M_A = line("M_A", -M_B * f_AB / f_AA)
    pull_A = line("R_A", (M_B - M_A) / span)
    F_B = line("F_B", g.F + pull_A)
    M_joint = line("M_joint", M_A + pull_A * g.a)
    M_groove = line("M_groove", M_A + pull_A * (g.a + g.b))
    strength = grooved_beam_strength(g, line, [M_A, M_joint, M_groove, M_B], W)
    slope_B = line("slope_B", mohr_integral(*in_span, [M_A, M_joint, M_B], couple_B))
    own = line("w_overhang", g.F * g.d**3 / (3 * EJ[2]))
    return {"F_B": F_B, **strength, "w_F": line("w_F", slope_B * g.d + own)}


# beam-spring-overhang


def sprung_overhang_moments(g, line, F_B):
    return line("M_A", g.F * (g.a + g.b) - F_B * g.b), line("M_B", g.F * g.a)


def overhang_deflection_from_the_spring(g, line):
    """w_B is the spring's, and w_C comes from superposition."""
    span = g.a + g.b
    J, W = rectangle(line, g.B, g.H)
    F_B = spring_force(g, line, g.E * J, span, g.b)
    strength = stress_and_safety(g, line, W, *sprung_overhang_moments(g, line, F_B))
    w_B = line("w_B", g.c_p * F_B)
    w_C = line("w_C", (g.F * span**3 / 3 - F_B * influence(span, g.b)) / (g.E * J))
    return {"F_B": F_B, **strength, "w_B": w_B, "w_C": w_C}


def overhang_deflection_from_the_beams_flexibilities(g, line):
    span = g.a + g.b
    J, W = rectangle_modulus_from_j(line, g.B, g.H)
    EJ = line("EJ", g.E * J)
    f_BF = line("f_BF", influence(g.b, span) / EJ)
    f_BB = line("f_BB", g.b**3 / (3 * EJ))
    f_FF = line("f_FF", span**3 / (3 * EJ))
    F_B = line("F_B", g.F * f_BF / (f_BB + g.c_p))
    strength = stress_and_safety(g, line, W, *sprung_overhang_moments(g, line, F_B))
    w_B = line("w_B", g.F * f_BF - F_B * f_BB)
    w_C = line("w_C", g.F * f_FF - F_B * f_BF)
    return {"F_B": F_B, **strength, "w_B": w_B, "w_C": w_C}


def overhang_tip_from_the_slope_at_the_spring(g, line):
    J, W = rectangle(line, g.B, g.H)
    EJ = line("EJ", g.E * J)
    released = line("w_B_released", g.F * influence(g.b, g.a + g.b) / EJ)
    f_BB = line("f_BB", g.b**3 / (3 * EJ))
    F_B = line("F_B", released / (f_BB + g.c_p))
    M_A, M_B = sprung_overhang_moments(g, line, F_B)
    strength = stress_and_safety(g, line, W, M_A, M_B)
    w_B = line("w_B", g.c_p * F_B)
    slope_B = line("slope_B", (M_A + M_B) / 2 * g.b / EJ)
    own = line("w_overhang", g.F * g.a**3 / (3 * EJ))
    return {"F_B": F_B, **strength, "w_B": w_B, "w_C": line("w_C", w_B + slope_B * g.a + own)}


# beam-tie-rod; until the loads are known, forces and moments are per unit of q


def sag_at_the_tie(g):
    """EJ times the released beam's deflection at B."""
    span = g.b + g.c
    return g.c**2 * (6 * span**2 - 4 * span * g.c + g.c**2) / 24


def tie_force_by_flexibilities(g, line, J, area):
    released = line("w_B_released", sag_at_the_tie(g) / (g.E * J))
    f_BB = line("f_BB", g.c**3 / (3 * g.E * J))
    f_tie = line("f_tie", g.a / (g.E * area))
    return line("F_B_per_q", released / (f_BB + f_tie))


def greatest_moment_from_the_tip(g, line, tie):
    span = g.b + g.c
    moments = [line("M_A_per_q", span**2 / 2 - tie * g.c), line("M_B_per_q", g.b**2 / 2)]
    if g.b < tie < span:  # the shear force vanishes at the distance `tie` from the tip
        moments.append(line("M_span_per_q", tie * g.b - tie**2 / 2))
    return max(map(abs, moments))


def greatest_moment_from_the_clamp(g, line, tie):
    span = g.b + g.c
    R_A = line("R_A_per_q", span - tie)
    M_A = line("M_A_per_q", span**2 / 2 - tie * g.c)
    moments = [M_A, line("M_B_per_q", g.b**2 / 2)]
    if 0 < R_A < g.c:
        moments.append(line("M_span_per_q", M_A - R_A**2 / 2))
    return max(map(abs, moments))


def loads_from_the_allowed_stress(g, line):
    J, W = round_section(line, g.d)
    area = line("S", pi * g.d**2 / 4)
    tie = tie_force_by_flexibilities(g, line, J, area)
    moment = greatest_moment_from_the_tip(g, line, tie)
    allowed = line("sigma_allowed", g.sigma_K / g.k)
    q_beam = line("q_beam", allowed * W / moment)
    q_rod = line("q_rod", allowed * area / tie)
    q_max = line("q_max", min(q_beam, q_rod))
    return {"q_beam": q_beam, "q_rod": q_rod, "q_max": q_max, "F_B": line("F_B", tie * q_max)}


def loads_from_the_stresses_of_a_unit_load(g, line):
    """E cancels from the tie's force, and the moment in the span comes from A's side of the cut."""
    J, W = round_section_modulus_from_j(line, g.d)
    area = line("S", pi * g.d**2 / 4)
    tie = line("F_B_per_q", sag_at_the_tie(g) / (g.c**3 / 3 + g.a * J / area))
    in_beam = line("sigma_beam_per_q", greatest_moment_from_the_clamp(g, line, tie) / W)
    in_rod = line("sigma_rod_per_q", tie / area)
    q_beam = line("q_beam", g.sigma_K / (g.k * in_beam))
    q_rod = line("q_rod", g.sigma_K / (g.k * in_rod))
    q_max = line("q_max", min(q_beam, q_rod))
    return {"q_beam": q_beam, "q_rod": q_rod, "q_max": q_max, "F_B": line("F_B", tie * q_max)}


def tie_force_scaled_from_its_capacity(g, line):
    """The tie reaches its allowed force at q_rod, so at q_max it carries that share of it."""
    J, W = round_section(line, g.d)
    area = line("S", pi * g.d**2 / 4)
    M_allowed = line("M_allowed", g.sigma_K * W / g.k)
    N_allowed = line("N_allowed", g.sigma_K * area / g.k)
    tie = tie_force_by_flexibilities(g, line, J, area)
    q_beam = line("q_beam", M_allowed / greatest_moment_from_the_tip(g, line, tie))
    q_rod = line("q_rod", N_allowed / tie)
    q_max = line("q_max", min(q_beam, q_rod))
    return {"q_beam": q_beam, "q_rod": q_rod, "q_max": q_max, "F_B": line("F_B", N_allowed * q_max / q_rod)}


# beam-pair-sizing


def pair_statics(g, line):
    """Returns F_B and M_max."""
    F_B = line("F_B", 5 * g.F / 18)
    return F_B, line("M_max", max(map(abs, pair_moments(line, g.F, F_B, g.a, g.a, g.a))))


def height_first_and_deflection_from_the_lower_beam(g, line):
    F_B, M_max = pair_statics(g, line)
    allowed = line("sigma_allowed", g.sigma_K / g.k)
    W = line("W", M_max / allowed)
    h = line("h", abs(12 * W) ** (1 / 3))
    J = line("J", h**4 / 24)
    return {"F_B": F_B, "M_max": M_max, "h": h, "w_B": line("w_B", F_B * g.a**3 / (3 * g.E * J))}


def width_first_and_deflection_from_the_upper_beam(g, line):
    F_B, M_max = pair_statics(g, line)
    width = line("b", abs(3 * M_max * g.k / (2 * g.sigma_K)) ** (1 / 3))
    h = line("h", 2 * width)
    J = line("J", width * h**3 / 12)
    EJ = line("EJ", g.E * J)
    w_B = line("w_B", (5 * g.F / 6 - 8 * F_B / 3) * g.a**3 / EJ)
    return {"F_B": F_B, "M_max": M_max, "h": h, "w_B": w_B}


def sizing_in_fractions_of_the_force(g, line):
    """Keeps the statics in letters, so only h is carried on as a number."""
    F_B = line("F_B", 5 * g.F / 18)
    M_max = line("M_max", 4 * g.F * g.a / 9)
    h = line("h", (16 * g.F * g.a * g.k / (3 * g.sigma_K)) ** (1 / 3))
    return {"F_B": F_B, "M_max": M_max, "h": h, "w_B": line("w_B", 20 * g.F * g.a**3 / (9 * g.E * h**4))}


ROUTES = {
    "beam-two-materials": [
        stepped_beam_by_flexibilities,
        stepped_beam_deflection_from_the_moment_diagram,
        stepped_beam_clamp_moment_first,
    ],
    "beam-three-supports": [
        three_supports_by_superposition,
        three_supports_clamp_reactions_first,
        three_supports_by_three_moments,
    ],
    "beam-on-cantilever": [
        deflection_from_the_lower_beam,
        deflection_from_the_upper_beam,
        lower_beam_as_a_spring,
    ],
    "beam-on-spring": [
        tip_deflection_from_the_spring,
        tip_deflection_from_the_beams_flexibilities,
        sprung_tip_from_the_clamp_reactions,
    ],
    "beam-imposed-deflection": [
        each_beam_from_its_force,
        stresses_straight_from_the_deflection,
        second_beam_scaled_from_the_first,
    ],
    "beam-grooved-overhang": [
        grooved_beam_by_flexibilities,
        grooved_beam_deflection_from_the_moment_diagram,
        overhang_as_a_couple_at_the_support,
    ],
    "beam-spring-overhang": [
        overhang_deflection_from_the_spring,
        overhang_deflection_from_the_beams_flexibilities,
        overhang_tip_from_the_slope_at_the_spring,
    ],
    "beam-tie-rod": [
        loads_from_the_allowed_stress,
        loads_from_the_stresses_of_a_unit_load,
        tie_force_scaled_from_its_capacity,
    ],
    "beam-pair-sizing": [
        height_first_and_deflection_from_the_lower_beam,
        width_first_and_deflection_from_the_upper_beam,
        sizing_in_fractions_of_the_force,
    ],
}
