"""Tell whether certificates of the formats 1 to 3 can hold an equation. They know only sums of exponentials.

A file is written in the lowest format that can say it, so that the release which made that format can still read it.
"""

from bridgewaves.problem.expansion import MAX_DEGREE, Name, Role
from bridgewaves.problem.system import WrittenSystem
from bridgewaves.problem.tree import Form, Function, Node

_U = Name(Role.UNKNOWN, "u")
_EXPONENTS = [(str(n),) for n in range(1, MAX_DEGREE + 1)]


def _is_elementary(node: Node) -> bool:
    """Whether the node's own operation is one of those formats."""
    match node.form:
        case Form.CALL:
            x = node.parts[0].expansion
            is_multiple = not x or (x.variables == {_U} and x.as_multiple() is not None)
            return (
                node.marks[0] in ("exp", "sin", "cos", "sinh", "cosh")
                and isinstance(node, Function)
                and is_multiple
            )
        case Form.POWER:
            return node.parts[1].marks in _EXPONENTS
        case Form.PRODUCT:
            divisors = (part for mark, part in zip(node.marks, node.parts) if mark == "/")
            return all(divisor.expansion.as_number() is not None for divisor in divisors)
    return True


def is_elementary(written: WrittenSystem) -> bool:
    """Whether it is one equation in u, with even derivatives, whole powers, numbers as divisors, and no other function
    than exp, sin, cos, sinh and cosh of a number times u. What cancels counts too."""
    nodes = (node for reading in written.readings for node in reading.tree.walk())
    return (
        written.system.unknowns == (_U,) and not written.system.odd_axes and all(map(_is_elementary, nodes))
    )
