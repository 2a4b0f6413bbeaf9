"""A module for each screen, or for a few that belong together. Their templates are in templates/ui."""
