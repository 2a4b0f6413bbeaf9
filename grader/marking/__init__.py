"""Deciding what each answer earns, and why."""
