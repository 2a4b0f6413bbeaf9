"""The kinds of answer that a sheet can ask for."""
