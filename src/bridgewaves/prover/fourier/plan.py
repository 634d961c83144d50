"""Plan the attempts of the ℓ¹ method (periodic.md). Everything here is a pure function of a few numbers.

The bounds Y and Z are sums of named terms, and each term names its *remedy*: the box whose growth makes it smaller.
"""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

from bridgewaves.inputs.entries.request import Request
from bridgewaves.proof.enclosures.boxes import Rates
from bridgewaves.proof.terms import Term
from bridgewaves.prover.strips import StripTooWide
from bridgewaves.runtime.errors import NotProved
from bridgewaves.search.newton import NotFound

_MOST_ATTEMPTS, _MAX_SEGMENTS = 8, 120
_MOST_LEFT_OF_TERM = 0.95
"""A larger box has helped if it leaves less than this share of its term."""
_ROUNDING_AFTER = {Term.Y_RADIUS: 1, Term.Y_BLOCK: 2}
"""After its remedy was raised so many times, such a term consists of rounding errors."""
_Y_SHARE, _Z_SHARE = 0.05, 0.4
"""A term falls short if it takes more than this share of what its bound may be. The remedies of Y cost little."""


@dataclass(frozen=True)
class FourierPlan:
    """The choices for one attempt. The boxes themselves follow from them and from the wave, in `tuning.py`."""

    raised: Counter[str] = field(default_factory=Counter)
    """How often each remedy has been raised above its first estimate."""
    segments: int = 1
    """Those of a piece of a branch."""
    nu_bar_limit: Rates | None = None
    """Weights ν̄ that were too large, if any."""


@dataclass(frozen=True)
class Bound:
    """The terms of Y or of Z, and the most that their sum may be."""

    terms: Mapping[Term, float]
    allowed: float

    @property
    def is_too_large(self) -> bool:
        return not sum(self.terms.values()) <= self.allowed

    @property
    def dominant(self) -> Term:
        """The largest term, which a failure names to the user."""
        return max(self.terms, key=self.terms.__getitem__)

    def large_terms(self, share: float) -> list[Term]:
        """Return the dominant term, and all that take more than a share of what is allowed.

        Their remedies are raised together, which saves an attempt for each.
        """
        return [
            term for term, size in self.terms.items() if term is self.dominant or size > share * self.allowed
        ]


@dataclass(frozen=True)
class BoundTooLarge:
    """The radii theorem failed, or missed the radius, as `failure` says. Z takes the blame, or else Y."""

    failure: str
    Y: Bound
    Z: Bound
    blames_Z: bool

    @property
    def blamed(self) -> Bound:
        return self.Z if self.blames_Z else self.Y

    @property
    def finding(self) -> str:
        """The failure and its dominant term, in words."""
        term = self.blamed.dominant
        return f"{self.failure}. The dominant term is {term.meaning} ({self.blamed.terms[term]:.3g})"

    @property
    def cause(self) -> str:
        return f"{self.finding}; a larger {self.blamed.dominant.remedy} would help"

    def short_terms(self) -> list[Term]:
        """Return all terms that fall short, of the bound that is blamed and of the other if it is too large as well."""
        of_Y = self.Y.large_terms(_Y_SHARE) if not self.blames_Z or self.Y.is_too_large else []
        return of_Y + (self.Z.large_terms(_Z_SHARE) if self.blames_Z else [])


@dataclass(frozen=True)
class TooFewSegments:
    """Z grows too much between the nodes of a piece of a branch. So many segments should do."""

    needed: int

    @property
    def cause(self) -> str:
        return f"the piece needs {self.needed} segments"


Shortfall = BoundTooLarge | TooFewSegments | StripTooWide


def next_plan(request: Request, plan: FourierPlan, diagnoses: Sequence[Shortfall]) -> FourierPlan | NotProved:
    """Return the plan that raises the remedies of all terms that fall short, or the error that says why none would do.

    It gives up when the terms that cannot be lessened are too large by themselves.
    """
    last = diagnoses[-1]
    if isinstance(last, StripTooWide):
        return last.error if request.fixed.nu_bar else replace(plan, nu_bar_limit=last.nu_bar)
    if isinstance(last, TooFewSegments):
        if last.needed > _MAX_SEGMENTS:
            return NotFound("the inverse of the Jacobian grows too fast")
        return replace(plan, segments=last.needed)
    failures = [x for x in diagnoses if isinstance(x, BoundTooLarge)]
    obstacles = {term: _obstacle(request, plan, term, failures) for term in last.short_terms()}
    stuck = {term: size for term, size in last.blamed.terms.items() if obstacles.get(term)}
    remedies = {term.remedy for term, obstacle in obstacles.items() if not obstacle}
    can_help = any(term.remedy in remedies for term in last.blamed.terms if term not in stuck)
    if can_help and sum(stuck.values()) < last.blamed.allowed and len(failures) < _MOST_ATTEMPTS:
        return replace(plan, raised=plan.raised + Counter(remedies))
    obstacle = obstacles[last.blamed.dominant]
    return NotProved(f"{last.finding}; {obstacle}" if obstacle else last.cause)


def _obstacle(request: Request, plan: FourierPlan, term: Term, failures: Sequence[BoundTooLarge]) -> str:
    """Say what the user should know if the program cannot lessen a term any further; return "" if it can."""
    remedy, fixed = term.remedy, request.fixed
    if request.as_is and remedy == "gal":
        return "these coefficients are too rough to be taken as they are"
    if term in _ROUNDING_AFTER and plan.raised[remedy] >= _ROUNDING_AFTER[term]:
        return f"a larger {remedy} did not help: double precision allows no less here"
    if remedy in fixed.given or (remedy == "jac" and fixed.cutoff):
        return f"a larger {remedy} would help"
    # Z need not fall steadily as the block grows, so jac is never given up.
    if remedy != "jac" and len(failures) > 1 and term in failures[-2].short_terms():
        before, after = ({**x.Y.terms, **x.Z.terms}[term] for x in failures[-2:])
        if after > _MOST_LEFT_OF_TERM * before:
            return f"a larger {remedy} did not help"
    return ""
