"""Admission control under the server's memory cap.

Work reserves (claims) memory before it starts, and reverse-reachable (RR) sets and caches are
evicted to make room.

Pages need only this module's functions: a `with` block from `for_solving`, `for_one_product` or
`for_a_file` around heavy work, and `expendable` on a large cache. The queue claims memory for its
own jobs.
"""

import ctypes
import gc
import math
import time
from collections.abc import Hashable, Iterator
from contextlib import AbstractContextManager, contextmanager, suppress
from threading import BoundedSemaphore, Condition, get_ident
from typing import Any, Protocol, TypeVar
from weakref import WeakKeyDictionary

import psutil
import pyarrow as pa
from streamlit import config

from asm_core.cascades.problem import CascadeProblem
from asm_core.errors import InputError
from asm_core.networks.network import Network
from asm_core.reading import limits
from asm_core.runs.compiling import PREPARATION
from asm_core.workers import core_count
from pages.server import capacity
from pages.server.capacity import Need

_PATIENCE_SECONDS = 45
_SECONDS_BETWEEN_FREEING = 2
_KEPT_SAMPLES = 6  # sessions hold on to problems and campaigns, so a cache's limit is not enough
_M_TRIM_THRESHOLD, _M_MMAP_THRESHOLD = -1, -3  # glibc's numbers for these options of mallopt
_UPLOAD = "server.maxUploadSize"
_EXPENDABLE: list[Any] = []
_Cache = TypeVar("_Cache")


class HasSamples(Protocol):
    """An object whose RR sets can be dropped, and resampled on demand."""

    def drop_samples(self) -> None: ...


class Sampling(Protocol):
    """The settings that decide how much memory sampling takes."""

    @property
    def precision(self) -> str: ...
    @property
    def memory_mb(self) -> int: ...


def expendable(cache: _Cache) -> _Cache:
    """Register a Streamlit cache to be cleared when memory runs short."""
    _EXPENDABLE.append(cache)
    return cache


def does_not_fit() -> InputError:
    """Return the error for work that is too large for the server's memory."""
    return InputError(
        f"This does not fit in the server's {capacity.caps().memory / capacity.MB:,.0f} MB of "
        "memory. Try fewer products or seeds, a lower precision or a smaller network."
    )


def in_use() -> int:
    """Return the server's resident bytes, plus its compiler subprocesses' unshared bytes."""
    total: int = psutil.Process().memory_info().rss
    for helper in [*PREPARATION.helpers]:
        with suppress(psutil.Error):
            memory = psutil.Process(helper).memory_info()
            total += memory.rss - getattr(memory, "shared", 0)
    return total


class Memory:
    """The current memory reservations, and the holders of RR sets in LRU order."""

    def __init__(self) -> None:
        self._claims: dict[Hashable, float] = {}
        self._pages: set[Hashable] = set()  # the claimants that are pages' own threads
        self._samples: WeakKeyDictionary[HasSamples, None] = WeakKeyDictionary()  # oldest first
        self._changed = Condition()
        self._freed_at = -math.inf

    def claim(self, name: Hashable, need: Need, leave: float = 0) -> bool:
        """Try to claim memory under `name`, and return whether that succeeded.

        It fails if the work must wait for others, or would not `leave` that many bytes unclaimed.
        Work that does not fit even when it is alone raises `InputError`.
        """
        usable = capacity.usable()
        if math.isinf(usable):
            return True
        size = max(need.least, min(need.likely, 3 * capacity.share()))
        with self._changed:
            if not (self._claims or PREPARATION.helpers):
                # Nothing else is running and the estimate may be high, so only `least` must fit.
                if not self._make_room(need.least):
                    raise does_not_fit()
            elif not self._has_room_beside_others(usable - size, leave):
                return False
            self._claims[name] = size
            return True

    def release(self, name: Hashable) -> None:
        with self._changed:
            self._claims.pop(name, None)
            self._pages.discard(name)
            self._changed.notify_all()

    @contextmanager
    def claimed(self, need: Need) -> Iterator[None]:
        """Hold a claim during short work on a page's own thread, after waiting for room.

        One page at a time may borrow what long runs have claimed and are not using. It raises
        `InputError` if the wait is too long.
        """
        name = get_ident()
        deadline = time.monotonic() + _PATIENCE_SECONDS
        with self._changed:
            is_nested = name in self._pages
            while not (is_nested or self.claim(name, need, 0 if self._pages else -math.inf)):
                if time.monotonic() > deadline:
                    raise InputError("Other runs are using the server's memory. Try again soon.")
                self._changed.wait(1)
            self._pages.add(name)
        try:
            yield
        finally:
            if not is_nested:
                self.release(name)

    def wait_for_pages(self) -> None:
        """Pause a run while the memory that pages have borrowed could overload the server."""

        def is_safe() -> bool:
            lent = sum(self._claims.get(page, 0) for page in self._pages)
            return not lent or in_use() + lent <= capacity.usable()

        with self._changed:
            self._changed.wait_for(is_safe, _PATIENCE_SECONDS)

    def is_overdrawn(self, step: float) -> bool:
        """Return whether too much memory is in use, even after clearing every cache.

        That is so if use exceeds the usable part, or if `step` more bytes would exceed the cap.
        """
        cap = capacity.caps().memory
        if math.isinf(cap):
            return False
        with self._changed:
            return not self._make_room(max(0, step - (cap - capacity.usable())))

    def used(self, holder: HasSamples) -> None:
        """Mark `holder` as most recently used, and evict the least recently used RR sets."""
        with self._changed:
            self._samples.pop(holder, None)
            self._samples[holder] = None
            self._drop_samples(keep=_KEPT_SAMPLES)

    def _has_room_beside_others(self, most: float, leave: float) -> bool:
        """Return whether the claims so far, plus `leave`, and actual use each fit in `most`."""
        if capacity.IDLE + sum(self._claims.values()) + leave > most:
            return False
        if in_use() > most and time.monotonic() - self._freed_at > _SECONDS_BETWEEN_FREEING:
            self._free_unused()
        return in_use() <= most

    def _make_room(self, size: float) -> bool:
        """Free memory until `size` more bytes fit, and return whether they do.

        RR sets are evicted before the caches, whose results are small and slow to recompute.
        """
        most = capacity.usable() - size
        if in_use() > most:
            self._free_unused()
        if in_use() > most:
            for cache in _EXPENDABLE:
                cache.clear()
            self._free_unused()
        return in_use() <= most

    def _drop_samples(self, keep: int) -> None:
        for holder in list(self._samples)[::-1][keep:]:
            holder.drop_samples()
            del self._samples[holder]

    def _free_unused(self) -> None:
        """Drop all RR sets, and return freed memory to the operating system."""
        self._drop_samples(keep=0)
        gc.collect()
        pa.default_memory_pool().release_unused()
        with suppress(AttributeError, OSError, TypeError):  # only glibc holds on to what is freed
            glibc = ctypes.CDLL(None)
            # By default, each thread's heap keeps up to 64 MB that trimming does not reach.
            glibc.mallopt(_M_TRIM_THRESHOLD, capacity.MB)
            glibc.mallopt(_M_MMAP_THRESHOLD, capacity.MB)
            glibc.malloc_trim(0)
        self._freed_at = time.monotonic()


MEMORY = Memory()
_CORES = BoundedSemaphore(core_count())


def for_one_product(network: Network, settings: Sampling) -> AbstractContextManager[None]:
    """Claim the memory to sample one task's RR sets, for the duration of a `with` block."""
    return MEMORY.claimed(capacity.for_products(network, settings.precision, settings.memory_mb))


def for_a_file() -> AbstractContextManager[None]:
    """Claim the memory to read one file, for the duration of a `with` block."""
    size = max(capacity.share(), limits.LEAST_MEMORY)
    return MEMORY.claimed(Need(size, size))


@contextmanager
def for_solving(problem: CascadeProblem) -> Iterator[None]:
    """Claim a core and memory for short work on a problem, on a page's own thread.

    The work must not block on anything else while it holds them.
    """
    with for_one_product(problem.network, problem.settings), _CORES:
        try:
            yield
        finally:
            mark_used(problem)


def mark_used(holder: HasSamples) -> None:
    """Mark `holder` as most recently used, so that other RR sets are evicted first."""
    MEMORY.used(holder)


def budget_mb(asked: int) -> int:
    """Return the megabytes allowed for a run's RR sets: `asked`, capped at two shares."""
    return int(min(asked, 2 * capacity.share() / capacity.MB))


def limit_files() -> None:
    """Lower the limits on a file's size to fit one share of the memory.

    Streamlit buffers an upload before any page sees it, so its own limit is lowered too.
    """
    limits.fit_into(capacity.share())
    most_mb = max(1, limits.BYTES.most // 10**6)
    if most_mb < min(config.get_option(_UPLOAD), 256):
        config.set_option(_UPLOAD, most_mb)
