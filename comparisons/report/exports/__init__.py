"""Files for other programs, and reading them back."""
