"""`fe-axisymmetric` for a lateral pile: the pile and its row in layered elastic ground."""
