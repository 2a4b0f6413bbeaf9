from varisheet import Exercise

ex = Exercise("quiz", title="Materials")
ductile = {"Mild steel": True, "Glass": False, "Copper": True, "Grey cast iron": False}
ex.ask_choice("ductile", "Which are ductile?", ductile, several=True)
ex.ask_choice("factor", "Doubling $d$ multiplies $J_p$ by", {"2": False, "4": False, "8": False, "16": True})
