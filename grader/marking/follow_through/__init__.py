"""Finding the answers that are wrong only because they build on an earlier slip."""
