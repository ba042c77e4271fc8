"""Passive and laterally loaded piles, after Zhu et al. (2013)."""
