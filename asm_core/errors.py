"""The exceptions that callers are meant to handle."""

from numbers import Integral


class InputError(ValueError):
    """The error for a file, argument or setting that cannot be used.

    It is a `ValueError`, and its message is one line that names the cause.

    Example:
        >>> from asm_core import Settings
        >>> try:
        ...     Settings(p_high=2)
        ... except InputError as error:
        ...     print(error)
        p-high must be a number from 0 to 1, not 2.
    """


class Cancelled(Exception):
    """The signal that work stopped because its caller asked it to."""


def cause_of(error: Exception) -> str:
    """Return a short, one-line message from a library or OS error, for an InputError to quote."""
    words = getattr(error, "strerror", None) or str(error)
    return " ".join(words.split())[:120] or type(error).__name__


def check_count(name: str, value: object, least: int = 0) -> None:
    """Raise an InputError unless the value is a whole number of at least `least`."""
    if not isinstance(value, Integral) or value < least:
        bound = f"at least {least}" if least else "0 or more"
        raise InputError(f"{name} must be a whole number of {bound}, not {value!r}.")
