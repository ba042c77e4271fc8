"""The pages, with their plots and the 3D viewer."""
