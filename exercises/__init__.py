"""The built-in exercises. Each file is loaded by its path, exactly like a teacher's own."""
