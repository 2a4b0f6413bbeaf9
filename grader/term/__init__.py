"""A term's totals over several homeworks."""
