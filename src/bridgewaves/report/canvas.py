"""Make and save figures, without pyplot or a display, and whatever the user's matplotlibrc says."""

import io
import textwrap
from collections.abc import Iterator
from contextlib import contextmanager
from os import PathLike
from pathlib import Path
from typing import Any

from matplotlib import style
from matplotlib.backend_bases import RendererBase
from matplotlib.figure import Figure, SubFigure
from matplotlib.layout_engine import ConstrainedLayoutEngine

from bridgewaves.runtime.errors import InputError
from bridgewaves.runtime.files import replacing

Destination = str | PathLike[str] | None
"""Where to save a figure, or None if it is only returned."""
LITERAL: dict[str, Any] = {"parse_math": False, "usetex": False}
"""The properties of a text that may hold a user's words."""
_MARK = {"linestyle": "none", "markersize": 10, "markerfacecolor": "none", "markeredgewidth": 1.8}
VERDICTS: dict[str, dict[str, Any]] = {
    "stable": {"color": "#00785a", "marker": "o", **_MARK},
    "unstable": {"color": "#c8401e", "marker": "x", **_MARK},
    "spectrally stable": {"color": "#2460b0", "marker": "s", **_MARK},
}
"""How a wave with a verdict is marked."""
_NOTEBOOK_DPI = 80
_TITLE_WIDTH = 0.92
"""The share of its panel that a title may fill."""
_METADATA: dict[str, dict[str, Any]] = {"png": {}, "pdf": {"CreationDate": None}}
"""For each format, what keeps the file the same from run to run."""


@contextmanager
def default_style() -> Iterator[None]:
    """Use Matplotlib's own settings for a while. It decorates every function that builds or saves a figure.

    So a figure is the same on every machine, whatever the user's matplotlibrc says.
    """
    with style.context("default"):
        yield


class _Figure(Figure):
    """A figure that keeps the default style whenever it is drawn, and that a notebook shows without pyplot.

    Ticks are made when a figure is drawn, which a notebook does after it has been returned.
    """

    def draw(self, renderer: RendererBase) -> None:
        with default_style():
            super().draw(renderer)

    @default_style()
    def _repr_png_(self) -> bytes:
        """Return the picture, by IPython's protocol for rich display."""
        picture = io.BytesIO()
        self.savefig(picture, format="png", dpi=_NOTEBOOK_DPI)
        return picture.getvalue()


def figure_format(path: Path) -> str:
    """Return png or pdf, by the suffix of the path, and refuse any other."""
    if (suffix := path.suffix.lower()[1:]) not in _METADATA:
        raise InputError(f"{path}: the suffix names no format of figures: use .png or .pdf")
    return suffix


def new_figure(width: float, height: float, path: Destination) -> Figure:
    """Return a figure of so many inches. A suffix that `saved` would refuse is refused now, before the work."""
    if path is not None:
        figure_format(Path(path))
    return _Figure((width, height), layout=ConstrainedLayoutEngine(rect=(0, 0, 0.985, 1)))


@default_style()
def saved(figure: Figure, path: Destination) -> Figure:
    """Return the figure, after saving it if there is a path."""
    if path is not None:
        kind = figure_format(Path(path))
        with replacing(Path(path)) as scratch:
            figure.savefig(scratch, format=kind, dpi=120, metadata=_METADATA[kind])
    return figure


def set_title(panel: Figure | SubFigure, text: str) -> None:
    """Give a figure or a panel its title, in smaller letters if it would not fit."""
    title = panel.suptitle(text, **LITERAL)
    if (excess := title.get_window_extent().width / (_TITLE_WIDTH * panel.bbox.width)) > 1:
        title.set_fontsize(float(title.get_fontsize()) / excess)


def wrapped(text: str, width: int) -> str:
    """Break a text into at most three lines, and cut off the rest.

    A user's name or equation may be of any length, and would crowd the picture out of its figure.
    """
    return textwrap.fill(text, width, max_lines=3, placeholder=" …")
