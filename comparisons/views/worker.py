"""The child process that renders the stills in a job folder."""

import pickle
import sys
from pathlib import Path

from comparisons.views.plotter import add_panel, aim, clear, new_plotter

_SIZE, _FONT = (900, 900), 30


def main(job: Path) -> None:
    """One window serves them all, since opening it takes longer than drawing."""
    plotter = new_plotter(off_screen=True, window_size=_SIZE)
    for index, still in enumerate(pickle.loads((job / "stills.pickle").read_bytes())):
        clear(plotter)
        add_panel(plotter, still.stage, still.panel, still.choice, _FONT)
        aim(plotter, still.stage, still.stage.scene.section)
        plotter.render()
        plotter.screenshot(job / f"{index}.png")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
