"""The errors that callers are meant to see."""


class InputError(ValueError):
    """A file, argument or setting cannot be used. The message is one line naming the cause."""


class Cancelled(Exception):
    """Work stopped because its caller asked it to."""
