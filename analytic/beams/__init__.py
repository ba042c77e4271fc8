"""Piles that bend, by transfer matrices, and the passive load on them in closed form."""
