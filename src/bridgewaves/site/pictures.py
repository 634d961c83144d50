"""The pictures on the page of a wave. They are small, since the gallery of the archive has hundreds."""

import hashlib
from collections.abc import Iterator
from dataclasses import fields, replace
from functools import cache
from pathlib import Path

from matplotlib.figure import Figure
from threadpoolctl import threadpool_limits

from bridgewaves.balls.rounding import Array
from bridgewaves.certificate.certificate import Certificate
from bridgewaves.certificate.stability import Stability
from bridgewaves.problem.exact import to_text
from bridgewaves.report.canvas import VERDICTS, default_style, new_figure
from bridgewaves.report.depth import draw_depths
from bridgewaves.report.views import DrawnWave, from_above, single_view, view_names
from bridgewaves.site.waves import GalleryWave

FOLDER = "pictures"
THUMBNAIL = "thumbnail"
_DPI = 110
_INCHES, _THUMBNAIL_INCHES = (4.8, 3.6), (3.0, 2.0)
PIXELS, THUMBNAIL_PIXELS = (tuple(round(_DPI * x) for x in size) for size in (_INCHES, _THUMBNAIL_INCHES))
_SURFACE_STEPS = 60
"""The most steps of a surface along a half axis. Matplotlib draws its quadrilaterals one by one."""
_DRAWING_MODULES = (
    "numerics/series.py",
    "report/canvas.py",
    "report/depth.py",
    "report/views.py",
    "site/pictures.py",
)


class _Coarse(DrawnWave):
    """A wave that is sampled on few points, for a surface that is quick to draw."""

    @classmethod
    def like(cls, wave: DrawnWave) -> "_Coarse":
        """Return the same wave, to be sampled coarsely."""
        return cls(*(getattr(wave, field.name) for field in fields(wave)))

    def slice(self, axes: tuple[int, ...], least: int, most: int) -> tuple[list[Array], Array]:
        """Return the points and the values as `DrawnWave.slice` does, with at most _SURFACE_STEPS steps."""
        return super().slice(axes, min(least, _SURFACE_STEPS), min(most, _SURFACE_STEPS))


def middle(certificate: Certificate) -> str | None:
    """The value of the parameter at which a branch is shown, or None for a single wave.

    The views need one wave, so that at the middle of the range stands for the branch.
    """
    values = certificate.problem.values
    return to_text((values[0] + values[1]) / 2) if certificate.problem.is_branch else None


def views(certificate: Certificate) -> list[str]:
    """The names of the pictures of a wave, besides its thumbnail. "top-2" shows the second unknown of a system.

    The page links to just these, and drawing.py looks for just these in an earlier site.
    """
    problem, claims = certificate.problem, certificate.stability
    names = ["depth"] if problem.is_branch else []
    for number in range(1, len(problem.unknowns) + 1):
        names += [f"{view}-{number}" for view in view_names(problem.dimension)]
    has_spectrum = claims and (claims.facts.growth or claims.facts.is_imaginary)
    return [*names, "spectrum"] if has_spectrum else names


@cache
def _drawing_code() -> bytes:
    """The source of the modules that draw. It enters a picture's name, so that new code draws it again."""
    package = Path(__file__).parents[1]
    return b"".join((package / name).read_bytes() for name in _DRAWING_MODULES)


def address(wave: GalleryWave, view: str) -> str:
    """Return where a picture is, from the root of the site.

    The name changes with the certificate and with the code that draws. So a file of this name in an earlier site can be
    reused, and a browser never shows a stale one.
    """
    stamp = hashlib.sha256(wave.digest.encode() + _drawing_code()).hexdigest()[:16]
    return f"{FOLDER}/{stamp}-{view}.png"


def _thumbnail(wave: DrawnWave) -> Figure:
    """The picture on a card of the gallery: the graph, or the view from above, with no axes."""
    figure = Figure(_THUMBNAIL_INCHES)
    if wave.dimension == 1:
        (x,), u = wave.slice((0,), 300, 1000)
        axes = figure.add_axes((0.03, 0.05, 0.94, 0.9))
        axes.plot(x, u, linewidth=1.5)
    else:
        axes = figure.add_axes((0, 0, 1, 1))
        if (
            wave.norm.vcenter == wave.background
        ):  # it may fade: show it as far as it reaches, also along a circle
            wave = replace(wave, lines=(0, 1))
        from_above(axes, wave, (0, 1)).set_title("")
    axes.set_axis_off()
    return figure


def _spectrum(claims: Stability) -> Figure:
    """Return the figure of what is proved of the spectrum of the linearized flow, and of no more."""
    figure = new_figure(*_INCHES, None)
    axes = figure.add_subplot(xlabel="Re λ", ylabel="Im λ", title="What is proved of the spectrum")
    axes.axhline(0, color="grey", linewidth=0.6)
    axes.axvline(0, color="grey", linewidth=0.6)
    look = VERDICTS[claims.verdict or ""]
    if claims.facts.growth:
        points, label = [complex(claims.facts.growth.centre)], "an enclosed eigenvalue, and its conjugate"
    else:
        points, label = [1j * float(x.omega) for x in claims.facts.probes], "±iω of Theorem I"
        axes.axvline(0, color=look["color"], linewidth=5, alpha=0.3, label="holds all the spectrum")
    points += [z.conjugate() for z in points]
    axes.plot([z.real for z in points], [z.imag for z in points], label=label, **look)
    width = 1.5 * (max(abs(z.real) for z in points) or max(map(abs, points)))
    height = 1.5 * (max(abs(z.imag) for z in points) or max(map(abs, points)))
    axes.set(xlim=(-width, width), ylim=(-height, height))
    axes.locator_params(nbins=5)
    figure.legend(loc="outside lower center", ncols=2, frameon=False, fontsize="small")
    return figure


def _figures(certificate: Certificate) -> Iterator[tuple[str, Figure]]:
    """Yield the thumbnail and each of the `views`, with its name."""
    unknowns = DrawnWave.each(certificate, middle(certificate))
    yield THUMBNAIL, _thumbnail(unknowns[0])
    for name in views(certificate):
        figure = new_figure(*_INCHES, None)
        view, _, number = name.partition("-")
        if view == "spectrum" and certificate.stability:
            figure = _spectrum(certificate.stability)
        elif view == "depth":
            draw_depths(figure.add_subplot(), [certificate])
        else:
            wave = unknowns[int(number) - 1]
            single_view(figure, _Coarse.like(wave) if view == "surface" else wave, view)
        yield name, figure


def draw(wave: GalleryWave, site: Path) -> None:
    """Save all pictures of a wave in a site. The BLAS gets one thread, since each core may have a worker."""
    with default_style(), threadpool_limits(1):
        for view, figure in _figures(wave.certificate):
            figure.savefig(site / address(wave, view), dpi=_DPI)
