"""Rotating discs and long rotors."""
