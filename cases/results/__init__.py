"""The shape of an answer, the depths and distances at which it is given, and what is told of drag."""
