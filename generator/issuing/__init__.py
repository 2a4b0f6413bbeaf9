"""Handing a homework out: who gets which numbers, and the files that result."""
