"""What IPython's rich display asks of a figure and of a certificate."""

import io
from pathlib import Path

from PIL import Image

import bridgewaves as bw

WAVE = Path(__file__).parents[2] / "certificates" / "line-one-peak-c1.3.json"


def test_a_figure_shows_itself_without_pyplot():
    picture = Image.open(io.BytesIO(bw.plot(bw.load(WAVE), view="section")._repr_png_()))
    assert picture.format == "PNG" and len(picture.getcolors(1 << 16)) > 10


def test_a_certificate_shows_its_typeset_theorem():
    text = bw.load(WAVE)._repr_markdown_()
    assert text.startswith("**Theorem.** For $c = 1.3$") and "does not audit" in text
    assert r"$$\sup  |u - \bar u| \le " in text and "`" not in text
