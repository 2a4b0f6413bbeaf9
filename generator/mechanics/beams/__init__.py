"""Straight beams in bending."""
