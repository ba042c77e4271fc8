"""What the three problems share: the base of a case, the ground, the pile, shaft laws and observations."""
