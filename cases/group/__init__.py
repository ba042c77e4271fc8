"""The statement of a pile group: its case, layout, cap and springs."""
