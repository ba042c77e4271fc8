"""What a problem, a method, a result and a check are; running them, mesh error, verdicts and the ladder."""
