"""The result cache, shared by all visitors.

A finished result is held in a `CachedResult`. An LRU cache keeps the recent ones, and each session
references those that it shows, so other visitors cannot evict them. Sweeps are also cached plan by
plan, so that no page repeats a plan that another has run.
"""

from collections import defaultdict
from collections.abc import Hashable
from threading import Lock
from typing import Any, Generic, TypeVar
from weakref import WeakValueDictionary

import streamlit as st

from asm_core.runs.sweeper import SweepCache
from pages.server.memory import expendable
from pages.setup.visit import ProblemKey

Result = TypeVar("Result")
MOST_RESULTS = 128


class CachedResult(Generic[Result]):
    """The cache entry for one request. Its `result` is None until a job sets it."""

    result: Result | None = None


_entries: WeakValueDictionary[Hashable, CachedResult[Any]] = WeakValueDictionary()
_lock = Lock()


def entry_for(name: Hashable, keep: bool) -> CachedResult[Any]:
    """Return the entry with this name, which is the same object for all callers.

    Unless `keep` is true, the entry lives only while a session or a job references it.
    """
    with _lock:
        entry = _entries.setdefault(name, CachedResult())
    return _kept(id(entry), entry) if keep else entry


@expendable
@st.cache_resource(max_entries=MOST_RESULTS, ttl="6h", show_spinner=False)
def _kept(identity: int, _entry: CachedResult[Any]) -> CachedResult[Any]:
    return _entry


@expendable
@st.cache_resource(max_entries=16, ttl="6h", show_spinner=False)
def sweep_caches(key: ProblemKey) -> dict[float, SweepCache]:
    """Return a problem's sweep caches, by the scale factor on its propagation probabilities."""
    return defaultdict(SweepCache)
