"""A thread that loads the solver while the server starts and the browser fetches its scripts."""

from importlib import import_module
from threading import Thread


def _load() -> None:
    import_module("asm_core.runs.compiling").PREPARATION.start()
    import_module("asm_core.figures.report")  # and with it nearly all that a page imports


_thread = Thread(target=_load, daemon=True)


def start() -> None:
    _thread.start()


def wait() -> None:
    """Wait until the background imports are done.

    Call it before importing the solver, since two threads can leave a package half imported.
    """
    if _thread.is_alive():
        _thread.join()
