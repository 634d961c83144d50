"""Try a proof again and again, with better approximations or larger truncations."""

from collections.abc import Callable, Iterable

from .outcomes import Inconsistent, Refused, Refuted, Report, Unusable


def best_report(attempts: Iterable[Callable[[], Report]]) -> Report:
    """The report of the first attempt that verifies everything, or else of the one that leaves the least unverified.

    If no attempt gives a report, the last refusal is raised. A false or inconsistent claim ends the search at once.
    """
    reports: list[Report] = []
    refusals: list[Refused] = []
    for attempt in attempts:
        try:
            reports.append(attempt())
        except (Refuted, Inconsistent):
            raise
        except Refused as error:
            refusals.append(error.with_traceback(None))  # its frames would keep large arrays alive
        except Unusable:
            if not reports and not refusals:
                raise
            break  # this attempt has outgrown the limits on sizes, and so would the later ones
        if reports and not reports[-1].unverified:
            break
    if not reports:
        raise refusals[-1]
    return min(reports, key=lambda report: len(report.unverified))
