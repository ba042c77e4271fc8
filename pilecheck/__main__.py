"""`python -m pilecheck` is the `pilecheck` command."""

from pilecheck.cli.main import main

if __name__ == "__main__":
    main()
