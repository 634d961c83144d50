"""A curve of waves: its pieces, their joins, and its spans of stability. Theorem C of solitary.md."""

from itertools import accumulate, pairwise
from math import prod
from typing import Any

from ..common.equation import Equation
from ..common.outcomes import NOT_COVERED, Inconsistent, Refused, Report, Unusable, require
from ..common.printing import interval
from ..common.reading import box, doubles, range_of, rational, refuse_asymmetry, understood, whole
from ..solitary.claim import Wave, symmetry_of, wave_of
from ..solitary.confirm import confirm_wave
from ..stability.claims import spans_of
from .joins import confirm_join


class Curve:
    def __init__(self, data: Any, equation: Equation) -> None:
        self.data, self.equation, self.pieces = data, equation, data["truncation"]["pieces"]
        symmetry = symmetry_of(data["problem"], equation)
        require(set(symmetry) == {"e"}, NOT_COVERED + "a curve must be even", Unusable)
        refuse_asymmetry(data)
        self.spans = [range_of(piece["c"]) for piece in self.pieces]
        ends = (self.spans[0][0], self.spans[-1][1]) == equation.span
        chained = all(x[1] == y[0] for x, y in pairwise(self.spans)) and all(x < y for x, y in self.spans)
        require(ends and chained, "the pieces leave a gap in the range, or overlap", Inconsistent)
        self.claims = spans_of(data, equation, symmetry)
        self.shapes = [
            [n + 1 for n in (*box(piece["gal"], equation.dimension), whole(piece["sweep"]["degree"]))]
            for piece in self.pieces
        ]
        self.starts = [0, *accumulate(map(prod, self.shapes))]
        self.values = doubles(data["coefficients"])
        require(self.values.shape == (self.starts[-1],), "the coefficients do not fill the pieces", Unusable)

    def radius(self, k: int) -> dict[str, str]:
        """A piece may have its own. Both that and the file's are claims, so the stronger counts."""
        stated = [self.data["radius"], self.pieces[k].get("radius", self.data["radius"])]
        return {
            "min": min((x["min"] for x in stated), key=rational),
            "max": max((x["max"] for x in stated), key=rational),
        }

    def wave(self, k: int) -> Wave:
        values = self.values[self.starts[k] : self.starts[k + 1]].reshape(self.shapes[k])
        return wave_of(
            self.data["problem"], self.equation, self.spans[k], self.pieces[k], self.radius(k), values
        )

    def confirm(self, k: int) -> Report:
        """One piece, and its join to the one before. The curve is proved once all pieces are."""
        with understood():
            wave, before = self.wave(k), self.wave(k - 1) if k else None
        low, high = self.spans[k]
        claims = [x for x in self.claims if x.span and x.span[0] < high and low < x.span[1]]
        return confirm_wave(wave, claims, lambda u: [confirm_join(before, u)] if before else [])


def confirm(data: Any, equation: Equation, piece: int | None) -> Report:
    """All pieces, or the one with this number, counted from 1."""
    with understood():
        curve = Curve(data, equation)
    report, count = Report(), len(curve.pieces)
    require(piece is None or 1 <= piece <= count, f"it has only the pieces 1 to {count}", Unusable)
    for k in range(count) if piece is None else [piece - 1]:
        try:
            report.add(curve.confirm(k), f"piece {k + 1}, {interval(curve.spans[k])}: ")
        except Refused as error:
            raise type(error)(f"piece {k + 1}: {error}") from None
    if piece is None:
        report.verified.append(
            f"the {count} pieces cover the range, and their solutions form one continuous curve."
        )
    return report
