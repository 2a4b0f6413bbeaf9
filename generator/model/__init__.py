"""What an exercise is, and how its steps are evaluated."""
