"""A raft, for both axial problems: its plan, what stands on it, and what is reported of it."""
