"""Reading a formula that a student typed, in the letters of one problem."""
