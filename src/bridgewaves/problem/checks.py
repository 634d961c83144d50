"""What a problem must satisfy as a whole. Each refusal says what to change."""

from typing import TYPE_CHECKING

from bridgewaves.balls.basis import NONE, ODD
from bridgewaves.problem.analytic.calculus import partial
from bridgewaves.problem.background import background_in, solves
from bridgewaves.problem.expansion import Name, Role, orders_of
from bridgewaves.problem.normal_form import MOVES_THE_BACKGROUND
from bridgewaves.problem.symmetry import WORDS
from bridgewaves.runtime.errors import InputError

if TYPE_CHECKING:
    from bridgewaves.problem.problem import Problem


def check_dimension(dimension: int) -> None:
    if not 1 <= dimension <= 3:
        raise InputError(f"a domain has 1, 2 or 3 dimensions, not {dimension}")


def check_problem(problem: "Problem") -> None:
    """Refuse a problem that is outside the class, or whose parts do not fit each other."""
    check_dimension(problem.dimension)
    _check_range(problem)
    _check_nonlinear(problem)
    _check_scaling(problem)
    _check_background(problem)
    _check_linear_part(problem)
    _check_symmetry(problem)


def _check_range(problem: "Problem") -> None:
    """Refuse a range of a problem that is not self-adjoint. ranges.py has the conditions on one that is."""
    if problem.is_branch and not problem.is_self_adjoint:
        raise InputError(
            f"a range is proved only for one equation with even derivatives, since its proof counts eigenvalues: "
            f"give {problem.parameter} one value. The command continue follows any wave, without a proof"
        )


def _check_nonlinear(problem: "Problem") -> None:
    """Refuse equations that are linear at the values of their parameters."""
    slopes = (f.partial(j) for f in problem.reaction for j in range(len(problem.unknowns)))
    if not any(slope.expression.variables for slope in slopes):
        raise InputError("the equation is linear: it has no isolated wave")


def _check_scaling(problem: "Problem") -> None:
    """Refuse scales or a shift of the wrong size, or for a problem that takes none."""
    scaling = problem.scaling
    scaling.check_sizes(problem.components, problem.unknown_parameters)
    if problem.is_self_adjoint and {*problem.scales, *problem.equation_scales} != {1}:
        raise InputError("one equation with even derivatives and no unknown parameter keeps the scales 1")
    if scaling.shift is not None and (problem.unbounded or problem.limit):
        raise InputError(
            "a shift is for a torus: with an unbounded axis, the linear part is that at the background"
        )


def _check_background(problem: "Problem") -> None:
    """Refuse a background that belongs to other equations, and a background 0 that an unknown parameter moves.

    The normal form refuses any other background that such a parameter may move.
    """
    if (
        problem.limit
        and background_in(problem.reaction, problem.limit.box, problem.unknowns) != problem.limit
    ):
        raise InputError("the background is not a constant solution of this equation")
    if problem.lacks_background and solves(problem.reaction, problem.background):  # so G(0; π) is not 0
        raise InputError(MOVES_THE_BACKGROUND)


def _check_linear_part(problem: "Problem") -> None:
    """Make the symbols, each of which refuses to be outside its class."""
    if problem.is_self_adjoint:
        _ = problem.symbols
        return
    if problem.fold and problem.solve_for:
        _check_directions(problem)
    _ = problem.operator


def _check_directions(problem: "Problem") -> None:
    """At a fold, D_cF ψ brings each derivative that c multiplies into the equation for φ, which it must not lead."""
    operator = problem.base.operator
    for name in problem.solve_for:
        for j, equation in enumerate(problem.system.equations):
            terms = partial(equation, Name(Role.PARAMETER, name)).terms
            if any(operator.weight(j, orders_of(monomial)) >= 1 for monomial, _ in terms):
                raise InputError(
                    f"at a fold, {name} cannot multiply the highest derivative of an equation: "
                    f"divide equation {j + 1} by its leading coefficient"
                )


def _check_symmetry(problem: "Problem") -> None:
    """Refuse a class of functions that the equations do not keep, and a range of waves that are not even."""
    if len(problem.symmetry) != problem.dimension or not set(problem.symmetry) <= set(WORDS):
        raise InputError("the symmetry is even, odd or none along each axis")
    for axis in problem.system.odd_axes:
        if problem.symmetry[axis] != NONE:
            raise InputError(
                f"a derivative of odd order along x{axis + 1} keeps no symmetry: give that axis the symmetry none"
            )
    if ODD in problem.symmetry and not problem.lacks_background:
        w = range(problem.components)
        if not all(G.has_parity(-1, w) for G in problem.nonlinearities):
            about = " about its background" if problem.limit else ""
            raise InputError(
                f"symmetry odd needs an equation that is odd in u{about}, so that -u solves it whenever u does, "
                "and this one is not known to be: use even or none"
            )
    if problem.is_branch and not problem.is_even:
        raise InputError(
            f"a curve of waves is proved only for even waves: give {problem.parameter} one value. "
            "The command continue follows any wave, without a proof"
        )


def check_conditions(problem: "Problem") -> None:
    """Refuse unless each free axis has one parameter to solve for. A self-adjoint problem needs none."""
    axes, names = problem.free, problem.solve_for
    if problem.is_self_adjoint or len(axes) == len(names):
        return
    rule = (
        "each axis with the symmetry none needs one parameter to solve for, since its translation is fixed by one "
        f"more condition. Here such axes number {len(axes)}, and those parameters {len(names)}"
    )
    raise InputError(f"{rule}: {_what_is_missing(problem)}")


def _what_is_missing(problem: "Problem") -> str:
    """Say how to make the number of parameters to solve for that of the free axes."""
    if len(problem.solve_for) > len(problem.free):
        has_symmetry = len(problem.free) < problem.dimension
        return "leave a name out of solve_for" + (
            ", or give an axis the symmetry none" if has_symmetry else ""
        )
    if reversible := [axis + 1 for axis in problem.free if axis not in problem.system.odd_axes]:
        return (
            f"give x{reversible[0]} the symmetry even; or add a drift such as s D{reversible[0]} "
            f"{problem.unknowns[0]} to each equation, with --set s=0 --solve-for s"
        )
    if known := [name for name in problem.parameters if name not in problem.parameters.solved]:
        return f"give --solve-for {' '.join([*problem.solve_for, known[0]])}"
    return "write the speed as a parameter, such as c, and give it to --solve-for"
