import pytest


@pytest.fixture
def batch(monkeypatch):
    """Set how many columns are held at a time, so that a small problem takes several batches."""

    def set_to(size):
        monkeypatch.setattr("bridgewaves.proof.fourier.z_bound.BATCH", size)
        monkeypatch.setattr("bridgewaves.balls.ball.CACHED", size)

    return set_to
