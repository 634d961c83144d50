"""The old name, until its callers have moved. Do not use it."""

from bridgewaves.numerics.symbols import symbol_values

__all__ = ["symbol_values"]
