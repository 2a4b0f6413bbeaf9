"""Varisheet."""
