"""Closed forms for cushioned rigid-pile ground."""
