"""The formulas of a theorem, as plain text. The statement of a file and the theorem for a reader both quote them.

For an unknown u, `u_bar` is its approximation and `u_inf` its background.
"""

from collections.abc import Iterable
from fractions import Fraction

from bridgewaves.certificate.theorem import Theorem
from bridgewaves.problem.exact import to_text, tuple_text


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


def error(theorem: Theorem) -> str:
    """Write the scaled difference whose size the radii bound: u - u_bar, or (u - u_bar, 4 (v - v_bar))."""
    return vector(_scaled(f"{name} - {name}_bar", scale) for name, scale in theorem.scales.items())


def parameter_error(theorem: Theorem) -> str:
    """Write the scaled difference of the unknown parameters from their approximations: 8 (c - 0.47)."""
    return vector(
        _scaled(f"{p.name} {'+' if p.approximation < 0 else '-'} {to_text(abs(p.approximation))}", p.scale)
        for p in theorem.solved
    )


def slice_integrand(theorem: Theorem, axis: int) -> str:
    """Write the function whose integral is 0 on the slice of an axis: u D1 u_bar + 16 v D1 v_bar.

    A background would add nothing to the integral, since the series is periodic on its window.
    """
    factors = {name: "" if scale == 1 else f"{to_text(scale**-2)} " for name, scale in theorem.scales.items()}
    return " + ".join(f"{factor}{name} D{axis + 1} {name}_bar" for name, factor in factors.items())


def between_boundaries(theorem: Theorem, axis: int, coordinate: str) -> str:
    """Write the range of a coordinate in the boundary value problem of an odd wave: 0 < x1 < 5, or 0 < x1 on a line."""
    problem = theorem.problem
    return f"0 < {coordinate}" + (f" < {problem.half_periods[axis]}" if axis in problem.circles else "")
