"""The `pilecheck` command. Each subcommand is one module, and imports its heavy parts only when it runs."""
