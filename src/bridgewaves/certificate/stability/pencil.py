"""The keys `stability.eigenvalue` and `stability.frequencies`, which say what is proved of the beam's pencil."""

from collections.abc import Sequence
from fractions import Fraction
from typing import Annotated, Any

from pydantic import Field, StrictInt

from bridgewaves.certificate.schema import Box, Index, Rates
from bridgewaves.certificate.validation import Model, Real
from bridgewaves.problem.problem import Problem
from bridgewaves.proof.stability.flows import BEAM
from bridgewaves.proof.stability.growth import Growth
from bridgewaves.proof.stability.imaginary import Probe
from bridgewaves.proof.stability.index import MOST
from bridgewaves.proof.stability.pencil import Disc
from bridgewaves.proof.stability.verdict import Facts, class_name, class_named
from bridgewaves.runtime.errors import require

_Class = Annotated[str, Field(alias="class", pattern="^n[eon]{0,2}$")]
_Few = Annotated[StrictInt, Field(ge=1, lt=MOST)]
_LARGEST = Fraction(10**30)
"""No number here is larger, and none that must be positive is less than its inverse."""


class EigenvalueRecord(Model):
    """A `Growth` in a file: the disc of Theorem E, and the hints for its proof."""

    name: _Class
    centre: tuple[Real, Real]
    radius: Real
    zeros: _Few
    level: Real
    lifted: _Few
    box: Box


class FrequencyRecord(Model):
    """A `Probe` in a file: a frequency of Theorem I, its count, and the hints for its proof."""

    name: _Class
    omega: Real
    count: Index
    rates: Rates
    pivot: Real


def read_growth(record: EigenvalueRecord | None) -> Growth | None:
    if record is None:
        return None
    disc = Disc(*record.centre, record.radius, record.zeros)
    return Growth(class_named(record.name), disc, record.level, record.lifted, record.box)


def read_probes(records: Sequence[FrequencyRecord]) -> tuple[Probe, ...]:
    return tuple(Probe(class_named(x.name), x.omega, x.count, x.rates, x.pivot) for x in records)


def pencil_fields(facts: Facts) -> dict[str, Any]:
    """Return those of the two keys for which something is proved."""
    fields: dict[str, Any] = {}
    if growth := facts.growth:
        fields["eigenvalue"] = {
            "class": class_name(growth.parity),
            "centre": [growth.disc.real, growth.disc.imaginary],
            "radius": growth.disc.radius,
            "zeros": growth.disc.zeros,
            "level": growth.level,
            "lifted": growth.lifted,
            "box": growth.box,
        }
    if facts.probes:
        fields["frequencies"] = [
            {
                "class": class_name(x.parity),
                "omega": x.omega,
                "count": x.count,
                "rates": x.rates,
                "pivot": x.pivot,
            }
            for x in facts.probes
        ]
    return fields


def check_pencil(problem: Problem, facts: Facts) -> None:
    """Refuse claims that do not fit the problem, or each other."""
    if not (facts.growth or facts.probes):
        return
    require(
        bool(facts.flow and facts.flow.name == BEAM and not problem.is_branch),
        "that eigenvalue and frequencies are given for a single wave of the flow beam alone",
    )
    classes, positive, others = [x.parity for x in facts.probes], [], []
    require(len(set(classes)) == len(classes), "that a class has at most one frequency")
    for probe in facts.probes:
        require(
            [rate > 0 if rate else None for rate in probe.rates]
            == [None if q.ratio else True for q in problem.q],
            "that a frequency has a rate for each axis, which is positive on a line, and 0 on a circle",
        )
        positive += [probe.omega, probe.pivot, *filter(None, probe.rates)]
    if growth := facts.growth:
        require(len(growth.box) == problem.dimension, "that the trial box has the dimension of q")
        require(growth.disc.zeros <= growth.lifted, "that the disc holds no more eigenvalues than are lifted")
        classes.append(growth.parity)
        positive += [growth.disc.real, growth.disc.radius]
        others += [growth.disc.imaginary, growth.level]
    require(set(classes) <= set(facts.transverse), "that each class is a transverse class of this wave")
    require(
        all(abs(x) <= _LARGEST for x in positive + others) and all(x >= 1 / _LARGEST for x in positive),
        "that the numbers of eigenvalue and frequencies are of a moderate size",
    )
    require(
        sum([facts.is_minimum, facts.is_imaginary, bool(facts.growth or facts.has_real_growth)]) <= 1,
        "that the claims of stability give one verdict",
    )
