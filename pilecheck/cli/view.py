"""`pilecheck view`."""

import os
import sys

from pilecheck.cli.common import Folder, Units, plain_errors


def view(folder: Folder, units: Units = "si") -> None:
    """Open a report's 3D views in a window."""
    from cases.errors import InputError
    from comparisons.comparison import load_report
    from comparisons.drawing.display import Display
    from comparisons.problems import presentation_of
    from comparisons.views.rendering import NO_OPENGL, run_child

    with plain_errors():
        comparison, instead = load_report(folder), f"The same views work in a browser: open {folder / 'report.html'}."
        load = comparison.governing_load
        if load is None or not any(presentation_of(comparison.case).scenes(comparison, load)):
            raise InputError(f"{folder}: has no 3D view; run the case again with its default methods")
        if sys.platform == "linux" and not os.environ.get("DISPLAY"):
            raise InputError(f"there is no screen to open a window on (DISPLAY is not set). {instead}")
        if run_child("pilecheck.cli.window", str(folder), Display(units).units).returncode:
            raise InputError(f"the window failed. {NO_OPENGL} {instead}")
