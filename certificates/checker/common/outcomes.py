"""How a check ends: with a report, or with an exception that says why there is no confirmation."""

from dataclasses import dataclass, field

NOT_COVERED = "this kind of certificate is not covered: "
OUTSIDE_DOMAIN = "the wave may leave the set on which the equation is analytic"


class Unusable(Exception):
    """The file cannot be checked."""


class Refused(Exception):
    """A claim could not be confirmed. It may well be true."""

    heading = "beyond its own bounds"


class Refuted(Refused):
    """A claim is proved to be false."""

    heading = "shown to be false"


class Inconsistent(Refused):
    """The keys of the file do not fit together, so that no bound, however sharp, could confirm it."""

    heading = "the file is inconsistent"


def require(holds: bool, failure: str, kind: type[Exception] = Refused) -> None:
    if not holds:
        raise kind(failure)


@dataclass
class Report:
    """What was proved, and which claims were read and are neither proved nor refuted."""

    bounds: list[str] = field(default_factory=list)
    verified: list[str] = field(default_factory=list)
    unverified: list[str] = field(default_factory=list)
    problem: str = ""

    def add(self, other: "Report", prefix: str = "") -> None:
        self.bounds += [prefix + line for line in other.bounds]
        self.verified += [prefix + line for line in other.verified]
        self.unverified += [prefix + line for line in other.unverified]
