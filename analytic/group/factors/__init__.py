"""What one elastic pile does to another, and to the ground."""
