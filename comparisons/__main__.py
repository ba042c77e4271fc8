"""`python -m comparisons` is the `pilecheck` command."""

from comparisons.cli import main

if __name__ == "__main__":
    main()
