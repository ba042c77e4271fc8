"""What a report says: the answer and its tables, for any medium."""
