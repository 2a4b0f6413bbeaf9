"""Reading the text that a student typed as a number with a unit."""
