"""Background loading and compiling of every kernel, starting with those for the first result.

A kernel that is not on disk yet is compiled by a helper process. Numba compiles on one core and
holds the GIL meanwhile, so a server that compiled in its own process would be slow to respond. It
would also never release the compiler's 200 MB.
"""

import subprocess
import sys
from collections.abc import Container, Iterable
from contextlib import suppress
from functools import partial
from pathlib import Path
from threading import Event, Lock, Thread, local
from typing import Any

from numba.core import event
from numba.core.compiler_lock import global_compiler_lock

from asm_core.errors import InputError
from asm_core.runs.signatures import SIGNATURES, THE_REST
from asm_core.workers import core_count

_MOST_HELPERS = 2  # each takes over 100 MB
_KERNELS = list(SIGNATURES)


class Preparation:
    """The background job that loads or compiles the kernels.

    A kernel that is called meanwhile moves to the front of the queue, and its caller waits for it.
    """

    def __init__(self) -> None:
        self.is_compiling = False  # some kernel was not on disk
        self.helpers: set[int] = set()  # their process ids
        self._waiting = list(_KERNELS)
        self._ready = {kernel: Event() for kernel in _KERNELS}
        self._lock = Lock()
        self._has_started = False

    def start(self, at_full_speed: bool = False) -> None:
        """Start the job, unless it has started already.

        Without `at_full_speed`, only one thread carries on once the first result's kernels are
        ready, which frees a core.
        """
        with self._lock:
            if self._has_started:
                return
            self._has_started = True
        for kernel in _KERNELS:
            kernel.compile = partial(self._compile_when_ready, kernel)
        Thread(target=self._work, args=[()], daemon=True).start()
        for _ in range(min(core_count(), _MOST_HELPERS) - 1):
            Thread(target=self._work, args=[() if at_full_speed else THE_REST], daemon=True).start()

    def share_ready(self, kernels: Iterable[Any]) -> float:
        """Return the fraction of these kernels that are ready, from 0 to 1."""
        flags = [self._ready[kernel].is_set() for kernel in kernels]
        return sum(flags) / len(flags)

    def wait(self, kernels: Iterable[Any]) -> None:
        for kernel in kernels:
            self._ready[kernel].wait()

    def _compile_when_ready(self, kernel: Any, signature: Any) -> Any:
        """Move a kernel to the front of the queue, wait for it, then compile it as usual.

        This replaces the kernel's own `compile`, which Numba calls when it meets new types.
        """
        if not global_compiler_lock.is_locked():  # else this thread would hold up the loading
            with self._lock:
                if kernel in self._waiting:
                    self._waiting.insert(0, self._waiting.pop(self._waiting.index(kernel)))
            self.wait([kernel])
        return type(kernel).compile(kernel, signature)

    def _work(self, skipped: Container[Any]) -> None:
        """Prepare kernels from the queue until only the `skipped` ones are left."""
        helper = _Helper(self.helpers)
        while kernel := self._next(skipped):
            with suppress(Exception):  # the kernel's caller will get the same error
                if not _load(kernel):
                    self.is_compiling = True
                    helper.compile(kernel)
                    _compile(kernel)  # which only loads it, unless the helper could not save it
            self._ready[kernel].set()
        helper.end()

    def _next(self, skipped: Container[Any]) -> Any:
        """Remove and return the first queued kernel that is not `skipped`, or None."""
        with self._lock:
            for kernel in self._waiting:
                if kernel not in skipped:
                    self._waiting.remove(kernel)
                    return kernel
        return None


def compile_all() -> None:
    """Compile every kernel into the disk cache, and return once they are all there."""
    if not all(kernel.stats.cache_path for kernel in _KERNELS):
        raise InputError("No folder can hold the compiled solver. Name one in NUMBA_CACHE_DIR.")
    PREPARATION.start(at_full_speed=True)
    PREPARATION.wait(_KERNELS)
    for kernel in _KERNELS:
        _compile(kernel)  # raises whatever went wrong


class _Helper:
    """A process that compiles kernels into the disk cache. It starts when it is first needed."""

    def __init__(self, running: set[int]) -> None:
        self._running = running
        self._process: subprocess.Popen[str] | None = None

    def compile(self, kernel: Any) -> None:
        if not kernel.stats.cache_path:
            return
        with suppress(OSError):
            if self._process is None:
                self._process = subprocess.Popen(
                    [sys.executable, "-m", __name__],
                    cwd=Path(__file__).parents[2],
                    stdin=subprocess.PIPE,
                    stdout=subprocess.PIPE,
                    stderr=subprocess.DEVNULL,
                    text=True,
                )
                self._running.add(self._process.pid)
            assert self._process.stdin and self._process.stdout
            print(_KERNELS.index(kernel), file=self._process.stdin, flush=True)
            self._process.stdout.readline()

    def end(self) -> None:
        if self._process:
            self._process.kill()  # it is idle, and a clean exit would take a second
            with suppress(OSError):
                self._process.communicate()
            self._running.discard(self._process.pid)


class _NotOnDisk(Exception):
    """The signal that a kernel would have to be compiled, as the disk cache lacks it."""

    pass


class _LoadingOnly(event.Listener, local):
    """A listener that stops a thread from compiling a kernel that it only means to load."""

    is_on = False

    def on_start(self, _: event.Event) -> None:
        if self.is_on:
            raise _NotOnDisk

    def on_end(self, _: event.Event) -> None:
        pass


def _load(kernel: Any) -> bool:
    """Load a kernel from the disk cache, and return whether it was there."""
    _loading_only.is_on = True
    try:
        _compile(kernel)
    except _NotOnDisk:
        return False
    finally:
        _loading_only.is_on = False
    return True


def _compile(kernel: Any) -> None:
    for signature in SIGNATURES[kernel]:
        type(kernel).compile(kernel, signature)


_loading_only = _LoadingOnly()
event.register("numba:compile", _loading_only)
PREPARATION = Preparation()

if __name__ == "__main__":
    for line in sys.stdin:
        _compile(_KERNELS[int(line)])
        print("done", flush=True)
