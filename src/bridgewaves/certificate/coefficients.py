"""The coefficients in a certificate file: exact doubles, as they are or compressed."""

import base64
import zlib
from collections.abc import Sequence
from fractions import Fraction
from math import prod
from typing import Any

import numpy as np

from bridgewaves.balls.rounding import Array
from bridgewaves.certificate.limits import MAX_COEFFICIENTS
from bridgewaves.certificate.schema import PACKED, PLAIN, CoefficientsRecord
from bridgewaves.runtime.errors import InputError, require

MOST_UNPACKED = 1 << 17
"""An array with more coefficients is written packed, if the format allows."""


def encode(a: Array, may_pack: bool) -> dict[str, Any]:
    """Return the key `coefficients` of a file.

    A packed array holds byte 0 of every double, then byte 1 and so on: like bytes together compress well.
    """
    data, packed = a.astype("<f8").tobytes(), may_pack and a.size > MOST_UNPACKED
    if packed:
        data = zlib.compress(np.frombuffer(data, np.uint8).reshape(-1, 8).T.tobytes())
    encoding = PACKED if packed else PLAIN
    return {"shape": a.shape, "encoding": encoding, "data": base64.b64encode(data).decode()}


def _unpacked(data: bytes, count: int) -> Array:
    """Return exactly `count` doubles from packed data. No more is decompressed, however much the stream holds."""
    if count > MAX_COEFFICIENTS:
        raise InputError(f"there are more than the limit of {MAX_COEFFICIENTS} coefficients")
    stream = zlib.decompressobj()
    try:
        planes = stream.decompress(data, 8 * count + 1)
    except zlib.error:
        raise InputError("coefficients.data is not a zlib stream") from None
    if len(planes) != 8 * count or not stream.eof or stream.unused_data:
        raise InputError(f"coefficients.data does not unpack to exactly {count} numbers")
    return np.frombuffer(planes, np.uint8).reshape(8, -1).T.copy().view("<f8").astype(np.float64, copy=False)


def decode(record: CoefficientsRecord) -> Array:
    """Return the array that the key `coefficients` holds, or refuse data that does not fill its shape."""
    try:
        data = base64.b64decode(record.data, validate=True)
    except ValueError:
        raise InputError("coefficients.data is not base64") from None
    if record.encoding == PACKED:
        return _unpacked(data, prod(record.shape)).reshape(record.shape)
    if len(data) != 8 * prod(record.shape):
        raise InputError(
            f"coefficients.data has {len(data)} bytes, which do not fill the shape {record.shape}"
        )
    return np.frombuffer(data, "<f8").astype(np.float64).reshape(record.shape)


def split(values: Array, shapes: list[tuple[int, ...]]) -> list[Array]:
    """Cut the coefficients of a branch into those of its pieces."""
    require(values.shape == (sum(map(prod, shapes)),), "that the shape of the coefficients fits the pieces")
    chunks = np.split(values, np.cumsum([prod(shape) for shape in shapes[:-1]], dtype=int))
    return [chunk.reshape(shape) for chunk, shape in zip(chunks, shapes)]


def rescaled(series: Array, factors: Sequence[Fraction]) -> Array:
    """Multiply each series by its factor, a power of two, or refuse if a double would be rounded by that.

    Several series lie along the first axis. A single one has no such axis, and the factor 1.
    """
    if len(factors) == 1:
        return series
    require(len(series) == len(factors), "that there is one series for each unknown")
    column = np.array(list(map(float, factors))).reshape(-1, *[1] * (series.ndim - 1))
    with np.errstate(all="ignore"):
        result = series * column
        is_exact = np.isfinite(result).all() and (result / column == series).all()
    require(bool(is_exact), "that the coefficients are finite, and can be scaled without rounding")
    return result
