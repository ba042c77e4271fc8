"""Layers from an AGS3 or AGS4 file: one borehole's log, with the laboratory's results in each layer."""
