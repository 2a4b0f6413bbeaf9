"""Neutral documents as LaTeX, Typst, HTML and PDF."""
