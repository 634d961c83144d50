"""Word for a reader what a certificate says of a flow: θ, the evolution equation and the verdict.

The case is decided by `Stability.case`. Formulas stand between dollar signs.
"""

from collections.abc import Iterator

from bridgewaves.balls.basis import EVEN, ODD
from bridgewaves.certificate.stability import Stability
from bridgewaves.certificate.stability.evolution import evolution, sobolev_order
from bridgewaves.problem.analytic.text import sum_of
from bridgewaves.problem.exact import interval_text, to_text
from bridgewaves.problem.problem import Problem
from bridgewaves.proof.stability.flows import BEAM, NLS, Flow
from bridgewaves.proof.stability.growth import Growth
from bridgewaves.proof.stability.verdict import Case, Facts
from bridgewaves.report.words import axis_names, free_letter, listed

_PAGE, _PENCIL_PAGE = "docs/mathematics/stability-criteria.md", "docs/mathematics/growth.md"


def _space(problem: Problem, flow: Flow) -> str:
    """Name the space of states, as a Sobolev space if it is one."""
    if (m := sobolev_order(problem)) is None:
        return "the energy space"
    return f"$H^{m} × L^2$" if flow.name == BEAM else f"$H^{m}$"


def _wave(problem: Problem, flow: Flow, w: str) -> str:
    """Name the wave as a solution of the evolution equation for the unknown w."""
    d, (u,) = problem.dimension, problem.unknowns
    equation = evolution(problem, flow, w).replace(f"{w}_tt", f"Dt^2 {w}").replace(f"{w}_t", f"Dt {w}")
    if flow.is_bridge:
        equation = f"Dt^2 {w} + {'Laplacian^2' if d > 1 else 'D1^4'} {w} + exp({w}) - 1 = 0"
    if flow.name != BEAM:
        return f"steady state ${w} = {u}$ of ${equation}$"
    arguments = ", ".join(["x_1 - c t", *(f"x_{i}" for i in range(2, d + 1))])
    return f"travelling wave ${w} = {u}({arguments})$ of ${equation}$"


def _theta(problem: Problem, flow: Flow, H: str, theta: str) -> str:
    """Define θ, with these letters for the linearization and for θ."""
    (u,) = problem.unknowns
    v = f"({u} - {u}_inf)" if problem.limit else u
    formula = f"-({v}, {H}^{{-1}} {v})"
    if flow.name == BEAM:
        factor = sum_of([(4 * flow.inertia, ["c^2"])])
        formula = f"-(D1 {u}, D1 {u}) - {factor} (D1^2 {u}, {H}^{{-1}} D1^2 {u})"
    where = "even functions" if problem.is_even else "the complement of the kernel"
    return f"where ${theta} = {formula}$, with the inner product of $L^2$ and the inverse on {where}."


def _periods(problem: Problem) -> str:
    """List the period of each circle."""
    return listed(f"$2L_{axis + 1}$ in $x_{axis + 1}$" for axis in problem.circles)


def _stable(problem: Problem, claims: Stability, flow: Flow, w: str) -> str:
    """Word Theorem S for a tame equation."""
    state = f"({w}, Dt {w})" if flow.name == BEAM else w
    moves = [f"rotations in $(x_{i + 1}, x_{j + 1})$" for i, j in claims.facts.turning]
    if flow.name == NLS:
        moves.append("changes of phase")
    orbit = "the translates of the wave"
    if moves:
        orbit = f"the images of the wave under {listed(['translations', *moves])}, in any combination"
    if flow.name == BEAM and claims.facts.turns_first_axis:
        orbit += " (only the profile is rotated: it always travels along $x_1$)"
    weak = ""
    if not flow.has_unique_solutions:
        weak = " This holds for every weak solution that gains no energy, and one exists; uniqueness is not claimed."
    periodic = f", but has the period {_periods(problem)}" if problem.circles else ""
    return (
        f"orbitally stable: if ${state}$ starts near enough to the wave in {_space(problem, flow)} of the domain, "
        f"it stays near {orbit}, in that norm, for all {'' if flow.name == BEAM else 'later '}time "
        f"(Theorem S of {_PAGE}).{weak} The perturbation needs no symmetry{periodic}."
    )


def _unstable(problem: Problem, facts: Facts, flow: Flow) -> str:
    """Word Theorem U."""
    frame, symmetry = " in the moving frame" if flow.name == BEAM else "", ""
    if facts.real_mode_class and problem.dimension > 1 and problem.is_even:
        symmetry = f", with an eigenfunction that is even in {axis_names(range(1, problem.dimension))}"
    return (
        f"spectrally unstable: the linearization{frame} has a real positive eigenvalue in {_space(problem, flow)} "
        f"of the domain{symmetry} (Theorem U of {_PAGE}). Nonlinear instability is not claimed."
    )


def _growing(problem: Problem, flow: Flow, growth: Growth) -> str:
    """Word Theorem E."""
    real, imaginary = (f"${interval_text(ends)}$" for ends in growth.disc.parts)
    eigenvalue = f"an eigenvalue with real part in {real} and imaginary part in {imaginary}"
    if growth.disc.is_real:
        eigenvalue = f"a real eigenvalue in {real}"
    kinds = [
        f"{word} in {axis_names(axes)}"
        for kind, word in ((EVEN, "even"), (ODD, "odd"))
        if (axes := [axis for axis, own in enumerate(growth.parity) if own == kind])
    ]
    symmetry = f", and is {listed(kinds)}" if kinds else ""
    return (
        f"spectrally unstable: the linearization in the moving frame has {eigenvalue} (Theorem E of {_PENCIL_PAGE}). "
        f"Its mode lies in {_space(problem, flow)} of the domain{symmetry}. "
        "It is not claimed that no mode grows faster, nor is nonlinear instability."
    )


def _periodic(problem: Problem) -> str:
    """Say that only periodic perturbations are meant, if there is a circle."""
    return f" The perturbations have the period {_periods(problem)}." if problem.circles else ""


def _imaginary(problem: Problem) -> str:
    """Word Theorem I."""
    return (
        "spectrally stable: the linearization in the moving frame has no spectrum off the imaginary axis, so no mode "
        f"grows exponentially (Theorem I of {_PENCIL_PAGE}).{_periodic(problem)} "
        "This is not orbital stability, and nothing is claimed of the nonlinear flow."
    )


def sentences(problem: Problem, claims: Stability, flow: Flow, H: str) -> Iterator[str]:
    """Yield the sentences on θ and on the verdict of one span. H is the letter of the linearization."""
    w, theta = free_letter(problem, "w", "v"), free_letter(problem, "theta", "psi", "chi")
    wave = _wave(problem, flow, w)
    if claims.facts.theta:
        low, high = map(to_text, claims.facts.theta)
        yield f"${low} <= {theta} <= {high}$, {_theta(problem, flow, H, theta)}"
    facts = claims.facts
    match claims.case:
        case Case.ORBITALLY_STABLE:
            yield f"The {wave} is {_stable(problem, claims, flow, w)}"
        case Case.NO_GROWING_MODE:
            yield (
                f"The {wave} is spectrally stable: the linearization has no eigenvalue with positive real part "
                f"on this domain (Theorem S of {_PAGE}).{_periodic(problem)} Nothing is claimed of the nonlinear flow."
            )
        case Case.ENCLOSED_EIGENVALUE:
            assert facts.growth
            yield f"The {wave} is {_growing(problem, flow, facts.growth)}"
            if facts.has_real_growth and not facts.growth.disc.is_real:
                yield f"The linearization also has a real positive eigenvalue (Theorem U of {_PAGE})."
        case Case.REAL_EIGENVALUE:
            yield f"The {wave} is {_unstable(problem, facts, flow)}"
        case Case.IMAGINARY_SPECTRUM:
            yield f"The {wave} is {_imaginary(problem)}"
        case _:
            subject = "Stability" if flow.is_bridge else f"The stability of the {wave}"
            yield f"{subject} is undecided: {(claims.reason or '').replace('theta', f'${theta}$')}."
