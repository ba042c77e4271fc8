"""Writing a folder without losing earlier output."""
