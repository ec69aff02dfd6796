"""Colours, the figure class, and saving."""

import io

import matplotlib
from matplotlib.figure import Figure

from polyverify.runtime.files import PathLike, extension, replacing

# Okabe and Ito's palette. Shape or line style repeats every distinction that a colour makes.
BLUE, VERMILION, GREEN, ORANGE, SKY = "#0072B2", "#D55E00", "#009E73", "#E69F00", "#56B4E9"
INK, GREY, PALE = "#222222", "#A6A6A6", "#E8E8E8"
# Without dates and version strings, one figure is always the same bytes.
_METADATA = {
    ".png": {"Software": None},
    ".svg": {"Date": None, "Creator": None},
    ".pdf": {"CreationDate": None},
}
ENDINGS = tuple(_METADATA)


class Picture(Figure):
    def _repr_png_(self) -> bytes:
        self.savefig(buffer := io.BytesIO(), format="png", dpi=80, metadata=_METADATA[".png"])
        return buffer.getvalue()


def picture(width: float, height: float) -> Picture:
    return Picture(figsize=(width, height), layout="constrained")


def save(figure: Figure, path: PathLike) -> None:
    """Write .png, .svg or .pdf.

    Args:
        figure: One of ours, or any of matplotlib.
        path: Its extension chooses the format.

    Returns:
        Nothing. The same figure gives the same bytes.

    Example:
        >>> import polyverify as pv
        >>> save(pv.plots.digraph(2, 2), "digraph.svg")
    """
    ending = extension(path, ENDINGS)
    with matplotlib.rc_context({"svg.hashsalt": "polyverify"}), replacing(path) as stream:
        figure.savefig(stream, format=ending[1:], dpi=110, metadata=_METADATA[ending])
