"""What everything else builds on: errors and messages, units, rounding and tolerances."""
