"""The two ways in which a request can fail."""


class Failure(Exception):
    """What the two have in common: a message for the user, which a command prints without a traceback."""

    def __reduce__(self) -> tuple[object, ...]:
        """Unpickle without `__init__`, whose arguments are not the message in every subclass. Pools need it."""
        return type(self).__new__, (type(self), *self.args), vars(self)


class InputError(Failure, ValueError):
    """The input cannot be used. The message names the cause, and what to do. It is a ValueError.

    A command that ends in it has the exit status 2.
    """


class NotProved(Failure):
    """No wave was found, a hypothesis failed, a claim does not follow, or a branch stopped short.

    That does not show that there is no such wave. A command that ends in it has the exit status 1.
    """


def require(holds: bool, hypothesis: str) -> None:
    """Raise NotProved unless the hypothesis is known to hold. A comparison that cannot be decided is False."""
    if not holds:
        raise NotProved(f"the hypothesis {hypothesis} fails")
