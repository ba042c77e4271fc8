"""Back-analysis: adjust some inputs of a case until a method matches its observations."""
