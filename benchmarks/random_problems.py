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
    L = between(rng, 3, 4, 1)
    problem = {"equation": "Laplacian u - u + u^2", "L": [L, round(L + 0.4, 1)]}
    return problem, {"guess": "2.4*sech(0.6*r)^2", "method": rng.choice(["aliasing", "spectral"])}


def analytic_term_on_a_line(rng):
    k = between(rng, 0.1, 0.4)
    G, height, flow = rng.choice(
        [
            (f"u^3/(1 + {k} u^2)", 1.7, "nls"),
            (f"u^2/sqrt(1 + {k} u^2)", 1.8, "kdv"),
            (f"(2 + {k}) * (u - tanh(u))", 2, "nls"),
            (f"2 u log(1 + {1 + k} u)", 0.7, "gradient"),
        ]
    )
    return {"equation": f"u'' - u + {G}", "L": [INF]}, {"guess": f"{height}*sech(0.8*x)", "flow": flow}


def analytic_term_on_a_circle(rng):
    G, L = (
        rng.choice(["u^(3/2)", "u^(8/5)", "u + u log(u)", "2 u^3/(1 + u^2) + u^2/9"]),
        between(rng, 4.6, 5, 2),
    )
    options = {"guess": f"1 + 0.5*cos(pi*x/{L})", "method": rng.choice(["aliasing", "spectral"])}
    return {"equation": f"u'' - u + {G}", "L": [L]}, options


def wave_on_a_background(rng):
    k = between(rng, 0.5, 2)
    problem = {"equation": f"u'' + u^2 - {k}", "L": [INF], "background": -math.sqrt(k)}
    guess = f"{math.sqrt(k)}*(3*sech({(k / 4) ** 0.25}*x)^2 - 1)"
    return problem, {"guess": guess, "flow": rng.choice(["gradient", "kdv"])}


def wave_with_an_indefinite_symbol(rng):
    L, symmetry = between(rng, 3.5, 5.5, 2), rng.choice(["even", "odd"])
    guess = f"0.8*{'cos' if symmetry == 'even' else 'sin'}(pi*x/{L})"
    problem = {"equation": "u'' + u - u^3", "L": [L], "symmetry": [symmetry]}
    return problem, {"guess": guess, "flow": "gradient"}


def system_on_a_line(rng):
    if rng.random() < 0.5:
        equation = f"u''/9 - u + (v + 1 - u/9) u^2; v'' - {between(rng, 8, 12)} v + u/9"
        return {"equation": equation, "unknowns": ["u", "v"], "L": [INF]}, {
            "guess": "1.8*sech(1.6*x)^2; 0.01*sech(x)"
        }
    a = between(rng, 0.5, 1.5)
    problem = {"equation": f"u'' - u + u (v - sqrt({a})); v'' - {between(rng, 1, 2)} (v - sqrt({a})) + u^2"}
    guess = f"1.7*sech(x/2)^2; {math.sqrt(a)} + 1.5*sech(x/2)^2"
    return problem | {"unknowns": ["u", "v"], "L": [INF], "background": [0, math.sqrt(a)]}, {"guess": guess}


def system_on_a_circle(rng):
    reaction = "8 u v/(1 + u + u^2)"
    equation = f"0.1764 u'' + 21 - u - {reaction}; v'' + 0.28 ({between(rng, 67.4, 67.6)} - v) - {reaction}"
    guess = "5.8 + 0.46*cos(3*pi*x/5); 13.2 + 0.2*cos(3*pi*x/5)"
    if rng.random() < 0.6:
        equation, guess = (
            f"u'' - u + u v; v'' - {between(rng, 0.8, 1.5)} v + u^2",
            "1.5*sech(x/2)^2; 1.5*sech(x/2)^2",
        )
    return {"equation": equation, "unknowns": ["u", "v"], "L": [5]}, {"guess": guess}


def unknown_speed(rng):
    equation = f"u'' + c u' - u + u^2 + {between(rng, 0.05, 0.3)} v; v' + 2 v - u"
    problem = {"equation": equation, "unknowns": ["u", "v"], "c": 0.05, "L": [rng.choice([INF, 7])]}
    options = {"guess": "1.4*sech(x/2)^2; 0.7*sech(x/2)^2", "solve_for": ["c"]}
    return problem | {"symmetry": ["none"]}, options


def fold(rng):
    k = between(rng, 0.8, 1.2)
    equation = f"u'' - u + u v; v'' - {k} v + mu v^2 + u^2 - 2 u v"
    problem = {"equation": equation, "unknowns": ["u", "v"], "set": {"mu": round(1.2 + 0.7 * k, 2)}}
    options = {"guess": "1.6*sech(x/2)^2; 1.5*sech(x/2)^2", "fold": "mu"}
    return problem | {"L": [rng.choice([INF, 6])]}, options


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
    analytic_term_on_a_line,
    analytic_term_on_a_circle,
    wave_on_a_background,
    wave_with_an_indefinite_symbol,
    system_on_a_line,
    system_on_a_circle,
    unknown_speed,
    fold,
]


def drawn(seed):
    """The name of a kind, and the two sets of arguments. The kinds take turns."""
    kind = KINDS[seed % len(KINDS)]
    return kind.__name__, *kind(random.Random(seed))
