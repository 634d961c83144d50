"""From the counts of eigenvalues of H = 𝓛 + G′(u), and from θ, to the Morse index and the verdict. All of it is exact.

The index is Theorem B of solitary.md. Theorems S and U are in stability-criteria.md, and E and I in growth.md.
"""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from enum import Enum, auto
from fractions import Fraction

from bridgewaves.balls.basis import EVEN, NONE, ODD, Parity, padded, product_parity
from bridgewaves.proof.spectral.counts import Count
from bridgewaves.proof.stability.flows import BEAM, GRADIENT, KDV, NLS, Flow
from bridgewaves.proof.stability.growth import Growth
from bridgewaves.proof.stability.imaginary import Probe

Plane = tuple[int, int]
"""Two axes i < j, counted from 0."""


def class_name(parity: Parity) -> str:
    """One letter for each axis: e for even, o for odd, n for no symmetry."""
    return "".join("eon"[kind] for kind in parity)


def class_named(name: str) -> Parity:
    """The inverse of `class_name`."""
    return tuple(map("eon".index, name))


def flipped(parity: Parity, axes: Collection[int]) -> Parity:
    """The class of a function after one derivative, or one factor x_i, along each of these axes."""
    return product_parity(parity, tuple(ODD if axis in axes else EVEN for axis in range(len(parity))))


class Case(Enum):
    """The theorem that gives the verdict. Every wording of a verdict starts from this."""

    ORBITALLY_STABLE = auto()
    """Theorem S, for a tame equation."""
    NO_GROWING_MODE = auto()
    """Theorem S, for any other equation."""
    ENCLOSED_EIGENVALUE = auto()
    """Theorem E."""
    REAL_EIGENVALUE = auto()
    """Theorem U."""
    IMAGINARY_SPECTRUM = auto()
    """Theorem I."""
    UNDECIDED = auto()

    @property
    def verdict(self) -> str:
        """The word that a certificate stores."""
        return {
            Case.ORBITALLY_STABLE: "stable",
            Case.NO_GROWING_MODE: "spectrally stable",
            Case.IMAGINARY_SPECTRUM: "spectrally stable",
            Case.ENCLOSED_EIGENVALUE: "unstable",
            Case.REAL_EIGENVALUE: "unstable",
            Case.UNDECIDED: "undecided",
        }[self]


@dataclass(frozen=True)
class Facts:
    """What is proved of H, and what follows for a flow. Axes are counted from 0."""

    counts: Mapping[Parity, Count]
    """For each parity class: at least so many eigenvalues are negative, and at most so many are not positive."""
    varying: Collection[int]
    """The axes with ∂_i u ≠ 0."""
    theta: tuple[Fraction, Fraction] | None
    """An interval that holds θ, if the flow has one and the verdict uses it."""
    flow: Flow | None
    turning: Collection[Plane] = ()
    """The planes in which the equation is isotropic, and x_i ∂_j u − x_j ∂_i u ≠ 0."""
    ground: bool = False
    """Whether 𝓛 + G(u)/u is proved to be positive but for its kernel u."""
    symmetry: Parity = ()
    """The class of u. Axes beyond its end are even."""
    growth: Growth | None = None
    """For a single wave of the flow beam, a disc that holds an eigenvalue with positive real part."""
    probes: Sequence[Probe] = ()
    """For such a wave, the frequencies at which the pencil was counted."""

    @property
    def own(self) -> Parity:
        """The class of u, with an item for every axis."""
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
        """The number of negative eigenvalues in these classes, if it is known in each."""
        numbers = [n for parity in classes if (n := self.negative(parity)) is not None]
        return sum(numbers) if len(numbers) == len(classes) else None

    @property
    def morse_index(self) -> int | None:
        """The number n of negative eigenvalues of H, if the generators are proved to span its whole kernel."""
        return self._total(self.counts)

    @property
    def least(self) -> int:
        """H has at least so many negative eigenvalues, whatever its kernel is."""
        return sum(count.least for count in self.counts.values())

    @property
    def free_across(self) -> list[int]:
        """The axes after the first along which u has no symmetry."""
        return [axis for axis in range(1, len(self.own)) if self.own[axis] == NONE]

    @property
    def lengthwise(self) -> int | None:
        """n_Z, the index among functions with the parities of u in x₂ and x₃, if ∂₁u spans the kernel there."""
        if 0 not in self.varying or self.free_across:
            return None
        return self._total(self._within(self.own))

    @property
    def turns_first_axis(self) -> bool:
        """Whether a rotation in the kernel involves x₁. Such a rotation does not keep a beam's momentum."""
        return any(0 in plane for plane in self.turning)

    @property
    def p(self) -> int | None:
        """1 if θ > 0, 0 if θ < 0, and None if its sign is not known."""
        if self.theta is None or self.theta[0] <= 0 <= self.theta[1]:
            return None
        return int(self.theta[0] > 0)

    @property
    def unsettled(self) -> list[Parity]:
        """The classes in which an eigenvalue may be 0 that no symmetry explains."""
        return [parity for parity in self.counts if self.negative(parity) is None]

    @property
    def is_minimum(self) -> bool:
        """Whether Theorem S applies: by n = p if θ is given, and by n = 0 if it is not."""
        if self.flow is None or self.morse_index is None or (self.flow.name == NLS and not self.ground):
            return False
        if self.theta is None:
            return self.morse_index == 0
        if self.flow.name == BEAM and (0 not in self.varying or self.turns_first_axis):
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
    def real_mode_class(self) -> Parity | None:
        """The transverse class of the eigenfunction of Theorem U, for the flows for which the theorem names one."""
        return (NONE, *self.own[1:]) if self.flow and self.flow.name in (BEAM, KDV) else None

    @property
    def transverse(self) -> list[Parity]:
        """The classes that the beam's pencil keeps. It has an odd derivative, so they have no symmetry in x₁."""
        return sorted({(NONE, *parity[1:]) for parity in self.counts})

    def _within(self, transverse: Parity) -> list[Parity]:
        """The parity classes that agree with this one on all axes but the first."""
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
    def case(self) -> Case | None:
        """The theorem that gives the verdict, or None if there is no flow. Theorem E says more than Theorem U."""
        if self.flow is None:
            return None
        if self.is_minimum:
            return Case.ORBITALLY_STABLE if self.flow.tame else Case.NO_GROWING_MODE
        if self.growth:
            return Case.ENCLOSED_EIGENVALUE
        if self.has_real_growth:
            return Case.REAL_EIGENVALUE
        return Case.IMAGINARY_SPECTRUM if self.is_imaginary else Case.UNDECIDED

    @property
    def verdict(self) -> str | None:
        """stable, spectrally stable, unstable or undecided; None if there is no flow."""
        return self.case.verdict if self.case else None
