"""Make and save figures, without pyplot or a display, and whatever the user's matplotlibrc says."""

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
LITERAL: dict[str, Any] = {"parse_math": False, "usetex": False}
"""The properties of a text that may hold a user's words."""
_MARK = {"linestyle": "none", "markersize": 10, "markerfacecolor": "none", "markeredgewidth": 1.8}
VERDICTS: dict[str, dict[str, Any]] = {
    "stable": {"color": "#00785a", "marker": "o", **_MARK},
    "unstable": {"color": "#c8401e", "marker": "x", **_MARK},
    "spectrally stable": {"color": "#2460b0", "marker": "s", **_MARK},
}
"""How a wave with a verdict is marked."""
_TITLE_WIDTH = 0.92
"""The share of its panel that a title may fill."""
_METADATA: dict[str, dict[str, Any]] = {"png": {}, "pdf": {"CreationDate": None}}


@contextmanager
def default_style() -> Iterator[None]:
    """Use Matplotlib's own settings for a while. It decorates every function that builds or saves a figure."""
    with style.context("default"):
        yield


class _Figure(Figure):
    """Ticks are made when a figure is drawn, which a notebook does after it has been returned."""

    def draw(self, renderer: RendererBase) -> None:
        with default_style():
            super().draw(renderer)


def figure_format(path: Path) -> str:
    if (suffix := path.suffix.lower()[1:]) not in _METADATA:
        raise InputError(f"{path}: the suffix names no format of figures: use .png or .pdf")
    return suffix


def new_figure(width: float, height: float, path: Destination) -> Figure:
    """Return a figure of so many inches. A path that `saved` would refuse is refused now, before the work."""
    if path is not None:
        figure_format(Path(path))
    return _Figure((width, height), layout=ConstrainedLayoutEngine(rect=(0, 0, 0.985, 1)))


@default_style()
def saved(figure: Figure, path: Destination) -> Figure:
    """Save the figure if there is a path."""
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
    return textwrap.fill(text, width, max_lines=3, placeholder=" …")
