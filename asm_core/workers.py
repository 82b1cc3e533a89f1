"""A cancellable thread pool. Threads run in parallel because the kernels release the GIL."""

from __future__ import annotations

import os
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from threading import Event
from typing import Any, TypeVar

from asm_core.errors import Cancelled, InputError
from asm_core.machine import container_cores

Each = Callable[[Callable[[Any], Any], Iterable[Any]], list[Any]]  # map, perhaps in parallel
_Item = TypeVar("_Item")
_Result = TypeVar("_Result")
_ALLOWED_CORES = container_cores()


def core_count() -> int:
    """Return the number of usable cores, given the CPU affinity and the container's quota."""
    seen = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return int(min(seen or 1, _ALLOWED_CORES))


class Workers:
    """A pool of threads, used as a context manager.

    Setting `stop` or leaving the `with` block, even by Ctrl-C, stops work in progress at its next
    `check`.
    """

    def __init__(self, count: int | None = None, stop: Event | None = None) -> None:
        if count is not None and count < 1:
            raise InputError(f"workers must be at least 1, not {count}.")
        self.count = count or core_count()
        self._stop, self._closed = stop or Event(), False
        self._pool = ThreadPoolExecutor(self.count, thread_name_prefix="asm")

    def __enter__(self) -> Workers:
        return self

    def __exit__(self, *_: object) -> None:
        self._closed = True
        self._pool.shutdown(cancel_futures=True)

    def check(self) -> None:
        """Raise `Cancelled` if the work should stop."""
        if self._closed or self._stop.is_set():
            raise Cancelled

    def each(self, work: Callable[[_Item], _Result], items: Iterable[_Item]) -> list[_Result]:
        """Apply `work` to every item in parallel, and return the results in order."""
        return list(self.stream(work, items))

    def stream(
        self, work: Callable[[_Item], _Result], items: Iterable[_Item], at_once: int | None = None
    ) -> Iterator[_Result]:
        """Yield the results of `work` in order, with at most `at_once` items in progress."""

        def checked(item: _Item) -> _Result:
            self.check()
            return work(item)

        if min(self.count, at_once or self.count) == 1:
            yield from map(checked, items)
            return
        ahead = at_once if at_once and at_once < self.count else 4 * self.count
        waiting: deque[Future[_Result]] = deque()
        for item in items:
            if len(waiting) == ahead:
                yield waiting.popleft().result()
            waiting.append(self._pool.submit(checked, item))
        while waiting:
            yield waiting.popleft().result()
