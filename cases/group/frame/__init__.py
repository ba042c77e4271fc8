"""A group whose piles bend, as every method of it reads it: its piles, its cap, and the shape of its answer."""
