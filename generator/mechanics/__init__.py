"""Sections, shafts, beams and rotating bodies that write their own solutions."""
