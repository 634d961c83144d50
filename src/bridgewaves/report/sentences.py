"""The sentences of a theorem, with their formulas between dollar signs. Every number is printed whole."""

from collections.abc import Iterator

from bridgewaves.certificate.certificate import Certificate
from bridgewaves.problem.exact import Frequency, interval_text, to_text
from bridgewaves.problem.expression import read
from bridgewaves.problem.problem import BRIDGE, Problem
from bridgewaves.problem.tree import Node
from bridgewaves.proof.enclosures.boxes import Rates
from bridgewaves.report import formulas, linearization, symmetry
from bridgewaves.report.words import axis_names, free_letter, listed, vector


def equation_of(problem: Problem) -> Node:
    if problem.equation == BRIDGE and problem.dimension == 1:
        return read("D1^4 u + c^2 D1^2 u + exp(u) - 1", 1)
    return problem.tree


def _opening(problem: Problem) -> str:
    given = [
        f"${name} = {to_text(x[0])}$" if len(x) == 1 else f"every ${name} in {interval_text(x)}$"
        for name, x in sorted(problem.parameters.items(), key=lambda item: len(item[1]))
    ]
    start = f"For {' and '.join(given)}, the" if given else "The"
    return f"{start} suspension bridge equation" if problem.is_bridge else f"{start} equation"


def _domain(problem: Problem) -> str:
    """Where the solution of a spectral proof lives."""
    if not (axes := problem.circles):
        return ("on the whole line", "on the whole plane", "in the whole space")[problem.dimension - 1]
    ranges = [
        f"$x_{i + 1}$ on a circle of length $2L_{i + 1}$" if i in axes else f"$x_{i + 1}$ on the whole line"
        for i in range(problem.dimension)
    ]
    lengths = f"{vector(f'L_{i + 1}' for i in axes)} = {vector(problem.half_periods[i] for i in axes)}"
    return f"on the domain with {listed(ranges)}, where ${lengths}$"


def claim(certificate: Certificate) -> tuple[str, str, str, str]:
    """The main claim. The equation follows its first part, and the third is a displayed formula."""
    problem, d = certificate.problem, certificate.problem.dimension
    r_min, r_max = to_text(certificate.radii.r_min), to_text(certificate.radii.r_max)
    axes, name = range(1, d + 1), problem.parameter
    solution = f"has a smooth solution $u({', '.join(f'x_{i}' for i in axes)})$"
    if not certificate.proof.nu:
        facts = symmetry.facts(problem)
        said = f"{', '.join(facts)}, and satisfies" if facts[1:] else listed([*facts, "satisfies"])
        solution += f" {_domain(problem)}. It {said}"
        bound = f"sup |u - u_bar| <= {r_min}."
        uniqueness = f"{symmetry.rivals(problem)} for which $sup |u - u_bar| <= {r_max}$."
    else:
        periodic = "even and $2L_1$-periodic" if d == 1 else "even and $2L_i$-periodic in each $x_i$"
        lengths = f"{vector(f'L_{i}' for i in axes)} = {vector(problem.half_periods)}"
        solution += f" that is {periodic}, where ${lengths}$, such that"
        bound = f"sup |u - u_bar| <= ||u - u_bar|| <= {r_min}."
        uniqueness = f"It is the only solution with these symmetries for which $||u - u_bar|| <= {r_max}$."
    curve = (
        f"These solutions form one curve that is continuous in ${name}$. Moreover, for every such ${name}$:"
    )
    return _opening(problem), solution, bound, f"{uniqueness} {curve if problem.is_branch else 'Moreover:'}"


def _widths(certificate: Certificate, axis: int) -> list[Frequency]:
    """The half widths that the windows have along an axis, the least first."""
    return sorted({patch.window[axis] for patch in certificate.proof.parts}, key=float)


def _properties(certificate: Certificate) -> Iterator[str]:
    claims, lines = certificate.properties, certificate.problem.unbounded
    least, greatest = ("inf u", "sup u") if lines else ("min u", "max u")
    for name, (low, high) in (("u(0)", claims.origin), (least, claims.minimum), (greatest, claims.maximum)):
        yield f"${to_text(low)} <= {name} <= {to_text(high)}$."
    yield f"$u$ is not constant in {', nor in '.join(f'$x_{i}$' for i in claims.depends_on)}."
    yield from symmetry.asymmetries(certificate.problem, claims)
    height = max(map(abs, (*claims.minimum, *claims.maximum)))
    for line in claims.lines:
        if line.bound > height / 2:  # it says little that the range of u does not
            continue
        share = "" if line.at == 1 else f"{to_text(line.at)} * "
        length = _widths(certificate, line.axis - 1)[0] if line.axis - 1 in lines else f"L_{line.axis}"
        yield f"$|u| <= {to_text(line.bound)}$ wherever $x_{line.axis} = {share}{length}$."
    if peaks := claims.peaks:
        regions = "one region" if peaks.count == 1 else f"{peaks.count} separate regions"
        where = "The domain" if lines else "Each period"
        yield f"{where} has at least {regions} where $u < {to_text(peaks.level)}$."


def lists(certificate: Certificate) -> Iterator[tuple[str, list[str]]]:
    """What follows the bound: paragraphs, each with its list."""
    yield claim(certificate)[3], list(_properties(certificate))
    if certificate.stability:
        yield from linearization.sentences(certificate.problem, certificate.stability)


def _norm(problem: Problem, weights: Rates) -> str:
    d = problem.dimension
    nu, n, v = (free_letter(problem, *choices) for choices in (("nu", "rho"), ("n", "m"), ("v", "w")))
    weight = " ".join(f"{nu}_{i}^{{|{n}_{i}|}}" for i in range(1, d + 1))
    rates = f"{vector(f'{nu}_{i}' for i in range(1, d + 1))} = {vector(map(to_text, weights))}"
    return (
        f" A function with the Fourier coefficients ${v}_{n}$, ${n} in {f'Z^{d}' if d > 1 else 'Z'}$, has the norm "
        f"$||{v}|| = sum_{n} |{v}_{n}| {weight}$, where ${rates}$."
    )


def _window(certificate: Certificate) -> str:
    widths = {axis: _widths(certificate, axis) for axis in certificate.problem.unbounded}
    if not widths:
        return ""
    if all(len(x) == 1 for x in widths.values()):
        window = listed(f"$|x_{axis + 1}| <= {x[0]}$" for axis, x in widths.items())
        return f" The series is taken on the window where {window}, and $u_bar = 0$ outside it."
    ranges = listed(
        f"{f'${x[0]}$' if len(x) == 1 else f'from ${x[0]}$ to ${x[-1]}$'} in {axis_names([axis])}"
        for axis, x in widths.items()
    )
    return (
        " Each piece of the range has a window of its own, on which the series is taken, and $u_bar = 0$ "
        f"outside it. The half widths are {ranges}."
    )


def notation(certificate: Certificate) -> str:
    problem, d = certificate.problem, certificate.problem.dimension
    letters, axes = ", ".join("xyz"[:d]), ", ".join(f"x_{i}" for i in range(1, d + 1))
    verb = "stand" if d > 1 else "stands"
    aliases = f"${letters}$ {verb} for ${axes}$, " if "u_" in problem.equation else ""
    kind = "cosine" if problem.is_even else "trigonometric"
    where = f" at that ${problem.parameter}$" if problem.is_branch else ""
    more = _norm(problem, nu) if (nu := certificate.proof.nu) else _window(certificate)
    return (
        f"Here $Di$ is the derivative in $x_i$, {aliases}and $u_bar$ is the {kind} series with the coefficients "
        f"in the certificate{where}.{more}"
    )


def used(problem: Problem) -> Iterator[tuple[str, str]]:
    """The symbol and the nonlinearity from which the bounds are computed: sentences, each before its formula."""
    k = free_letter(problem, "k", "xi")
    wave_vector = vector(f"{k}_{i}" for i in range(1, problem.dimension + 1))
    opening = (
        "The bounds use this equation, up to a constant factor, as a linear part plus $G(u)$. "
        f"At the wave vector ${wave_vector}$ the symbol of the linear part is"
    )
    between = "and the nonlinearity is"
    if problem.is_branch:
        low, high = (f"${problem.parameter} = {to_text(value)}$" for value in problem.values)
        power = f"^{problem.power}" if problem.power > 1 else ""
        yield opening, formulas.symbol(problem.symbols[0], k)
        opening = f"at {low}, and"
        between = f"at {high}, and affine in ${problem.parameter}{power}$. The nonlinearity is"
    yield opening, formulas.symbol(problem.symbols[-1], k)
    yield between, f"G(u) = {formulas.nonlinearity(problem.nonlinearity)}."
