"""The statement of a lateral pile: its case, its parts and its p-y laws."""
