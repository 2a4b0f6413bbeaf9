"""What was handed out, and how it is kept safe on disk."""
