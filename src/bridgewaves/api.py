"""Finding, following and proving waves from Python. The site's reference is made from the docstrings."""

from numbers import Integral
from os import PathLike
from typing import Any

from numpy.typing import ArrayLike

from bridgewaves.balls.basis import shape_in
from bridgewaves.balls.rounding import Array, rigorous
from bridgewaves.certificate.certificate import Certificate
from bridgewaves.inputs.arrays.grids import for_the_user
from bridgewaves.inputs.arrays.saved import check_folder, save_curve
from bridgewaves.inputs.entries.entry import Entry
from bridgewaves.inputs.entries.inheritance import keys_of
from bridgewaves.inputs.entries.request import Request
from bridgewaves.inputs.origin import first_point, loaded
from bridgewaves.numerics.curve import Curve, Point
from bridgewaves.numerics.series import Series
from bridgewaves.problem.exact import rational
from bridgewaves.problem.problem import Number, Problem
from bridgewaves.prover.branch import prove_branch
from bridgewaves.prover.certify import certify
from bridgewaves.prover.costs import within_memory
from bridgewaves.prover.method import method_for
from bridgewaves.prover.start import find_wave
from bridgewaves.runtime.errors import InputError
from bridgewaves.runtime.files import as_path
from bridgewaves.runtime.progress import logger
from bridgewaves.search.curves import trace
from bridgewaves.search.newton import resolved

_KEYS_OF_A_PROBLEM = {"equation", "c", "c_range", "q", "L", "set", "symmetry", "unknowns", "background"}
_FIND_ACCURACY = 1e-10


def _entry(problem: Problem, options: dict[str, Any]) -> Entry:
    """Return the entry that a problem and the options of `prove` state."""
    if not isinstance(problem, Problem):
        raise InputError("state the problem with Problem.of(c=..., q=...)")
    if stated := _KEYS_OF_A_PROBLEM & set(options):
        raise InputError(f"{stated.pop()} belongs to the problem: give it to Problem.of")
    return Entry.of(keys_of(problem) | options)


@rigorous()
def prove_request(request: Request, rough: Series | None = None) -> Certificate:
    """Prove a request. The search is left out if its rough wave is given."""
    rough = rough or find_wave(request)
    if request.problem.is_branch:
        return prove_branch(request, rough)
    if request.as_is and request.fixed.gal and rough.shape != shape_in(request.fixed.gal, rough.symmetry):
        raise InputError("the coefficients are taken as they are, so gal must be their box: leave gal out")
    with within_memory(request):
        return certify(request, method_for(request).prove_wave(rough))


@rigorous()
def prove(problem: Problem, coefficients: ArrayLike | None = None, **options: Any) -> Certificate:
    """Find a wave, and prove that a true solution lies near it.

    Say which wave by one of `guess`, `family`, `peaks`, `modes`, `source` and `coefficients`. The program chooses the
    rest. A number may be an int, a Fraction, text such as "pi/50", or a float, which means the decimal that it prints
    as.

    Parameters
    ----------
    problem : Problem
        The equation, its parameters and its domain. With a range of a parameter, a whole branch is proved.
    coefficients : array_like, optional
        Coefficients to start from, as `Certificate.coefficients` and `find` return them. Along an unbounded axis they
        need the window in `truncation`.
    **options
        The keys of an entry, as follows.

    Other Parameters
    ----------------
    guess : str, callable, array_like or path
        Roughly the wave, with its background: a formula such as "2*sech(r)", a function of one array of coordinates
        for each axis, or values on a grid, in an array or a file. A system has one formula for each unknown, in a list
        or between ";". For a `family` of the bridge, it is "envelope" (the default), "bump" or "flip".
    family : str
        "one-peak" for any single equation. For the bridge also "two-peak" to "nine-peak", and "one-two-peak".
    peaks : sequence of numbers
        For the bridge, where along x₁ the peaks should lie. In an even wave each stands for its mirror image too.
    modes : sequence of dict
        Terms of a guess, such as {"n": [1, 1], "amplitude": 2.5} for 2.5 cos(q₁x₁) cos(q₂x₂).
    source : Certificate, Point or path
        A wave to start from, which is followed to the problem's parameters and domain; or a file of coefficients.
    variable : str
        The array to take from a file that holds several.
    as_is : bool, default False
        Prove exactly the given coefficients, without refining them.
    seed : int, default 0
        The seed of the guess "bump".
    solve_for : str or sequence of str
        Parameters that are unknown, such as the speed of a pulse: one for each axis without symmetry. Their values in
        the problem are the start, and `Certificate.solved` encloses the true ones.
    fold : str
        Prove the fold in this parameter that is nearest to the start.
    stability : bool, default False
        Also prove the Morse index and, if there is a flow, a verdict on stability.
    flow : {"beam", "gradient", "kdv", "nls"}
        The equation in time for which stability is decided. It implies `stability`. The bridge is a beam.
    radius : number
        The radius to reach, or fail. The default aims at 1e-9, and at 1e-6 on a range or with the method "spectral".
    method : {"aliasing", "series", "spectral"}
        The default is "aliasing" for one even wave on a torus, and "spectral" for all that needs it.
    nu : sequence of numbers
        The weight of the ℓ¹ norm along each axis. Not for the method "spectral".
    max_memory : str or number
        The most memory to use, such as "500MB". A bare number is in GiB.
    truncation : dict
        Choices that are not left to the program: "window", the half widths on which the approximation lives; the boxes
        "gal", "jac", "alias", "fft", "col", "row" and "tail"; "nu_bar", "cutoff"; and "order", for the method "series".
    name : str, default "wave"
        The label of the certificate.

    Returns
    -------
    Certificate
        The theorem, with all that is needed to check it.

    Raises
    ------
    InputError
        If an option cannot be used. The message says what to give.
    NotProved
        If no wave is found, a bound fails, or a branch stops short. The message says which.

    Examples
    --------
    The soliton √2 sech x, from a rough guess:

    >>> import bridgewaves as bw
    >>> wave = bw.prove(bw.Problem.of(equation="u'' - u + u^3", L=["inf"]), guess="2*sech(x)")
    >>> low, high = wave.evaluate([0])
    >>> low < 2**0.5 < high < low + 1e-5
    True

    A stable wave of the bridge, and a whole branch of periodic ones:

    >>> bw.prove(bw.Problem.of(c=1.3, L=["inf"]), family="one-peak", stability=True).stability.verdict
    'stable'
    >>> branch = bw.prove(bw.Problem.of(c=(1.28, 1.3), q=[0.1]), family="one-peak")
    >>> round(branch.evaluate([0], at=1.29)[0], 2)
    -3.55
    """
    return prove_request(Request.of(_entry(problem, options), coefficients))


@rigorous()
def find(problem: Problem, coefficients: ArrayLike | None = None, **options: Any) -> Array:
    """Find a wave in floating point, to about ten digits. Nothing is proved.

    Parameters
    ----------
    problem : Problem
        A problem without a range.
    coefficients : array_like, optional
        Coefficients to start from.
    **options
        Those of `prove`. With an unbounded axis, `truncation` must give the "window" on which the series lives.

    Returns
    -------
    numpy.ndarray
        The coefficients of u less its background, as `Certificate.coefficients` has them. The values found for
        `solve_for` and `fold` go to the log.

    Raises
    ------
    InputError
        If an option cannot be used.
    NotProved
        If no wave is found.

    Examples
    --------
    Find a wave first, and then prove exactly those numbers:

    >>> import bridgewaves as bw
    >>> problem = bw.Problem.of(c=1.3, q=[0.1])
    >>> a = bw.find(problem, family="two-peak")
    >>> bool((bw.prove(problem, a, as_is=True).coefficients() == a).all())
    True
    """
    entry = _entry(problem, options)
    if problem.is_branch:
        raise InputError("find takes a problem with one speed")
    if not entry.window:
        raise InputError(
            "on an unbounded axis, find needs the window of the series: give truncation={'window': ...}"
        )
    wave = resolved(find_wave(Request.of(entry, coefficients)), _FIND_ACCURACY)
    for name in wave.cell.parameters.solved:
        logger.info("found %s = %.10g", name, wave.cell.parameters[name][0])
    return for_the_user(wave.in_users_units().components)


@rigorous()
def follow(
    certificate: Certificate | Point | str | PathLike[str],
    *,
    to: Number,
    vary: str | None = None,
    steps: int = 200,
    at: Number | None = None,
    order: int | None = None,
    save: str | PathLike[str] | None = None,
) -> Curve:
    """Follow a wave in one parameter, through its folds. This is floating point, not a proof.

    Parameters
    ----------
    certificate : Certificate, Point or path
        The wave to start from: a certificate, a point of an earlier curve, or the file of either.
    to : number
        The curve sets out towards this value of the parameter, and ends on it if it gets there. From a fold, it takes
        the half along which the L² norm grows.
    vary : str, optional
        The parameter to follow. The default is that of a fold or a branch, or else c, or else the only one. In any
        other parameter, a fold is followed as a fold.
    steps : int, default 200
        The most steps to take.
    at : number, optional
        On a branch, the value to start from. The default is the end that is nearer to `to`.
    order : int, optional
        For the bridge, replace exp by its Taylor polynomial of this order.
    save : str or path, optional
        A folder for end.npz, fold-1.npz, fold-2.npz, … and step-10.npz, step-20.npz, …, from which `prove` can start.

    Returns
    -------
    Curve
        Its `points`, its `folds`, and in `ending` why it ends. A curve that stops short is no error.

    Raises
    ------
    InputError
        If an argument cannot be used.
    NotProved
        If not even the start can be solved again.

    Examples
    --------
    >>> import bridgewaves as bw
    >>> problem = bw.Problem.of(equation="(1 + D1^2)^2 u + mu u - 1.6 u^2 + u^3", set={"mu": 0.2}, L=["inf"])
    >>> pattern = bw.prove(problem, guess="1.2*cos(x)*(1 - tanh(r - 9))/2")
    >>> curve = bw.follow(pattern, to=0.3, steps=12)
    >>> [round(fold.value, 5) for fold in curve.folds]
    [0.20901]

    Any point can be proved. This one lies beyond the fold:

    >>> beyond = bw.prove(curve.end.problem, source=curve.end)
    """
    for name, count, least in (("steps", steps, 1), ("order", 2 if order is None else order, 2)):
        if not isinstance(count, Integral) or count < least:
            raise InputError(f"{name} must be a whole number, at least {least}")
    if save is not None:
        if order:
            raise InputError(
                "with an order, the waves solve another equation than their problem's: leave save out"
            )
        check_folder(
            as_path(save), None if isinstance(certificate, Certificate | Point) else as_path(certificate)
        )
    goal = rational(str(to))
    curve = trace(first_point(loaded(certificate), goal, vary, at), float(goal), order=order, steps=steps)
    if save is not None:
        save_curve(curve, as_path(save))
    return curve
