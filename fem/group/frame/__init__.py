"""A rigid cap on piles that bend: on their own springs, and in the meshed ground."""
