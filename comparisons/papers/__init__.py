"""The papers: what each claims, its errata, and the bundled case that tests it."""
