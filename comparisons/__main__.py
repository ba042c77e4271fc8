"""`python -m comparisons` is another name for `python -m pilecheck`."""

import runpy

if __name__ == "__main__":
    runpy.run_module("pilecheck", run_name="__main__")
