"""From counts and θ to the Morse index and the verdict (Theorem B, and Theorems S, U, E and I). All of it is exact."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction

from bridgewaves.balls.basis import EVEN, NONE, ODD, Parity, padded, product_parity
from bridgewaves.proof.spectral.counts import Count
from bridgewaves.proof.stability.flows import BEAM, GRADIENT, NLS, Flow
from bridgewaves.proof.stability.growth import Growth
from bridgewaves.proof.stability.imaginary import Probe

Plane = tuple[int, int]
"""Two axes i < j, counted from 0."""


def class_name(parity: Parity) -> str:
    """One letter for each axis: e for even, o for odd, n for no symmetry."""
    return "".join("eon"[kind] for kind in parity)


def class_named(name: str) -> Parity:
    return tuple(map("eon".index, name))


def flipped(parity: Parity, axes: Collection[int]) -> Parity:
    """The class of a function after one derivative, or one factor x_i, along each of these axes."""
    return product_parity(parity, tuple(ODD if axis in axes else EVEN for axis in range(len(parity))))


@dataclass(frozen=True)
class Facts:
    """What is proved of H, and what follows for a flow. Axes are counted from 0."""

    counts: Mapping[Parity, Count]
    varying: Collection[int]
    """The axes with ∂_i u ≠ 0."""
    theta: tuple[Fraction, Fraction] | None
    flow: Flow | None
    turning: Collection[Plane] = ()
    """The planes in which the equation is isotropic, and x_i ∂_j u − x_j ∂_i u ≠ 0."""
    ground: bool = False
    """Whether 𝓛 + G(u)/u is proved to be positive but for its kernel u."""
    symmetry: Parity = ()
    """The class of u. Axes beyond its end are even."""
    growth: Growth | None = None
    probes: Sequence[Probe] = ()
    """These two are for a single wave of the flow beam."""

    @property
    def own(self) -> Parity:
        return padded(self.symmetry, len(next(iter(self.counts))))

    def generators(self, parity: Parity) -> list[tuple[int, ...]]:
        """The translations (i,) and rotations (i, j) that give independent functions of the kernel in a class."""
        motions = {*((axis,) for axis in range(len(parity)) if axis in self.varying), *self.turning}
        return sorted(axes for axes in motions if flipped(self.own, axes) == parity)

    def kernel(self, parity: Parity) -> int:
        """The kernel of H in a class has at least this dimension."""
        return len(self.generators(parity))

    def negative(self, parity: Parity) -> int | None:
        """The number of negative eigenvalues in a class, if its kernel is proved to hold only the generators."""
        least, most = self.counts[parity]
        return least if most == least + self.kernel(parity) else None

    def _total(self, classes: Collection[Parity]) -> int | None:
        numbers = [n for parity in classes if (n := self.negative(parity)) is not None]
        return sum(numbers) if len(numbers) == len(classes) else None

    @property
    def morse_index(self) -> int | None:
        return self._total(self.counts)

    @property
    def least(self) -> int:
        """H has at least so many negative eigenvalues, whatever its kernel is."""
        return sum(count.least for count in self.counts.values())

    @property
    def lengthwise(self) -> int | None:
        """The index among functions with the parities of u in x₂ and x₃, if ∂₁u spans the kernel there."""
        if 0 not in self.varying or NONE in self.own[1:]:
            return None
        return self._total([parity for parity in self.counts if parity[1:] == self.own[1:]])

    @property
    def p(self) -> int | None:
        """1 if θ > 0, and 0 if θ < 0."""
        if self.theta is None or self.theta[0] <= 0 <= self.theta[1]:
            return None
        return int(self.theta[0] > 0)

    @property
    def unsettled(self) -> list[Parity]:
        return [parity for parity in self.counts if self.negative(parity) is None]

    @property
    def is_minimum(self) -> bool:
        """Whether the hypotheses of Theorem S hold."""
        if self.flow is None or self.morse_index is None:
            return False
        if self.flow.name == GRADIENT:
            return self.morse_index == 0
        if self.flow.name == BEAM and (0 not in self.varying or any(0 in plane for plane in self.turning)):
            return False
        if self.flow.name == NLS and not self.ground:
            return False
        return self.morse_index == self.p

    @property
    def has_real_growth(self) -> bool:
        """Whether the hypotheses of Theorem U hold."""
        if self.flow is None:
            return False
        if self.flow.name == GRADIENT:
            return self.least > 0
        if self.flow.name == NLS:
            return self.ground and self.least > (0 if self.p == 0 else 1)
        return self.p is not None and self.lengthwise is not None and (self.lengthwise - self.p) % 2 == 1

    @property
    def transverse(self) -> list[Parity]:
        """The classes that the beam's pencil keeps."""
        return sorted({(NONE, *parity[1:]) for parity in self.counts})

    def _within(self, transverse: Parity) -> list[Parity]:
        return [parity for parity in self.counts if parity[1:] == transverse[1:]]

    def non_positive(self, transverse: Parity) -> int:
        """In a transverse class, H has at least so many eigenvalues that are not positive."""
        return sum(self.counts[parity].least + self.kernel(parity) for parity in self._within(transverse))

    def is_semidefinite(self, transverse: Parity) -> bool:
        """Whether H ≥ 0 in a transverse class."""
        return all(self.negative(parity) == 0 for parity in self._within(transverse))

    @property
    def open_classes(self) -> list[Parity]:
        """The transverse classes for which neither case of Theorem I is proved."""
        closed = {x.parity for x in self.probes if 2 * x.count <= self.non_positive(x.parity)}
        return [x for x in self.transverse if x not in closed and not self.is_semidefinite(x)]

    @property
    def is_imaginary(self) -> bool:
        """Whether Theorem I is invoked, and its hypothesis holds."""
        return bool(self.probes) and not self.open_classes

    @property
    def verdict(self) -> str | None:
        """None if there is no flow."""
        if self.flow is None:
            return None
        if self.is_minimum:
            return "stable" if self.flow.tame else "spectrally stable"
        if self.has_real_growth or self.growth:
            return "unstable"
        return "spectrally stable" if self.is_imaginary else "undecided"
