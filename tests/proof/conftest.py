import pytest


@pytest.fixture
def batch(monkeypatch):
    """Set how many columns are held at a time, so that a small problem takes several batches."""

    def set_to(size):
        for module in ("fourier.inverse", "fourier.inversion", "branch.segment", "fourier.z_bound"):
            monkeypatch.setattr(f"bridgewaves.proof.{module}.BATCH", size)

    return set_to
