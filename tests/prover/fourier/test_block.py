import pytest

import bridgewaves as bw
from bridgewaves.prover.fourier.method import WAVE_Z


@pytest.mark.slow
def test_the_block_of_a_slow_wave_reaches_the_z_that_it_aims_at():
    certificate = bw.prove(bw.Problem.of(c=0.3, q=[0.05]), family="one-peak", radius=1.3e-8)
    assert certificate.radii.Z <= WAVE_Z
