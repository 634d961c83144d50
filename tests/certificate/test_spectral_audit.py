"""Forged spectral certificates are rejected, although each has the statement that its other keys give."""

from dataclasses import replace
from fractions import Fraction

import pytest
from flint import arb
from proof.spectral.proved import forged, proved
from samples import encoded, times, with_proof

import bridgewaves as bw
from bridgewaves.certificate.stability import confirmation as stability
from bridgewaves.problem.exact import to_text
from bridgewaves.proof.spectral.counts import Count


@pytest.mark.parametrize(
    "kind", ["line", "pair", "torus", "cubic", pytest.param("branch", marks=pytest.mark.slow)]
)
def test_an_honest_certificate_is_accepted(audited, kind):
    assert audited(forged(kind)).recomputed


@pytest.mark.parametrize(
    ("kind", "name"),
    [
        *(("cubic", name) for name in ("Y", "Q", "kappa", "zeta", "edge.0")),
        *(
            pytest.param("quadratic", name, marks=pytest.mark.slow)
            for name in ("Y", "Q", "kappa", "zeta", "edge.0")
        ),
        *(pytest.param("plane", name, marks=pytest.mark.slow) for name in ("edge.0", "edge.1")),
    ],
)
def test_a_lowered_bound(audited, kind, name):
    data = forged(kind, {f"bounds.{name}": times("0.98")})
    assert audited(data, quick=True)
    assert f"the stated {name.partition('.')[0]} = " in audited(data).cause


@pytest.mark.parametrize(
    ("place", "value", "cause"),
    [
        ("bounds.Z", times("0.99"), "Q eta <= Z < 1"),
        ("bounds.W", times("0.99"), "Q kappa <= W"),
        ("bounds.r", times("0.99"), "Y + Z r + W r^2/2 <= r"),
        ("bounds.Y", times(-1), "not negative"),
        ("bounds.edge.0", times(-1), "not negative"),
        ("bounds.Q", "0", "not negative"),
        ("bounds.edge", lambda edge: [*edge, "0"], "bounds.edge has the dimension"),
        ("radius.min", times("0.99"), "kappa r + eta <= radius.min"),
        ("radius.max", times("1.05"), "Q radius.max < 1"),
        ("radius.max", "1e-9", "radius.min < radius.max"),
        ("truncation.rates.0", "0", "a rate is positive on a line"),
        ("truncation.rates.0", "-0.25", "a rate is positive on a line"),
        ("truncation.gap", "0", "are positive"),
        ("truncation.gap", "-0.17", "are positive"),
        ("problem.q.0", "0.1", "the window is the half period"),
        ("problem.c", "1.42", "c < sqrt(2)"),
        ("properties.depends_on", [1, 2], "an axis that the problem does not have"),
        ("stability.verdict", "unstable", "stability.verdict does not follow"),
        ("stability.verdict", "undecided", "stability.verdict does not follow"),
        ("stability.verdict", None, "stability.verdict does not follow"),
        ("stability.morse_index", 0, "stability.morse_index does not follow"),
        ("stability.morse_index", None, "stability.morse_index does not follow"),
        ("stability.theta.0", "0", "stability.verdict does not follow"),
        ("stability.theta", None, "theta is given for the flows"),
        ("stability.theta", lambda ends: ends[::-1], "the lower end"),
        ("stability.counts.o", [0, 2], "stability.morse_index does not follow"),
        ("stability.counts", {"e": [1, 1]}, "every parity class"),
        ("stability.counts.oo", [0, 0], "every parity class"),
        ("stability.counts.e", [-1, -1], "stability.counts.e"),
        ("stability.c", ["1.2", "1.4"], "nowhere else"),
    ],
)
def test_what_a_quick_audit_rejects(audited, place, value, cause):
    assert cause in audited(forged("line", {place: value}), quick=True).cause


@pytest.mark.parametrize(
    ("place", "value", "cause"),
    [
        ("truncation.window.0", "25.001", "is below the recomputed bound"),
        ("truncation.rates.0", "1.001", "is too high"),
        ("truncation.rates.0", times("0.5"), "is below the recomputed bound"),
        ("truncation.gap", "1.1", "could not be shown to stay 1.1 away from 0"),
        ("truncation.gap", times("0.9"), "is below the recomputed bound"),
        ("truncation.cutoff", "2", "a larger cutoff would help"),
        ("truncation.nu_bar.0", "1.001", "could not be shown|a larger cutoff|is below|too small"),
        ("problem.equation", "D1^2 u - u + 1.00001 u^3", "is below the recomputed bound"),
        ("properties.origin", ["1.4143", "1.4144"], "properties.origin"),
    ],
)
def test_what_the_recomputed_bounds_reject(audited, place, value, cause):
    found = audited(forged("cubic", {place: value})).cause
    assert any(words in found for words in cause.split("|")), found


@pytest.mark.parametrize("kind", ["cubic", "quadratic"])
def test_a_moved_coefficient(audited, kind):
    """The claims about values are widened, so that only the bounds can object."""
    arrays = [part.coefficients.copy() for part in proved(kind).proof.parts]
    arrays[0].flat[1] += float(proved(kind).radius)
    wide = {f"properties.{name}": ["-9", "9"] for name in ("origin", "minimum", "maximum")}
    cause = audited(forged(kind, {"coefficients.data": encoded(*arrays), **wide})).cause
    assert "is below the recomputed bound" in cause


def stated(verdict, index, **keys):
    keys = {key.replace("_", "."): value for key, value in keys.items()}
    return {f"stability.{key}": x for key, x in {"verdict": verdict, "morse_index": index, **keys}.items()}


@pytest.mark.parametrize(
    ("kind", "change", "cause"),
    [
        ("pair", stated("stable", 1, counts_o=[0, 1], eigenvalue=None), "counts.o"),
        ("pair", stated("stable", 1, counts_e=[0, 0], eigenvalue=None), "counts.e"),
        ("torus", stated("unstable", 2, counts_ee=[2, 2]), "counts.ee"),
        ("torus", stated("undecided", 2, counts_oo=[1, 1]), "counts.oo"),
        ("line", stated("unstable", 1, theta=["-136", "-135"]), "theta"),
        ("line", stated("stable", 1, theta=["135.3991", "135.3993"]), "theta"),
        ("cubic", stated(None, 0, counts_e=[0, 0]), "counts.e"),
    ],
)
def test_forged_stability_that_agrees_with_itself(audited, kind, change, cause):
    data = forged(kind, change)
    assert audited(data, quick=True)
    assert f"stability.{cause} does not" in audited(data).cause


def test_another_equation_cannot_borrow_a_verdict(audited):
    assert "for them alone" in audited(forged("cubic", stated("stable", 1, theta=["1", "2"]))).cause
    assert "verdict does not follow" in audited(forged("cubic", stated("stable", 1))).cause


def test_a_translation_cannot_be_hidden(audited):
    """With x₂ left out of depends_on, the count of a wave that is constant in x₂ would settle its class."""
    data = forged("torus", {"properties.depends_on": [1], "stability.counts.eo": [0, 0]})
    assert audited(data, quick=True)
    assert "stability.counts.eo does not follow" in audited(data).cause


def test_a_statement_that_claims_more(audited):
    data = forged("pair")
    data["statement"] = data["statement"].replace("spectrally unstable", "orbitally stable")
    assert "the statement is not the one" in audited(data, quick=True).cause


@pytest.mark.parametrize(
    "change",
    [
        {"truncation.pieces.1.c.0": "1.0501"},
        {"truncation.pieces.0.c.1": "1.0501"},
        {"problem.c.1": "1.11"},
        {"problem.c.0": "0.99"},
        {"truncation.pieces": lambda pieces: pieces[::-1]},
    ],
)
def test_pieces_that_do_not_cover_the_range(audited, change):
    assert [piece["c"] for piece in forged("quadratic")["truncation"]["pieces"]] == [
        ["1", "1.05"],
        ["1.05", "1.1"],
    ]
    assert "do not cover the range" in audited(forged("quadratic", change), quick=True).cause


def test_swapped_pieces(audited):
    def swapped(pieces):
        return [new | {"c": old["c"]} for old, new in zip(pieces, pieces[::-1])]

    data = encoded(*(part.coefficients for part in proved("quadratic").proof.parts[::-1]))
    cause = audited(forged("quadratic", {"truncation.pieces": swapped, "coefficients.data": data})).cause
    assert "do not join at c = 1.05" in cause


def test_a_stretched_piece(audited):
    change = {"problem.c.1": "1.101", "truncation.pieces.1.c.1": "1.101", "stability": None}
    assert "is below the recomputed bound" in audited(forged("quadratic", change)).cause


@pytest.mark.slow
def test_a_piece_of_another_branch_does_not_join():
    """On a circle, a wave that is moved by half a period is another solution."""
    problem = bw.Problem.of(c=(1.295, 1.305), L=[15])
    branch = bw.prove(problem, family="one-peak", method="spectral")
    first, second = branch.proof.parts
    moved = second.coefficients.copy()
    moved[1::2] *= -1
    second = replace(second, u=replace(second.u, coefficients=moved))
    second.confirm(branch.radii)
    assert "do not join" in bw.audit(with_proof(branch, parts=[first, second])).cause


def test_claims_beyond_the_branch(audited):
    assert "lies in the range" in audited(forged("quadratic", {"stability.c.1": "1.39"}), quick=True).cause


@pytest.mark.slow
def test_the_claims_of_one_piece_do_not_spread_to_the_next(audited):
    own = stability.establish(proved("branch").proof.parts[0])
    change = {"stability.c": ["1.29", "1.3"], "stability.theta": list(map(to_text, own.facts.theta))}
    assert audited(forged("branch", change)).recomputed
    assert "need format 3" in audited(forged("branch", change | {"stability.c.1": "1.300001"})).cause
    cause = audited(forged("branch", change | {"stability.c.1": "1.303", "format": 3})).cause
    assert "stability.theta does not contain" in cause and "on [1.3, 1.31]" in cause


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "beyond"),
    [("theta_by_span", lambda _: arb(-5, 1)), ("counts", {(0,): Count(1, 1), (1,): Count(0, 2)})],
)
def test_a_stable_range_ends_where_stability_is_lost(audited, monkeypatch, name, beyond):
    """One peak loses its stability on the plane, which takes minutes. Here that is made up, from c = 1.3 on."""
    honest, compute = proved("branch"), getattr(stability, name)
    widened = forged("branch", {"stability.theta": ["1e-9", "1e9"]})
    monkeypatch.setattr(
        stability,
        name,
        lambda x, *rest: beyond if x.problem.values[0] >= Fraction("1.3") else compute(x, *rest),
    )
    assert f"stability.{name.removesuffix('_by_span')}" in audited(widened).cause
    branch = bw.prove(honest.problem, family="one-peak", stability=True)
    assert (branch.stability.verdict, branch.stability.span) == (
        "stable",
        (Fraction("1.29"), Fraction("1.3")),
    )
    assert "for every c in [1.29, 1.3], the linearization" in branch.statement and bw.audit(branch)
