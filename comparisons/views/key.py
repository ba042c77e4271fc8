"""The key under a 3D picture: its colour bars, its plain colours and its exaggeration."""

import io
import warnings

from matplotlib import colormaps
from matplotlib.cm import ScalarMappable
from matplotlib.colors import Normalize
from matplotlib.figure import Figure
from matplotlib.patches import Patch
from matplotlib.ticker import MaxNLocator
from PIL import Image

from comparisons.views.shapes import BANDS, Drawing

_WIDTH, _DOTS, _BAR, _LINE, _MOST_SWATCHES = 4.5, 200, 0.58, 0.2, 15


def key_picture(drawing: Drawing) -> bytes:
    """A PNG as wide as a rendered picture."""
    swatches = [Patch(fc=colour, ec="#555", label=label[:18]) for label, colour in drawing.swatches.items()][
        :_MOST_SWATCHES
    ]
    height = _BAR * len(drawing.bars) + _LINE * (1.6 + (len(swatches) + 2) // 3)
    figure = Figure((_WIDTH, height), _DOTS)
    for index, bar in enumerate(drawing.bars):
        axes = figure.add_axes((0.1, 1 - (index * _BAR + 0.34) / height, 0.8, 0.12 / height))
        colours = ScalarMappable(Normalize(*bar.limits), colormaps[bar.colours].resampled(BANDS))
        figure.colorbar(colours, axes, orientation="horizontal", format="%.4g", ticks=MaxNLocator(6))
        axes.set_title(bar.label, fontsize=9, pad=3)
        axes.tick_params(labelsize=8)
    if swatches:
        legend = figure.legend(
            handles=swatches,
            loc="lower center",
            bbox_to_anchor=(0.5, _LINE / height),
            ncols=3,
            frameon=False,
            fontsize=8,
            borderaxespad=0,
        )
        for text in legend.get_texts():
            text.set_parse_math(False)
    if drawing.exaggeration:
        note = (
            "Movement is to scale"
            if drawing.exaggeration == 1
            else f"Movement is exaggerated {drawing.exaggeration:g} times"
        )
        figure.text(0.5, 0.06 / height, note, ha="center", fontsize=8, color="#566270")
    stream = io.BytesIO()
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")
        figure.savefig(stream, format="png")
    return stream.getvalue()


def stack(*pictures: bytes) -> bytes:
    """PNGs one above the other."""
    images = [Image.open(io.BytesIO(picture)) for picture in pictures]
    sheet, top = Image.new("RGB", (images[0].width, sum(image.height for image in images)), "white"), 0
    for image in images:
        sheet.paste(image, (0, top))
        top += image.height
    sheet.save(stream := io.BytesIO(), "png")
    return stream.getvalue()
