"""Cross-sections: their formulas, their part of a key, and their drawings."""
