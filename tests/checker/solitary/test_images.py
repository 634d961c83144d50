"""The numbers of an unbounded axis, against sums over the images, dense samples and closed forms."""

from dataclasses import fields
from fractions import Fraction
from types import SimpleNamespace as Given

import numpy as np
import pytest
from checker.common.outcomes import Refused
from checker.solitary import images
from checker.solitary.images import Line
from checker.solitary.profile import Profile, shifted_floors
from checker.systems.claim import Pattern
from flint import arb
from second import circle, close, sampled, typed, wave_with

COSINE = typed([[0], [1]], "ee")


def test_the_images_are_summed_over_both_sides():
    """The j-th image of the window begins (2|j| − 1) L from the origin."""
    line = Line(0, arb(1), E=arb(0.5), least=arb(0.2), kappa=arb(3), N=arb(7))
    total = sum(0.5 ** (2 * abs(j) - 1) for j in range(-40, 41) if j)
    assert close([line.images, line.epsilon, line.D], [total, total / 0.2, 3 * 7 * total])


@pytest.mark.parametrize("text", ["p u - u''", "3 u - p u - u''"])
def test_a_line_takes_the_worse_end_of_a_piece(text):
    """There the shifted symbol is ξ² + m, with m = 1 − a², and κ² is the integral 1/(4 m^(3/2))."""
    profile = Profile(wave_with(text + " + u^2", COSINE, [3], {0: 0.5}, (Fraction(1), Fraction(2))))
    line, kappa = images.line_of(profile, 0, arb(0.5)), 0.5 * 0.75**-0.75
    assert (
        0.749 <= line.least <= 0.75 and kappa <= line.kappa <= 1.001 * kappa and close(line.E, np.exp(-1.5))
    )
    with pytest.raises(Refused, match="rate of axis 1 is not admissible"):
        images.line_of(profile, 0, arb(1.1))


def line_with(floors):
    """The first of two lines, with a circle as the third axis. The floors are given by the number of lines."""
    shifted = Given(floor=lambda steps: floors[sum(step == 0 for step in steps)])
    symbol = Given(shifted=lambda *_: shifted)
    wave = Given(symbols=[symbol], dimension=3, rates={0: 1, 1: 1}, q=[arb(1)] * 3, window=[arb.pi()] * 3)
    return Given(**dict(zip(("least", "kappa"), shifted_floors(wave, 0, arb(1)))))


@pytest.mark.parametrize("kappas", [(5, 4), (4, 5)])
def test_the_least_value_is_that_on_all_lines_and_kappa_holds_on_both_domains(kappas):
    half_open, whole = (arb(x, 0.5) for x in kappas)
    line = line_with({1: (arb(1), half_open), 2: (arb(1), whole), 3: (arb(2, 0.5), arb(9))})
    assert 1.49 <= line.least <= 1.5 and 5.5 <= line.kappa <= 5.51


@pytest.mark.parametrize("lines", [1, 2, 3])
def test_a_rate_needs_a_positive_floor_on_each_domain(lines):
    with pytest.raises(Refused, match="not admissible"):
        line_with({n: (arb(int(n != lines)), arb(1)) for n in (1, 2, 3)})


@pytest.mark.parametrize("sign", [1, -1])
def test_the_norm_of_the_source_has_a_near_and_a_far_part(sign, monkeypatch):
    """Both series lose their last mode. What is left of ū is said to be at most 3/4 in the far field."""
    a, b, starts = typed([[1], [0.5], [0.1]], "ee"), typed([[1], [0.3], [0.01]], "ee"), []
    monkeypatch.setattr(images, "FAINT", 1)
    monkeypatch.setattr(images, "envelope", lambda *_: np.array([2, 0, 0]))
    monkeypatch.setattr(images, "supremum_beyond", lambda *x: starts.append(x[-1]) or arb(0.5, 0.25))
    wave = wave_with(f"3 u - u'' + exp({sign} * u) - 1", a, [4], {0: 0.9})
    profile = Given(wave=wave, spread=1, sources=[(b, arb(0.3))], far_curvature=arb.exp)
    found, x = images.source_norm(profile, 0, arb(0.25)), circle(4000)
    inside = abs(x) * 4 / np.pi < float(starts[0])

    def norm(values):
        return np.sqrt(8 * (values**2 * np.exp(0.5 * abs(x) * 4 / np.pi)).mean())

    near = norm((1 + 0.6 * np.cos(x)) * inside) + (0.02 + 0.3) * norm(inside)
    far = np.exp(0.75 + 0.2) * (0.75 + 0.2) / 2 * norm(sampled(a, [x, [0]])[:, 0])
    assert 0 < inside.mean() < 1 and close(found, np.hypot(near, far), 2e-3)


def test_the_source_of_a_wave_that_is_nowhere_faint_has_a_finite_norm():
    x, wave = circle(2000), wave_with("u - u'' + u^2", typed([[2], [0.25]], "ee"), [np.pi], {0: 0.5})
    true = np.sqrt(2 * np.pi * ((2 + np.cos(x) / 2) ** 4 * np.exp(abs(x))).mean())
    assert true <= images.source_norm(Profile(wave), 0, arb(0.5)) <= 4 * true


@pytest.mark.parametrize(("length", "g"), [(9, 1e5), (9, 400), (5, 400)])
def test_the_size_of_the_potential_is_the_supremum_of_its_bound(length, g):
    """|V| is at most |ū| times g in the core, and times sup |G″| over the small values of ū outside it."""
    profile = Given(spread=1, far_curvature=lambda s: 256 * (16 * s).exp(), g=lambda _: arb(g))
    line = Line(0, arb(1), E=arb(-length).exp(), least=arb(1), kappa=arb(0.25), N=arb(2))
    found = images.potential_size(profile, line, arb(0.005, 0.005))
    x = np.linspace(0, length, 20_000)
    decay = 0.5 * np.exp(-x)
    second = np.where(decay >= images.CORE, g, 256 * np.exp(16 * (images.CORE + 0.01)))
    true = (np.exp(x) * (0.01 + decay) * second).max()
    assert true <= found <= 1.01 * true


def test_the_source_of_a_system_has_every_unknown_and_every_equation():
    """Twice the same unknown is √2 times as large, which the far part has twice. The near part is 0."""
    a = typed([[1], [0.4]], "ee")
    wave = wave_with("u - u''", a, [4], {0: 0.5})
    sources = [(typed([[0]], "ee"), arb(0))]

    def found(count, curvature, sources):
        pattern = Pattern(
            **{x.name: getattr(wave, x.name, None) for x in fields(Pattern)} | {"series": [a] * count}
        )
        profile = Given(wave=pattern, spread=1e-9, sources=sources, far_curvature=lambda _: curvature)
        return float(images.source_norm(profile, 0, arb(0.5)))

    assert close(found(2, 1, sources), 2 * found(1, 1, sources))
    assert close(found(1, 0, [(a, arb(1))] * 2), 2**0.5 * found(1, 0, [(a, arb(1))]))
