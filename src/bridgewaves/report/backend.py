"""Import Matplotlib whatever MPLBACKEND says. Our figures use no backend."""

import os
import sys
from contextlib import suppress


def import_matplotlib() -> None:
    """Import Matplotlib with MPLBACKEND hidden.

    A notebook hands its backend to its children, and the import fails where that one is not installed.
    Call this before any module that draws is imported. A valid choice still holds for the user's own figures.
    """
    if "matplotlib" in sys.modules or not (chosen := os.environ.get("MPLBACKEND")):
        return
    del os.environ["MPLBACKEND"]
    try:
        import matplotlib
    finally:
        os.environ["MPLBACKEND"] = chosen
    with suppress(ValueError):
        matplotlib.rcParams["backend"] = chosen
