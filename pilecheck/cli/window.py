"""The child process of `pilecheck view`. Its arguments are the folder and the units."""

import sys

from comparisons.comparison import load_report

if __name__ == "__main__":
    load_report(sys.argv[1]).plot(units=sys.argv[2], controls=True).show()
