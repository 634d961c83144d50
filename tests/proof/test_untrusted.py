"""What a proof hands to code that only proposes, and what becomes of its failures."""

import numpy as np
import pytest

from bridgewaves.numerics.columns import CompactPart
from bridgewaves.proof.untrusted import propose, read_only
from bridgewaves.runtime.errors import NotProved


@pytest.mark.parametrize(
    ("wrap", "unwrap"),
    [
        (lambda a: a, lambda x: x),
        (lambda a: [1, (a, "text")], lambda x: x[1][0]),
        (lambda a: {"key": CompactPart(a, a, len)}, lambda x: x["key"].scale),
    ],
)
def test_no_array_can_be_changed_by_a_proposal(wrap, unwrap):
    a = np.ones(2)
    assert propose("sum", lambda x: unwrap(x).sum(), wrap(a)) == 2
    with pytest.raises(ValueError, match="read-only"):
        propose("zero", lambda x: unwrap(x).fill(0), wrap(a))
    assert a.all() and a.flags.writeable


def test_a_view_of_a_read_only_array_is_read_only_too():
    assert not read_only(np.ones(4))[::2].T.flags.writeable


def test_a_singular_matrix_is_a_failed_proof():
    with pytest.raises(NotProved, match="floating point found no inverse: Singular"):
        propose("inverse", np.linalg.inv, np.zeros((2, 2)))
