"""Plane stress and strain, and shafts sized or checked by their stresses, on paper."""

from math import atan, atan2, cos, hypot, pi, sin, sqrt

# shaft-gears

STOCK = [size / 1000 for size in (20, 22, 25, 28, 30, 32, 35, 40, 45, 50, 55, 60, 65, 70, 75, 80)]


def from_stock(line, M_AB, M_BC, d_min):
    if d_min > STOCK[-1]:
        raise ValueError("no stock size will do")
    d = line("d", min(size for size in STOCK if size >= d_min))
    return {"M_AB": M_AB, "M_BC": M_BC, "d_min": d_min, "d": d}


def torques_from_the_power_in_each_segment(g, line):
    omega = line("omega", g.n)
    M_AB, M_BC = line("M_AB", g.P_A / omega), line("M_BC", line("P_BC", g.P_C + g.P_D) / omega)
    d_min = line("d_min", (16 * max(M_AB, M_BC) / (pi * g.tau_D)) ** (1 / 3))
    return from_stock(line, M_AB, M_BC, d_min)


def torque_diagram_from_the_motor(g, line):
    M_B = line("M_B", line("P_B", g.P_A + g.P_C + g.P_D) / g.n)
    M_AB = line("M_AB", g.P_A / g.n)
    M_BC = line("M_BC", abs(M_B - M_AB))
    W_k = line("W_k", max(M_AB, M_BC) / g.tau_D)
    return from_stock(line, M_AB, M_BC, line("d_min", (16 * W_k / pi) ** (1 / 3)))


# plane-stress


def transformation_formulas(g, line):
    mean, half = line("mean", (g.sigma_x + g.sigma_y) / 2), line("half", (g.sigma_x - g.sigma_y) / 2)
    root = line("root", hypot(half, g.tau_xy))
    sigma_1, sigma_2 = line("sigma_1", mean + root), line("sigma_2", mean - root)
    c, s = line("cos", cos(2 * g.theta)), line("sin", sin(2 * g.theta))
    return {
        "sigma_1": sigma_1,
        "sigma_2": sigma_2,
        "theta_1": line("theta_1", atan((sigma_1 - g.sigma_x) / g.tau_xy)),
        "tau_max": line("tau_max", abs(sigma_1 - sigma_2) / 2),
        "sigma_theta": line("sigma_theta", mean + half * c + g.tau_xy * s),
        "tau_theta": line("tau_theta", -half * s + g.tau_xy * c),
    }


def mohrs_circle_of_stress(g, line):
    """The inclined plane is reached by turning from the first principal direction."""
    centre = line("centre", (g.sigma_x + g.sigma_y) / 2)
    radius = line("tau_max", hypot(g.sigma_x - centre, g.tau_xy))
    theta_1 = line("theta_1", line("two_theta_1", atan2(g.tau_xy, g.sigma_x - centre)) / 2)
    turn = line("turn", 2 * (g.theta - theta_1))
    return {
        "sigma_1": line("sigma_1", centre + radius),
        "sigma_2": line("sigma_2", centre - radius),
        "theta_1": theta_1,
        "tau_max": radius,
        "sigma_theta": line("sigma_theta", centre + radius * cos(turn)),
        "tau_theta": line("tau_theta", -radius * sin(turn)),
    }


# strain-rosette


def principal_strains_and_then_hookes_law(g, line):
    gamma = line("gamma", 2 * g.eps_b - g.eps_a - g.eps_c)
    centre = line("centre", (g.eps_a + g.eps_c) / 2)
    radius = line("radius", hypot(g.eps_a - g.eps_c, gamma) / 2)
    eps_1, eps_2 = line("eps_1", centre + radius), line("eps_2", centre - radius)
    modulus = line("modulus", g.E / (1 - g.nu**2))
    sigma_1 = line("sigma_1", modulus * (eps_1 + g.nu * eps_2))
    sigma_2 = line("sigma_2", modulus * (eps_2 + g.nu * eps_1))
    return {"eps_1": eps_1, "eps_2": eps_2, "sigma_1": sigma_1, "sigma_2": sigma_2}


def rosette_formulas_from_the_handbook(g, line):
    """Strains and stresses share one sum and one root."""
    total = line("sum", g.eps_a + g.eps_c)
    root = line("root", sqrt(2) * hypot(g.eps_a - g.eps_b, g.eps_b - g.eps_c))
    centre, radius = line("centre", g.E * total / (2 - 2 * g.nu)), line("radius", g.E * root / (2 + 2 * g.nu))
    return {
        "eps_1": line("eps_1", (total + root) / 2),
        "eps_2": line("eps_2", (total - root) / 2),
        "sigma_1": line("sigma_1", centre + radius),
        "sigma_2": line("sigma_2", centre - radius),
    }


# vessel-weld


def wedge_cut_along_the_weld(g, line):
    sigma_a, sigma_h = line("sigma_a", g.p * g.r / (2 * g.t)), line("sigma_h", g.p * g.r / g.t)
    c, s = line("cos", cos(g.theta)), line("sin", sin(g.theta))
    sigma_w = line("sigma_w", sigma_a * s**2 + sigma_h * c**2)
    tau_w = line("tau_w", abs((sigma_h - sigma_a) * s * c))
    return {"sigma_a": sigma_a, "sigma_h": sigma_h, "sigma_w": sigma_w, "tau_w": tau_w}


def mohrs_circle_to_the_normal_of_the_weld(g, line):
    sigma_h = line("sigma_h", g.p * g.r / g.t)
    sigma_a = line("sigma_a", sigma_h / 2)
    centre, radius = line("centre", (sigma_a + sigma_h) / 2), line("radius", (sigma_h - sigma_a) / 2)
    normal = line("normal", pi / 2 - g.theta)
    sigma_w = line("sigma_w", centre - radius * cos(2 * normal))
    tau_w = line("tau_w", abs(radius * sin(2 * normal)))
    return {"sigma_a": sigma_a, "sigma_h": sigma_h, "sigma_w": sigma_w, "tau_w": tau_w}


# shaft-bending-torsion


def criteria_from_the_principal_stresses(g, line):
    sigma = line("sigma", line("M", g.F * g.L) / line("W", pi * g.d**3 / 32))
    tau = line("tau", g.M_k / line("W_k", pi * g.d**3 / 16))
    tau_max = line("tau_max", hypot(sigma / 2, tau))
    sigma_1, sigma_3 = line("sigma_1", sigma / 2 + tau_max), line("sigma_3", sigma / 2 - tau_max)
    mises = line("sigma_Mises", sqrt(sigma_1**2 - sigma_1 * sigma_3 + sigma_3**2))
    return {
        "sigma_1": sigma_1,
        "tau_max": tau_max,
        "sigma_Tresca": line("sigma_Tresca", sigma_1 - sigma_3),
        "sigma_Mises": mises,
        "k": line("k", g.sigma_K / mises),
    }


def criteria_from_equivalent_moments(g, line):
    M, W = line("M", g.F * g.L), line("W", pi * g.d**3 / 32)
    M_Tresca = line("M_Tresca", hypot(M, g.M_k))
    tresca = line("sigma_Tresca", M_Tresca / W)
    mises = line("sigma_Mises", line("M_Mises", sqrt(M**2 + 0.75 * g.M_k**2)) / W)
    return {
        "sigma_1": line("sigma_1", (M + M_Tresca) / (2 * W)),
        "tau_max": line("tau_max", tresca / 2),
        "sigma_Tresca": tresca,
        "sigma_Mises": mises,
        "k": line("k", g.sigma_K / mises),
    }


ROUTES = {
    "shaft-gears": [torques_from_the_power_in_each_segment, torque_diagram_from_the_motor],
    "plane-stress": [transformation_formulas, mohrs_circle_of_stress],
    "strain-rosette": [principal_strains_and_then_hookes_law, rosette_formulas_from_the_handbook],
    "vessel-weld": [wedge_cut_along_the_weld, mohrs_circle_to_the_normal_of_the_weld],
    "shaft-bending-torsion": [criteria_from_the_principal_stresses, criteria_from_equivalent_moments],
}
