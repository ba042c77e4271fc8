"""A raft that bends: its plate, what ties that to the piles and the ground, and the springs that stand for those."""
