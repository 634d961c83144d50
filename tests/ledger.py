"""Two checks of roundings that are far too small for any comparison of values to show.

`accounted` counts the roundings of each array as it is computed, and fails if a bound is used before `up` has allowed
for them. `assert_directed` pushes each directed rounding further, one at a time, and fails if a bound then falls.
"""

import sys
from contextlib import contextmanager
from fractions import Fraction
from functools import wraps

import numpy as np
import pytest
from flint import arb
from numpy.lib.mixins import NDArrayOperatorsMixin

from bridgewaves.balls import rounding
from bridgewaves.balls.ball import Ball
from bridgewaves.balls.selftest import self_test
from bridgewaves.problem import exact
from bridgewaves.runtime.errors import NotProved

TRUSTED = ("bridgewaves.balls", "bridgewaves.problem", "bridgewaves.proof")
UNBOUNDED = 10**9
"""What is owed for a function with no error bound, such as np.exp."""
KEEPING = {"maximum", "minimum", "negative", "positive", "ldexp", "conjugate"}
SETTLING = {"absolute", "nextafter", "rint", "floor", "ceil", "sign", "frexp"}
"""The modulus of a computed number is that of a given double: its error is another term's business."""


def _owed(x):
    return max(map(_owed, x), default=0) if isinstance(x, list | tuple) else getattr(x, "owed", 0)


def _plain(x):
    if type(x) in (list, tuple):
        return type(x)(map(_plain, x))
    return (
        x.view(np.ndarray) if isinstance(x, _Array) else np.float64(float(x)) if isinstance(x, _Scalar) else x
    )


def _owing(x, owed):
    """Mark doubles as a computed sum of `owed` products, in the sense of `up`."""
    if type(x) is tuple:
        return tuple(_owing(item, owed) for item in x)
    if getattr(x, "dtype", None) != np.float64:
        return x
    marked = x.view(_Array) if isinstance(x, np.ndarray) else _Scalar(x)
    marked.owed = owed
    return marked


def _is_power_of_two(x):
    return not (np.asarray(x, float).view(np.int64) << 12).any()  # no bit of the fraction is set


def _product(x, y):
    return _owed(x) + _owed(y) + (not (_is_power_of_two(x) or _is_power_of_two(y)))


def _sum(count, each):
    return each if count <= 1 else count * max(each, 1)


def _cost(name, method, inputs, result):
    if name in SETTLING or getattr(result, "dtype", None) != np.float64:
        return 0
    if name in KEEPING:
        return _owed(inputs)
    x, y = inputs[0], inputs[-1]
    if name == "add" and method == "reduce":
        return _sum(np.size(x) // max(np.size(result), 1), _owed(x))
    if name in ("add", "subtract"):
        terms = [max(_owed(term), 1) for term in inputs if np.any(_plain(term))]
        return _owed(inputs) if len(terms) < 2 else sum(terms) - (name == "subtract")
    if name in ("multiply", "square") and method != "reduce":
        return _product(x, y)
    if name == "divide":
        return _owed(x) + _owed(y) + (not _is_power_of_two(y))
    if name == "matmul":
        return _sum(np.shape(x)[-1], _product(x, y))
    return _owed(x) + 1 if name == "sqrt" else UNBOUNDED


def _apply(_, ufunc, method, *inputs, out=None, **options):
    before = tuple(_owing(_plain(x).copy(), _owed(x)) if out and x is out[0] else x for x in inputs)
    if out:
        options["out"] = _plain(out)
    result = getattr(ufunc, method)(*_plain(inputs), **options)
    owed = _cost(ufunc.__name__, method, before, result)
    if out and isinstance(out[0], _Array):
        out[0].owed = owed
    return _owing(result, owed)


class _Array(np.ndarray):
    __array_ufunc__ = _apply

    def __array_finalize__(self, origin):
        self.owed = getattr(origin, "owed", 0)

    def __getitem__(self, index):
        return _owing(_plain(self)[index], self.owed)

    def __setitem__(self, index, value):
        self.owed = max(self.owed, _owed(value))
        _plain(self)[index] = _plain(value)


class _Scalar(np.float64):
    __array_ufunc__ = _apply


def _as_for_arrays(name):
    return lambda x, *given, **options: getattr(_owing(np.array(float(x)), _owed(x)), name)(*given, **options)


for _name in ("__getitem__", "max", "min", "sum", "reshape"):
    setattr(_Scalar, _name, _as_for_arrays(_name))
for _name in ("add", "radd", "sub", "rsub", "mul", "rmul", "truediv", "rtruediv", "neg"):
    setattr(_Scalar, f"__{_name}__", getattr(NDArrayOperatorsMixin, f"__{_name}__"))


class _Numpy:
    """numpy, with the ledger carried through its functions."""

    def __getattr__(self, name):
        function = getattr(np, name)
        if isinstance(function, type | np.ufunc) or not callable(function):
            return function

        def call(*arguments, **options):
            result = function(*_plain(arguments), **options)
            owed = _owed(arguments)
            if name == "sum":
                owed = _cost("add", "reduce", arguments[:1], result)
            elif name == "diff":
                owed += 1
            elif name == "outer":
                owed = _product(*arguments)
            elif name == "einsum":
                owed = _sum(max(map(np.size, arguments[1:])) // max(np.size(result), 1), owed + 1)
            return _owing(result, owed)

        return call


@contextmanager
def _replacing(replacements):
    """Replace objects wherever the trusted code has imported them. Nothing that is cached gets in or out."""
    modules = [module for name, module in sys.modules.items() if name.startswith(TRUSTED)]
    caches = [x for module in modules for x in vars(module).values() if hasattr(x, "cache_clear")]
    by_identity = {id(old): new for old, new in replacements}

    def forget():
        for cache in caches:
            cache.cache_clear()

    with pytest.MonkeyPatch.context() as patch:
        for module in modules:
            for name, value in list(vars(module).items()):
                if id(value) in by_identity:
                    patch.setattr(module, name, by_identity[id(value)])
        forget()
        try:
            yield patch, forget
        finally:
            forget()


def settled(*bounds):
    """Fail unless `up` has allowed for every rounding of these bounds."""
    assert not _owed(bounds), f"{_owed(bounds)} roundings are not allowed for"


def given(values):
    """Doubles whose roundings from now on are counted."""
    return _owing(np.array(values, float), 0)


@contextmanager
def accounted():
    """Fail if `up` is told of too few roundings, or if a radius or a number for Arb has any that it was not told of."""
    up, to_arb, check_ball = rounding.up, rounding.exact, Ball.__post_init__

    def counted_up(computed, n=1):
        assert _owed(computed) <= n, f"{_owed(computed)} roundings, not {n}"
        return _owing(up(_plain(computed), n), 0)

    def counted_exact(x):
        settled(x)
        return to_arb(_plain(x))

    def counted_ball(ball):
        settled(ball.rad)
        for name in ("mid", "rad"):
            object.__setattr__(ball, name, _plain(getattr(ball, name)))
        check_ball(ball)
        for name in ("mid", "rad"):
            object.__setattr__(ball, name, _owing(getattr(ball, name), 0))

    with _replacing(
        [(up, counted_up), (to_arb, counted_exact), (np, _Numpy()), (self_test, lambda: None)]
    ) as (patch, _):
        patch.setattr(Ball, "__post_init__", counted_ball)
        yield


def _numbers(bounds):
    if isinstance(bounds, dict):
        bounds = list(bounds.values())
    if isinstance(bounds, list | tuple):
        return np.concatenate([_numbers(bound) for bound in bounds])
    return np.ravel(float(bounds.upper()) if isinstance(bounds, arb) else np.asarray(bounds, float))


def assert_directed(compute, *modules, push=Fraction(1, 8), noise=0.0):
    """`compute` gives upper bounds; negate a lower one. None may fall if a rounding in the modules goes further.

    A refusal is no fall. `noise` is a relative allowance for choices that change with the push.
    """
    files, seen, chosen = {module.__file__ for module in modules}, {}, None

    def pushed(function, sign):
        @wraps(function)
        def call(*arguments):
            frame, result = sys._getframe(1), function(*arguments)
            while frame.f_code.co_filename in (rounding.__file__, exact.__file__, __file__):
                frame = frame.f_back
            place = frame.f_code, frame.f_lasti
            if frame.f_code.co_filename in files:
                seen[place] = f"{frame.f_code.co_filename}:{frame.f_lineno}"
            if place != chosen:
                return result
            return result + sign * abs(result) * (push if isinstance(result, Fraction) else float(push))

        return call

    functions = (rounding.upper, 1), (exact.round_up, 1), (exact.round_down, -1)
    with _replacing([(function, pushed(function, sign)) for function, sign in functions]) as (patch, forget):
        patch.setattr(Ball, "upper", pushed(Ball.upper, 1))
        patch.setattr(Ball, "lower", pushed(Ball.lower, -1))
        plain = _numbers(compute())
        assert seen, "no directed rounding was reached"
        for chosen in list(seen):  # noqa: B007 (`call` reads it)
            forget()
            try:
                further = _numbers(compute())
            except NotProved:
                continue
            assert np.all(further >= plain - noise * abs(plain)), (
                f"the rounding at {seen[chosen]} goes the wrong way"
            )
