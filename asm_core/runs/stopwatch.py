"""A timer of this thread's own work, which neither other visitors nor compiling inflate."""

import threading
import time
from collections.abc import Callable
from functools import cache

from numba.core import event

_FINE_TICK = 1e-3  # seconds


class Stopwatch:
    def __init__(self) -> None:
        self._last = _now()

    def lap(self) -> float:
        """Return the seconds of work since the last lap, or since the start."""
        before, self._last = self._last, _now()
        return max(self._last - before, 0.0)


class _Compiling(event.Listener, threading.local):
    """The time that each thread has spent compiling kernels, or loading them from disk."""

    seconds, depth, started = 0.0, 0, 0.0

    def on_start(self, _: event.Event) -> None:
        self.depth += 1
        if self.depth == 1:
            self.started = _clock()()

    def on_end(self, _: event.Event) -> None:
        self.depth -= 1
        if self.depth == 0:
            self.seconds += _clock()() - self.started


_compiling = _Compiling()
event.register("numba:compiler_lock", _compiling)


def _now() -> float:
    return _clock()() - _compiling.seconds


@cache
def _clock() -> Callable[[], float]:
    """Return the thread's own clock if it ticks finely enough, or else the wall clock.

    On Windows a thread's time moves 15.6 ms at once, whatever resolution is claimed for it.
    """
    started = time.thread_time()
    now = time.thread_time()
    while now == started:
        now = time.thread_time()
    return time.thread_time if now - started < _FINE_TICK else time.perf_counter
