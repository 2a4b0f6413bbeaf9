"""Neutral vector figures, which know no output format."""
