"""Drawing a different set of givens for each student."""
