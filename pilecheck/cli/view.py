"""`pilecheck view`."""

import os
import sys

from pilecheck.cli.common import Folder, Units, plain_errors
lazy from cases.errors import InputError
lazy from comparisons.child import run_module
lazy from comparisons.comparison import load_report
lazy from comparisons.drawing.display import Display
lazy from comparisons.views.rendering import why_no_pictures
lazy from comparisons.views.stage import NO_SCENE, stages


def view(folder: Folder, units: Units = "si") -> None:
    """Open a report's 3D viewer in a window."""
    with plain_errors():
        comparison, instead = load_report(folder), f"The same viewer works in a browser: open {folder / 'report.html'}."
        has_screen = sys.platform != "linux" or os.environ.get("DISPLAY")
        if has_screen and run_module("pilecheck.cli.window", str(folder), Display(units).units):
            return
        if not stages(comparison, Display(units)):  # slow for a large group, so asked only to explain a failure
            raise InputError(f"{folder}: {NO_SCENE}")
        if not has_screen:
            raise InputError(f"there is no screen to open a window on (DISPLAY is not set). {instead}")
        raise InputError(f"the window failed. {why_no_pictures()} {instead}")
