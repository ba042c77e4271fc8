"""Solve a stored folder again, and say what differs and why."""
