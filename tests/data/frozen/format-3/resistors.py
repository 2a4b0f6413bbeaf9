from varisheet import Exercise, family, grid


@family(joined=["series", "parallel"], count=[2, 3, 4])
def resistors(joined, count):
    if (joined, count) == ("parallel", 4):
        return None
    ex = Exercise("resistors", title="Resistors", statement=f"{count} resistors are joined in {joined}.")
    U = ex.given("U", grid(5, 24), "V")
    parts = [ex.given(f"R{n + 1}", grid(10, 90), "ohm") for n in range(count)]
    total = sum(parts) if joined == "series" else 1 / sum(1 / part for part in parts)
    R = ex.step("R", total, "ohm", ask="The total resistance")
    I = ex.step("I", U / R, "mA", ask="The current")
    ex.step("P", I**2 * parts[0], "mW", ask="The power that $R_1$ would take at that current")
    ex.ask_choice("fuse", "Does a 250 mA fuse hold?", {"Yes, it holds": I <= 250, "No, it blows": I > 250})
    return ex
