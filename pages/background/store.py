"""The one place where results are kept, for every visitor.

A finished result is in a `CachedResult`. The store holds the most recently used ones, and a
visitor's session holds those that it shows, so other visitors cannot push those out. The parts of
sweeps are kept too, so that a plan which one page has run is not run again by another.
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
    """The place for one request's result. It is None until a job has filled it in."""

    result: Result | None = None


_entries: WeakValueDictionary[Hashable, CachedResult[Any]] = WeakValueDictionary()
_lock = Lock()


def entry_for(name: Hashable, keep: bool) -> CachedResult[Any]:
    """Return the entry of this name, which is the same for all who hold it.

    Unless the store is asked to `keep` it, it lasts only while a session or a job holds it.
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
    """Return what has been run on a problem so far, by the strength of its ties."""
    return defaultdict(SweepCache)
