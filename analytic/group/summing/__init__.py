"""Many piles: summing their interaction, and sharing a load among them."""
