"""Blocks, markup, figures and formulas that know no output format."""
