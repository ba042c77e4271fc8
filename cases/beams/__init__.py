"""A pile that bends, alone or in a group: its section and ends, its p-y laws, and what pushes it."""
