"""Find the axes of an array among the variables beside it, and put its values on their grid."""

from itertools import takewhile

import numpy as np

from bridgewaves.inputs.arrays.grids import Grid
from bridgewaves.inputs.arrays.variables import NUMBERS, Variables
from bridgewaves.runtime.errors import InputError
from bridgewaves.runtime.progress import logger

AXES = ("x1", "x2", "x3")
_ALIASES = dict(zip("xyz", AXES))


def canonical(name: str) -> str:
    """Return a variable's name in one spelling: X, x_1 and sol/x all become x1, and U becomes u.

    Users name their variables freely, and axes and unknowns are recognized by this spelling.
    """
    name = name.rpartition("/")[2].lower().replace("_", "")
    return _ALIASES.get(name, name)


def arrays_beside(variables: Variables, name: str) -> list[str]:
    """Return the names of the other arrays of numbers that are in the same group of the file, or in one above it.

    These are the candidates for its axes. A group is a folder within an HDF5 file, as in sol/x.
    """
    return [
        other
        for other, header in variables.headers.items()
        if other != name and header.kind == NUMBERS and header.squeezed
        if name.startswith(other[: other.rfind("/") + 1])
    ]


def axes_of(variables: Variables, name: str) -> list[str]:
    """Return the variables beside an array that are named as axes, in the order x1, x2, x3.

    Of several names for one axis, the one nearest to the array's group is taken, then x1 before x, and x before X.
    """
    others = sorted(
        arrays_beside(variables, name), key=lambda x: (x.count("/"), x[-1].isdigit(), x.islower())
    )
    named = {canonical(other): other for other in others}
    return [named[axis] for axis in takewhile(named.__contains__, AXES)]


def are_axes(variables: Variables, name: str, axes: list[str]) -> bool:
    """Whether these variables can be an array's axes: a vector for each direction, or the coordinates of each value.

    A name such as x is common, so its shape must fit too before it is trusted as an axis.
    """
    shape, *shapes = (variables.headers[each].squeezed for each in (name, *axes))
    are_vectors = sorted(shapes) == sorted((size,) for size in shape)
    return bool(axes) and (are_vectors or all(each == shape for each in shapes))


def on_axes(variables: Variables, name: str, axes: list[str]) -> Grid:
    """Return the array `name` as values on the grid of these axes.

    Rows run along x1, unless the lengths of the axes show that the array is transposed.
    """
    shape, *shapes = (variables.headers[each].squeezed for each in (name, *axes))
    are_points = all(each == shape for each in shapes)
    order_is_clear = are_points or len(set(shape)) == len(shape)  # the axes show which direction is which
    values, *x = (variables.array(each, any_order=order_is_clear).squeeze() for each in (name, *axes))
    try:
        if are_points:
            return Grid.of_points([axis.ravel() for axis in x], values.ravel())
        lengths = tuple(axis.size for axis in x)
        if shape != lengths and are_axes(variables, name, axes):
            # MATLAB's and NumPy's meshgrid exchange the first two directions.
            order = [shape.index(size) for size in lengths] if order_is_clear else [1, 0, 2]
            values = values.transpose(order)
        elif len(x) > 1 and lengths[0] == lengths[1] and not axes[0].endswith("1"):
            _warn_of_meshgrid(variables, name, axes, values)
        return Grid.of(values, [axis.ravel() for axis in x])
    except InputError as error:
        raise InputError(f"{variables.path}: {error}") from None


def _warn_of_meshgrid(variables: Variables, name: str, axes: list[str], values: np.ndarray) -> None:
    """Warn that a square array may be transposed, unless it is symmetric, so that this makes no difference."""
    if values.shape[0] == values.shape[1] and not np.allclose(values, values.swapaxes(0, 1)):
        logger.warning(
            f"warning: in {variables.path}, the rows of {name} are taken to run along {axes[0]}, as after ndgrid. "
            "After meshgrid, transpose it, or save the matrices of coordinates as the axes"
        )
