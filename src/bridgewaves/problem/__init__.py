"""Trusted: the equation and its exact parameters."""
