"""Straight bars in tension and compression."""
