"""Pile groups by the hybrid methods: load transfer within each pile, and Mindlin's solution between piles."""
