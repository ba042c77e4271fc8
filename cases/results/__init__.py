"""The shape of an answer, and the depths at which it is given."""
