"""Two pieces meet in one solution: Theorem C of docs/mathematics/solitary.md, with Sobolev's bound for Lemma 15."""

from ..common.outcomes import Refused
from ..common.printing import up
from ..solitary.claim import Wave
from ..solitary.existence import Solution
from ..solitary.windows import distance

SHARES = (0.1, 0.001)
"""What the series may lose when they are shortened, over radius.max: first a cheap try, and then a fine one."""


def confirm_join(before: Wave, u: Solution) -> str:
    """Whatever solution is within its radius of the piece before, at their common end, is that of this piece."""
    wave = u.known.profile.stored
    ends = (before, before.a.at_end(1)), (wave, wave.a.at_end(-1))
    for share in SHARES:
        short = [(owner, *f.trimmed(share * float(wave.radius_max))) for owner, f in ends]
        apart = distance(short[0][:2], short[1][:2]) + short[0][2] + short[1][2]
        if u.is_unique_within(apart + before.radius):
            return f"the piece before ends in the same solution: the series are at most {up(apart, 2)} apart."
    raise Refused(f"it cannot be joined to the piece before: the series may be {up(apart, 3)} apart")
