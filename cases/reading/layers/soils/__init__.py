"""Which soil a layer is, from its description, and which of a case's strata it takes."""
