"""The rule of docs/mathematics/stability-criteria.md, and that of Theorem I of growth.md."""

from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass

from ..common.outcomes import Inconsistent, require
from ..solitary.claim import Wave, classes
from .claims import Stability


def check_flow(wave: Wave, flow: str | None) -> None:
    equation = wave.equation
    fits = {
        "beam": equation.inertia is not None,
        "kdv": 0 in wave.rates,
        "nls": equation.is_odd and equation.background.is_zero(),
    }
    require(fits.get(flow or "", True), f"the flow {flow} does not fit the problem", Inconsistent)


@dataclass(frozen=True)
class Facts:
    """What is proved of H. So are the counts, the rotations, the ground state and the frequencies of the claim."""

    claim: Stability
    symmetry: str
    generators: Mapping[str, int]
    varying: Collection[int]
    p: int | None  # 1 if θ > 0, and 0 if θ < 0
    tame: bool

    def negatives(self, names: Iterable[str]) -> int | None:
        """The number of negative eigenvalues in these classes, if all are settled: Theorem B."""
        counts = {name: self.claim.counts[name] for name in names}
        settled = all(most == k + self.generators[name] for name, (k, most) in counts.items())
        return sum(k for k, _ in counts.values()) if settled else None

    @property
    def morse_index(self) -> int | None:
        return self.negatives(self.claim.counts)

    def within(self, transverse: str) -> list[str]:
        return [name for name in self.claim.counts if name[1:] == transverse[1:]]

    @property
    def theorem_s(self) -> bool:
        n, flow = self.morse_index, self.claim.flow
        if flow is None or (flow == "nls" and not self.claim.ground_state):
            return False
        keeps_momentum = flow != "beam" or all(i > 0 for i, _ in self.claim.rotations)
        return n == 0 or (flow != "gradient" and n == self.p == 1 and keeps_momentum)

    @property
    def theorem_u(self) -> bool:
        fewest, flow = sum(k for k, _ in self.claim.counts.values()), self.claim.flow
        if flow in (None, "gradient"):
            return flow == "gradient" and fewest >= 1
        if flow == "nls":
            return self.claim.ground_state and (fewest >= 2 or (fewest >= 1 and self.p == 0))
        n = self.negatives(self.within(self.symmetry))
        usable = 0 in self.varying and "n" not in self.symmetry[1:]
        return usable and n is not None and self.p is not None and (n - self.p) % 2 == 1

    @property
    def theorem_i(self) -> bool:
        def is_safe(transverse: str) -> bool:
            names = self.within(transverse)
            positive = all(self.claim.counts[name][1] == self.generators[name] for name in names)
            nu = sum(self.claim.counts[name][0] + self.generators[name] for name in names)
            return positive or any(x.name == transverse and 2 * x.count <= nu for x in self.claim.frequencies)

        return self.claim.flow == "beam" and all(map(is_safe, classes("n" + self.symmetry[1:])))

    @property
    def verdicts(self) -> list[str]:
        """Those that follow, the strongest first."""
        holds = {
            "stable": self.theorem_s and self.tame,
            "spectrally stable": self.theorem_s or self.theorem_i,
            "unstable": self.theorem_u or self.claim.disc is not None,
            "undecided": True,
        }
        return [word for word, proved in holds.items() if proved]
