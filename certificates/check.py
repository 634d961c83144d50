#!/usr/bin/env python3
"""Confirm a bridgewaves certificate with a second implementation.

The code is in the folder checker/, and docs/checking/checker.md says what it confirms and where its argument
differs from the package's. Nothing of the package is imported, and no stored bound is believed.

Every rigorous step is done by Arb or in exact integers. numpy arrays serve as containers of such numbers.
Floating point only proposes: boxes, meshes, inverses, eigenvectors and Cholesky factors.

Exit status: 0 confirmed; 1 not confirmed, whether shown to be false or only beyond its own bounds;
2 unusable, or of a kind that is not covered.
"""

import argparse
import hashlib
import sys
from collections.abc import Sequence
from pathlib import Path
from time import process_time
from typing import Any

import numpy as np
from checker.common.equation import Equation
from checker.common.exact import PRECISION
from checker.common.outcomes import NOT_COVERED, Inconsistent, Refused, Report, Unusable, require
from checker.common.problem import described
from checker.common.reading import contents, equation_of, load, names_of, understood
from checker.common.records import (
    CONFIRMED,
    NOT_CHECKED,
    NOT_CONFIRMED,
    UNVERIFIED,
    Record,
    may_be_replaced,
    strict_failure,
    table,
)
from checker.curves import confirm as curves
from checker.periodic import ell1
from checker.periodic.claim import claim_of
from checker.solitary import confirm as solitary
from checker.systems import confirm as systems
from flint import ctx

STATUS = {CONFIRMED: 0, NOT_CONFIRMED: 1, NOT_CHECKED: 2}
CLOSING = [
    "Not read: the statement but for its scales, the stored bounds, and the properties other than asymmetry.",
    "Taken on trust: Python, FLINT, this file and the folder checker/.",
]


def self_adjoint(data: Any) -> Equation | None:
    """The equation, if it is one for the ℓ¹ methods or for a count of eigenvalues. All others are systems."""
    problem = data["problem"]
    if len(names_of(problem)) > 1 or "solve_for" in problem or "fold" in problem:
        return None
    is_counted = data["format"] < 4 or data["method"] != "spectral" or "none" in problem.get("symmetry", [])
    if not (is_counted or {"cutoff", "pieces"} & data["truncation"].keys()):
        return None
    require("solved" not in data and "directions" not in problem, "it solves for no parameter", Inconsistent)
    return equation_of(problem, data.get("scaling"))


def confirm(data: Any, piece: int | None) -> Report:
    with understood():
        method = data["method"]
        require(method in ("spectral", "aliasing", "series"), NOT_COVERED + "its method is unknown", Unusable)
        equation = self_adjoint(data)
    is_curve = bool(equation and equation.span)
    require(is_curve or piece in (None, 1), "it is not a curve, so it has only the piece 1", Unusable)
    if equation is None:
        return systems.confirm(data)
    report = confirm_kind(data, equation, method, piece)
    with understood():
        report.problem = described(data, equation)
    return report


def confirm_kind(data: Any, equation: Equation, method: str, piece: int | None) -> Report:
    if equation.span:
        require(method == "spectral", NOT_COVERED + "it is a branch in ℓ¹", Unusable)
        return curves.confirm(data, equation, piece)
    if method == "spectral":
        return solitary.confirm(data, equation)
    with understood():
        claim = claim_of(data, equation)
    return ell1.confirm(claim)


def judge(path: Path, piece: int | None, strict: bool) -> tuple[str, list[str], int, str]:
    """The outcome, the lines to print, the number of pieces, and the digest of the bytes that were judged."""
    pieces, digest = 1, ""
    try:
        with ctx.workprec(PRECISION), np.errstate(all="ignore"):  # a bad proposal only makes a test fail
            with understood():
                raw = contents(path)
                digest = hashlib.sha256(raw).hexdigest()
                data = load(raw)
                pieces = len(data["truncation"].get("pieces", [None]))
            report = confirm(data, piece)
    except Unusable as error:
        return NOT_CHECKED, [f"{NOT_CHECKED}: {error}"], pieces, digest
    except (Refused, ArithmeticError, ValueError, MemoryError) as error:
        heading = error.heading if isinstance(error, Refused) else Refused.heading
        return NOT_CONFIRMED, [f"{NOT_CONFIRMED}: {heading}: {error}"], pieces, digest
    lines = [f"The problem, as it was read: {report.problem}."]
    lines += [f"Its own bounds, rounded for print: {line}." for line in report.bounds]
    lines += [f"Verified: {line}" for line in report.verified]
    lines += [UNVERIFIED + line for line in report.unverified]
    if strict and report.unverified:
        return NOT_CONFIRMED, [strict_failure(report.unverified), *lines], pieces, digest
    part = f" for piece {piece} of {pieces} only" if piece and pieces > 1 else ""
    return CONFIRMED, [f"{CONFIRMED}{part}", *lines, *CLOSING], pieces, digest


def peak_memory() -> float:
    """In GiB. Only Unix has this module."""
    import resource

    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (
        1 << 30 if sys.platform == "darwin" else 1 << 20
    )


def options(arguments: Sequence[str]) -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument(
        "files", type=Path, nargs="+", metavar="FILE", help="a certificate; with --table, records"
    )
    parser.add_argument(
        "--strict", action="store_true", help="exit 1 if a claim that is read stays unverified"
    )
    parser.add_argument(
        "--piece", type=int, metavar="N", help="check only this piece of a curve, counted from 1"
    )
    parser.add_argument(
        "--record", type=Path, metavar="OUT", help="write the outcome there, whatever it is, and exit 0"
    )
    parser.add_argument(
        "--table", action="store_true", help="tabulate records; exit 1 unless all is confirmed"
    )
    chosen = parser.parse_args(arguments)
    if len(chosen.files) > 1 and not chosen.table:
        parser.error("it checks one certificate at a time")
    if chosen.record and not chosen.record.parent.is_dir():
        parser.error(f"the folder of {chosen.record} does not exist")
    if chosen.record and chosen.record.is_dir():
        parser.error(f"{chosen.record} is a folder")
    if chosen.record and chosen.record.resolve() == chosen.files[0].resolve():
        parser.error("the record would replace the certificate")
    if chosen.record and not may_be_replaced(chosen.record):
        parser.error(f"the record would replace {chosen.record}, which is not a record")
    return chosen


def main(arguments: Sequence[str]) -> int:
    chosen, start = options(arguments), process_time()
    if chosen.table:
        try:
            text, complete = table(chosen.files, chosen.strict)
        except Unusable as error:
            print(f"{NOT_CHECKED}: {error}")
            return 2
        sys.stdout.write(text + "\n")  # at once, as below
        return 0 if complete else 1
    (path,) = chosen.files
    if chosen.record:
        chosen.record.unlink(missing_ok=True)  # a run that does not end must leave no older outcome
    outcome, lines, pieces, digest = judge(path, chosen.piece, chosen.strict)
    sys.stdout.write("\n".join([*lines, ""]))  # at once, so that `| head -1` breaks no pipe
    if chosen.record:
        cost = process_time() - start, peak_memory()
        Record(path.stem, digest, chosen.piece, pieces, chosen.strict, outcome, lines, *cost).write(
            chosen.record
        )
    return 0 if chosen.record else STATUS[outcome]


if __name__ == "__main__":
    sys.stdout.reconfigure(errors="backslashreplace")  # type: ignore[union-attr]  # the messages hold λ and ²
    sys.exit(main(sys.argv[1:]))
