"""Sheets and keys as neutral documents, which know no output format."""
