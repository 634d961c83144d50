"""The evolution equations for which 𝓛u + G(u) = 0 gives a wave. See docs/mathematics/stability-criteria.md.

    beam      k w_tt + (𝓛 − k c² ∂₁²) w + G(w) = 0, with the wave u(x₁ − ct, x₂, x₃)
    gradient  w_t = −(𝓛w + G(w))
    kdv       w_t = ∂₁(𝓛w + G(w))
    nls       i w_t = 𝓛w + G(|w|) w/|w|

𝓛 and G have the sign that makes 𝓛 positive, whichever sign the equation was written with.
"""

from dataclasses import dataclass
from fractions import Fraction

from bridgewaves.problem.irrational import Real
from bridgewaves.problem.problem import Problem
from bridgewaves.problem.travelling import inertia_of
from bridgewaves.runtime.errors import InputError

BEAM, GRADIENT, KDV, NLS = FLOWS = ("beam", "gradient", "kdv", "nls")


def _inertia(problem: Problem) -> Real:
    """Return the factor k of c² ∂₁²u. Refuse unless it is positive, and no other term depends on the speed."""
    if (inertia := inertia_of(problem)) is None:
        raise InputError(
            "the flow beam reads u_tt from the term c^2 D1^2 u: the equation must have that term, with c as the "
            "speed, and c in no other"
        )
    if not inertia > 0:
        raise InputError(
            "the flow beam needs c^2 D1^2 u with the sign of D1^4 u, which is that of -D1^2 u: "
            "with the other sign the energy is indefinite at u = 0, and the criteria do not apply"
        )
    return inertia


def _is_tame(problem: Problem) -> bool:
    """Whether σ < 1, or |G′| grows like |u|^j at most, with σ j < j + 1. Then G maps the energy space to L²."""
    sigma = max(sum(Fraction(1, 2 * m) for m in symbol.orders) for symbol in problem.symbols)
    if (terms := problem.nonlinearity.derivative.exponential_sum) is None:
        return False
    atoms = [atom for atom, _ in terms]
    j = max(1, *(atom.power for atom in atoms))
    return sigma < 1 or (not any(atom.rate for atom in atoms) and sigma * j < j + 1)


@dataclass(frozen=True)
class Flow:
    """An evolution equation that fits a problem. `inertia` is the beam's k.

    If it is `tame`, Lemma 2 of stability-criteria.md holds, and Theorem S speaks of the nonlinear flow.
    """

    name: str
    inertia: Real = Fraction(1)
    tame: bool = True
    is_bridge: bool = False
    """Whether it is the bridge's own, which no file needs to name."""

    @classmethod
    def of(cls, name: str, problem: Problem) -> "Flow":
        """Return the flow of this name, or refuse one that does not fit the equation or the domain."""
        if name not in FLOWS:
            raise InputError(f"a flow is {', '.join(FLOWS[:-1])} or {FLOWS[-1]}, not {name!r}")
        if name == KDV and 0 not in problem.unbounded:
            raise InputError("the flow kdv needs x1 to be unbounded: give inf as the first L")
        if name == NLS and not problem.nonlinearity.is_odd:
            raise InputError("the flow nls needs an equation that is odd in u, as D1^2 u - u + u^3 is")
        inertia = _inertia(problem) if name == BEAM else Fraction(1)
        return cls(name, inertia, _is_tame(problem), name == BEAM and problem.is_bridge)

    @classmethod
    def chosen(cls, name: str | None, problem: Problem) -> "Flow | None":
        """As `of`. Without a name, the bridge is a beam, and no other equation has a flow."""
        if name is None:
            return cls.of(BEAM, problem) if problem.is_bridge else None
        return cls.of(name, problem)

    @property
    def has_theta(self) -> bool:
        """Whether the flow keeps a momentum or a mass, whose slope θ enters the verdict."""
        return self.name != GRADIENT

    @property
    def has_unique_solutions(self) -> bool:
        """Whether Lemma 3 of stability-criteria.md gives uniqueness. Otherwise Theorem S speaks of weak solutions."""
        return self.name in (BEAM, GRADIENT)
