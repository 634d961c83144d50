"""Expansions and nonlinearities from text, for tests."""

from bridgewaves.problem.analytic.expression import Expression
from bridgewaves.problem.expansion import Name, Role
from bridgewaves.problem.nonlinearity import Nonlinearity
from bridgewaves.problem.parser import read


def parse(text, dimension=1, settings=(), unknowns=("u",)):
    """The expansion of left − right."""
    return read(text, dimension, settings, unknowns).expansion


def function(text, unknowns=("u",)):
    """The function of the variables 0, 1, … that a text without derivatives states, with its domain."""
    tree = read(text, 1, (), tuple(unknowns))
    numbered = {Name(Role.UNKNOWN, name): Expression.variable(j) for j, name in enumerate(unknowns)}
    return Nonlinearity(tree.expansion, tree.domain()).substituted(numbered)
