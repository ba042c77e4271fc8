"""A cap that bears on the ground."""
