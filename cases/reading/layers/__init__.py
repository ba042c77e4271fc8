"""Layers from a borehole log: a table or an AGS file."""
