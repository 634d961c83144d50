"""Finding and proving waves from Python. docs/using/api.md has examples."""

from typing import Any

from numpy.typing import ArrayLike

from bridgewaves.balls.basis import shape_in
from bridgewaves.balls.rounding import Array, rigorous
from bridgewaves.certificate.certificate import Certificate
from bridgewaves.inputs.entries.entry import Entry
from bridgewaves.inputs.entries.inheritance import keys_of
from bridgewaves.inputs.entries.request import Request
from bridgewaves.numerics.series import Series
from bridgewaves.problem.problem import Problem
from bridgewaves.prover.branch import prove_branch
from bridgewaves.prover.certify import certify
from bridgewaves.prover.costs import within_memory
from bridgewaves.prover.method import method_for
from bridgewaves.prover.start import find_wave
from bridgewaves.runtime.errors import InputError
from bridgewaves.search.newton import resolved


def _entry(problem: Problem, options: dict[str, Any]) -> Entry:
    if not isinstance(problem, Problem):
        raise InputError("state the problem with Problem.of(c=..., q=...)")
    if stated := {"equation", "c", "c_range", "q", "L", "set", "symmetry", "unknowns", "background"} & set(
        options
    ):
        raise InputError(f"{stated.pop()} belongs to the problem: give it to Problem.of")
    return Entry.of(keys_of(problem) | options)


@rigorous()
def prove_request(request: Request, rough: Series | None = None) -> Certificate:
    """Prove a request. The search is left out if its rough wave is given."""
    rough = rough or find_wave(request)
    if request.problem.is_branch:
        return prove_branch(request, rough)
    if request.as_is and request.fixed.gal and rough.shape != shape_in(request.fixed.gal, rough.symmetry):
        raise InputError("the coefficients are taken as they are, so gal must be their box: leave gal out")
    with within_memory(request):
        return certify(request, request.problem, method_for(request).prove_wave(rough))


@rigorous()
def find(problem: Problem, coefficients: ArrayLike | None = None, **options: Any) -> Array:
    """Return the coefficients of a wave, to about ten digits and unproved. The options are the keys of an entry."""
    entry = _entry(problem, options)
    if problem.is_branch:
        raise InputError("find takes a problem with one speed")
    if not entry.window:
        raise InputError(
            "on an unbounded axis, find needs the window of the series: give truncation={'window': ...}"
        )
    return resolved(find_wave(Request.of(entry, coefficients)), 1e-10).coefficients


@rigorous()
def prove(problem: Problem, coefficients: ArrayLike | None = None, **options: Any) -> Certificate:
    """Find a wave, from the coefficients if given, and prove it or raise NotProved. The options are an entry's."""
    return prove_request(Request.of(_entry(problem, options), coefficients))
