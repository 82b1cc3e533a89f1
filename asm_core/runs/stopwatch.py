"""A timer of the current thread's CPU time, which excludes other threads and JIT compilation."""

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
    """Return the thread's CPU clock if its resolution is fine enough, or else the wall clock.

    On Windows, thread time advances in steps of 15.6 ms, whatever resolution is reported.
    """
    started = time.thread_time()
    now = time.thread_time()
    while now == started:
        now = time.thread_time()
    return time.thread_time if now - started < _FINE_TICK else time.perf_counter
