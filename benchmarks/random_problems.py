"""Seeded random problems of every kind that a certificate can state. They are small, and most have one dimension.

Each kind is a function of a random generator. It returns the arguments of `Problem.of`, and those of `prove`.
"""

import math
import random

INF = math.inf


def between(rng, low, high, digits=3):
    return round(rng.uniform(low, high), digits)


def bridge_in_l1(rng):
    problem = {"c": between(rng, 1.0, 1.38), "L": [rng.randint(20, 45)]}
    return problem, {"family": rng.choice(["one-peak", "two-peak"]), "radius": rng.choice([1e-7, 1e-9])}


def pendulum_in_l1(rng):
    c = between(rng, 0.6, 0.95)
    modes = [{"n": [1], "amplitude": 4 * math.sqrt(1 - c)}]
    return {"equation": "c^2 u'' + sin(u)", "c": c, "q": [1]}, {"modes": modes}


def bridge_on_a_line(rng):
    return {"c": between(rng, 1.0, 1.39), "L": [INF]}, {"family": "one-peak", "stability": True}


def bridge_on_a_circle(rng):
    problem = {"c": between(rng, 1.1, 1.38), "L": [rng.randint(8, 30)]}
    return problem, {"family": "one-peak", "stability": True}


def power_soliton(rng, L):
    n, mu = rng.randint(2, 4), between(rng, 0.6, 2)
    guess = f"({(n + 1) * mu / 2})^(1/{n - 1})*sech({(n - 1) * math.sqrt(mu) / 2}*x)^(2/{n - 1})"
    flow = rng.choice(["gradient", *["kdv"] * (L == INF), *["nls"] * (2 * (n == 3))])
    return {"equation": f"u'' - mu u + u^{n}", "set": {"mu": mu}, "L": [L]}, {"guess": guess, "flow": flow}


def soliton_on_a_line(rng):
    return power_soliton(rng, INF)


def soliton_on_a_circle(rng):
    return power_soliton(rng, between(rng, 4, 9, 1))


def cnoidal_wave(rng):
    L = between(rng, 2, 5, 1)
    guess = f"{1.2 + 1.5 / L}*cos(pi*x/{L})"
    return {"equation": "u'' - u + u^3", "L": [L]}, {"guess": guess, "flow": rng.choice(["nls", "gradient"])}


def odd_wave_on_a_circle(rng):
    equation = f"u_xxxx + {between(rng, 1.2, 1.8, 2)} u_xx + u - u^3"
    problem = {"equation": equation, "L": [between(rng, 5, 8, 1)], "symmetry": ["odd"]}
    return problem, {"modes": [{"n": [2], "amplitude": 0.8}], "flow": rng.choice(["nls", "gradient"])}


def pair_of_a_beam(rng):
    bump = "cos(0.7*(x{0}3.6))*sech((x{0}3.6)/2)"
    problem = {"equation": "u_xxxx + 4 c^2 u_xx + u - u^2", "c": between(rng, 0.48, 0.54), "L": [INF]}
    return problem, {"guess": f"1.35*({bump.format('-')} + {bump.format('+')})", "flow": "beam"}


def wave_without_symmetry(rng):
    L = rng.choice([INF, between(rng, 6, 9, 1)])
    problem = {"equation": f"u'' - u + {between(rng, 0.5, 1.5)} u^2", "L": [L], "symmetry": ["none"]}
    return problem, {"guess": f"1.5*sech((x - {between(rng, 0, 1)})/2)^2", "flow": "gradient"}


def curve(rng):
    mu = between(rng, 0.8, 1.5, 2)
    problem = {"equation": "u'' - mu u + u^2", "set": {"mu": (mu, round(mu + 0.05, 2))}}
    options = {"guess": f"{1.5 * mu}*sech({math.sqrt(mu)}*x/2)^2", "method": "spectral"}
    return problem | {"L": [rng.choice([INF, 6])]}, options


def wave_on_a_torus(rng):
    L = between(rng, 2.5, 3.5, 1)
    problem = {"equation": "Laplacian u - u + u^2", "L": [L, round(L + 0.4, 1)]}
    return problem, {"guess": "2.4*sech(0.6*r)^2", "method": rng.choice(["aliasing", "spectral"])}


KINDS = [
    bridge_in_l1,
    pendulum_in_l1,
    bridge_on_a_line,
    bridge_on_a_circle,
    soliton_on_a_line,
    soliton_on_a_circle,
    cnoidal_wave,
    odd_wave_on_a_circle,
    pair_of_a_beam,
    wave_without_symmetry,
    curve,
    wave_on_a_torus,
]


def drawn(seed):
    """The name of a kind, and the two sets of arguments. The kinds take turns."""
    kind = KINDS[seed % len(KINDS)]
    return kind.__name__, *kind(random.Random(seed))
