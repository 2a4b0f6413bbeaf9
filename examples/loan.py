"""A loan repaid in equal monthly instalments, with a diagram of the student's own debt."""

from sympy import Symbol

from varisheet import Curve, Diagram, Exercise, grid

ex = Exercise(
    "annuity-loan",
    title="Repaying a loan",
    statement="""
    You borrow {{D}} and repay it in {{n}} **equal** monthly instalments.

    - Interest is added monthly, at a twelfth of the yearly rate $p$.
    - The first instalment is due a month after you borrow.
    """,
)

D = ex.given("D", grid(5000, 60000, 500), "EUR", about="the sum borrowed")
p = ex.given("p", grid(4, 12, 0.1), "%", about="the nominal yearly rate")
n = ex.given("n", grid(36, 120, 12), about="the number of instalments")

i = ex.step("i", p / 12, why="The monthly rate is:")
a = ex.step(
    "a", D * i / (1 - (1 + i) ** -n), "EUR", why="The instalments' present values add up to the loan:"
)
cost = ex.step("cost", n * a - D, "EUR", latex="C", why="All that is paid beyond the loan is interest:")

ex.ask(a, "The monthly instalment", tolerance=0.002)
ex.ask(cost, "The interest paid over all {{n}} months")
ex.mistake(i, "yearly_rate", p, hint="A month has a twelfth of the yearly rate.")

month = Symbol("t")
debt = a * (1 - (1 + i) ** (month - n)) / i
ex.explain(
    "The debt falls slowly at first:",
    Diagram(month, Curve("D(t)", "EUR", [(0, n, debt)]), marks=[(0, "$0$"), (n, "$n$")]),
)
