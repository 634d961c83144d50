"""Integrals of products of series, in closed form: norms, the weighted norms N_i, and suprema by Sobolev's bound.

With an even weight, the integral of cas(αx) cas(βx) is that of cos (α − β)x. So each is a quadratic form, with one
table for each axis. On a piece, the norms hold at every τ, since |T_k| ≤ 1.
"""

from collections.abc import Callable, Sequence

import numpy as np
from flint import acb, arb, arb_poly

from ..common.exact import Exact, each, matrix_of, root, shape_of, transform, vector
from .claim import Domain
from .series import Series, along, gammas, modes, unfolded, weights

Interval = tuple[arb, arb]
"""The set where |x_i| lies between two numbers."""


def over_tau(squares: Exact) -> arb:
    """From the squared norms of the Chebyshev coefficients to a bound on the norm at every τ."""
    return 2 * sum(map(root, squares)) - root(squares[0])


def gram(wave: Domain, f: Series, g: Series) -> Exact:
    """The inner products on the window of each Chebyshev coefficient of f with each of g."""
    assert f.parity == g.parity
    box = tuple(map(min, f.box[:-1], g.box[:-1]))
    f, g = (x.resized((*box, x.box[-1])) for x in (f, g))
    left = (f.c * weights(f)[..., None]).reshape(-1, f.c.shape[-1]).T
    return transform(left.T, [g.c.reshape(left.shape[1], -1), None]).T * wave.volume


def inner(wave: Domain, f: Series, g: Series) -> arb:
    """For a single wave."""
    return gram(wave, f, g).item()


def norm(wave: Domain, f: Series) -> arb:
    return over_tau(gram(wave, f, f).diagonal())


def folded(letter: str, reaches: Sequence[int], kernel: Callable[[np.ndarray, np.ndarray], Exact]) -> Exact:
    """A table for the stored coefficients, from its entries for the modes n and m of either sign."""
    n, m = (modes(letter, reach) for reach in reaches)
    shape_of((len(n), len(m)))  # refuses a table that is too large
    table = kernel(n[:, None], m)
    if letter == "n":
        return table
    table = table + kernel(n[:, None], -m) if letter == "e" else table - kernel(n[:, None], -m)
    return table * (gammas(letter, reaches[0])[:, None] * gammas(letter, reaches[1])) / 2


def form(f: Series, g: Series, tables: Sequence[Exact | None]) -> Exact:
    """For each Chebyshev coefficient, Σ f_n g_m Π tables[n_i, m_i]. None is the table of the plain mean."""
    image = transform(f.c, [*tables, None])
    for axis, table in enumerate(tables):
        if table is None:
            image = image * along(gammas(*f.axes[axis]), axis, image.ndim)
    columns = zip(image.reshape(-1, image.shape[-1]).T, g.c.reshape(-1, image.shape[-1]).T)
    return vector((matrix_of(x[None]) * matrix_of(y[:, None]))[0, 0] for x, y in columns)


def weighted_norm(wave: Domain, f: Series, axis: int, reach: arb | None = None) -> arb:
    """N_i(f), or the same integral over |x_i| ≤ reach."""
    (letter, n), L = f.axes[axis], wave.window[axis]
    rates = (acb(2 * wave.rates[axis], j * wave.q[axis]) for j in range(2 * n + 1))
    means = vector(((z * (L if reach is None else reach)).expm1() / z).real / L for z in rates)
    if wave.dimension == 1:  # a table would be large, and serve only a few rows
        signed = unfolded(f.c, letter).T.tolist()
        products = (arb_poly(c) * arb_poly(c[::-1]) for c in signed)
        squares = vector(
            sum(x[2 * n + j] * means[abs(j)] for j in range(-2 * n, 2 * n + 1)) for x in products
        )
        return over_tau(squares * wave.volume)
    table = folded(letter, (n, n), lambda j, k: means[abs(j - k)])
    return over_tau(form(f, f, [table if i == axis else None for i in range(wave.dimension)]) * wave.volume)


def sobolev_table(letter: str, reaches: Sequence[int], q: Sequence[arb], interval: Interval) -> Exact:
    """The form ∫ (1 + 1/length) f g + f′ g′ over the interval and its mirror image."""
    low, high = interval

    def integral(x: arb) -> arb:
        """Of cos(x y)."""
        return 2 * high * (x * high).sinc() - (0 if low.is_zero() else 2 * low * (x * low).sinc())

    def kernel(n: np.ndarray, m: np.ndarray) -> Exact:
        alpha, beta = n.astype(object) * q[0], m.astype(object) * q[1]
        if q[0] is q[1]:
            integrals = vector(integral(j * q[0]) for j in range(sum(reaches) + 1))[abs(n - m)]
        else:
            integrals = each(integral, alpha - beta)
        return (alpha * beta + (1 + 1 / (high - low))) * integrals

    return folded(letter, reaches, kernel)


def sobolev(first: tuple[Domain, Series], second: tuple[Domain, Series], region: Sequence[Interval]) -> Exact:
    """An inner product whose norm bounds the supremum on a region.

    On an interval, f(x)² is at most the mean of f² plus ∫ 2 |f f′|. That is applied along one axis after the other.
    """
    (left, f), (right, g) = first, second
    axes = zip(f.parity, zip(f.box, g.box), zip(left.q, right.q), region)
    return form(f, g, [sobolev_table(*axis) for axis in axes])


def supremum_beyond(wave: Domain, f: Series, axis: int, start: arb) -> arb:
    """Bound |f| on the part of the window where |x_axis| ≥ start."""
    region = [(start if i == axis else arb(0), L) for i, L in enumerate(wave.window)]
    return over_tau(sobolev((wave, f), (wave, f), region))
