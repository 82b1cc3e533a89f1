"""The errors that callers are meant to see."""

from numbers import Integral


class InputError(ValueError):
    """A file, argument or setting cannot be used. The message is one line naming the cause."""


class Cancelled(Exception):
    """Work stopped because its caller asked it to."""


def cause_of(error: Exception) -> str:
    """Gives a library's or the system's error in a few words, for an InputError to quote."""
    words = getattr(error, "strerror", None) or str(error)
    return " ".join(words.split())[:120] or type(error).__name__


def check_count(name: str, value: object, least: int = 0) -> None:
    if not isinstance(value, Integral) or value < least:
        bound = f"at least {least}" if least else "0 or more"
        raise InputError(f"{name} must be a whole number of {bound}, not {value!r}.")
