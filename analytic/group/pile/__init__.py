"""One pile: its segments, the ground around it, and its load-settlement curve."""
