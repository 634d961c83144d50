"""The formulas of a theorem, as plain text. The statement of a file and the theorem for a reader both quote them.

For an unknown u, `u_bar` is its approximation, `u_inf` its background, and `u_dot` its part of the kernel at a fold.
"""

from collections.abc import Iterable, Mapping
from fractions import Fraction

from bridgewaves.certificate.theorem import Theorem
from bridgewaves.problem.exact import to_text, tuple_text
from bridgewaves.problem.parameters import direction_name


def vector(items: Iterable[object]) -> str:
    """Write a tuple, or a single item without brackets."""
    words = list(map(str, items))
    return words[0] if len(words) == 1 else tuple_text(words)


def _scaled(difference: str, scale: Fraction) -> str:
    """Write a difference divided by its scale."""
    return difference if scale == 1 else f"{to_text(1 / scale)} ({difference})"


def unknowns(theorem: Theorem, suffix: str = "") -> str:
    """Write the unknowns, each with a suffix: u, or (u_bar, v_bar)."""
    return vector(name + suffix for name in theorem.scales)


def without_background(theorem: Theorem, suffix: str = "") -> str:
    """As `unknowns`, but less the background if there is one: u - u_inf."""
    if not theorem.background:
        return unknowns(theorem, suffix)
    return vector(f"{name}{suffix} - {name}_inf" for name in theorem.scales)


def _errors(scales: Mapping[str, Fraction], suffix: str = "") -> list[str]:
    """Write the difference of each function from its approximation, divided by its scale."""
    return [_scaled(f"{name}{suffix} - {name}{suffix}_bar", scale) for name, scale in scales.items()]


def error(theorem: Theorem) -> str:
    """Write the scaled difference whose size the radii bound: u - u_bar, or (u - u_bar, 4 (v - v_bar))."""
    return vector(_errors(theorem.scales))


def extended_error(theorem: Theorem) -> str:
    """As `error`, for the extended system of a fold: (u - u_bar, 2 (u_dot - u_dot_bar))."""
    return vector(_errors(theorem.scales) + _errors(theorem.kernel_scales, "_dot"))


def parameter_error(theorem: Theorem) -> str:
    """Write the scaled difference of the unknown numbers from their approximations: 8 (c - 0.47)."""
    problem = theorem.problem
    renamed = {direction_name(name): f"{name}_dot" for name in problem.solve_for}
    return vector(
        _scaled(f"{renamed.get(name, name)} {'+' if guess < 0 else '-'} {to_text(abs(guess))}", scale)
        for (name, guess), scale in zip(
            problem.parameters.guesses.items(), problem.parameter_scales, strict=True
        )
    )


def _inner_product(scales: Mapping[str, Fraction], term: str) -> str:
    """Write a sum with one term for each unknown, whose name stands for {0}, divided by the square of its scale."""
    return " + ".join(
        ("" if scale == 1 else f"{to_text(scale**-2)} ") + term.format(name) for name, scale in scales.items()
    )


def normalizing_integrand(theorem: Theorem) -> str:
    """Write the function whose integral is 0 for the element of the kernel that a fold singles out."""
    return _inner_product(theorem.kernel_scales, "{0}_dot_bar ({0}_dot - {0}_dot_bar)")


def slice_integrand(theorem: Theorem, axis: int) -> str:
    """Write the function whose integral is 0 on the slice of an axis: u D1 u_bar + 16 v D1 v_bar.

    A background would add nothing to the integral, since the series is periodic on its window.
    """
    return _inner_product(theorem.scales, f"{{0}} D{axis + 1} {{0}}_bar")


def between_boundaries(theorem: Theorem, axis: int, coordinate: str) -> str:
    """Write the range of a coordinate in the boundary value problem of an odd wave: 0 < x1 < 5, or 0 < x1 on a line."""
    problem = theorem.problem
    return f"0 < {coordinate}" + (f" < {problem.half_periods[axis]}" if axis in problem.circles else "")
