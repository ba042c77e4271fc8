"""A general axisymmetric solver on meshio meshes of `quad9` and `triangle6` cells.

A point is (r, depth, 0). Node n has the unknowns 2n (outward) and 2n + 1 (downward). Forces are totals over the whole
ring. Strains and stresses are ordered (rr, zz, θθ, rz), with engineering shear strain and, inside the solver, tension
positive.
"""
