"""Where does a formula hold? Solve many variants of one case, and map the discrepancy."""
