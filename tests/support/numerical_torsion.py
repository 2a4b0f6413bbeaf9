"""A round shaft solved by stiffness equations and quadrature, with no part of the product. SI units."""

from typing import NamedTuple

import numpy as np
from scipy.integrate import cumulative_simpson, quad


class Part(NamedTuple):
    length: float
    first: float
    last: float
    G: float
    bore: float = 0
    m: float = 0

    def diameter(self, s):
        return self.first + (self.last - self.first) * s / self.length

    def polar(self, s):
        return np.pi * (self.diameter(s) ** 4 - self.bore**4) / 32

    def flexibility(self, power):
        return quad(lambda s: s**power / (self.G * self.polar(s)), 0, self.length, epsabs=0, epsrel=1e-12)[0]


class NumericalShaft:
    """`torques` has one for each joint. With no clamp, the left end is the zero of the angle."""

    def __init__(self, parts, torques, clamps):
        count = len(parts) + 1
        stiffness, loads, held_torques = np.zeros((count, count)), np.array(torques, dtype=float), []
        for i, part in enumerate(parts):
            stiffness[i : i + 2, i : i + 2] += np.array([[1, -1], [-1, 1]]) / part.flexibility(0)
            held_torques.append(part.m * part.flexibility(1) / part.flexibility(0))
            loads[i : i + 2] += held_torques[i], part.m * part.length - held_torques[i]
        free = [joint for joint in range(count) if joint not in (clamps or [0])]
        angles = np.zeros(count)
        angles[free] = np.linalg.solve(stiffness[np.ix_(free, free)], loads[free])
        self.reactions = (stiffness @ angles - loads)[list(clamps)]
        self.twists = np.diff(angles)
        rows, start = [], 0
        for i, part in enumerate(parts):
            s = np.linspace(0, part.length, 6001)
            torque = self.twists[i] / part.flexibility(0) + held_torques[i] - part.m * s
            rate = torque / (part.G * part.polar(s))
            angle = angles[i] + cumulative_simpson(rate, x=s, initial=0)
            rows.append((start + s, torque, part.G * rate * part.diameter(s) / 2, rate, angle))
            start += part.length
        self.x, self.torque, self.stress, self.rate, self.angle = np.array(rows).swapaxes(0, 1)

    def place_of_greatest(self, values):
        return self.x.flat[np.abs(values).argmax()]
