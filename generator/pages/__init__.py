"""Sheets, keys and tables, composed from a plan and the students' variants."""
