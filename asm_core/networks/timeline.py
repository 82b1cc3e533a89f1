"""What a dated log adds to its network: how busy it was, and its two sides of a cut."""

from typing import NamedTuple

from asm_core.networks.sparse import SparseColumns


class Activity(NamedTuple):
    unit: str  # hour, day, week or month
    periods: tuple[str, ...]  # those that have rows, in order
    contacts: tuple[float, ...]  # in each


class BackTest(NamedTuple):
    """The network's own columns are each product's earlier rows, and these are the others."""

    cut: str  # the first moment of the later rows
    later: SparseColumns  # these two are scaled to the earlier rows' length of time
    pooled: SparseColumns  # both sides together
    later_pace: float  # contacts in a given time, as a multiple of the earlier rows'
    earlier_contacts: tuple[float, ...]  # in each of the activity's periods
