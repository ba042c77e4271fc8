"""Finite element models of cushioned rigid-pile ground."""
