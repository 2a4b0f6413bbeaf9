"""Reading submissions, and finding whose they are."""
