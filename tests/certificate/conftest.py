import pytest
from samples import written

from bridgewaves import audit


@pytest.fixture
def audited(tmp_path):
    """Audit a file that holds these bytes, this text or this JSON."""
    return lambda content, quick=False: audit(written(tmp_path / "wave.json", content), quick=quick)
