"""Shafts in torsion."""
