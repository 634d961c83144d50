"""Trusted: midpoint-radius arrays with every rounding error bounded (docs/rounding.md)."""
