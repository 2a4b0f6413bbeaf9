"""Files for course systems: Moodle and Canvas."""
