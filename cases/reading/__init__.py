"""From files to plain data: text in any encoding, TOML and tables."""
