"""How an input is declared: its fields, units, limits, usual range and messages."""
