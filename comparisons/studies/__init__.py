"""Many solves of one case."""
