"""The child process of `pilecheck view`. Its arguments are the folder and the units."""

import sys

from comparisons.comparison import load_report
from comparisons.drawing.display import Display
from comparisons.views.window import Window

if __name__ == "__main__":
    Window(load_report(sys.argv[1]), Display(sys.argv[2])).plotter.show()
