"""Spellings that a reader could take for something else. This only refuses or warns: it changes no meaning.

The table "Two readings" of docs/using/equations.md has an example of each. A misread equation would give a true
theorem about the wrong problem, which no later check can notice.
"""

import re
from collections.abc import Sequence

from bridgewaves.problem.expansion import is_constant, linear_in
from bridgewaves.problem.pi import PiRatio
from bridgewaves.problem.tree import JUXTAPOSED, Form, Function, Node, Number, Operator
from bridgewaves.runtime.errors import InputError

_VALUE = "a bracket reads like the value of a function"
PRODUCT = f"{_VALUE}, but is taken for a factor: to be clear, write * before it"
_ON_A_NUMBER = "a derivative seems to act on a number"
_FACTOR = f"{_ON_A_NUMBER}, which is taken for a factor: to be clear, write it to the left"
_OLDEST = {"u", "c", "D1", "D2", "D3", "Laplacian"}
"""Stored certificates hold doubtful products of these names. Those with any other name can be refused."""


def _has_other_names(node: Node) -> bool:
    """Whether it holds a name that is not among the oldest, or a function of a number."""
    return any(
        x.marks[0] not in _OLDEST if x.form in (Form.SIGN, Form.PARAMETER) else _is_call_of_number(x)
        for x in node.walk()
    )


def _is_call_of_number(node: Node) -> bool:
    return node.form is Form.CALL and isinstance(node, Number)


def _is_number(node: Node) -> bool:
    """Whether it is written without unknowns and without derivatives."""
    return all(isinstance(x, Number) for x in node.walk())


def _is_numeral(node: Node) -> bool:
    """Whether it is a number that is written without parameters."""
    return _is_number(node) and not node.parameters()


def _is_unknown(node: Node) -> bool:
    """Whether it is the name of an unknown, and nothing more."""
    return node.form is Form.SIGN and isinstance(node, Function) and bool(node.expansion.as_multiple())


def _may_be_a_value(left: Node, inside: Node) -> bool:
    """Whether `left (inside)` could be taken for a value, as u(0), (Δu)(1), Δ(1), f(u) and v(u) could."""
    one_term = inside.form is not Form.SUM or len(inside.parts) == 1
    if left.form is Form.PARAMETER:
        is_named = left.marks != ("c",) and one_term and isinstance(inside, Function)
        return _is_numeral(inside) or is_named or _is_unknown(inside)
    if isinstance(left, Number) or left.form is Form.CALL:
        return False
    if _is_unknown(left) and _is_unknown(inside):
        return left.marks != inside.marks
    if left.form is Form.SIGN or isinstance(left, Operator):
        return _is_numeral(inside) or (one_term and _is_number(inside))
    is_linear = left.form is Form.BRACKET and all(linear_in(monomial) for monomial, _ in left.expansion.terms)
    holds_pi = any(isinstance(k, PiRatio) for _, k in inside.expansion.terms)
    return inside.form is Form.DECIMAL or (is_linear and _is_numeral(inside) and holds_pi)


def _must_be_refused(left: Node, inside: Node) -> bool:
    """Whether `left (inside)`, which could be taken for a value, is a spelling that no stored certificate holds."""
    if _has_other_names(left) or _has_other_names(inside):
        return True
    is_plain = _is_numeral(inside) and all(x.form is not Form.BRACKET for x in inside.walk())
    return left.marks in (("u",), ("c",)) and (is_plain or inside.marks == ("u",))


def reads_like_a_value(left: Node, right: Node) -> bool:
    """Whether `left right` ends in a bracket that could be taken for an argument. Refuse if it is surely meant so."""
    base = right.parts[0] if right.form is Form.POWER else right
    if base.form is not Form.BRACKET:
        return False
    (inside,), is_likely = base.parts, _may_be_a_value(left, base.parts[0])
    is_point = isinstance(left, Function) and _is_number(inside)
    is_origin = is_point and left.form is not Form.CALL and _is_numeral(inside) and not inside.expansion
    if is_origin or (is_likely and _must_be_refused(left, inside)):
        raise InputError(f"{_VALUE}: for a product, write * before it")
    return is_likely or is_point


def _loses_a_derivative(node: Node) -> bool:
    """Whether it is a product in which an operator acts on a constant function other than 0."""
    if node.form is not Form.PRODUCT or not all(x.expansion for x in node.parts):
        return False
    for i, factor in enumerate(node.parts):
        rest = [x for mark, x in zip(node.marks[i + 1 :], node.parts[i + 1 :]) if mark != "/"]
        if isinstance(factor, Operator) and all(is_constant(x.expansion) for x in rest):
            return any(isinstance(x, Function) for x in rest)
    return False


def about_operators(marks: Sequence[str], factors: Sequence[Node]) -> list[str]:
    """Return what is doubtful about the operators of a product, or refuse it."""
    doubts = []
    for i, left in enumerate(factors[:-1]):
        acts = not all(isinstance(x, Number) for x in factors[i + 1 :])
        if acts and any(map(_loses_a_derivative, left.walk())):
            raise InputError(
                "in a bracket that could be an operator, a derivative acts on a constant function: "
                "multiply the bracket out"
            )
        if marks[i + 1] != JUXTAPOSED:
            continue
        right, later = factors[i + 1], zip(marks[i + 1 :], factors[i + 1 :])
        reached = next(
            (mark for mark, x in later if mark != JUXTAPOSED or not is_constant(x.expansion)), None
        )
        if isinstance(left, Operator) and reached != JUXTAPOSED:
            if _is_number(right) and _has_other_names(right):
                raise InputError(f"{_ON_A_NUMBER}: write the number to its left")
            doubts.append(_FACTOR)
    return doubts


def check_exponent(base: Node, exponent: Node, following: Sequence[str]) -> None:
    """Refuse u^(4) and u^(n), which may mean derivatives, and u^-1/2. `following` holds the next two tokens."""
    inside = exponent
    while inside.form is Form.BRACKET:
        (inside,) = inside.parts
    is_order = inside.form is Form.PARAMETER or (inside.form is Form.DECIMAL and inside.marks[0].isdigit())
    if _is_unknown(base) and inside is not exponent and is_order:
        u, n = base.marks[0], inside.marks[0]
        raise InputError(
            f"{u}^({n}) has two readings: write {u}^{n} for a power, or D1^{n} {u} for a derivative"
        )
    if exponent.form is Form.SUM and re.match("/[0-9]", "".join(following)):
        raise InputError(
            "a negative exponent before / has two readings: write u^(-1/2) for a fractional power, or else u^(-1)/2"
        )


def check_argument(left: Node, right: Node) -> None:
    """Refuse `left right` if it is like sin(k + 1) u, which in a textbook is the sine of (k + 1) u."""
    first = right.parts[0] if right.form is Form.POWER else right
    if _is_call_of_number(left) and left.marks[0] not in ("exp", "sqrt") and first.form is not Form.CALL:
        raise InputError(
            f"{left.marks[0]} of a number, before a factor, has two readings: "
            "write * between them, or put the whole argument in the brackets"
        )
