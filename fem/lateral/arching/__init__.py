"""`fe-plane-strain`: soil that arches onto a row of piles, in plan."""
