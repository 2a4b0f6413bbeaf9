"""A round rod in tension."""

from sympy import pi

from varisheet import Exercise, grid

ex = Exercise("rod", title="A rod in tension", statement="A round rod carries the force $F$.")

F = ex.given("F", grid(2, 9, 0.1), "kN")
d = ex.given("d", grid(8, 30), "mm")
L = ex.given("L", grid(0.5, 3, 0.1), "m")
E, R = ex.choice("metal", {"E": "GPa", "R": "MPa"}, {"steel": (210, 355), "brass": (100, 200)})
A = ex.step("A", pi * d**2 / 4, "mm^2", why="The section is a circle.")
sigma = ex.step("sigma", F / A, "MPa", ask="The stress")
dL = ex.step("dL", sigma * L / E, "mm", ask="The elongation")
ex.require(sigma < R)
ex.mistake(A, "radius", pi * d**2, hint="$d$ is the diameter.")
