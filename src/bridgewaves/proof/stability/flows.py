"""The evolution equations for which 𝓛u + G(u) = 0 gives a wave. See docs/mathematics/stability-criteria.md.

    beam      k w_tt + (𝓛 − k c² ∂₁²) w + G(w) = 0, with the wave u(x₁ − ct, x₂, x₃)
    gradient  w_t = −(𝓛w + G(w))
    kdv       w_t = ∂₁(𝓛w + G(w))
    nls       i w_t = 𝓛w + G(|w|) w/|w|

𝓛 and G have the sign that makes 𝓛 positive, whichever sign the equation was written with. On a background u_*,
read w − u_* for w and u − u_* for u. No flow depends on how a linear term is shared between 𝓛 and G.
"""

from dataclasses import dataclass
from fractions import Fraction

from bridgewaves.problem.irrational import Real
from bridgewaves.problem.problem import Problem
from bridgewaves.problem.travelling import inertia_of
from bridgewaves.proof.stability.tameness import is_tame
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


def check_self_adjoint(problem: Problem) -> None:
    """Refuse a problem for which there is no Morse index, no verdict and no flow, and say why."""
    if problem.is_self_adjoint:
        return
    if len(problem.unknowns) > 1:
        cause = "this is a system"
    elif problem.system.odd_axes:
        cause = "this equation has a derivative of odd order"
    else:
        cause = "here a parameter is unknown, as it is at a fold"
    raise InputError(
        "stability and flows are only for one equation with even derivatives and given parameters, since the "
        f"criteria count the eigenvalues of a self-adjoint linearization; {cause}"
    )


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
        check_self_adjoint(problem)
        if name == KDV and 0 not in problem.unbounded:
            raise InputError("the flow kdv needs x1 to be unbounded: give inf as the first L")
        if name == NLS and (problem.limit or problem.lacks_background):
            raise InputError(
                "the flow nls needs a wave that tends to 0: on another background, a change of phase is not a "
                "perturbation of finite energy"
            )
        if name == NLS and not problem.nonlinearity.is_odd:
            raise InputError("the flow nls needs an equation that is odd in u, as D1^2 u - u + u^3 is")
        inertia = _inertia(problem) if name == BEAM else Fraction(1)
        return cls(name, inertia, is_tame(problem), name == BEAM and problem.is_bridge)

    @classmethod
    def chosen(cls, name: str | None, problem: Problem) -> "Flow | None":
        """As `of`. Without a name, the bridge is a beam if its speed is given, and no other problem has a flow."""
        if name is None:
            return cls.of(BEAM, problem) if problem.is_bridge and problem.is_self_adjoint else None
        return cls.of(name, problem)

    @property
    def has_theta(self) -> bool:
        """Whether the flow keeps a momentum or a mass, whose slope θ enters the verdict."""
        return self.name != GRADIENT

    @property
    def has_unique_solutions(self) -> bool:
        """Whether Lemma 3 of stability-criteria.md gives uniqueness. Otherwise Theorem S speaks of weak solutions."""
        return self.name in (BEAM, GRADIENT)
