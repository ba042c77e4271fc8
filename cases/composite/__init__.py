"""The statement of composite ground: its case and its parts."""
