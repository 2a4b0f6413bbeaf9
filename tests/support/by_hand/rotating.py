"""Discs and long rotors, on paper.

With integration constants, sigma_r = A − B/r² − radial·r² and sigma_t = A + B/r² − hoop·r².
A solid body has B = 0, so A is the stress on its axis.
"""

from math import sqrt


def disc_coefficients(g, line):
    """Returns `radial` and `hoop` in plane stress."""
    load = line("rho_omega2", g.rho * g.omega**2)
    return line("radial", (3 + g.nu) / 8 * load), line("hoop", (1 + 3 * g.nu) / 8 * load)


def rotor_coefficients(g, line):
    """Returns `radial` and `hoop` at a constant axial strain."""
    load = line("rho_omega2", g.rho * g.omega**2)
    radial = line("radial", (3 - 2 * g.nu) / (8 * (1 - g.nu)) * load)
    return radial, line("hoop", (1 + 2 * g.nu) / (8 * (1 - g.nu)) * load)


def common_factor(g, line):
    return line("s", g.rho * g.omega**2 * g.R**2)


def growth_by_hookes_law(g, line, sigma_t, sigma_a=0.0):
    """dR of a solid body, whose surface has no radial stress."""
    eps_t = line("eps_t", (sigma_t - g.nu * sigma_a) / g.E)
    return line("dR", eps_t * g.R)


# disc-solid


def solid_disc_from_formulas(g, line):
    s = common_factor(g, line)
    return {
        "sigma_0": line("sigma_0", (3 + g.nu) * s / 8),
        "sigma_t_R": line("sigma_t_R", (1 - g.nu) * s / 4),
        "dR": line("dR", (1 - g.nu) * s * g.R / (4 * g.E)),
    }


def solid_disc_from_constants(g, line):
    radial, hoop = disc_coefficients(g, line)
    sigma_0 = line("sigma_0", radial * g.R**2)
    sigma_t_R = line("sigma_t_R", sigma_0 - hoop * g.R**2)
    return {"sigma_0": sigma_0, "sigma_t_R": sigma_t_R, "dR": growth_by_hookes_law(g, line, sigma_t_R)}


def solid_disc_from_the_rim_speed(g, line):
    speed = line("v", g.omega * g.R)
    sigma_0 = line("sigma_0", (3 + g.nu) / 8 * g.rho * speed**2)
    sigma_t_R = line("sigma_t_R", (1 - g.nu) / 4 * g.rho * speed**2)
    return {"sigma_0": sigma_0, "sigma_t_R": sigma_t_R, "dR": line("dR", sigma_t_R * g.R / g.E)}


# disc-annular


def annular_disc_from_formulas(g, line):
    load = line("rho_omega2", g.rho * g.omega**2)
    sigma_t_r1 = line("sigma_t_r1", load / 4 * ((3 + g.nu) * g.r2**2 + (1 - g.nu) * g.r1**2))
    sigma_t_r2 = line("sigma_t_r2", load / 4 * ((3 + g.nu) * g.r1**2 + (1 - g.nu) * g.r2**2))
    return {
        "sigma_t_r1": sigma_t_r1,
        "sigma_t_r2": sigma_t_r2,
        "sigma_r_max": line("sigma_r_max", (3 + g.nu) / 8 * load * (g.r2 - g.r1) ** 2),
        "r_max": line("r_max", sqrt(g.r1 * g.r2)),
        "dr2": line("dr2", sigma_t_r2 * g.r2 / g.E),
    }


def annular_disc_from_constants(g, line):
    """r_max is where the derivative of sigma_r vanishes."""
    radial, hoop = disc_coefficients(g, line)
    A = line("A", radial * (g.r1**2 + g.r2**2))
    B = line("B", radial * g.r1**2 * g.r2**2)
    sigma_t_r1 = line("sigma_t_r1", A + B / g.r1**2 - hoop * g.r1**2)
    sigma_t_r2 = line("sigma_t_r2", A + B / g.r2**2 - hoop * g.r2**2)
    r_max = line("r_max", sqrt(sqrt(B / radial)))
    eps_t = line("eps_t", sigma_t_r2 / g.E)
    return {
        "sigma_t_r1": sigma_t_r1,
        "sigma_t_r2": sigma_t_r2,
        "sigma_r_max": line("sigma_r_max", A - B / r_max**2 - radial * r_max**2),
        "r_max": r_max,
        "dr2": line("dr2", eps_t * g.r2),
    }


def annular_disc_from_the_stress_curves(g, line):
    """Puts each radius into the textbook's sigma_r(r) and sigma_t(r), whose common factor comes first."""
    factor = line("radial", (3 + g.nu) / 8 * g.rho * g.omega**2)
    hoop_share = line("hoop_share", (1 + 3 * g.nu) / (3 + g.nu))

    def sigma_r(r):
        return factor * (g.r1**2 + g.r2**2 - (g.r1 * g.r2 / r) ** 2 - r**2)

    def sigma_t(r):
        return factor * (g.r1**2 + g.r2**2 + (g.r1 * g.r2 / r) ** 2 - hoop_share * r**2)

    sigma_t_r1 = line("sigma_t_r1", sigma_t(g.r1))
    sigma_t_r2 = line("sigma_t_r2", sigma_t(g.r2))
    r_max = line("r_max", sqrt(g.r1 * g.r2))
    return {
        "sigma_t_r1": sigma_t_r1,
        "sigma_t_r2": sigma_t_r2,
        "sigma_r_max": line("sigma_r_max", sigma_r(r_max)),
        "r_max": r_max,
        "dr2": line("dr2", sigma_t_r2 * g.r2 / g.E),
    }


# rotor-fixed-ends


def fixed_rotor_from_formulas(g, line):
    s = common_factor(g, line)
    sigma_0 = line("sigma_0", (3 - 2 * g.nu) * s / (8 * (1 - g.nu)))
    sigma_t_R = line("sigma_t_R", (1 - 2 * g.nu) * s / (4 * (1 - g.nu)))
    sigma_a_R = line("sigma_a_R", g.nu * sigma_t_R)
    dR = line("dR", (1 - g.nu - 2 * g.nu**2) * s * g.R / (4 * g.E))
    return {"sigma_0": sigma_0, "sigma_t_R": sigma_t_R, "sigma_a_R": sigma_a_R, "dR": dR}


def fixed_rotor_from_constants(g, line):
    radial, hoop = rotor_coefficients(g, line)
    sigma_0 = line("sigma_0", radial * g.R**2)
    sigma_t_R = line("sigma_t_R", sigma_0 - hoop * g.R**2)
    sigma_a_R = line("sigma_a_R", g.nu * sigma_t_R)
    dR = growth_by_hookes_law(g, line, sigma_t_R, sigma_a_R)
    return {"sigma_0": sigma_0, "sigma_t_R": sigma_t_R, "sigma_a_R": sigma_a_R, "dR": dR}


def fixed_rotor_as_a_disc_in_plane_strain(g, line):
    """The disc's formulas, with ν/(1 − ν) for ν and E/(1 − ν²) for E."""
    s = common_factor(g, line)
    nu = line("nu_plane_strain", g.nu / (1 - g.nu))
    E = line("E_plane_strain", g.E / (1 - g.nu**2))
    sigma_0 = line("sigma_0", (3 + nu) * s / 8)
    sigma_t_R = line("sigma_t_R", (1 - nu) * s / 4)
    sigma_a_R = line("sigma_a_R", g.nu * sigma_t_R)
    dR = line("dR", sigma_t_R * g.R / E)
    return {"sigma_0": sigma_0, "sigma_t_R": sigma_t_R, "sigma_a_R": sigma_a_R, "dR": dR}


# rotor-free-ends


def free_rotor_from_formulas(g, line):
    s = common_factor(g, line)
    return {
        "sigma_0": line("sigma_0", (3 - 2 * g.nu) * s / (8 * (1 - g.nu))),
        "eps_a": line("eps_a", -g.nu * s / (2 * g.E)),
        "sigma_a_R": line("sigma_a_R", -g.nu * s / (4 * (1 - g.nu))),
        "dR": line("dR", (1 - g.nu) * s * g.R / (4 * g.E)),
    }


def free_rotor_from_constants(g, line):
    """eps_a makes the axial force zero, and the axial stress follows from it."""
    radial, hoop = rotor_coefficients(g, line)
    sigma_0 = line("sigma_0", radial * g.R**2)
    sigma_t_R = line("sigma_t_R", sigma_0 - hoop * g.R**2)
    eps_a = line("eps_a", -g.nu / g.E * (2 * sigma_0 - (radial + hoop) * g.R**2 / 2))
    sigma_a_R = line("sigma_a_R", g.E * eps_a + g.nu * sigma_t_R)
    dR = growth_by_hookes_law(g, line, sigma_t_R, sigma_a_R)
    return {"sigma_0": sigma_0, "eps_a": eps_a, "sigma_a_R": sigma_a_R, "dR": dR}


def free_rotor_strains_from_the_surface_stresses(g, line):
    s = common_factor(g, line)
    sigma_0 = line("sigma_0", (3 - 2 * g.nu) * s / (8 * (1 - g.nu)))
    sigma_t_R = line("sigma_t_R", (1 - 2 * g.nu) * s / (4 * (1 - g.nu)))
    sigma_a_R = line("sigma_a_R", -g.nu * s / (4 * (1 - g.nu)))
    eps_a = line("eps_a", (sigma_a_R - g.nu * sigma_t_R) / g.E)
    dR = growth_by_hookes_law(g, line, sigma_t_R, sigma_a_R)
    return {"sigma_0": sigma_0, "eps_a": eps_a, "sigma_a_R": sigma_a_R, "dR": dR}


ROUTES = {
    "disc-solid": [solid_disc_from_formulas, solid_disc_from_constants, solid_disc_from_the_rim_speed],
    "disc-annular": [
        annular_disc_from_formulas,
        annular_disc_from_constants,
        annular_disc_from_the_stress_curves,
    ],
    "rotor-fixed-ends": [
        fixed_rotor_from_formulas,
        fixed_rotor_from_constants,
        fixed_rotor_as_a_disc_in_plane_strain,
    ],
    "rotor-free-ends": [
        free_rotor_from_formulas,
        free_rotor_from_constants,
        free_rotor_strains_from_the_surface_stresses,
    ],
}
