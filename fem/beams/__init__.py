"""Piles that bend, as Hermite beams, and the meshed ground under their sideways forces."""
