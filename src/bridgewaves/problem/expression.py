"""TRANSITIONAL: import from parser.py and tokens.py."""

from bridgewaves.problem.parser import read
from bridgewaves.problem.tokens import respelled

__all__ = ["read", "respelled"]
