"""`frame`: a rigid cap on piles that each stand on springs of their own."""
