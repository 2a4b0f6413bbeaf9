"""Page layouts for each format, and the wording for each language."""
