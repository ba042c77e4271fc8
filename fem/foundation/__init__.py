"""Piles as bars in the meshed, layered ground, and a raft that bears on it. Groups and composite ground share it."""
