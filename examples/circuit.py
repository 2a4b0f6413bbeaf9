"""Two sources feeding one load: Kirchhoff's laws, with a drawn circuit."""

from sympy import Eq

from varisheet import Exercise, Figure, grid

ex = Exercise(
    "two-source-circuit",
    title="A circuit with two sources",
    statement="Two ideal sources feed the load $R_3$. A current is positive in the direction of its arrow.",
)

resistors = [100, 120, 150, 180, 220, 270, 330, 390, 470, 560, 680, 820]
U1 = ex.given("U1", grid(9, 24), "V")
U2 = ex.given("U2", grid(3, 12, 1.5), "V")
R1, R2, R3 = (ex.given(name, resistors, "ohm") for name in ("R1", "R2", "R3"))

I1, I2 = ex.unknown("I1", "mA"), ex.unknown("I2", "mA")
ex.solve(
    Eq(U1, R1 * I1 + R3 * (I1 + I2)),
    Eq(U2, R2 * I2 + R3 * (I1 + I2)),
    why="The load carries $I_1 + I_2$. Kirchhoff's voltage law for the two loops gives:",
)
ex.ask(I1, "The current from the first source")
ex.ask(I2, "The current from the second source")
P = ex.step("P", R3 * (I1 + I2) ** 2, "mW", why="The load turns this into heat:", ask="The power in the load")

ex.require(abs(I1) > 1, abs(I2) > 1)
ex.require_well_conditioned()
ex.mistake(P, "one_source", R3 * I1**2, hint="Both currents flow through the load.")

circuit = Figure()
circuit.rectangle((0, 0), (80, 28))
circuit.line((40, 0), (40, 28))
circuit.rectangle((38, 8), (42, 20), fill=0)
circuit.label((42, 14), "$R_3$", "right")
for number, x, inwards, side in ((1, 0, 1, "left"), (2, 80, -1, "right")):
    circuit.circle((x, 14), 4.5)
    circuit.label((x - 5 * inwards, 14), f"$U_{number}$", side)
    circuit.label((x - 2.5 * inwards, 21), "$+$")
    circuit.rectangle((x + 16 * inwards, 26), (x + 28 * inwards, 30), fill=0)
    circuit.label((x + 22 * inwards, 30), f"$R_{number}$", "above")
    circuit.arrow((x + 3 * inwards, 28), (x + 9 * inwards, 28))
    circuit.label((x + 7 * inwards, 29), f"$I_{number}$", "above")
for y in (0, 28):
    circuit.circle((40, y), 0.6, fill=1)
ex.figure(circuit)
