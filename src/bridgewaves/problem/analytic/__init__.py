"""Trusted: exact analytic expressions, their derivatives and their values."""
