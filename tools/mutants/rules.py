"""The rules that derive mutants from a syntax tree. Where a rule can tell which way weakens, it goes only that way."""

import ast
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import libcst as cst
from libcst.metadata import MetadataWrapper, PositionProvider

Node = cst.CSTNode
Change = tuple[str, Node, str]
"""What a mutant is called, the node that it replaces, and the code that it puts there."""

ROUNDED = {"upper", "lower", "upper_fraction", "lower_fraction", "round_up", "round_down", "above"}
"""Functions that round their first argument in one direction: −f(−x) rounds in the other."""
BOUNDS = {"dot", "exact", "gamma", "root"}
"""Functions whose value is a bound."""
OTHER_END = {"upper": "lower", "lower": "upper", "abs_upper": "abs_lower", "abs_lower": "abs_upper"}
OPPOSITE = {"max": "min", "min": "max", "maximum": "minimum", "minimum": "maximum", "argmax": "argmin"}
OPPOSITE |= {"all": "any", "any": "all", "ceil": "floor", "floor": "ceil"}
EXTREMES = {"largest", "least"}
"""Functions that take the extreme of one collection."""
GATHERING = {"all", "any", "max", "min", "sum", "reduce"}
COUNTING = {"range", "arange", "reshape", "zeros", "ones", "empty", "full", "slice"}
"""Functions whose arguments are whole numbers, which cannot be halved."""
WORDING = {"stage", "print", "to_text"}
"""Functions that only make messages."""
NEGATED = {"<": ">=", "<=": ">", ">": "<=", ">=": "<", "==": "!=", "!=": "==", "in": "not in", "not in": "in"}
LOOSER = {"<": "<=", ">": ">="}
STRICTER = {"<=": "<", ">=": ">"}
SUMS, PRODUCTS = (cst.Add, cst.Subtract), (cst.Multiply, cst.Divide)


class Edit(NamedTuple):
    """Text to put between two places, each a line (from 1) and a column. Its statement starts at `line`."""

    label: str
    line: int
    start: tuple[int, int]
    end: tuple[int, int]
    text: str


def code(node: Node) -> str:
    """The source text of a node."""
    return cst.Module([]).code_for_node(node).strip()


def bracketed(node: Node) -> str:
    """The source text of an expression in brackets, so that it may stand anywhere."""
    return f"({code(node)})"


def one_line(node: Node) -> str:
    """An expression on one line, however it was laid out."""
    return ast.unparse(ast.parse(bracketed(node)))


def called(node: Node) -> str:
    """The last name of the function that a node calls, if it is a call."""
    match node:
        case cst.Call(func=cst.Name(value=name) | cst.Attribute(attr=cst.Name(value=name))):
            return name
    return ""


def is_operation(node: Node, operators: tuple[type, ...]) -> bool:
    """Whether a node is a binary operation with one of these operators."""
    return isinstance(node, cst.BinaryOperation) and isinstance(node.operator, operators)


def is_text(node: Node) -> bool:
    """Whether a node is a string, or is built from one."""
    if isinstance(node, cst.BinaryOperation):
        return is_text(node.left) or is_text(node.right)
    return isinstance(node, cst.BaseString)


def is_wording(node: Node, parent: Node) -> bool:
    """Whether a node is a message, a type or a signature. These bound nothing, and get no mutants."""
    if isinstance(parent, cst.Call) and called(parent) == "require":
        return node is not parent.args[0]
    silent = cst.Raise | cst.Assert | cst.Annotation | cst.Decorator | cst.Parameters
    return isinstance(node, silent) or is_text(node) or called(node) in WORDING


def is_in_index(ancestors: Sequence[Node]) -> bool:
    """Whether a node with these ancestors, the nearest first, is part of an index or a size."""
    whole_numbers = cst.FloorDivide, cst.Modulo, cst.LeftShift
    return any(
        isinstance(node, cst.SubscriptElement)
        or called(node) in COUNTING
        or is_operation(node, whole_numbers)
        for node in ancestors
    )


def value_to_pass(node: Node, ancestors: Sequence[Node]) -> bool | None:
    """The value that a condition must have to pass its check. None if it is not part of a check."""
    parent, *rest = ancestors
    match parent:
        case cst.If(
            test=test, body=cst.IndentedBlock(body=[*_, cst.SimpleStatementLine(body=[cst.Raise()])])
        ):
            return False if node is test else None
        case cst.UnaryOperation(operator=cst.Not()):
            outer = value_to_pass(parent, rest)
            return None if outer is None else not outer
        case cst.Call() if called(parent) == "require":
            return True
        case cst.Call() if called(parent) in ("all", "any", "bool"):
            return value_to_pass(parent, rest)
        case cst.BooleanOperation() | cst.Arg() | cst.Attribute() | cst.GeneratorExp():
            return value_to_pass(parent, rest)
        case cst.BinaryOperation(operator=cst.BitAnd() | cst.BitOr()):
            return value_to_pass(parent, rest)
    return None


def terms(node: Node, ancestors: Sequence[Node]) -> Iterator[Change]:
    """Drop each term of a sum, halve each product and each bound, and drop each modulus and each radius."""
    match node:
        case cst.BinaryOperation(left=left, operator=cst.Add() | cst.Subtract() as sign, right=right):
            place = f" after {one_line(left)}" if isinstance(right, cst.BaseNumber) else ""
            yield f"drop {code(sign)} {one_line(right)}{place}", node, code(left)
            if isinstance(sign, cst.Add) and not is_operation(left, SUMS) and not is_in_index(ancestors):
                yield f"drop {one_line(left)} +", node, code(right)
        case cst.AugAssign(operator=operator, value=value):
            yield f"drop {code(operator)} {one_line(value)}", node, "pass"
        case cst.BinaryOperation(left=left, operator=cst.Multiply() | cst.Divide()):
            repeats = isinstance(left, cst.List | cst.Tuple)
            if not (repeats or is_in_index(ancestors) or is_operation(ancestors[0], PRODUCTS)):
                yield f"halve {one_line(node)}", node, f"{bracketed(node)} / 2"
        case cst.Call() if called(node) in BOUNDS and not is_operation(ancestors[0], PRODUCTS):
            if not code(node).startswith("Ball."):
                yield f"halve {one_line(node)}", node, f"{bracketed(node)} / 2"
        case cst.Call(args=[argument]) if called(node) == "abs":
            yield f"drop {one_line(node)}", node, code(argument.value)
        case cst.Call(func=cst.Attribute(value=ball)) if called(node) == "widened":
            yield f"drop widening of {one_line(ball)}", node, code(ball)
        case cst.Call(func=cst.Attribute(value=ball), args=[]) if called(node) == "magnitude":
            yield f"drop radius of {one_line(ball)}", node, f"abs({bracketed(ball)}.mid)"
        case cst.Attribute(attr=cst.Name(value="rad")):
            if not is_operation(ancestors[0], SUMS + PRODUCTS) and not isinstance(
                ancestors[0], cst.AssignTarget
            ):
                yield f"drop {one_line(node)}", node, f"0 * {code(node)}"


def roundings(node: Node, ancestors: Sequence[Node]) -> Iterator[Change]:
    """Drop each call of `up` and halve its count, and turn every other rounding the wrong way."""
    name = called(node)
    match node:
        case cst.Call(args=[first, *rest]) if name == "up":
            count = bracketed(rest[0].value) if rest else "1"
            yield f"drop {one_line(node)}", node, code(first.value)
            yield f"undercount {one_line(node)}", node, f"up({bracketed(first.value)}, {count} / 2)"
        case cst.Call(args=[first, _]) if name == "nextafter":
            yield f"drop {one_line(node)}", node, code(first.value)
        case cst.Call(func=cst.Name() as function, args=[first, *rest]) if name in ROUNDED:
            arguments = f"-{bracketed(first.value)}, " + "".join(map(code, rest))
            yield f"reverse {one_line(node)}", node, f"-{code(function)}({arguments})"
        case cst.Call(args=[values]) if name == "uppers":
            yield f"reverse {one_line(node)}", node, f"-uppers(-each for each in {bracketed(values.value)})"
        case cst.Call(func=cst.Attribute(value=ball), args=[]) if name in OTHER_END:
            yield f"reverse {one_line(node)}", node, f"{bracketed(ball)}.{OTHER_END[name]}()"


def extremes(node: Node, ancestors: Sequence[Node]) -> Iterator[Change]:
    """Take the least for the largest, and any for all. Let a loop skip its first item, or its last."""
    match node:
        case cst.Call(func=cst.Name(value=name) as function) if name in OPPOSITE:
            yield f"swap {one_line(node)}", function, OPPOSITE[name]
        case cst.Attribute(value=owner, attr=cst.Name(value=name)) if name in OPPOSITE:
            is_called = isinstance(ancestors[0], cst.Call)
            if is_called or code(owner) in ("arb", "np"):
                yield (
                    f"swap {one_line(ancestors[0] if is_called else node)}",
                    node,
                    f"{bracketed(owner)}.{OPPOSITE[name]}",
                )
        case cst.Call(func=cst.Name(value=name), args=[cst.Arg(value=items)]) if name in EXTREMES:
            for end, kept in (("first", ":1"), ("last", "-1:")):
                yield (
                    f"skip all but the {end} in {one_line(node)}",
                    node,
                    f"{name}(list({bracketed(items)})[{kept}])",
                )
        case cst.For(iter=items) | cst.CompFor(iter=items):
            if isinstance(node, cst.For) or called(ancestors[2]) in GATHERING:
                yield f"skip first of {one_line(items)}", items, f"list({bracketed(items)})[1:]"
                yield f"skip last of {one_line(items)}", items, f"list({bracketed(items)})[:-1]"


def comparisons(node: Node, ancestors: Sequence[Node]) -> Iterator[Change]:
    """Move the boundary of each comparison, flip it if it is no check, and drop each link of a chain."""
    if not isinstance(node, cst.Comparison):
        return
    sides = [node.left, *(link.comparator for link in node.comparisons)]
    signs = [code(link.operator) for link in node.comparisons]
    links = [
        f"{bracketed(left)} {sign} {bracketed(right)}" for left, sign, right in zip(sides, signs, sides[1:])
    ]
    wanted = value_to_pass(node, ancestors)
    moved = {True: LOOSER, False: STRICTER, None: LOOSER | STRICTER}[wanted]
    for i, sign in enumerate(signs):
        label, others = ast.unparse(ast.parse(links[i])), links[:i] + links[i + 1 :]
        for verb, table in (("shift", moved), ("flip", NEGATED if wanted is None and not others else {})):
            if sign in table:
                changed = f"{bracketed(sides[i])} {table[sign]} {bracketed(sides[i + 1])}"
                yield f"{verb} {label}", node, " and ".join([changed, *others])
        if others:
            yield f"waive {label}", node, " and ".join(others)


def checks(node: Node, ancestors: Sequence[Node]) -> Iterator[Change]:
    """Waive each refusal and each part of a condition, and drop each call that is made for its effect."""
    match node:
        case cst.If(test=test) if value_to_pass(test, [node, *ancestors]) is False:
            yield f"waive {one_line(test)}", test, "False"
        case cst.Expr(value=cst.Call(args=[condition, *_]) as call) if called(call) == "require":
            yield f"waive {one_line(condition.value)}", node, "pass"
        case cst.Expr(value=cst.Call(func=function) as call) if called(call) not in {*WORDING, "__init__"}:
            yield f"drop call of {one_line(function)}", node, "pass"
        case cst.BooleanOperation() | cst.BinaryOperation(operator=cst.BitAnd()):
            strengthens = isinstance(node.operator, cst.Or)
            if value_to_pass(node, ancestors) is not strengthens:
                yield f"waive {one_line(node.right)}", node, code(node.left)
                if type(getattr(node.left, "operator", None)) is not type(node.operator):
                    yield f"waive {one_line(node.left)}", node, code(node.right)


RULES = terms, roundings, extremes, comparisons, checks


def _walk(node: Node, ancestors: tuple[Node, ...]) -> Iterator[tuple[Node, tuple[Node, ...]]]:
    """Each node within a function, with its ancestors."""
    if any(isinstance(ancestor, cst.FunctionDef) for ancestor in ancestors):
        yield node, ancestors
    for child in node.children:
        if not is_wording(child, node):
            yield from _walk(child, (node, *ancestors))


def edits_of(source: str) -> list[Edit]:
    """Apply every rule to every function of a module."""
    tree = MetadataWrapper(cst.parse_module(source), unsafe_skip_copy=True)
    places, edits = tree.resolve(PositionProvider), []
    for node, ancestors in _walk(tree.module, ()):
        for label, old, new in (change for rule in RULES for change in rule(node, ancestors)):
            statement = next(x for x in (node, *ancestors) if isinstance(x, cst.BaseStatement))
            start, end = places[old].start, places[old].end
            text = f"({new})" if isinstance(old, cst.BaseExpression) else new
            line = places[statement].start.line
            edits.append(Edit(label, line, (start.line, start.column), (end.line, end.column), text))
    return edits
