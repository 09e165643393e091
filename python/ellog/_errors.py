"""What the package raises."""


class InputError(ValueError):
    """The equation or an option is malformed, or outside what ellog solves."""


class UnprovedWarning(UserWarning):
    """An answer is partial, or rests on a hypothesis that the caller did not allow."""
