"""Tools for the author of an exercise: new, solve, check and preview."""
