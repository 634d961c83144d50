"""Say what a refused equation seems to hold, and what to write instead. Nothing here accepts anything."""

import re
from collections.abc import Collection, Sequence

from bridgewaves.problem.names import can_name

_TIME = (
    "it has a derivative in time, but an equation states the profile of a wave, which has none. For a travelling "
    "wave u(x1 - c t), write c^2 D1^2 u for u_tt; for a steady state, leave the term out. In an equation like "
    "KdV, write -c D1 u for u_t and integrate once; for a standing wave exp(i mu t) u, write -mu u for i u_t. "
    "To decide stability, name the evolution with --flow beam, gradient, kdv or nls"
)
_COMPLEX = (
    "A complex unknown a + i b becomes the two unknowns a and b, with the real and the imaginary part of its "
    "equation as a system, and a^2 + b^2 for the square of its modulus"
)
_MODULUS = (
    "it has an absolute value or a conjugate, and these are not analytic. For a real u, write u^3 for |u|^2 u, "
    f"and u^5 for |u|^4 u; for a wave that is positive, write u for |u|. {_COMPLEX}"
)
_AS_A_SYSTEM = "name all unknowns, as in --unknowns u v, and give one equation for each, with ; between them"
_IN_TIME = r" (\w+_ ?\{? ?[xyz]*t[xyzt]*|u[xyz]*t+|D_?t+\w?|d_?t+2?|∂ _?t+\w?|partial_t+|d?dot) "
_KINDS = (
    (r" (\||abs|conj|bar|overline) ", _MODULUS),
    (
        r" (sign|sgn|min|max|floor|Heaviside) ",
        "it has a function with a kink or a jump, but it must be analytic",
    ),
    (r" (∫|∗|int|integral|conv|Hilbert) ", "it has a nonlocal term, but the symbol must be a polynomial"),
    (r" , ", "it has a comma: write a decimal point, and put ; between the equations of a system"),
    (r" [\u2010-\u2015] ", "it has a dash, as word processors write it: type - for a minus sign"),
    (r" u \( [xyzr]\d? \) ", "an unknown is written without its argument: write u, not u(x)"),
    (r" [xyzr][123]? ", "it depends on the position, but its coefficients must be constant"),
    (r" i ", f"it has the imaginary unit, but every unknown is real. {_COMPLEX}"),
)
"""Patterns among the tokens, which stand between spaces, and what to say of each."""
_OPERATOR = r"(?:D[123]|Laplacian)(?: \^ \d+)?"
_QUOTIENTS = {
    "cot": "cos(u)/sin(u)",
    "sec": "1/cos(u)",
    "csc": "1/sin(u)",
    "coth": "1/tanh(u)",
    "csch": "1/sinh(u)",
    "asin": "atan(u/sqrt(1 - u^2))",
    "acos": "pi/2 - atan(u/sqrt(1 - u^2))",
    "asinh": "log(u + sqrt(1 + u^2))",
    "acosh": "log(u + sqrt(u^2 - 1))",
    "atanh": "(log(1 + u) - log(1 - u))/2",
}
"""Functions that are not in the grammar, in terms of those that are."""


def _differentiated_word(text: str) -> str | None:
    """Return a word that has no meaning, and is written as an unknown would be: v'', v_xx, or D1^2 v."""
    patterns = (r"(?<!') (\w+) '", r" ([A-Za-z]+)_(?:[xyz]+| \{) ", rf" {_OPERATOR} (\w+)(?= [-+=]| $)")
    return next((name for pattern in patterns for name in re.findall(pattern, text) if can_name(name)), None)


def advice(tokens: Sequence[str], known: Collection[str], unknowns: Sequence[str]) -> str | None:
    """Return what to say of a refused equation, if its tokens show a common mistake.

    `known` holds the words that have a meaning. None of them is ever what is wrong, so in the text that is searched,
    every unknown and its derivatives are written as u, and every parameter as c.
    """

    def plain(token: str) -> str:
        if re.sub(r"('+|_[xyz]+|_\{[xyz]+\})$", "", token) in unknowns:
            return "u"
        return "c" if token in known and can_name(token) else token

    text = " ".join(["", *map(plain, tokens), ""])
    if re.search(_IN_TIME, text):
        return _TIME
    if word := _differentiated_word(text):
        if " u " not in text and len(unknowns) == 1:
            return f"the unknown is called {unknowns[0]}: write {unknowns[0]} for {word}, or give --unknowns {word}"
        return f"{word} seems to be a further unknown: {_AS_A_SYSTEM}"
    return next((words for pattern, words in _KINDS if re.search(pattern, text)), None)


def unknown_word(token: str, known: Sequence[str], unknowns: Sequence[str]) -> str:
    """Say what to do about a token that stands where a factor should, and is none of the `known` words."""
    if formula := _QUOTIENTS.get(re.sub("^arc?", "a", token)):
        return f"there is no function {token}: for {token}(u), write {formula}"
    if len(token) > 1 and all(letter in unknowns for letter in token):
        return f"{token} is one word: for a product, write {' '.join(token)}"
    if can_name(token):
        return f"{token} has no value. If it is a parameter, set it: {token}=VALUE. If it is an unknown, {_AS_A_SYSTEM}"
    shown = token if token.isprintable() else ascii(token)
    return f"expected a number or one of {', '.join(known)}, found {shown or 'the end'}"
