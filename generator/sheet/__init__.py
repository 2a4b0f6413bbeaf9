"""The sheet file: which exercises a homework has, and how it is marked."""
