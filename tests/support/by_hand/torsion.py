"""Shafts and the open section, on paper. Internal torques are positive in the sense they have at A."""

from math import atan, log, pi


def polar_moment(diameter):
    return pi * diameter**4 / 32


def polar_modulus(diameter):
    return pi * diameter**3 / 16


# shaft-two-torques


def twists_of_the_segments_added(g, line):
    J_p = line("J_p", polar_moment(g.D))
    W_k = line("W_k", polar_modulus(g.D))
    M_I = line("M_I", 2 * g.M)
    tau_I = line("tau_I", M_I / W_k)
    tau_II = line("tau_II", g.M / W_k)
    theta_I = line("theta_I", M_I / (g.G * J_p))
    phi_I = line("phi_I", M_I * g.a / (g.G * J_p))
    phi_II = line("phi_II", g.M * g.a / (g.G * J_p))
    return {"tau_I": tau_I, "tau_II": tau_II, "theta_I": theta_I, "phi": line("phi", phi_I + phi_II)}


def twist_from_the_twist_rates(g, line):
    """Stresses as M r / J_p, with no section modulus."""
    J_p = line("J_p", polar_moment(g.D))
    GJ = line("GJ", g.G * J_p)
    M_I = line("M_I", 2 * g.M)
    tau_I = line("tau_I", M_I * g.D / 2 / J_p)
    tau_II = line("tau_II", g.M * g.D / 2 / J_p)
    theta_I = line("theta_I", M_I / GJ)
    theta_II = line("theta_II", g.M / GJ)
    phi = line("phi", (theta_I + theta_II) * g.a)
    return {"tau_I": tau_I, "tau_II": tau_II, "theta_I": theta_I, "phi": phi}


def twist_rate_from_the_stress(g, line):
    """Segment II carries half the torque, so it has half the stress and half the twist rate."""
    W_k = line("W_k", polar_modulus(g.D))
    tau_I = line("tau_I", 2 * g.M / W_k)
    tau_II = line("tau_II", tau_I / 2)
    theta_I = line("theta_I", 2 * tau_I / (g.G * g.D))
    phi = line("phi", 1.5 * theta_I * g.a)
    return {"tau_I": tau_I, "tau_II": tau_II, "theta_I": theta_I, "phi": phi}


# shaft-stepped-distributed


def stepped_shaft_stress(line, M_R, M_step, W_thick, W_thin):
    tau_thick = line("tau_thick", abs(M_R) / W_thick)
    tau_thin = line("tau_thin", abs(M_step) / W_thin)
    return line("tau_max", max(tau_thick, tau_thin))


def torque_from_the_free_end(g, line):
    J_thick = line("J_thick", polar_moment(2 * g.D))
    J_thin = line("J_thin", polar_moment(g.D))
    W_thick = line("W_thick", polar_modulus(2 * g.D))
    W_thin = line("W_thin", polar_modulus(g.D))
    M_R = line("M_R", 2 * g.m * g.l)
    M_step = line("M_step", g.m * g.l)
    tau_max = stepped_shaft_stress(line, M_R, M_step, W_thick, W_thin)
    phi_thick = line("phi_thick", 3 * g.m * g.l**2 / (2 * g.G * J_thick))
    phi_thin = line("phi_thin", g.m * g.l**2 / (2 * g.G * J_thin))
    return {"M_R": M_R, "tau_max": tau_max, "phi": line("phi", phi_thick + phi_thin)}


def torque_from_the_reaction(g, line):
    """The torque is M_R − m x, and each twist is an area of its diagram over G J_p."""
    J_thick = line("J_thick", polar_moment(2 * g.D))
    J_thin = line("J_thin", polar_moment(g.D))
    W_thick = line("W_thick", J_thick / g.D)
    W_thin = line("W_thin", J_thin / (g.D / 2))
    M_R = line("M_R", 2 * g.m * g.l)
    M_step = line("M_step", M_R - g.m * g.l)
    tau_max = stepped_shaft_stress(line, M_R, M_step, W_thick, W_thin)
    phi_thick = line("phi_thick", (M_R + M_step) / 2 * g.l / (g.G * J_thick))
    phi_thin = line("phi_thin", M_step / 2 * g.l / (g.G * J_thin))
    return {"M_R": M_R, "tau_max": tau_max, "phi": line("phi", phi_thick + phi_thin)}


def thick_part_as_a_multiple_of_the_thin(g, line):
    """Twice the diameter gives 8 W_k and 16 J_p, so the thin part governs and one section is enough."""
    J_p = line("J_p", polar_moment(g.D))
    W_k = line("W_k", polar_modulus(g.D))
    M_R = line("M_R", 2 * g.m * g.l)
    tau_max = line("tau_max", g.m * g.l / W_k)
    phi = line("phi", 19 * g.m * g.l**2 / (32 * g.G * J_p))
    return {"M_R": M_R, "tau_max": tau_max, "phi": phi}


# shaft-conical

# The integrals of 1/u⁴ from 2 to 5/2 and of 1/(u⁴ − 1) from 5/2 to 3, where u is the diameter over D.
SOLID_INTEGRAL = (1 / 2**3 - 1 / 2.5**3) / 3
BORED_INTEGRAL = log(7 / 6) / 4 - atan(1 / 17) / 2


def cone_stress(g, line, M_k):
    """Compares the thin end with the section where the bore starts."""
    outer = line("D_middle", 2.5 * g.D)
    W_end = line("W_end", polar_modulus(2 * g.D))
    W_bored = line("W_bored", pi * (outer**4 - g.D**4) / (16 * outer))
    tau_end = line("tau_end", M_k / W_end)
    tau_bored = line("tau_bored", M_k / W_bored)
    return line("tau_max", max(tau_end, tau_bored))


def cone_integrated_half_by_half(g, line):
    M_k = line("M_k", g.P / g.omega)
    tau_max = cone_stress(g, line, M_k)
    solid = line("integral_solid", SOLID_INTEGRAL)
    bored = line("integral_bored", BORED_INTEGRAL)
    phi_1 = line("phi_1", 64 * M_k * g.l / (pi * g.G * g.D**4) * solid)
    phi_2 = line("phi_2", 64 * M_k * g.l / (pi * g.G * g.D**4) * bored)
    return {"M_k": M_k, "tau_max": tau_max, "phi_1": phi_1, "phi_2": phi_2, "phi": line("phi", phi_1 + phi_2)}


def cone_with_a_common_factor(g, line):
    """Both twists are multiples of U = M_k l / (π G D⁴)."""
    M_k = line("M_k", g.P / g.omega)
    W_end = line("W_end", polar_modulus(2 * g.D))
    tau_max = line("tau_max", M_k / W_end)
    U = line("U", M_k * g.l / (pi * g.G * g.D**4))
    phi_1 = line("phi_1", 64 * SOLID_INTEGRAL * U)
    phi_2 = line("phi_2", 64 * BORED_INTEGRAL * U)
    return {"M_k": M_k, "tau_max": tau_max, "phi_1": phi_1, "phi_2": phi_2, "phi": line("phi", phi_1 + phi_2)}


def cone_from_the_handbook(g, line):
    """The solid half twists like a cylinder of its thin end, times the tabulated factor of a taper."""
    M_k = line("M_k", g.P / g.omega)
    J_end = line("J_end", polar_moment(2 * g.D))
    tau_max = line("tau_max", M_k * g.D / J_end)
    widening = 2.5 / 2
    taper = line("taper_factor", (widening**2 + widening + 1) / (3 * widening**3))
    phi_1 = line("phi_1", M_k * g.l / (g.G * J_end) * taper)
    bored = line("integral_bored", BORED_INTEGRAL)
    phi_2 = line("phi_2", 64 * M_k * g.l / (pi * g.G * g.D**4) * bored)
    return {"M_k": M_k, "tau_max": tau_max, "phi_1": phi_1, "phi_2": phi_2, "phi": line("phi", phi_1 + phi_2)}


# shaft-clamped-torque


def twist_from_near_clamp(g, line):
    J_p = line("J_p", polar_moment(g.D))
    W_k = line("W_k", polar_modulus(g.D))
    M_A = line("M_A", 3 * g.M / 4)
    M_B = line("M_B", g.M - M_A)
    tau_max = line("tau_max", max(abs(M_A), abs(M_B)) / W_k)
    phi_max = line("phi_max", M_A * g.a / (g.G * J_p))
    return {"M_A": M_A, "M_B": M_B, "tau_max": tau_max, "phi_max": phi_max}


def twist_from_far_clamp(g, line):
    """Releases B, so M_B comes first."""
    J_p = line("J_p", polar_moment(g.D))
    M_B = line("M_B", g.M / 4)
    M_A = line("M_A", g.M - M_B)
    tau_max = line("tau_max", max(abs(M_A), abs(M_B)) * g.D / 2 / J_p)
    phi_max = line("phi_max", M_B * 3 * g.a / (g.G * J_p))
    return {"M_A": M_A, "M_B": M_B, "tau_max": tau_max, "phi_max": phi_max}


def segments_as_parallel_springs(g, line):
    """The twist comes first, and each reaction is a stiffness times that twist."""
    J_p = line("J_p", polar_moment(g.D))
    GJ = line("GJ", g.G * J_p)
    stiffness_A = line("stiffness_A", GJ / g.a)
    stiffness_B = line("stiffness_B", GJ / (3 * g.a))
    phi_max = line("phi_max", g.M / (stiffness_A + stiffness_B))
    M_A = line("M_A", stiffness_A * phi_max)
    M_B = line("M_B", stiffness_B * phi_max)
    W_k = line("W_k", J_p / (g.D / 2))
    tau_max = line("tau_max", max(abs(M_A), abs(M_B)) / W_k)
    return {"M_A": M_A, "M_B": M_B, "tau_max": tau_max, "phi_max": phi_max}


# shaft-clamped-distributed


def twist_integrated_from_near_clamp(g, line):
    J_p = line("J_p", polar_moment(g.D))
    W_k = line("W_k", polar_modulus(g.D))
    M_A = line("M_A", 4 * g.m * g.b / 3)
    M_B = line("M_B", 2 * g.m * g.b - M_A)
    greatest = max(abs(M_A), abs(M_B))
    x = line("x_phi_max", M_A / g.m)
    return {
        "M_A": M_A,
        "M_B": M_B,
        "tau_max": line("tau_max", greatest / W_k),
        "theta_max": line("theta_max", greatest / (g.G * J_p)),
        "x_phi_max": x,
        "phi_max": line("phi_max", (M_A * x - g.m * x**2 / 2) / (g.G * J_p)),
    }


def twist_integrated_from_far_clamp(g, line):
    """Releases B, and measures from B to the section where the torque is zero."""
    J_p = line("J_p", polar_moment(g.D))
    GJ = line("GJ", g.G * J_p)
    M_B = line("M_B", 2 * g.m * g.b / 3)
    M_A = line("M_A", 2 * g.m * g.b - M_B)
    greatest = max(abs(M_A), abs(M_B))
    into_load = line("x_into_load", M_B / g.m)
    return {
        "M_A": M_A,
        "M_B": M_B,
        "tau_max": line("tau_max", greatest * g.D / 2 / J_p),
        "theta_max": line("theta_max", greatest / GJ),
        "x_phi_max": line("x_phi_max", 2 * g.b - into_load),
        "phi_max": line("phi_max", M_B * (g.b + into_load / 2) / GJ),
    }


def twist_as_the_area_under_the_twist_rate(g, line):
    """The twist rate comes from the stress, and its diagram is a triangle up to the most turned section."""
    W_k = line("W_k", polar_modulus(g.D))
    total = line("M_total", 2 * g.m * g.b)
    M_A = line("M_A", 2 * total / 3)
    M_B = line("M_B", total - M_A)
    tau_max = line("tau_max", M_A / W_k)
    theta_max = line("theta_max", 2 * tau_max / (g.G * g.D))
    x = line("x_phi_max", M_A / g.m)
    return {
        "M_A": M_A,
        "M_B": M_B,
        "tau_max": tau_max,
        "theta_max": theta_max,
        "x_phi_max": x,
        "phi_max": line("phi_max", theta_max * x / 2),
    }


# shaft-clamped-stepped


def worst_segment(g, line, M_A, M_middle, M_B):
    """Returns tau_max and x_max. Where the stress is constant along a segment, its start is named."""
    W_thin = line("W_thin", polar_modulus(g.d))
    W_thick = line("W_thick", polar_modulus(2 * g.d))
    stress_at = {
        0.0: line("tau_A", abs(M_A) / W_thin),
        g.a: line("tau_middle", abs(M_middle) / W_thin),
        2 * g.a: line("tau_B", abs(M_B) / W_thick),
    }
    x = max(stress_at, key=stress_at.get)
    return line("tau_max", stress_at[x]), line("x_max", x)


def strain_from_the_principal_stresses(g, line):
    M_A = line("M_A", 11 * g.m * g.a / 17)
    M_middle = line("M_middle", M_A - g.m * g.a)
    M_B = line("M_B", M_A + g.m * g.a)
    tau_max, x_max = worst_segment(g, line, M_A, M_middle, M_B)
    eps_max = line("eps_max", (1 + g.mu) * tau_max / g.E)
    return {"M_A": M_A, "M_B": M_B, "tau_max": tau_max, "x_max": x_max, "eps_max": eps_max}


def far_reaction_first_and_strain_from_shear(g, line):
    """M_B in closed form; the greatest normal strain is half the shear strain."""
    M_B = line("M_B", 28 * g.m * g.a / 17)
    M_middle = line("M_middle", M_B - 2 * g.m * g.a)
    M_A = line("M_A", M_B - g.m * g.a)
    tau_max, x_max = worst_segment(g, line, M_A, M_middle, M_B)
    G = line("G", g.E / (2 * (1 + g.mu)))
    gamma = line("gamma", tau_max / G)
    eps_max = line("eps_max", gamma / 2)
    return {"M_A": M_A, "M_B": M_B, "tau_max": tau_max, "x_max": x_max, "eps_max": eps_max}


def released_shaft_in_numbers(g, line):
    """M_B turns the released end B back through the angle that the loads give it."""
    G = line("G", g.E / (2 * (1 + g.mu)))
    J_thin = line("J_thin", polar_moment(g.d))
    J_thick = line("J_thick", polar_moment(2 * g.d))
    released = line("phi_released", (1.5 + 2) * g.m * g.a**2 / (G * J_thin))
    flexibility = line("flexibility", 2 * g.a / (G * J_thin) + 2 * g.a / (G * J_thick))
    M_B = line("M_B", released / flexibility)
    M_A = line("M_A", M_B - g.m * g.a)
    M_middle = line("M_middle", M_A - g.m * g.a)
    tau_max, x_max = worst_segment(g, line, M_A, M_middle, M_B)
    eps_max = line("eps_max", tau_max / (2 * G))
    return {"M_A": M_A, "M_B": M_B, "tau_max": tau_max, "x_max": x_max, "eps_max": eps_max}


# i-section-torsion


def strip_constants(g, line):
    """Returns the torsion constants of the web, of one flange and of the whole section."""
    J_web = line("J_web", g.a1 * g.t1**3 / 3)
    J_flange = line("J_flange", g.a2 * g.t2**3 / 3)
    return J_web, J_flange, line("J_k", J_web + 2 * J_flange)


def web_stress_and_twist_from_the_torque(g, line):
    J_k = line("J_k", (g.a1 * g.t1**3 + 2 * g.a2 * g.t2**3) / 3)
    W_k = line("W_k", J_k / g.t2)
    M_k = line("M_k", g.tau_D * W_k)
    tau_web = line("tau_web", M_k * g.t1 / J_k)
    return {"J_k": J_k, "M_k": M_k, "tau_web": tau_web, "phi": line("phi", M_k * g.L / (g.G * J_k))}


def twist_rate_from_the_allowed_stress(g, line):
    *_, J_k = strip_constants(g, line)
    theta = line("theta", g.tau_D / (g.G * g.t2))
    M_k = line("M_k", g.G * theta * J_k)
    tau_web = line("tau_web", g.tau_D * g.t1 / g.t2)
    return {"J_k": J_k, "M_k": M_k, "tau_web": tau_web, "phi": line("phi", theta * g.L)}


def torque_shared_among_the_strips(g, line):
    J_web, J_flange, J_k = strip_constants(g, line)
    M_flange = line("M_flange", g.tau_D * J_flange / g.t2)
    M_web = line("M_web", M_flange * J_web / J_flange)
    M_k = line("M_k", M_web + 2 * M_flange)
    tau_web = line("tau_web", M_web * g.t1 / J_web)
    return {"J_k": J_k, "M_k": M_k, "tau_web": tau_web, "phi": line("phi", M_k * g.L / (g.G * J_k))}


ROUTES = {
    "shaft-two-torques": [
        twists_of_the_segments_added,
        twist_from_the_twist_rates,
        twist_rate_from_the_stress,
    ],
    "shaft-stepped-distributed": [
        torque_from_the_free_end,
        torque_from_the_reaction,
        thick_part_as_a_multiple_of_the_thin,
    ],
    "shaft-conical": [cone_integrated_half_by_half, cone_with_a_common_factor, cone_from_the_handbook],
    "shaft-clamped-torque": [twist_from_near_clamp, twist_from_far_clamp, segments_as_parallel_springs],
    "shaft-clamped-distributed": [
        twist_integrated_from_near_clamp,
        twist_integrated_from_far_clamp,
        twist_as_the_area_under_the_twist_rate,
    ],
    "shaft-clamped-stepped": [
        strain_from_the_principal_stresses,
        far_reaction_first_and_strain_from_shear,
        released_shaft_in_numbers,
    ],
    "i-section-torsion": [
        web_stress_and_twist_from_the_torque,
        twist_rate_from_the_allowed_stress,
        torque_shared_among_the_strips,
    ],
}
