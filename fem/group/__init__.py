"""Finite element models of a pile group. None of them uses Mindlin's solution."""
