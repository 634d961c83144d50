"""The two ways in which a request can fail."""


class Failure(Exception):
    def __reduce__(self) -> tuple[object, ...]:
        """Unpickle without `__init__`, whose arguments are not the message in every subclass. Process pools need it."""
        return type(self).__new__, (type(self), *self.args), vars(self)


class InputError(Failure, ValueError):
    """The input cannot be used. The message names the cause and the mend. Exit status 2."""


class NotProved(Failure):
    """No wave was found, a hypothesis failed, or a claim does not follow. Exit status 1."""


def require(holds: bool, hypothesis: str) -> None:
    """Refuse unless the hypothesis is known to hold."""
    if not holds:
        raise NotProved(f"the hypothesis {hypothesis} fails")
