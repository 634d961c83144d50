import pytest

from bridgewaves.runtime.errors import NotProved, require


def test_a_hypothesis_that_fails_is_named():
    require(True, "Z < 1")
    with pytest.raises(NotProved, match="^the hypothesis Z < 1 fails$"):
        require(False, "Z < 1")
