"""Turn a comparison into things to read: the terminal, the page, tables, figures and results.json."""
