"""The stress at a point."""
