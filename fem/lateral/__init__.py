"""Finite elements for a laterally loaded pile."""
