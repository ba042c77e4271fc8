"""Load cases from the table that a structural program exports."""
